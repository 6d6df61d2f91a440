//! Finds the meshes whose boxes a query enters.

use std::collections::BinaryHeap;

use kernels::boxes::Aabb;

use super::{MOST_STRAYS, Phase, Spatial};
use crate::error::Result;
use crate::memory::TryGrow;
use crate::pool::scene::tree::{Items, Probe};

impl Spatial {
    /// `Tree::walk`, over the loose meshes too. `visit` is shown a mesh's slot and its box. It follows `measure`.
    pub fn cast(
        &mut self,
        layers: u32,
        probe: &impl Probe,
        visit: &mut dyn FnMut(u32, &Aabb) -> Result<f64>,
    ) -> Result<()> {
        if self.strays.is_none() {
            self.index_rested();
            self.doubtful.clear();
            self.doubtful.make_room(self.loose.len())?;
            self.doubtful.extend(self.loose.iter().filter(|&&slot| self.states[slot as usize].phase != Phase::InTree));
            self.packed.pack(&self.doubtful, &self.meshes.boxes)?;
            self.strays = Some(Vec::with_capacity(MOST_STRAYS));
        }
        // Each has its entry in its high half. Those are never negative, so their bits sort as they do.
        let (meshes, mut entered) = (&self.meshes, Vec::new());
        let mut test = |slot: u32| {
            let is_wanted = self.states[slot as usize].phase != Phase::InTree && meshes.layers(slot) & layers != 0;
            let entry = if is_wanted { probe.entry(&meshes.aabb(slot)) } else { f32::NAN };
            if entry.is_nan() { Ok(()) } else { entered.try_push(u64::from(entry.to_bits()) << 32 | u64::from(slot)) }
        };
        self.packed.search(&|aabb| !probe.entry(aabb).is_nan(), &mut test)?;
        self.strays.iter().flatten().try_for_each(|&slot| test(slot))?;
        let mut entered = BinaryHeap::from(entered).into_sorted_vec();
        // One that has moved since it was packed may have been found more than once.
        entered.dedup();
        let (mut visit, mut reach) = (|slot| visit(slot, &meshes.aabb(slot)), f64::INFINITY);
        for key in entered {
            if f64::from(f32::from_bits((key >> 32) as u32)) <= reach {
                reach = visit(key as u32)?;
            }
        }
        self.tree.walk(meshes, layers, reach, probe, &mut visit)
    }
}
