//! Bounding boxes, and what a camera sees of them. Any doubt, NaN included, counts as seen.

use bytemuck::{Pod, Zeroable};
use wide::{CmpGe, CmpLe, CmpLt, f32x4};

/// The share of its terms by which a sum may differ from the GPU's: some tens of roundings.
pub(crate) const ROUNDING: f32 = 1.0 / (1 << 19) as f32;

/// A box along the axes.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Bounds {
    pub centre: [f32; 4],
    /// Half of each side. The fourth is the size of the numbers that went into it, by which they were rounded.
    pub reach: [f32; 4],
}

#[inline(always)]
fn with_fourth(vector: f32x4, fourth: f32) -> f32x4 {
    bytemuck::cast::<_, f32x4>([0, 0, 0, u32::MAX]).blend(f32x4::splat(fourth), vector)
}

impl Bounds {
    /// The box around this one under a column-major matrix. It has no end if that takes part of it to infinity.
    #[inline(always)]
    pub fn transformed(&self, matrix: &[[f32; 4]; 4]) -> Self {
        let mut centre = f32x4::from(matrix[3]);
        let (mut reach, mut terms) = (f32x4::ZERO, centre.abs());
        for (axis, &column) in matrix[..3].iter().enumerate() {
            let column = f32x4::from(column);
            centre += column * self.centre[axis];
            reach += column.abs() * self.reach[axis];
            terms += column.abs() * (self.centre[axis].abs() + self.reach[axis]);
        }
        let [x, y, z, _] = terms.to_array();
        let is_affine = (matrix[0][3] == 0.0) & (matrix[1][3] == 0.0) & (matrix[2][3] == 0.0) & (matrix[3][3] == 1.0);
        if !is_affine {
            return Self::projected(centre, reach, terms);
        }
        Self { centre: centre.to_array(), reach: with_fourth(reach, x + y + z).to_array() }
    }

    /// A shader may divide by w or drop it, so the box holds both readings. `terms` bounds each coordinate.
    #[cold]
    fn projected(centre: f32x4, reach: f32x4, terms: f32x4) -> Self {
        let ([.., w], [.., w_reach], [x, y, z, w_terms]) = (centre.to_array(), reach.to_array(), terms.to_array());
        let [least, most] = [-1.0, 1.0].map(|sign| w + sign * (w_reach + w_terms * ROUNDING));
        let growth = match least > 0.0 {
            true => (1.0 / least - 1.0).max(1.0 - 1.0 / most),
            false if x + y + z + w_terms == 0.0 => 0.0,
            false => return Self { centre: centre.to_array(), reach: with_fourth(reach, f32::INFINITY).to_array() },
        };
        let reach = with_fourth(reach + terms * growth, (x + y + z) * (1.0 + growth));
        Self { centre: centre.to_array(), reach: reach.to_array() }
    }

    /// One that is not finite comes to a point, which no frustum misses.
    #[inline(always)]
    pub fn aabb(&self) -> Aabb {
        let (centre, reach) = (with_fourth(self.centre.into(), 0.0), f32x4::from(self.reach));
        let (low, high) = (centre - reach, centre + reach);
        if (low.is_finite() & high.is_finite()).all() {
            return Aabb { low, high };
        }
        Aabb { low: f32x4::ZERO, high: f32x4::from([0.0, 0.0, 0.0, f32::INFINITY]) }
    }
}

/// A box by its corners, which is the form for joining and comparing them. The fourth of `high` is as in `Bounds::reach`.
#[derive(Clone, Copy, PartialEq)]
pub struct Aabb {
    pub(crate) low: f32x4,
    pub(crate) high: f32x4,
}

impl Aabb {
    pub const EMPTY: Self = Self { low: f32x4::new([f32::INFINITY; 4]), high: f32x4::new([f32::NEG_INFINITY; 4]) };

    #[inline(always)]
    pub fn around(points: [&[f32; 3]; 3]) -> Self {
        let [a, b, c] = points;
        let vector = |&[x, y, z]: &[f32; 3]| f32x4::from([x, y, z, 0.0]);
        let (a, b, c) = (vector(a), vector(b), vector(c));
        let (low, high) = (a.fast_min(b).fast_min(c), a.fast_max(b).fast_max(c));
        let [x, y, z, _] = low.abs().fast_max(high.abs()).to_array();
        Self { low, high: with_fourth(high, x + y + z) }
    }

    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        Self { low: self.low.fast_min(other.low), high: self.high.fast_max(other.high) }
    }

    #[inline]
    pub fn contains(&self, other: &Self) -> bool {
        (self.low.cmp_le(other.low) & self.high.cmp_ge(other.high)).all()
    }

    /// The sum of its three sides. Unlike a volume, it tells flat boxes apart.
    #[inline]
    pub fn margin(&self) -> f32 {
        let [x, y, z, _] = (self.high - self.low).to_array();
        x + y + z
    }

    #[inline]
    pub fn centre(&self) -> [f32; 3] {
        let [x, y, z, _] = (self.low * 0.5 + self.high * 0.5).to_array();
        [x, y, z]
    }
}

/// Where a box is, to a frustum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Outside,
    Across,
    Inside,
}

/// The six planes of a view-projection matrix, four to a vector. They are not normalised, so one at infinity needs no care.
pub struct Frustum([[f32x4; 5]; 2]);

impl Frustum {
    /// `widening` moves the four sides out, to that many times the viewport.
    pub fn new(matrix: &[[f32; 4]; 4], widening: f32) -> Self {
        let signs = f32x4::from([1.0, -1.0, 1.0, -1.0]);
        let mut planes = [[f32x4::ZERO; 5]; 2];
        for (group, (first, second, scale)) in planes.iter_mut().zip([(0, 1, widening), (2, 2, 1.0)]) {
            for (axis, column) in matrix.iter().enumerate() {
                let own = f32x4::from([column[first], column[first], column[second], column[second]]);
                let w = f32x4::splat(column[3] * scale);
                group[axis] = w + own * signs;
                group[if axis == 3 { 3 } else { 4 }] += (w.abs() + own.abs()) * ROUNDING;
            }
        }
        Self(planes)
    }

    /// For four planes: how far inside each the box's centre is, and how much further in or out its corners may be.
    #[inline(always)]
    fn distances(&self, group: usize, Bounds { centre, reach }: &Bounds) -> (f32x4, f32x4) {
        let [x, y, z, w, doubt] = self.0[group];
        let middle = x * centre[0] + y * centre[1] + z * centre[2] + w;
        (middle, x.abs() * reach[0] + y.abs() * reach[1] + z.abs() * reach[2] + doubt * reach[3])
    }

    #[inline(always)]
    pub fn misses(&self, bounds: &Bounds) -> bool {
        let [sides, ends] = [0, 1].map(|group| self.distances(group, bounds));
        ((sides.0 + sides.1).cmp_lt(f32x4::ZERO) | (ends.0 + ends.1).cmp_lt(f32x4::ZERO)).any()
    }

    #[inline]
    pub fn side_of(&self, Aabb { low, high }: &Aabb) -> Side {
        let mut reach = (*high * 0.5 - *low * 0.5).to_array();
        // Its corners have been rounded again since the boxes in it were.
        reach[3] = 2.0 * high.to_array()[3];
        let bounds = Bounds { centre: (*low * 0.5 + *high * 0.5).to_array(), reach };
        if self.misses(&bounds) {
            return Side::Outside;
        }
        let [sides, ends] = [0, 1].map(|group| self.distances(group, &bounds));
        if (sides.0.cmp_ge(sides.1) & ends.0.cmp_ge(ends.1)).all() { Side::Inside } else { Side::Across }
    }
}

/// The direction in which things get further from a camera.
pub struct Depth([f32; 3]);

impl Depth {
    /// Under a perspective it goes by w. Otherwise it goes by z, which falls with distance if it `is_reversed`.
    pub fn new(matrix: &[[f32; 4]; 4], is_reversed: bool) -> Self {
        let row = |row: usize| [matrix[0][row], matrix[1][row], matrix[2][row]];
        Self(if row(3) == [0.0; 3] { row(2).map(|z| if is_reversed { -z } else { z }) } else { row(3) })
    }

    /// A key that grows with the depth of a box's centre.
    #[inline(always)]
    pub fn key(&self, Bounds { centre, .. }: &Bounds) -> u32 {
        // Adding zero makes -0 equal to 0.
        let bits = (self.0[0] * centre[0] + self.0[1] * centre[1] + self.0[2] * centre[2] + 0.0).to_bits();
        bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const IDENTITY: [[f32; 4]; 4] =
        [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
    /// A right angle of view down -z, from 1 to infinity.
    const INFINITE: [[f32; 4]; 4] =
        [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, -1.0, -1.0], [0.0, 0.0, -2.0, 0.0]];

    fn cube_at(x: f32, z: f32) -> Bounds {
        Bounds { centre: [x, 0.0, z, 0.0], reach: [0.5; 4] }.transformed(&IDENTITY)
    }

    #[test]
    fn boxes_that_touch_the_frustum_are_drawn_however_far() {
        let boxes = [(11.0, -10.0), (11.1, -10.0), (0.0, -1e30), (0.0, 0.0), (f32::NAN, 0.0), (0.0, -5.0)]
            .map(|(x, z)| cube_at(x, z));
        let frustum = Frustum::new(&INFINITE, 1.0);
        assert_eq!(boxes.map(|bounds| frustum.misses(&bounds)), [false, true, false, true, false, false]);
        use Side::{Across, Inside, Outside};
        assert_eq!(
            boxes.map(|bounds| frustum.side_of(&bounds.aabb())),
            [Across, Outside, Across, Outside, Across, Inside]
        );
    }

    #[test]
    fn a_mirror_a_shear_and_a_projection_widen_a_box() {
        let mut matrix = IDENTITY;
        (matrix[0][0], matrix[1][0]) = (-2.0, 3.0);
        let placed = cube_at(1.0, 0.0).transformed(&matrix);
        assert_eq!((placed.centre[0], placed.reach[0]), (-2.0, 2.5));
        matrix[3][3] = 100.0;
        assert!(!Frustum::new(&IDENTITY, 1.0).misses(&cube_at(50.0, 0.0).transformed(&matrix)));
        for (w, is_missed) in [(0.99999994, true), (0.0, false), (-1.0, false)] {
            matrix[3][3] = w;
            assert_eq!(Frustum::new(&IDENTITY, 1.0).misses(&cube_at(50.0, 0.0).transformed(&matrix)), is_missed);
        }
    }

    #[test]
    fn depth_keys_grow_away_from_the_camera() {
        let grows =
            |depth: Depth, zs: &[f32]| zs.iter().map(|&z| depth.key(&cube_at(0.0, z))).is_sorted_by(|a, b| a < b);
        assert!(grows(Depth::new(&INFINITE, false), &[3.0, 0.0, -2.0, -9.0]));
        assert!(grows(Depth::new(&INFINITE, true), &[3.0, 0.0, -2.0, -9.0]));
        assert!(grows(Depth::new(&IDENTITY, false), &[-1.0, 0.5]));
        assert!(grows(Depth::new(&IDENTITY, true), &[0.5, -1.0]));
    }
}
