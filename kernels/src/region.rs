//! Where boxes are, to a line and to the space in front of some planes. Any doubt, NaN included, counts as across.

use wide::{CmpGt, CmpLt, f32x4};

use crate::boxes::{Aabb, ROUNDING};

/// Four planes, one to a lane. The parts of each normal that are above zero and below it are kept apart, since the
/// first reach furthest at a box's greatest corner, and the second at its least.
#[derive(Clone, Copy)]
struct Planes {
    rising: [f32x4; 3],
    falling: [f32x4; 3],
    constant: f32x4,
    doubt: f32x4,
}

impl Planes {
    #[inline]
    fn new([a, b, c, d]: [[f32; 4]; 4]) -> Self {
        let [x, y, z, constant] = f32x4::transpose([a.into(), b.into(), c.into(), d.into()]);
        Self {
            rising: [x.fast_max(f32x4::ZERO), y.fast_max(f32x4::ZERO), z.fast_max(f32x4::ZERO)],
            falling: [x.fast_min(f32x4::ZERO), y.fast_min(f32x4::ZERO), z.fast_min(f32x4::ZERO)],
            constant,
            doubt: (x.abs() + y.abs() + z.abs()) * ROUNDING,
        }
    }

    #[inline(always)]
    fn heights(&self, rises_to: f32x4, falls_to: f32x4, doubt: f32) -> f32x4 {
        let (rises_to, falls_to) = (rises_to.to_array(), falls_to.to_array());
        let along = |axis: usize| self.rising[axis] * rises_to[axis] + self.falling[axis] * falls_to[axis];
        (along(0) + along(1)) + (along(2) + (self.constant + self.doubt * doubt))
    }

    /// No point of the box is further in front of each.
    #[inline(always)]
    fn most(&self, Aabb { low, high }: &Aabb) -> f32x4 {
        self.heights(*high, *low, high.to_array()[3])
    }

    #[inline(always)]
    fn least(&self, Aabb { low, high }: &Aabb) -> f32x4 {
        self.heights(*low, *high, -high.to_array()[3])
    }
}

/// Where `ax + by + cz + d` is 0 or more, for each of some planes.
pub struct Region(Vec<Planes>);

impl Region {
    #[inline]
    pub fn new(mut planes: impl ExactSizeIterator<Item = [f32; 4]>) -> Self {
        const EVERYWHERE: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
        let groups = 0..planes.len().div_ceil(4);
        Self(groups.map(|_| Planes::new(std::array::from_fn(|_| planes.next().unwrap_or(EVERYWHERE)))).collect())
    }

    pub fn misses(&self, aabb: &Aabb) -> bool {
        self.0.iter().any(|planes| planes.most(aabb).cmp_lt(f32x4::ZERO).any())
    }

    pub fn holds(&self, aabb: &Aabb) -> bool {
        self.0.iter().all(|planes| planes.least(aabb).cmp_gt(f32x4::ZERO).all())
    }
}

/// What lies in three planes, and between two distances from a fourth. A plane of zeros has everything in it.
pub struct Line {
    normal: [f32x4; 3],
    constant: f32x4,
    doubt: f32x4,
    /// The heights between which it lies, above each plane.
    lowest: f32x4,
    highest: f32x4,
}

impl Line {
    #[inline]
    pub fn new([a, b, c, start]: [[f32; 4]; 4], near: f32, far: f32) -> Self {
        let [x, y, z, constant] = f32x4::transpose([a.into(), b.into(), c.into(), start.into()]);
        Self {
            normal: [x, y, z],
            constant,
            doubt: (x.abs() + y.abs() + z.abs()) * ROUNDING,
            lowest: [0.0, 0.0, 0.0, near * (1.0 - ROUNDING)].into(),
            highest: [0.0, 0.0, 0.0, far * (1.0 + ROUNDING)].into(),
        }
    }

    /// A distance that no point of the box is nearer than, and that is 0 or more. NaN if it misses the box.
    #[inline(always)]
    pub fn entry(&self, Aabb { low, high }: &Aabb) -> f32 {
        let (centre, reach) = ((*high * 0.5 + *low * 0.5).to_array(), (*high * 0.5 - *low * 0.5).to_array());
        let [x, y, z] = self.normal;
        let middle = (x * centre[0] + y * centre[1]) + (z * centre[2] + self.constant);
        let spread = (x.abs() * reach[0] + y.abs() * reach[1]) + (z.abs() * reach[2] + self.doubt * high.to_array()[3]);
        let (least, most) = (middle - spread, middle + spread);
        let distance = (least & least.cmp_gt(f32x4::ZERO)).to_array()[3] * (1.0 - ROUNDING);
        let is_missed = (most.cmp_lt(self.lowest) | least.cmp_gt(self.highest)).any();
        if is_missed { f32::NAN } else { distance }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_that_touches_a_plane_is_neither_missed_nor_held() {
        let planes = [[0., 1., 0., 9.], [0., 0., 1., 9.], [0., 0., -1., 9.], [0., -1., 0., 9.], [-1., 0., 0., 1.]];
        let from = |x: f32| Aabb::around([&[x, 0.0, 0.0], &[x + 1.0, 1.0, 0.0], &[x, 0.0, 1.0]]);
        let region = Region::new(planes.into_iter());
        let answers = [-0.1, 0.0, 1.0, 1.1].map(|x| (region.holds(&from(x)), region.misses(&from(x))));
        assert_eq!(answers, [(true, false), (false, false), (false, false), (false, true)]);
        let line = Line::new([[0., 1., 0., -0.5], [0., 0., 1., -1.], [0.; 4], planes[4]], 0.0, 5.0);
        let [beyond, ahead, around, behind] = [-5.5, -3.0, 0.5, 1.5].map(|x| line.entry(&from(x)));
        assert!(beyond.is_nan() && (2.999..3.0).contains(&ahead) && around == 0.0 && behind.is_nan());
    }
}
