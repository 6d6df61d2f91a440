//! Where a ray crosses a triangle.
//!
//! The corners are moved so that the ray is the z axis. It then crosses the triangle just where their x and y surround
//! zero. Neighbours work out the same number for the edge that they share, so no ray slips between them.

use glam::{DMat4, DVec3, DVec4};

pub struct Crossing {
    pub distance: f64,
    /// The weight of each corner.
    pub barycentric: DVec3,
    /// Whether the corners go counter-clockwise, as the ray sees them.
    pub is_counter_clockwise: bool,
}

/// `sight` takes the corners to the ray's coordinates.
pub fn crossing(sight: &DMat4, [a, b, c]: &[DVec3; 3]) -> Option<Crossing> {
    let (a, b, c) = (*sight * a.extend(1.0), *sight * b.extend(1.0), *sight * c.extend(1.0));
    let edge = |from: DVec4, to: DVec4| from.x * to.y - from.y * to.x;
    let weights = DVec3::new(edge(b, c), edge(c, a), edge(a, b));
    let is_inside = weights.cmpge(DVec3::ZERO).all() || weights.cmple(DVec3::ZERO).all();
    let point = weights.x * a + weights.y * b + weights.z * c;
    (is_inside && point.w != 0.0).then(|| Crossing {
        distance: point.z / point.w,
        barycentric: weights * DVec3::new(a.w, b.w, c.w) / point.w,
        is_counter_clockwise: weights.element_sum() < 0.0,
    })
}
