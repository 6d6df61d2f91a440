//! Finds the meshes whose boxes a ray enters, nearest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kernels::boxes::Aabb;

use super::tree::Child;
use super::{MOST_STRAYS, Phase, Spatial};
use crate::error::Result;
use crate::memory::{TryGrow, out_of_memory};

/// The boxes that the ray enters and that have yet to be opened. Distances are never negative, so their bits sort as they do.
#[derive(Default)]
struct Frontier(BinaryHeap<Reverse<(u64, Child)>>);

impl Frontier {
    fn push(&mut self, entry: Option<f64>, child: Child) -> Result<()> {
        let Some(distance) = entry else { return Ok(()) };
        self.0.try_reserve(1).map_err(|_| out_of_memory())?;
        self.0.push(Reverse((distance.abs().to_bits(), child)));
        Ok(())
    }

    fn pop_within(&mut self, reach: f64) -> Option<Child> {
        let next @ Reverse((bits, child)) = self.0.pop()?;
        // A mesh that has moved since it was packed may have been found more than once.
        while self.0.peek() == Some(&next) {
            self.0.pop();
        }
        (f64::from_bits(bits) <= reach).then_some(child)
    }
}

impl Spatial {
    /// `entry` gives the distance at which the ray enters a box. `visit` is shown a mesh that shares a bit with `layers`,
    /// and returns the distance of the nearest hit so far, beyond which no box is opened. It follows `measure`.
    pub fn cast(
        &mut self,
        layers: u32,
        entry: &impl Fn(&Aabb) -> Option<f64>,
        visit: &mut dyn FnMut(u32) -> Result<f64>,
    ) -> Result<()> {
        if self.strays.is_none() {
            self.index_rested();
            self.doubtful.clear();
            self.doubtful.make_room(self.loose.len())?;
            self.doubtful.extend(self.loose.iter().filter(|&&slot| self.states[slot as usize].phase != Phase::InTree));
            self.packed.pack(&self.doubtful, &self.meshes.boxes)?;
            self.strays = Some(Vec::with_capacity(MOST_STRAYS));
        }
        let entry_of = |child| match child {
            Child::Node(index) => entry(self.tree.aabb(index, layers)?),
            Child::Mesh(slot) if self.meshes.masks[slot as usize] & layers != 0 => entry(&self.bounds(slot).aabb()),
            Child::Mesh(_) => None,
        };
        let mut frontier = Frontier::default();
        let mut push_loose = |slot: u32| match self.states[slot as usize].phase {
            Phase::InTree => Ok(()),
            _ => frontier.push(entry_of(Child::Mesh(slot)), Child::Mesh(slot)),
        };
        self.packed.search(&|aabb| entry(aabb).is_some(), &mut push_loose)?;
        self.strays.iter().flatten().try_for_each(|&slot| push_loose(slot))?;
        self.tree.root().map_or(Ok(()), |root| frontier.push(entry_of(root), root))?;
        let mut reach = f64::INFINITY;
        while let Some(child) = frontier.pop_within(reach) {
            match child {
                Child::Mesh(slot) => reach = visit(slot)?,
                Child::Node(index) => {
                    self.tree.children(index).try_for_each(|child| frontier.push(entry_of(child), child))?
                }
            }
        }
        Ok(())
    }
}
