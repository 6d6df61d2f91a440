//! The meshes that place each shared geometry, and the instance buffer that has their ids and constants.
//!
//! Each geometry has a range of that buffer, which its meshes fill with no gap, so one call can draw them all.

use super::{AppendWords, Mesh};
use crate::error::Result;
use crate::format::Type;
use crate::memory::TryGrow;
use crate::pool::scene::storage::{BufferName, Contents, Marks, Range, Ranges, Uploader, WordBuffer, ample};
use crate::store::{Id, Slab};

#[derive(Default)]
struct Group {
    /// The slots of its meshes.
    slots: Vec<u32>,
    instances: Range,
}

pub struct Placements {
    /// By the geometry's slot.
    groups: Vec<Group>,
    ranges: Ranges,
    buffer: WordBuffer,
    /// The meshes whose words GL lacks.
    unsent: Marks,
}

impl Default for Placements {
    fn default() -> Self {
        Self {
            groups: Vec::new(),
            ranges: Ranges::default(),
            buffer: WordBuffer::new(BufferName::Instances),
            unsent: Marks::default(),
        }
    }
}

impl Placements {
    pub fn slots_of(&self, geometry: Id) -> &[u32] {
        self.groups.get(geometry.index() as usize).map_or(&[], |group| &group.slots)
    }

    #[inline]
    pub fn first_instance(&self, geometry: Id) -> u32 {
        self.groups[geometry.index() as usize].instances.start
    }

    /// Makes room for this many meshes, placed or not.
    pub fn make_room(&mut self, slots: usize) -> Result<()> {
        self.unsent.make_room(slots)
    }

    /// Makes room for one more mesh of a geometry.
    pub fn reserve(&mut self, geometry: Id) -> Result<()> {
        let index = geometry.index() as usize;
        if index >= self.groups.len() {
            self.groups.make_room(index + 1)?;
            self.groups.resize_with(index + 1, Group::default);
        }
        let Group { slots, instances } = &mut self.groups[index];
        slots.make_room(slots.len() + 1)?;
        if slots.len() as u32 == instances.len {
            let larger = self.ranges.take(ample(instances.len + 1))?;
            self.ranges.give_back(std::mem::replace(instances, larger));
            slots.iter().for_each(|&slot| self.unsent.mark(slot));
        }
        Ok(())
    }

    /// Follows `reserve`, and returns the mesh's place in its group.
    pub fn push(&mut self, geometry: Id, slot: u32) -> u32 {
        let slots = &mut self.groups[geometry.index() as usize].slots;
        slots.push(slot);
        self.unsent.mark(slot);
        slots.len() as u32 - 1
    }

    /// Returns the slot of the mesh that has taken the place, if any has.
    pub fn swap_remove(&mut self, geometry: Id, place: u32) -> Option<u32> {
        let group = &mut self.groups[geometry.index() as usize];
        group.slots.swap_remove(place as usize);
        let moved = group.slots.get(place as usize).copied();
        if group.slots.is_empty() {
            self.ranges.give_back(std::mem::take(group).instances);
        }
        moved.inspect(|&slot| self.unsent.mark(slot))
    }

    pub fn clear(&mut self) {
        self.groups.clear();
        self.ranges.clear();
    }

    pub fn resend_one(&mut self, slot: u32) {
        self.unsent.mark(slot);
    }

    pub fn resend_all(&mut self) {
        self.buffer.resend();
    }

    pub(super) fn upload(
        &mut self,
        uploader: &mut Uploader,
        meshes: &Slab<Mesh>,
        stride: u32,
        append: &AppendWords,
    ) -> Result<()> {
        let Self { groups, ranges, buffer, unsent } = self;
        buffer.write(uploader, Type::U32, ranges.end().saturating_mul(stride), &mut |writer| {
            let contents = writer.contents;
            let mut send = |slot: u32| {
                let Some(mesh @ &Mesh { geometry, placement: Some(place), .. }) = meshes.at(slot) else {
                    return Ok(());
                };
                let instance = groups[geometry.index() as usize].instances.start + place;
                append(slot, mesh, writer.at(instance * stride, stride)?)
            };
            if contents == Contents::Kept {
                return unsent.drain().try_for_each(send);
            }
            unsent.drain().for_each(drop);
            groups.iter().flat_map(|group| &group.slots).try_for_each(|&slot| send(slot))
        })
    }
}
