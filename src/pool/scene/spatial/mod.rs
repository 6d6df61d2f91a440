//! Where each mesh is and which layers it is in, and so which of them a draw takes.
//!
//! A mesh that stands still is in the tree. One that is on the move is loose: it is in a plain list, and each draw tests
//! it by itself, which costs less than keeping it in the tree would. So a draw's cost follows what is on screen and what
//! has lately moved. Nothing is measured or built until a draw first culls, or a query is first made.

mod cast;
mod packed;
mod tally;
#[cfg(test)]
mod tests;

use kernels::boxes::{Aabb, Bounds, Frustum};

use self::packed::Packed;
use self::tally::Tallies;
use super::storage::Marks;
use super::tree::{Items, Tree};
use crate::error::Result;
use crate::memory::{self, TryGrow};

/// The searches for which a mesh has to stand still before it goes back into the tree.
const REST: u8 = 32;
/// Inserting a mesh costs about as much as testing this many loose ones.
const TESTS_FOR_AN_INSERTION: usize = 64;
/// A search inserts this many, if there are so many, however few are loose.
const FEWEST_INSERTIONS: usize = 512;
/// Building the tree again costs about as much as inserting one in this many of its meshes.
const MESHES_FOR_A_REBUILD: usize = 4;
/// A ray tests up to this many meshes one by one, rather than have the loose ones packed again.
const MOST_STRAYS: usize = 256;

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Gone,
    /// It has no box yet.
    New,
    /// `rest` counts the searches until it may go into the tree.
    Loose {
        rest: u8,
    },
    InTree,
}

#[derive(Clone, Copy, Default)]
struct State {
    phase: Phase,
    /// Whether `Spatial::loose` has its slot. One that is no longer loose stays there until the next search.
    is_listed: bool,
}

/// By slot, what the tree needs of each mesh.
#[derive(Default)]
struct Extents {
    boxes: Vec<Bounds>,
    /// A mesh's layers, or 0 if it is hidden or gone.
    masks: Vec<u32>,
}

impl Items for Extents {
    #[inline]
    fn aabb(&self, slot: u32) -> Aabb {
        self.boxes[slot as usize].aabb()
    }

    #[inline]
    fn layers(&self, slot: u32) -> u32 {
        self.masks[slot as usize]
    }
}

#[derive(Default)]
pub struct Spatial {
    meshes: Extents,
    states: Vec<State>,
    /// The meshes whose boxes are out of date.
    moved: Marks,
    /// How many times any mesh has moved.
    moves: u64,
    /// It has room for every slot.
    loose: Vec<u32>,
    /// How many of them have been given their first box since the last search.
    newcomers: usize,
    tree: Tree,
    packed: Packed,
    /// The meshes that have moved since the loose ones were packed. `None` if there are too many.
    strays: Option<Vec<u32>>,
    tallies: Tallies,
    /// The meshes that a search has to test one by one. It is kept so that a search allocates nothing.
    doubtful: Vec<u32>,
    /// Those that it finds, on their way to being listed in order.
    seen: Marks,
}

/// `Vec::retain` with no branch, so that the processor fetches the data of many scattered meshes at a time.
#[inline(always)]
fn retain(slots: &mut Vec<u32>, is_kept: impl Fn(u32) -> bool) {
    let mut len = 0;
    for place in 0..slots.len() {
        let slot = slots[place];
        slots[len] = slot;
        len += usize::from(is_kept(slot));
    }
    slots.truncate(len);
}

impl Spatial {
    pub fn make_room(&mut self, slots: usize) -> Result<()> {
        if slots <= self.meshes.masks.len() {
            return Ok(());
        }
        self.meshes.masks.make_room(slots)?;
        self.meshes.boxes.make_room(slots)?;
        self.states.make_room(slots)?;
        self.loose.make_room(slots)?;
        self.moved.make_room(slots)?;
        self.seen.make_room(slots)?;
        self.tree.make_room(slots)?;
        self.tallies.make_room(slots)?;
        self.meshes.masks.resize(slots, 0);
        self.meshes.boxes.resize(slots, Bounds::default());
        self.states.resize(slots, State::default());
        Ok(())
    }

    /// Forgets every mesh, and keeps the room for them.
    pub fn clear(&mut self) {
        self.meshes.masks.fill(0);
        self.states.fill(State::default());
        self.loose.clear();
        self.tree.clear();
        self.seen.drain().for_each(drop);
        self.strays = None;
        self.tallies.forget_counts();
    }

    pub fn add(&mut self, slot: u32, mask: u32) {
        self.states[slot as usize].phase = Phase::New;
        self.set_mask(slot, mask);
        self.note_move(slot);
    }

    pub fn remove(&mut self, slot: u32) {
        if std::mem::take(&mut self.states[slot as usize].phase) == Phase::InTree {
            self.tree.remove(slot);
        }
        self.set_mask(slot, 0);
    }

    #[inline]
    pub fn set_mask(&mut self, slot: u32, mask: u32) {
        let old = std::mem::replace(&mut self.meshes.masks[slot as usize], mask);
        self.tallies.replace(slot, old, mask);
        if self.states[slot as usize].phase == Phase::InTree {
            self.tree.change_layers(slot, old, mask);
        }
    }

    #[inline]
    pub fn note_move(&mut self, slot: u32) {
        self.moved.mark(slot);
        self.moves += 1;
    }

    pub fn moves(&self) -> u64 {
        self.moves
    }

    /// As of the last `measure`.
    #[inline]
    pub fn bounds(&self, slot: u32) -> &Bounds {
        &self.meshes.boxes[slot as usize]
    }

    /// How many meshes share a bit with `layers`, on screen or off it.
    pub fn count_in(&mut self, layers: u32) -> u32 {
        self.tallies.count(layers, &self.meshes.masks)
    }

    /// Lists all the meshes that share a bit with `layers`.
    pub fn list_all(&mut self, layers: u32, found: &mut Vec<u32>) -> Result<()> {
        self.tallies.list(layers, &self.meshes.masks, found)
    }

    /// Brings the boxes up to date. `bounds_of` gives that of the mesh in a slot, if there is one.
    #[inline(never)]
    pub fn measure(&mut self, bounds_of: impl Fn(u32) -> Option<Bounds>) {
        for slot in self.moved.drain() {
            let Some(bounds) = bounds_of(slot) else { continue };
            self.meshes.boxes[slot as usize] = bounds;
            let state = &mut self.states[slot as usize];
            if state.phase == Phase::InTree {
                if self.tree.still_holds(slot, &bounds) {
                    continue;
                }
                self.tree.remove(slot);
            }
            let is_new = state.phase == Phase::New;
            state.phase = Phase::Loose { rest: if is_new { 0 } else { REST } };
            self.newcomers += usize::from(is_new);
            match &mut self.strays {
                Some(strays) if strays.len() < MOST_STRAYS => strays.push(slot),
                strays => *strays = None,
            }
            if !std::mem::replace(&mut state.is_listed, true) {
                self.loose.push(slot);
            }
        }
        self.tree.refit(&self.meshes);
    }

    /// Lists the meshes that share a bit with `layers` and may be in the frustum. It follows `measure`. They are in the
    /// order of their slots, so that a draw goes through memory in one direction, and often has nothing to sort.
    pub fn search(&mut self, layers: u32, frustum: &Frustum, found: &mut Vec<u32>) -> Result<()> {
        self.index_rested();
        let Self { meshes: Extents { masks, boxes }, doubtful, seen, .. } = self;
        found.clear();
        doubtful.clear();
        self.tree.search(layers, frustum, &mut |slots, is_inside| {
            let list = if is_inside { &mut *found } else { &mut *doubtful };
            list.make_room(list.len() + slots.len())?;
            slots.iter().for_each(|&slot| list.push(slot));
            Ok(())
        })?;
        // One that has just gone into the tree is still listed as loose, but is marked only once.
        doubtful.make_room(doubtful.len() + self.loose.len())?;
        doubtful.extend_from_slice(&self.loose);
        retain(doubtful, |slot| !frustum.misses(&boxes[slot as usize]));
        found.make_room(found.len() + doubtful.len())?;
        found.iter().chain(&*doubtful).for_each(|&slot| seen.mark(slot));
        found.clear();
        found.extend(seen.drain());
        retain(found, |slot| masks[slot as usize] & layers != 0);
        Ok(())
    }

    /// Counts one more search, and moves meshes that have now rested long enough into the tree. The time that this takes
    /// follows the newcomers and the loose meshes, and never the whole tree.
    fn index_rested(&mut self) {
        let (rested, newcomers) = (self.age_loose(), std::mem::take(&mut self.newcomers));
        let budget = newcomers + FEWEST_INSERTIONS.max(rested / TESTS_FOR_AN_INSERTION);
        // Meshes that there is no memory for in the tree stay loose, and are still found.
        if rested > 0 && budget.min(rested) > (self.tree.len() + rested) / MESHES_FOR_A_REBUILD {
            _ = self.rebuild(rested);
        } else if rested > 0 {
            _ = self.insert_rested(budget);
        }
    }

    /// Drops from `loose` those that no longer are, and returns how many of the others have rested long enough.
    fn age_loose(&mut self) -> usize {
        let mut rested = 0;
        self.loose.retain(|&slot| {
            let state = &mut self.states[slot as usize];
            let Phase::Loose { rest } = &mut state.phase else {
                state.is_listed = false;
                return false;
            };
            *rest = rest.saturating_sub(1);
            rested += usize::from(*rest == 0);
            true
        });
        rested
    }

    fn rebuild(&mut self, rested: usize) -> Result<()> {
        let has_rested = |slot: &&u32| self.states[**slot as usize].phase == Phase::Loose { rest: 0 };
        let mut slots = memory::with_capacity(self.tree.len() + rested)?;
        self.tree.for_each(|slot| slots.push(slot));
        slots.extend(self.loose.iter().filter(has_rested));
        self.tree.build(&slots, &self.meshes)?;
        for slot in slots {
            self.states[slot as usize].phase = Phase::InTree;
        }
        Ok(())
    }

    /// Those that are over the budget wait for later searches.
    fn insert_rested(&mut self, mut budget: usize) -> Result<()> {
        for &slot in &self.loose {
            let phase = &mut self.states[slot as usize].phase;
            if budget > 0 && *phase == (Phase::Loose { rest: 0 }) {
                self.tree.insert(slot, &self.meshes)?;
                *phase = Phase::InTree;
                budget -= 1;
            }
        }
        Ok(())
    }
}
