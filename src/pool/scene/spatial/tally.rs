//! Counts and lists the meshes in the layers that draws ask for, without visiting all the others.

use crate::error::Result;
use crate::memory::TryGrow;

/// The slots in a block.
const BLOCK: usize = 256;
/// More than the kinds of draw in any frame.
const MOST_TALLIES: usize = 16;

struct Tally {
    layers: u32,
    meshes: u32,
}

#[derive(Default)]
pub struct Tallies {
    counts: Vec<Tally>,
    /// For each block, every layer that its meshes have had since it was last listed.
    blocks: Vec<u32>,
}

impl Tallies {
    pub fn make_room(&mut self, slots: usize) -> Result<()> {
        self.blocks.make_room(slots.div_ceil(BLOCK))?;
        self.blocks.resize(slots.div_ceil(BLOCK), 0);
        Ok(())
    }

    pub fn forget_counts(&mut self) {
        self.counts.clear();
    }

    /// A mesh's mask has changed.
    #[inline]
    pub fn replace(&mut self, slot: u32, old: u32, new: u32) {
        self.blocks[slot as usize / BLOCK] |= new;
        for Tally { layers, meshes } in &mut self.counts {
            *meshes = *meshes + u32::from(new & *layers != 0) - u32::from(old & *layers != 0);
        }
    }

    /// The `masks` that share a bit with `layers`. They are swept only the first time that those are asked for.
    pub fn count(&mut self, layers: u32, masks: &[u32]) -> u32 {
        if let Some(tally) = self.counts.iter().find(|tally| tally.layers == layers) {
            return tally.meshes;
        }
        let meshes = masks.iter().filter(|&mask| mask & layers != 0).count() as u32;
        self.counts.truncate(MOST_TALLIES - 1);
        self.counts.insert(0, Tally { layers, meshes });
        meshes
    }

    /// Lists the slots of those masks.
    pub fn list(&mut self, layers: u32, masks: &[u32], found: &mut Vec<u32>) -> Result<()> {
        let count = self.count(layers, masks) as usize;
        // One more, so that the loop needs no branch.
        found.make_room(count + 1)?;
        found.resize(count + 1, 0);
        let mut len = 0;
        for ((first, masks), block) in (0..).step_by(BLOCK).zip(masks.chunks(BLOCK)).zip(&mut self.blocks) {
            if *block & layers != 0 {
                *block = masks.iter().fold(0, |all, mask| all | mask);
                for (slot, mask) in (first..).zip(masks) {
                    found[len] = slot;
                    len += usize::from(mask & layers != 0);
                }
            }
        }
        found.truncate(count);
        Ok(())
    }
}
