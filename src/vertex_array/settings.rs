//! What the user set on an array, and changes to it.

use std::rc::Rc;

use super::pointer::index_type;
use super::{Constant, Options, VertexArray};
use crate::buffer::Buffers;
use crate::data::{Accessor, DrawRange};
use crate::error::Result;
use crate::gl::Gpu;
use crate::program::{Input, Interface, Key};
use crate::protocol::Force;
use crate::store::{Id, Stamp};

#[derive(Clone)]
pub enum Setting {
    Unset,
    Buffer(Id, Accessor),
    Constant(Constant),
    Enable(bool, Force),
    Divisor(u32),
}

#[derive(Clone)]
pub(super) struct Entry {
    pub key: Key,
    pub setting: Setting,
    /// A buffer's declared accessor as it was when this was made.
    pub declared: Accessor,
    pub made: Stamp,
}

impl Entry {
    pub fn new(gpu: &Gpu, buffers: &Buffers, key: Key, setting: Setting) -> Self {
        let mut entry = Self { key, setting, declared: Accessor::default(), made: gpu.clock.now() };
        if let Some(buffer) = buffers.find(entry.buffer()) {
            entry.declared = buffer.declared_accessor();
        }
        entry
    }

    /// Tells its buffer what type it is read as.
    pub fn note_type(&self, buffers: &mut Buffers) {
        if let Setting::Buffer(id, Accessor { ty: Some(ty), .. }) = self.setting
            && let Some(buffer) = buffers.find_mut(id)
        {
            buffer.note_read_as(ty);
        }
    }

    /// `Id::NONE` unless it sets a buffer.
    pub fn buffer(&self) -> Id {
        if let Setting::Buffer(id, _) = self.setting { id } else { Id::NONE }
    }
}

/// Who has made an array.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Maker {
    #[default]
    User,
    Model,
    /// It stands in for the array of a draw that has none.
    Context,
}

#[derive(Clone, Default)]
pub(super) struct Settings {
    pub interface: Rc<Interface>,
    /// Later entries override earlier ones, location by location.
    pub entries: Vec<Rc<Entry>>,
    pub elements: Option<Rc<Entry>>,
    pub range: DrawRange,
}

impl Settings {
    /// A plain map of locations does not say which names are matrices. These are the settings as a program that has
    /// some reads them.
    pub fn with_matrices_of(&self, program: &Interface) -> Option<Self> {
        let matrix_at = |own: &Input| {
            program.named(&own.name).filter(|input| input.location == own.location && input.columns() > 1)
        };
        if self.interface.program != Id::NONE || self.interface.inputs.iter().all(|own| matrix_at(own).is_none()) {
            return None;
        }
        let mut interface = Interface::default();
        for own in &self.interface.inputs {
            interface.inputs.push(matrix_at(own).unwrap_or(own).clone());
        }
        Some(Self { interface: Rc::new(interface), ..self.clone() })
    }

    pub fn buffers(&self) -> impl Iterator<Item = Id> {
        self.entries.iter().chain(&self.elements).map(|entry| entry.buffer()).filter(|&id| id != Id::NONE)
    }
}

/// Changes that are made together or not at all.
#[derive(Default)]
pub struct ArrayUpdate {
    /// Only for a new array.
    pub maker: Maker,
    pub clear_settings: bool,
    pub names: Option<Rc<Interface>>,
    pub settings: Vec<(Key, Setting)>,
    /// `Setting::Buffer` or `Setting::Unset`.
    pub elements: Option<Setting>,
    pub range: Option<DrawRange>,
}

impl ArrayUpdate {
    pub(super) fn only_sets_attributes(&self) -> bool {
        !self.clear_settings && self.names.is_none() && self.elements.is_none() && self.range.is_none()
    }

    /// Makes it start the array over, unless all that it does is to give names to locations.
    pub fn start_over(&mut self) {
        let names_locations = self.names.as_ref().is_some_and(|names| names.program == Id::NONE);
        self.clear_settings = !names_locations || !self.settings.is_empty() || self.elements.is_some();
        self.names.get_or_insert_default();
    }
}

impl VertexArray {
    pub(super) fn update(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        options: &Options,
        update: ArrayUpdate,
    ) -> Result<()> {
        let kept = (!update.clear_settings).then_some(&self.settings);
        let kept_entries = kept.map_or(&[][..], |kept| &kept.entries);
        // New names may give the old entries new faults.
        let first_to_check = if update.names.is_some() { 0 } else { kept_entries.len() };
        let mut settings = Settings {
            interface: update.names.unwrap_or_else(|| self.settings.interface.clone()),
            entries: Vec::with_capacity(kept_entries.len() + update.settings.len()),
            elements: kept.and_then(|kept| kept.elements.clone()),
            range: update.range.or(kept.map(|kept| kept.range)).unwrap_or_default(),
        };
        settings.entries.extend_from_slice(kept_entries);

        let mut elements = update.elements;
        for (key, setting) in update.settings {
            let is_index = |id| buffers.find(id).is_some_and(|buffer| buffer.is_index());
            let is_unforced =
                |force| force == Force::Never || force == Force::IfNative && options.needs_zero_buffer(&gpu.caps);
            match setting {
                // As in luma.gl, an index buffer under any key is the element buffer, unless the key names an input.
                Setting::Buffer(id, _) if is_index(id) && settings.interface.find(&key).is_none() => {
                    elements = Some(setting)
                }
                Setting::Enable(false, force)
                    if is_unforced(force) && settings.interface.location_of(&key) == Some(0) => {}
                _ => settings.entries.push(Rc::new(Entry::new(gpu, buffers, key, setting))),
            }
        }
        match elements {
            None => {}
            Some(setting @ Setting::Buffer(..)) => {
                let entry = Entry::new(gpu, buffers, Key::Location(0), setting);
                index_type(entry.index_view(buffers)?.1.ty)?;
                settings.elements = Some(Rc::new(entry));
            }
            Some(_) => settings.elements = None,
        }
        settings.drop_dead_entries(gpu, buffers, first_to_check)?;

        for entry in &settings.entries {
            entry.note_type(buffers);
        }
        self.settings = settings;
        self.discard_plans();
        Ok(())
    }

    pub fn uses(&self, buffer: Id) -> bool {
        self.settings.buffers().any(|used| used == buffer)
    }
}
