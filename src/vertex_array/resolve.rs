//! Works out what feeds each location of a vertex array.

use std::mem::discriminant;
use std::rc::Rc;

use super::pointer::{Columns, Place, Pointer, shape};
use super::settings::{Entry, Settings};
use super::{Constant, Setting};
use crate::buffer::Buffers;
use crate::error::{Error, Result};
use crate::gl::{Base, Capabilities, Gpu};
use crate::program::{AttributeAt, Key};

pub(super) enum Feed {
    Unset,
    Buffer,
    /// `count` of a constant's values, from `first` on.
    Constant {
        first: u32,
        count: u32,
    },
    /// Valid when it was set, but no longer. Only an error if a program reads the location.
    Fault(Error),
}

/// One location of an array.
pub(super) struct Slot<'a> {
    pub feed: Feed,
    /// Points to a buffer only when that is the feed, but may have a divisor regardless.
    pub pointer: Pointer,
    pub enabled: bool,
    /// The entries that decided the feed, `enabled` and the divisor.
    pub feed_entry: Option<&'a Entry>,
    pub enable_entry: Option<&'a Entry>,
    divisor_entry: Option<&'a Entry>,
}

impl<'a> Slot<'a> {
    fn new(feed: Feed, pointer: Pointer, feed_entry: Option<&'a Entry>) -> Self {
        let enabled = matches!(feed, Feed::Buffer);
        Self { feed, pointer, enabled, feed_entry, enable_entry: None, divisor_entry: None }
    }

    pub fn constant(&self) -> Option<&'a Constant> {
        match &self.feed_entry?.setting {
            Setting::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    fn was_decided_by(&self, entry: &Entry) -> bool {
        let is_it = |used: Option<&Entry>| used.is_some_and(|used| std::ptr::eq(used, entry));
        is_it(self.feed_entry) || is_it(self.enable_entry) || is_it(self.divisor_entry)
    }
}

fn constant_columns(caps: &Capabilities, constant: &Constant, place: &Place) -> Result<(u32, u32)> {
    let (columns, rows) = match place.ty {
        Some(ty) if place.by_name || constant.len > 4 => (ty.columns, constant.rows_for(ty)?),
        ty => shape(constant.len, ty, false)?,
    };
    let base = place.ty.map_or(constant.own_base(false), |ty| ty.base);
    if base != Base::Float {
        caps.require_webgl2("integer attributes")?;
    }
    for column in 0..columns {
        constant.column(base, column * rows, rows)?;
    }
    Ok((columns, rows))
}

impl Entry {
    fn columns(&self, caps: &Capabilities, buffers: &Buffers, place: &Place) -> Result<Columns> {
        let all = place.ty.map_or(1, |ty| ty.columns);
        if matches!(self.setting, Setting::Divisor(1..)) {
            caps.require_instancing()?;
        }
        let (count, step) = match &self.setting {
            Setting::Buffer(..) => return self.buffer_columns(caps, buffers, place),
            Setting::Constant(constant) => constant_columns(caps, constant, place)?,
            Setting::Unset => (all, 0),
            Setting::Enable(..) | Setting::Divisor(_) => (if place.by_name { all } else { 1 }, 0),
        };
        Ok(Columns { pointer: Pointer::empty(0), count, step })
    }

    fn apply<'a>(
        &'a self,
        caps: &Capabilities,
        buffers: &Buffers,
        place: &Place,
        slots: &mut [Slot<'a>],
    ) -> Result<()> {
        let Columns { mut pointer, count, step } = self.columns(caps, buffers, place)?;
        caps.check_location(place.location + count - 1)?;
        for column in 0..count {
            pointer.location = place.location + column;
            let slot = &mut slots[pointer.location as usize];
            match self.setting {
                Setting::Enable(enabled, _) => {
                    slot.enabled = enabled;
                    slot.enable_entry = Some(self);
                }
                Setting::Divisor(divisor) => {
                    slot.pointer.divisor = divisor;
                    slot.divisor_entry = Some(self);
                }
                Setting::Buffer(..) => {
                    *slot = Slot::new(Feed::Buffer, pointer, Some(self));
                    pointer.offset += step;
                }
                Setting::Constant(_) => {
                    *slot = Slot::new(Feed::Constant { first: column * step, count: step }, pointer, Some(self))
                }
                Setting::Unset => *slot = Slot::new(Feed::Unset, pointer, Some(self)),
            }
        }
        Ok(())
    }

    fn sets_feed(&self) -> bool {
        !matches!(self.setting, Setting::Enable(..) | Setting::Divisor(_))
    }

    /// For names that have no location yet.
    fn replaces(&self, earlier: &Self) -> bool {
        self.key == earlier.key && (self.sets_feed() || discriminant(&self.setting) == discriminant(&earlier.setting))
    }
}

impl Settings {
    /// One slot for each location. A fault in an entry from `first_to_check` on is an error; in an older one, a `Feed`.
    fn resolve(&self, gpu: &Gpu, buffers: &Buffers, first_to_check: usize) -> Result<Vec<Slot<'_>>> {
        let mut slots = Vec::with_capacity(gpu.caps.locations as usize);
        for location in 0..gpu.caps.locations {
            slots.push(Slot::new(Feed::Unset, Pointer::empty(location), None));
        }
        for (index, entry) in self.entries.iter().enumerate() {
            let Some(location) = self.interface.location_of(&entry.key) else { continue };
            let input = self.interface.find(&entry.key).map(|(input, _)| input);
            let ty = self.interface.type_of(&entry.key);
            let place = Place { location, input, ty, by_name: matches!(entry.key, Key::Name(_)) };
            let Err(error) = entry.apply(&gpu.caps, buffers, &place, &mut slots) else { continue };
            if index >= first_to_check {
                return Err(AttributeAt { input, location }.blame(error));
            }
            for location in location..location + ty.map_or(1, |ty| ty.columns) {
                if let Some(slot) = slots.get_mut(location as usize) {
                    *slot = Slot::new(Feed::Fault(error.clone()), Pointer::empty(location), Some(entry));
                }
            }
        }
        Ok(slots)
    }

    /// What feeds each location.
    pub fn slots(&self, gpu: &Gpu, buffers: &Buffers) -> Vec<Slot<'_>> {
        self.resolve(gpu, buffers, usize::MAX).unwrap_or_default()
    }

    /// Checks the entries from `first_to_check` on, and returns those of all that still have an effect.
    pub fn live_entries(&self, gpu: &Gpu, buffers: &Buffers, first_to_check: usize) -> Result<Vec<Rc<Entry>>> {
        let slots = self.resolve(gpu, buffers, first_to_check)?;
        let mut kept = Vec::new();
        for (index, entry) in self.entries.iter().enumerate() {
            let is_live = if self.interface.location_of(&entry.key).is_some() {
                slots.iter().any(|slot| slot.was_decided_by(entry))
            } else {
                // A name that the program lacks waits for one that has it, until it is set again.
                let is_replaced = self.entries[index + 1..].iter().any(|later| later.replaces(entry));
                !is_replaced && !matches!(entry.setting, Setting::Unset)
            };
            if is_live {
                kept.push(entry.clone());
            }
        }
        Ok(kept)
    }
}
