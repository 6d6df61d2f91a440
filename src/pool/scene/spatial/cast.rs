//! Finds the meshes whose boxes a query enters.

use kernels::boxes::Aabb;

use super::{MOST_STRAYS, Phase, Spatial};
use crate::error::Result;
use crate::memory::TryGrow;
use crate::pool::scene::tree::{Items, Probe};
use crate::sort::ascending;

/// A loose mesh whose box a query enters.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entered {
    /// Of the distance, which is never negative, so that they sort as it does.
    bits: u32,
    slot: u32,
}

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
        let (meshes, mut entered) = (&self.meshes, Vec::new());
        let mut test = |slot: u32| {
            let is_wanted = self.states[slot as usize].phase != Phase::InTree && meshes.layers(slot) & layers != 0;
            let entry = if is_wanted { probe.entry(&meshes.aabb(slot)) } else { f32::NAN };
            if entry.is_nan() { Ok(()) } else { entered.try_push(Entered { bits: entry.to_bits(), slot }) }
        };
        self.packed.search(&|aabb| !probe.entry(aabb).is_nan(), &mut test)?;
        self.strays.iter().flatten().try_for_each(|&slot| test(slot))?;
        let mut entered = ascending(entered);
        // One that has moved since it was packed may have been found more than once.
        entered.dedup();
        let (mut visit, mut reach) = (|slot| visit(slot, &meshes.aabb(slot)), f64::INFINITY);
        for Entered { bits, slot } in entered {
            if f64::from(f32::from_bits(bits)) <= reach {
                reach = visit(slot)?;
            }
        }
        self.tree.walk(meshes, layers, reach, probe, &mut visit)
    }
}
