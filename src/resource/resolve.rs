//! Works out what feeds each location of a vertex array.

use std::mem::discriminant;
use std::rc::Rc;

use super::pointer::{Place, Pointer, shape};
use super::vertex_array::{Declarations, Entry};
use super::{Constant, Device, Key, Setting, Subject};
use crate::error::{Error, Result};
use crate::gl::{Base, Glsl};

#[derive(Clone, Debug, Default)]
pub enum Feed {
    #[default]
    Unset,
    Buffer,
    /// The values of a constant that this location takes: the first, and how many.
    Constant(u32, u32),
    /// Valid when it was set, but no longer. Only an error if a program reads the location.
    Fault(Error),
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub feed: Feed,
    /// Points to a buffer only when that is the feed, but may have a divisor regardless.
    pub pointer: Pointer,
    pub enabled: bool,
    /// The entries that decided the feed, `enabled` and the divisor.
    pub(super) entries: [Option<Rc<Entry>>; 3],
}

impl Slot {
    pub fn constant(&self) -> Option<&Constant> {
        match &self.entries[0].as_ref()?.setting {
            Setting::Constant(constant) => Some(constant),
            _ => None,
        }
    }
}

impl Device {
    fn constant_shape(&self, constant: &Constant, place: &Place) -> Result<(u32, u32)> {
        let (columns, rows) = match place.ty {
            Some(ty) if place.by_name || constant.len > 4 => (ty.columns, constant.rows_for(ty)?),
            ty => shape(constant.len, ty, false)?,
        };
        let base = place.ty.map_or(constant.own_base(false), |ty| ty.base);
        if base != Base::Float {
            self.caps.require_webgl2("integer attributes")?;
        }
        (0..columns).try_for_each(|column| constant.column(base, column * rows, rows).map(drop))?;
        Ok((columns, rows))
    }

    fn apply(&self, entry: &Rc<Entry>, place: &Place, slots: &mut [Slot]) -> Result<()> {
        let whole_input = if place.by_name { place.ty.map_or(1, |ty| ty.columns) } else { 1 };
        let (mut pointer, columns, step) = match &entry.setting {
            Setting::Buffer(..) => self.pointer(entry, place)?,
            Setting::Constant(constant) => {
                let (columns, rows) = self.constant_shape(constant, place)?;
                (Pointer::empty(0), columns, rows)
            }
            Setting::Unset => (Pointer::empty(0), place.ty.map_or(1, |ty| ty.columns), 0),
            Setting::Divisor(1..) => self.caps.require_instancing().map(|()| (Pointer::empty(0), whole_input, 0))?,
            _ => (Pointer::empty(0), whole_input, 0),
        };
        self.caps.check_location(place.location + columns - 1)?;
        for (column, slot) in (0..columns).zip(&mut slots[place.location as usize..]) {
            let feed = match entry.setting {
                Setting::Enable(enabled, _) => {
                    (slot.enabled, slot.entries[1]) = (enabled, Some(entry.clone()));
                    continue;
                }
                Setting::Divisor(divisor) => {
                    (slot.pointer.divisor, slot.entries[2]) = (divisor, Some(entry.clone()));
                    continue;
                }
                Setting::Buffer(..) => Feed::Buffer,
                Setting::Constant(_) => Feed::Constant(column * step, step),
                Setting::Unset => Feed::Unset,
            };
            let enabled = matches!(feed, Feed::Buffer);
            pointer.location = place.location + column;
            *slot = Slot { feed, pointer, enabled, entries: [Some(entry.clone()), None, None] };
            pointer.offset += if enabled { step } else { 0 };
        }
        Ok(())
    }

    /// One slot for each location. A fault in an entry from `first_new` on is an error; in an older one, a `Feed`.
    pub(super) fn resolve(&self, declared: &Declarations, first_new: usize) -> Result<Vec<Slot>> {
        let blank = |location| Slot {
            feed: Feed::Unset,
            pointer: Pointer::empty(location),
            enabled: false,
            entries: [None, None, None],
        };
        let mut slots: Vec<Slot> = (0..self.caps.locations).map(blank).collect();
        for (index, entry) in declared.entries.iter().enumerate() {
            let Some(location) = declared.interface.location_of(&entry.key) else { continue };
            let (input, column) = declared.interface.find(&entry.key).unzip();
            let ty = input.and_then(|input| input.ty);
            let ty = if column.flatten().is_some() { ty.map(|ty| Glsl::vector(ty.base, ty.rows)) } else { ty };
            let place = Place { location, input, ty, by_name: matches!(entry.key, Key::Name(_)) };
            if let Err(error) = self.apply(entry, &place, &mut slots) {
                if index >= first_new {
                    return Err(Subject(input, location).blame(error));
                }
                for slot in slots.iter_mut().skip(location as usize).take(ty.map_or(1, |ty| ty.columns) as usize) {
                    let entries = [Some(entry.clone()), None, None];
                    *slot = Slot { feed: Feed::Fault(error.clone()), entries, ..blank(slot.pointer.location) };
                }
            }
        }
        Ok(slots)
    }

    /// Checks the entries from `first_new` on, and returns those of all that still have an effect.
    pub(super) fn prune(&self, declared: &Declarations, first_new: usize) -> Result<Vec<Rc<Entry>>> {
        let (slots, mut kept) = (self.resolve(declared, first_new)?, Vec::new());
        let sets_feed = |entry: &Entry| !matches!(entry.setting, Setting::Enable(..) | Setting::Divisor(_));
        for (index, entry) in declared.entries.iter().enumerate() {
            let live = if declared.interface.location_of(&entry.key).is_some() {
                slots.iter().any(|slot| {
                    slot.entries.iter().any(|used| used.as_ref().is_some_and(|used| Rc::ptr_eq(used, entry)))
                })
            } else {
                // A name that the program lacks waits for one that has it, until it is set again.
                let replaces = |later: &Rc<Entry>| {
                    later.key == entry.key
                        && (sets_feed(later)
                            || !sets_feed(entry) && discriminant(&later.setting) == discriminant(&entry.setting))
                };
                !matches!(entry.setting, Setting::Unset) && !declared.entries[index + 1..].iter().any(replaces)
            };
            if live {
                kept.push(entry.clone());
            }
        }
        Ok(kept)
    }
}
