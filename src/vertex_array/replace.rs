//! Gives attributes new values in place, where that leaves the shape of the array as it is.
//!
//! The shape is which inputs read buffers and which read constants, and in what types. It has been checked already, so
//! another buffer with the same accessor, or other numbers of the same type, only have to be written into the plans.

use std::rc::Rc;
use std::vec::Drain;

use super::settings::Entry;
use super::{ArrayUpdate, Setting, VertexArray};
use crate::buffer::Buffers;
use crate::gl::Gpu;
use crate::program::Key;

impl VertexArray {
    /// Whether `replace_values` can make the update.
    pub(super) fn keeps_its_shape(&self, gpu: &Gpu, buffers: &Buffers, update: &ArrayUpdate) -> bool {
        update.only_sets_attributes()
            && self.plan.can_be_patched(gpu, buffers)
            && update.settings.iter().all(|(key, setting)| self.has_shape_of(gpu, buffers, key, setting))
    }

    fn has_shape_of(&self, gpu: &Gpu, buffers: &Buffers, key: &Key, setting: &Setting) -> bool {
        let mut same_key = self.settings.entries.iter().filter(|entry| entry.key == *key);
        let (Some(entry), None) = (same_key.next(), same_key.next()) else { return false };
        let place = self.settings.place_of(key);
        if place.as_ref().is_some_and(|place| self.plan.is_adjusted(place.location)) {
            return false;
        }
        match (&entry.setting, setting) {
            (Setting::Buffer(..), Setting::Buffer(id, given)) => buffers.find(*id).is_some_and(|buffer| {
                let has_same_accessor =
                    entry.view(buffers).is_ok_and(|(_, old)| old == buffer.accessor().merged(given));
                has_same_accessor && !buffer.is_index() && buffer.check_contents().is_ok()
            }),
            (Setting::Constant(old), Setting::Constant(new)) => {
                old.has_shape_of(new) && place.is_none_or(|place| new.columns(&gpu.caps, &place).is_ok())
            }
            _ => false,
        }
    }

    /// Makes the settings of an update that `keeps_its_shape` has passed.
    pub(super) fn replace_values(&mut self, gpu: &Gpu, buffers: &mut Buffers, settings: Drain<(Key, Setting)>) {
        self.other_plans.retain(|plan| plan.can_be_patched(gpu, buffers));
        for (key, setting) in settings {
            let entries = &mut self.settings.entries;
            let Some(index) = entries.iter().position(|entry| entry.key == key) else { continue };
            let location = self.settings.interface.location_of(&key);
            let old_buffer = entries[index].buffer();
            for plan in std::iter::once(&mut self.plan).chain(&mut self.other_plans) {
                match (&setting, location) {
                    (Setting::Buffer(buffer, _), _) => plan.patch_buffer(gpu, buffers, location, old_buffer, *buffer),
                    (Setting::Constant(constant), Some(location)) => plan.patch_constant(location, constant),
                    _ => {}
                }
            }
            let entry = Entry::new(gpu, buffers, key, setting);
            entry.note_type(buffers);
            *Rc::make_mut(&mut entries[index]) = entry;
            // The order decides between keys that another program's names would put at one location.
            entries[index..].rotate_left(1);
        }
    }
}
