//! Where a ray meets one mesh.
//!
//! The vertices are moved so that the ray is the z axis. It then meets a triangle just where the triangle's x and y
//! surround zero. Neighbours work out the same number for the edge that they share, so no ray slips between them.

use glam::{DMat4, DVec4};

use super::Ray;
use crate::error::Result;
use crate::memory::TryGrow;
use crate::pool::scene::geometry::{Geometries, Geometry};

pub struct TriangleHit {
    pub distance: f64,
    pub triangle: u32,
}

/// A bit for each side of the ray that a point is on: left, right, below and above.
#[inline(always)]
fn sides_of(point: DVec4) -> u8 {
    u8::from(point.x < 0.0) | u8::from(point.x > 0.0) << 1 | u8::from(point.y < 0.0) << 2 | u8::from(point.y > 0.0) << 3
}

/// From either side.
fn distance_to([a, b, c]: [DVec4; 3]) -> Option<f64> {
    let edge = |from: DVec4, to: DVec4| from.x * to.y - from.y * to.x;
    let weights = [edge(b, c), edge(c, a), edge(a, b)];
    let is_inside = weights.iter().all(|&weight| weight >= 0.0) || weights.iter().all(|&weight| weight <= 0.0);
    let point = weights[0] * a + weights[1] * b + weights[2] * c;
    (is_inside && point.w != 0.0).then(|| point.z / point.w)
}

/// `matrix` takes the geometry's stored positions to the ray's coordinates. `sides` is scratch space.
pub fn nearest_triangle(
    geometries: &Geometries,
    geometry: &Geometry,
    matrix: &DMat4,
    ray: &Ray,
    sides: &mut Vec<u8>,
) -> Result<Option<TriangleHit>> {
    if geometry.full.triangles(geometry.mode) == 0 {
        return Ok(None);
    }
    let sight = ray.sight(matrix);
    // Only a byte is kept for each vertex, since wasm memory never shrinks. It rules out nearly every triangle.
    sides.clear();
    sides.make_room(geometry.vertices.len as usize)?;
    let all = 0..geometry.vertices.len;
    geometries.for_each_position(geometry, all, |position| sides.push(sides_of(sight * position.extend(1.0))))?;

    let corner_at = |vertex: u32| {
        let mut corner = DVec4::NAN;
        let read = geometries
            .for_each_position(geometry, vertex..vertex + 1, |position| corner = sight * position.extend(1.0));
        read.map_or(DVec4::NAN, |()| corner)
    };
    let (mut nearest, mut triangle) = (None::<TriangleHit>, geometry.first_triangle());
    geometry.full.for_each_triangle(geometry.mode, |corners @ [a, b, c]| {
        if sides[a as usize] & sides[b as usize] & sides[c as usize] == 0
            && let Some(distance) = distance_to(corners.map(corner_at))
            && (ray.near..=ray.far).contains(&distance)
            && nearest.as_ref().is_none_or(|hit| distance < hit.distance)
        {
            nearest = Some(TriangleHit { distance, triangle });
        }
        triangle += 1;
    });
    Ok(nearest)
}
