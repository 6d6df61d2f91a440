//! Works out what feeds each location of a vertex array.

use std::mem::discriminant;

use super::pointer::{Columns, Place, Pointer};
use super::settings::{Entry, Settings};
use super::{Constant, Setting};
use crate::buffer::Buffers;
use crate::error::{Error, Result};
use crate::gl::{Capabilities, Gpu};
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
    /// The first location that `feed_entry` feeds.
    pub first_location: u32,
    /// Whether `feed_entry` has taken this location from an earlier entry.
    pub overlaps: bool,
    /// The entries that decided the feed, `enabled` and the divisor.
    pub feed_entry: Option<&'a Entry>,
    pub enable_entry: Option<&'a Entry>,
    divisor_entry: Option<&'a Entry>,
}

impl<'a> Slot<'a> {
    fn new(feed: Feed, pointer: Pointer, feed_entry: Option<&'a Entry>) -> Self {
        let enabled = matches!(feed, Feed::Buffer);
        let first_location = pointer.location;
        Self {
            feed,
            pointer,
            enabled,
            first_location,
            overlaps: false,
            feed_entry,
            enable_entry: None,
            divisor_entry: None,
        }
    }

    pub fn is_adjusted(&self) -> bool {
        self.enable_entry.is_some() || self.divisor_entry.is_some()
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

/// Adds unset slots, until there are `len`.
fn extend_to(slots: &mut Vec<Slot>, len: u32) {
    slots.extend((slots.len() as u32..len).map(|location| Slot::new(Feed::Unset, Pointer::empty(location), None)));
}

impl Entry {
    fn columns(&self, caps: &Capabilities, buffers: &Buffers, place: &Place) -> Result<Columns> {
        let all = place.ty.map_or(1, |ty| ty.columns);
        if matches!(self.setting, Setting::Divisor(1..)) {
            caps.require_instancing()?;
        }
        let (count, step) = match &self.setting {
            Setting::Buffer(..) => return self.buffer_columns(caps, buffers, place),
            Setting::Constant(constant) => constant.columns(caps, place)?,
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
        slots: &mut Vec<Slot<'a>>,
    ) -> Result<()> {
        let Columns { mut pointer, count, step } = self.columns(caps, buffers, place)?;
        caps.check_location(place.location + count - 1)?;
        extend_to(slots, place.location + count);
        for column in 0..count {
            pointer.location = place.location + column;
            let slot = &mut slots[pointer.location as usize];
            let feed = match self.setting {
                Setting::Enable(enabled, _) => {
                    slot.enabled = enabled;
                    slot.enable_entry = Some(self);
                    continue;
                }
                Setting::Divisor(divisor) => {
                    slot.pointer.divisor = divisor;
                    slot.divisor_entry = Some(self);
                    continue;
                }
                Setting::Buffer(..) => Feed::Buffer,
                Setting::Constant(_) => Feed::Constant { first: column * step, count: step },
                Setting::Unset => Feed::Unset,
            };
            let overlaps = slot.feed_entry.is_some();
            *slot = Slot { first_location: place.location, overlaps, ..Slot::new(feed, pointer, Some(self)) };
            if slot.enabled {
                pointer.offset += step;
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
    /// `None` for a name that the program lacks.
    pub fn place_of(&self, key: &Key) -> Option<Place<'_>> {
        let found = self.interface.find(key);
        let location = match key {
            Key::Location(location) => *location,
            Key::Name(_) => found.map(|(input, column)| input.location + column.unwrap_or(0))?,
        };
        let ty = found.and_then(|(input, column)| input.type_of(column));
        Some(Place { location, input: found.map(|(input, _)| input), ty, by_name: matches!(key, Key::Name(_)) })
    }

    /// One slot for each location, up to the last that is set. A fault in an entry from `first_to_check` on is an error.
    /// One in an older entry becomes a `Feed::Fault`.
    fn resolve(&self, gpu: &Gpu, buffers: &Buffers, first_to_check: usize) -> Result<Vec<Slot<'_>>> {
        let mut slots = Vec::with_capacity(gpu.caps.locations as usize);
        for (index, entry) in self.entries.iter().enumerate() {
            let Some(place) = self.place_of(&entry.key) else { continue };
            let Place { location, input, ty, .. } = place;
            let Err(error) = entry.apply(&gpu.caps, buffers, &place, &mut slots) else { continue };
            if index >= first_to_check {
                return Err(AttributeAt { input, location }.blame(error));
            }
            let end = location.saturating_add(ty.map_or(1, |ty| ty.columns)).min(gpu.caps.locations);
            extend_to(&mut slots, end);
            for location in location..end {
                slots[location as usize] = Slot::new(Feed::Fault(error.clone()), Pointer::empty(location), Some(entry));
            }
        }
        Ok(slots)
    }

    /// What feeds each location.
    pub fn slots(&self, gpu: &Gpu, buffers: &Buffers) -> Vec<Slot<'_>> {
        self.first_slots(gpu, buffers, gpu.caps.locations)
    }

    /// What feeds the first `count` locations, and any later ones that are set.
    pub fn first_slots(&self, gpu: &Gpu, buffers: &Buffers, count: u32) -> Vec<Slot<'_>> {
        let mut slots = self.resolve(gpu, buffers, usize::MAX).unwrap_or_default();
        extend_to(&mut slots, count.min(gpu.caps.locations));
        slots
    }

    /// Checks the entries from `first_to_check` on, and drops those of all that no longer have an effect.
    pub fn drop_dead_entries(&mut self, gpu: &Gpu, buffers: &Buffers, first_to_check: usize) -> Result<()> {
        let slots = self.resolve(gpu, buffers, first_to_check)?;
        let is_live = |index: usize| {
            let entry = &self.entries[index];
            // A name that the program lacks waits for one that has it, until it is set again.
            let is_waiting = || {
                self.interface.location_of(&entry.key).is_none()
                    && !matches!(entry.setting, Setting::Unset)
                    && !self.entries[index + 1..].iter().any(|later| later.replaces(entry))
            };
            slots.iter().any(|slot| slot.was_decided_by(entry)) || is_waiting()
        };
        let dead: Vec<usize> = (0..self.entries.len()).filter(|&index| !is_live(index)).collect();
        for index in dead.into_iter().rev() {
            self.entries.remove(index);
        }
        Ok(())
    }
}
