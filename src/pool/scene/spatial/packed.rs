//! A tree of the loose meshes, for queries. It lasts only until they move again, so it is made the quick way: they are
//! sorted along a Morton curve, and each few neighbours get a box.

use glam::Vec3;
use kernels::boxes::{Aabb, Bounds};

use crate::error::Result;
use crate::memory::{self, TryGrow};
use crate::sort::Sort;

const WIDTH: usize = 8;
/// The cells along each axis, as bits of a key.
const BITS: u32 = 7;
/// The grid reaches this many mean deviations from the mean, so that a far mesh does not crowd the rest into one cell.
const DEVIATIONS: f32 = 2.5;

/// Puts two zeros between each of the low ten bits.
fn spread(mut bits: u32) -> u32 {
    for (shift, mask) in [(16, 0x0300_00FF), (8, 0x0300_F00F), (4, 0x030C_30C3), (2, 0x0924_9249)] {
        bits = (bits | bits << shift) & mask;
    }
    bits
}

#[derive(Default)]
pub struct Packed {
    /// In the order of the curve.
    slots: Vec<u32>,
    /// The first has a box for each `WIDTH` meshes, and each later one for each `WIDTH` of those before it.
    levels: Vec<Vec<Aabb>>,
    sort: Sort,
}

impl Packed {
    /// Starts over with these meshes.
    pub fn pack(&mut self, slots: &[u32], boxes: &[Bounds]) -> Result<()> {
        let centre_of = |&slot: &u32| Vec3::from_array(boxes[slot as usize].aabb().centre());
        let sample = || slots.iter().step_by(1 + slots.len() / 256).map(centre_of);
        let count = sample().count() as f32;
        let mean = sample().sum::<Vec3>() / count;
        let reach = DEVIATIONS * sample().map(|centre| (centre - mean).abs()).sum::<Vec3>().max_element() / count;
        let (corner, scale, last) = (mean - reach, (1 << BITS) as f32 / (2.0 * reach), ((1 << BITS) - 1) as f32);
        self.sort.start(slots.len())?;
        self.sort.by(|place| {
            let cell = ((centre_of(&slots[place as usize]) - corner) * scale).to_array();
            let [x, y, z] = cell.map(|along| spread(along.min(last) as u32));
            x | y << 1 | z << 2
        })?;
        self.slots.clear();
        self.slots.make_room(slots.len())?;
        self.slots.extend(self.sort.places().map(|place| slots[place as usize]));
        self.levels.clear();
        let mut level = boxes_around(&self.slots, |&slot| boxes[slot as usize].aabb())?;
        while level.len() > 1 {
            let above = boxes_around(&level, |&aabb| aabb)?;
            self.levels.push(std::mem::replace(&mut level, above));
        }
        self.levels.push(level);
        Ok(())
    }

    /// Shows `visit` the meshes of each group whose box `is_met`.
    pub fn search(&self, is_met: &impl Fn(&Aabb) -> bool, visit: &mut impl FnMut(u32) -> Result<()>) -> Result<()> {
        self.search_from(self.levels.len(), 0, is_met, visit)
    }

    /// Looks at the children of a node. At height 0 they are meshes.
    fn search_from(
        &self,
        height: usize,
        node: usize,
        is_met: &impl Fn(&Aabb) -> bool,
        visit: &mut impl FnMut(u32) -> Result<()>,
    ) -> Result<()> {
        let Some(below) = height.checked_sub(1) else {
            return self.slots.iter().skip(WIDTH * node).take(WIDTH).try_for_each(|&slot| visit(slot));
        };
        let children = self.levels[below].iter().enumerate().skip(WIDTH * node).take(WIDTH);
        children
            .filter(|(_, aabb)| is_met(aabb))
            .try_for_each(|(child, _)| self.search_from(below, child, is_met, visit))
    }
}

fn boxes_around<T>(items: &[T], aabb_of: impl Fn(&T) -> Aabb) -> Result<Vec<Aabb>> {
    memory::collected(
        items.chunks(WIDTH).map(|group| group.iter().fold(Aabb::EMPTY, |all, item| all.union(&aabb_of(item)))),
    )
}
