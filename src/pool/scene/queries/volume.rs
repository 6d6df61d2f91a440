//! The space that a query looks in, and the quick test of boxes against it.

use glam::{DMat4, DVec4};
use kernels::boxes::Aabb;
use kernels::region::{Line, Region};

use crate::pool::scene::tree::Probe;

/// A plane in the coordinates that a matrix starts from. It needs no inverse, so the matrix may flatten.
#[inline]
pub fn plane_under(plane: DVec4, matrix: &DMat4) -> DVec4 {
    DVec4::new(plane.dot(matrix.x_axis), plane.dot(matrix.y_axis), plane.dot(matrix.z_axis), plane.dot(matrix.w_axis))
}

fn floats_under(plane: DVec4, matrix: &DMat4) -> [f32; 4] {
    plane_under(plane, matrix).as_vec4().to_array()
}

pub fn region_under(planes: &[DVec4], matrix: &DMat4) -> Region {
    Region::new(planes.iter().map(|&plane| floats_under(plane, matrix)))
}

/// Where a query looks, in the pool's coordinates. A plane of zeros rules nothing out.
pub struct Volume {
    /// It is in front of each of these.
    pub planes: Vec<DVec4>,
    /// It is in each of these, as a ray is.
    pub along: [DVec4; 3],
    /// It is between `near` and `far` from this one.
    pub start: DVec4,
    pub near: f64,
    pub far: f64,
}

impl Volume {
    pub fn in_front_of(planes: Vec<DVec4>) -> Self {
        Self { planes, along: [DVec4::ZERO; 3], start: DVec4::ZERO, near: 0.0, far: f64::INFINITY }
    }

    pub fn sieve_under(&self, matrix: &DMat4) -> Sieve {
        // A projective matrix keeps planes, but not distances.
        let (start, near) = if matrix.row(3) == DVec4::W { (self.start, self.near) } else { (DVec4::ZERO, 0.0) };
        let [a, b, c] = self.along;
        let planes = [a, b, c, start].map(|plane| floats_under(plane, matrix));
        let region = (!self.planes.is_empty()).then(|| region_under(&self.planes, matrix));
        Sieve { line: Line::new(planes, near as f32, self.far as f32), region, hole: None }
    }
}

/// Rules out boxes.
pub struct Sieve {
    line: Line,
    pub region: Option<Region>,
    /// Those that are wholly within this are ruled out too.
    pub hole: Option<Region>,
}

impl Probe for Sieve {
    #[inline(always)]
    fn entry(&self, aabb: &Aabb) -> f32 {
        match &self.region {
            Some(region) if region.misses(aabb) || self.hole.as_ref().is_some_and(|hole| hole.holds(aabb)) => f32::NAN,
            _ => self.line.entry(aabb),
        }
    }
}
