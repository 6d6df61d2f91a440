//! The meshes that place each shared geometry, and the instance buffer that has their ids and constants.
//!
//! Each geometry has a range of that buffer, which its meshes fill with no gap, so one call can draw them all.

use crate::error::{Result, byte_length};
use crate::format::Type;
use crate::memory::{self, TryGrow};
use crate::pool::scene::storage::{Marks, Mirror, Range, Ranges, ample};
use crate::store::Id;

/// The instances whose words are gathered before they cross to the mirror.
const TILE_INSTANCES: usize = 4096;
/// A buffer of fewer is not worth compacting.
const FEW_INSTANCES: u32 = 1024;

/// Pushes the words of the meshes in some slots: their ids and their constants.
type AppendWords<'a> = dyn Fn(&[u32], &mut Vec<u32>) -> Result<()> + 'a;

#[derive(Clone, Copy, Default)]
struct Group {
    instances: Range,
    /// How many of them, from the first on, have a mesh.
    len: u32,
}

impl Group {
    fn places(&self) -> std::ops::Range<usize> {
        self.instances.start as usize..(self.instances.start + self.len) as usize
    }
}

#[derive(Default)]
pub struct Placements {
    /// By the geometry's slot.
    groups: Vec<Group>,
    ranges: Ranges,
    /// The slot of the mesh at each instance.
    slots: Vec<u32>,
    count: u32,
    /// The instances whose words the mirror lacks.
    unfilled: Marks,
}

impl Placements {
    pub fn slots_of(&self, geometry: Id) -> &[u32] {
        self.groups.get(geometry.index() as usize).map_or(&[], |group| &self.slots[group.places()])
    }

    #[inline]
    pub fn first_instance(&self, geometry: Id) -> u32 {
        self.groups[geometry.index() as usize].instances.start
    }

    fn make_room(&mut self, instances: usize) -> Result<()> {
        self.unfilled.make_room(instances)?;
        self.slots.make_room(instances)?;
        self.slots.resize(self.slots.len().max(instances), 0);
        Ok(())
    }

    /// Makes room for one more mesh of a geometry.
    pub fn reserve(&mut self, geometry: Id) -> Result<()> {
        let index = geometry.index() as usize;
        if index >= self.groups.len() {
            self.groups.make_room(index + 1)?;
            self.groups.resize(index + 1, Group::default());
        }
        let Group { instances, len } = &mut self.groups[index];
        if *len == instances.len && !self.ranges.extend(instances, ample(*len + 1)) {
            let old = self.groups[index];
            let new = Group { instances: self.ranges.take(ample(old.len + 1))?, ..old };
            self.make_room(new.places().end).inspect_err(|_| self.ranges.give_back(new.instances))?;
            self.slots.copy_within(old.places(), new.places().start);
            self.ranges.give_back(old.instances);
            self.groups[index] = new;
            self.refill_all_of(geometry);
        }
        self.make_room(self.groups[index].places().end + 1)
    }

    /// Follows `reserve`, and returns the mesh's place in its group.
    pub fn push(&mut self, geometry: Id, slot: u32) -> u32 {
        let group = &mut self.groups[geometry.index() as usize];
        self.slots[group.places().end] = slot;
        self.unfilled.mark(group.places().end as u32);
        self.count += 1;
        group.len += 1;
        group.len - 1
    }

    /// Returns the slot of the mesh that has taken the place, if any has.
    pub fn swap_remove(&mut self, geometry: Id, place: u32) -> Option<u32> {
        let group = &mut self.groups[geometry.index() as usize];
        self.count -= 1;
        group.len -= 1;
        let (instance, last) = (group.instances.start + place, self.slots[group.places().end]);
        let is_last = place == group.len;
        if group.len == 0 {
            self.ranges.give_back(std::mem::take(group).instances);
        }
        (!is_last).then(|| {
            self.slots[instance as usize] = last;
            self.refill(instance);
            last
        })
    }

    /// The mesh at an instance has new constants.
    pub fn refill(&mut self, instance: u32) {
        self.unfilled.mark(instance);
    }

    pub fn refill_all_of(&mut self, geometry: Id) {
        if let Some(&Group { instances: Range { start, .. }, len }) = self.groups.get(geometry.index() as usize) {
            self.unfilled.mark_range(start..start + len);
        }
    }

    pub fn refill_all(&mut self) {
        self.unfilled.mark_range(0..self.slots.len() as u32);
    }

    /// Room to grow and the holes that growing leaves come to three instances for each mesh at most.
    pub fn is_sparse(&self) -> bool {
        self.ranges.end() > FEW_INSTANCES.max(self.count.saturating_mul(8))
    }

    /// Moves the groups together.
    pub fn compact(&mut self) -> Result<()> {
        let groups = memory::collected(self.groups.iter().copied())?;
        let mut compacted = Self { groups, count: self.count, ..Self::default() };
        for (index, old) in self.groups.iter().enumerate() {
            let new = Group { instances: compacted.ranges.take(old.len + old.len / 4)?, ..*old };
            compacted.make_room(new.places().end)?;
            compacted.slots[new.places()].copy_from_slice(&self.slots[old.places()]);
            compacted.groups[index] = new;
        }
        compacted.refill_all();
        *self = compacted;
        Ok(())
    }

    /// Writes the instances that have changed, of `stride` words each, and returns the bytes that are in use.
    /// `words` is scratch space.
    pub fn fill(
        &mut self,
        mirror: &mut Mirror,
        stride: u32,
        append: &AppendWords,
        words: &mut Vec<u32>,
    ) -> Result<u32> {
        let end = self.ranges.end().min(self.slots.len() as u32);
        let len = byte_length(end, 4 * stride)?;
        if mirror.is_sparse_for(len) {
            mirror.reset(0)?;
            self.refill_all();
        }
        mirror.make_room(len)?;
        words.clear();
        let filled = self.unfilled.drain_uploads(4 * stride, end, &mut |span| {
            let slots = &self.slots[span.start as usize..span.end as usize];
            for (first, slots) in span.step_by(TILE_INSTANCES).zip(slots.chunks(TILE_INSTANCES)) {
                append(slots, words)?;
                mirror.write_words(Type::U32, first * stride, words);
            }
            Ok(())
        });
        filled.map(|()| len).inspect_err(|_| self.refill_all())
    }
}
