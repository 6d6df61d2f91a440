//! Points, matrices and boxes in doubles, which is how the user gives and gets them.

use glam::{BVec3, DMat4, DVec3, DVec4};
use serde::Serialize;

use crate::error::{Number, Result};

/// Checks that there are `N` numbers, and that a 32-bit float could hold each.
pub fn finite<const N: usize>(what: &str, numbers: &[f64]) -> Result<[f64; N]> {
    let Ok(all) = <[f64; N]>::try_from(numbers) else {
        refuse!(InvalidSize, "{what} takes {N} numbers, but was given {}.", numbers.len())
    };
    if let Some(&number) = all.iter().find(|&&number| !(number as f32).is_finite()) {
        refuse!(InvalidData, "{what} must be finite, but has {}.", Number(number));
    }
    Ok(all)
}

pub fn vector(what: &str, numbers: &[f64]) -> Result<DVec3> {
    finite(what, numbers).map(DVec3::from_array)
}

pub fn matrix(what: &str, numbers: &[f64]) -> Result<DMat4> {
    finite(what, numbers).map(|numbers| DMat4::from_cols_array(&numbers))
}

/// A view-projection matrix, made to have GL's clip depth of -1 to 1 if its own runs from 0.
pub fn camera(what: &str, numbers: &[f64], is_zero_to_one: bool) -> Result<DMat4> {
    let mut camera = matrix(what, numbers)?;
    if is_zero_to_one {
        for index in 0..4 {
            let column = camera.col_mut(index);
            column.z = 2.0 * column.z - column.w;
        }
    }
    Ok(camera)
}

/// Checks `viewportWidth` or `viewportHeight`, if it was given.
pub fn viewport_side(name: &str, pixels: Option<f64>) -> Result<Option<f64>> {
    if let Some(pixels) = pixels.filter(|pixels| !(pixels.is_finite() && *pixels > 0.0)) {
        refuse!(InvalidArgument, "{name} is {}, but must be a count of pixels above 0.", Number(pixels));
    }
    Ok(pixels)
}

/// Scaled first, so that the squares of its components neither overflow nor vanish.
pub fn unit(vector: DVec3) -> Option<DVec3> {
    (vector / vector.abs().max_element()).try_normalize()
}

/// A box along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Box3 {
    pub min: DVec3,
    pub max: DVec3,
}

/// The `Bounds` of `pkg-template/pool/types.ts`.
#[derive(Serialize)]
pub struct Corners {
    min: [f64; 3],
    max: [f64; 3],
}

impl Box3 {
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    /// Checks the user's `bounds`.
    pub fn new(min: &[f64], max: &[f64]) -> Result<Self> {
        let (min, max) = (vector("bounds.min", min)?, vector("bounds.max", max)?);
        if let Some(axis) = (0..3).find(|&axis| min[axis] > max[axis]) {
            refuse!(
                InvalidArgument,
                "bounds is inside out: along {}, its min ({}) is greater than its max ({}). Swap them.",
                ["x", "y", "z"][axis],
                Number(min[axis]),
                Number(max[axis])
            );
        }
        Ok(Self { min, max })
    }

    pub fn is_empty(&self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    pub fn longest_side(&self) -> f64 {
        (self.max - self.min).max_element()
    }

    pub fn union(&self, other: &Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The box around this one under a matrix. It has no end if a projective matrix takes part of it to infinity, and
    /// is empty under a matrix of zeros.
    pub fn transformed(&self, matrix: &DMat4) -> Self {
        if self.is_empty() || *matrix == DMat4::ZERO {
            return Self::EMPTY;
        }
        let corners: [DVec4; 8] = std::array::from_fn(|bits| {
            let is_max = BVec3::new(bits & 1 != 0, bits & 2 != 0, bits & 4 != 0);
            *matrix * DVec3::select(is_max, self.max, self.min).extend(1.0)
        });
        if !corners.iter().all(|corner| corner.w * corners[0].w > 0.0) {
            return Self { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY };
        }
        let points = corners.iter().map(|corner| corner.truncate() / corner.w);
        points.fold(Self::EMPTY, |all, point| all.union(&Self { min: point, max: point }))
    }

    /// `None` if it is empty.
    pub fn corners(&self) -> Option<Corners> {
        (!self.is_empty()).then(|| Corners { min: self.min.to_array(), max: self.max.to_array() })
    }
}

/// The translation by `offset`, times a matrix.
pub fn moved(matrix: &DMat4, offset: DVec3) -> DMat4 {
    let column = |index| matrix.col(index) + (offset * matrix.col(index).w).extend(0.0);
    DMat4::from_cols(column(0), column(1), column(2), column(3))
}

/// The most by which a matrix lengthens anything. It is exact for a rotation and a scale, and under a shear it errs high.
#[inline]
pub fn stretch(matrix: &DMat4) -> f64 {
    let [x, y, z] = [0, 1, 2].map(|index| matrix.col(index).truncate());
    let (xy, yz, zx) = (x.dot(y).abs(), y.dot(z).abs(), z.dot(x).abs());
    // Gershgorin's bound on the greatest eigenvalue of the transpose times the matrix.
    DVec3::new(x.dot(x) + xy + zx, y.dot(y) + xy + yz, z.dot(z) + yz + zx).max_element().sqrt()
}

/// Whether a matrix turns front faces into back ones.
pub fn mirrors(matrix: &DMat4) -> bool {
    let [x, y, z] = [0, 1, 2].map(|index| matrix.col(index).truncate());
    x.cross(y).dot(z) < 0.0
}
