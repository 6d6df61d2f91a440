//! `raycast` and `pick`. They read the pool's own copies of its data, and make no GL call.

mod ray;
mod triangles;

use glam::DVec3;

pub use self::ray::Ray;
use self::triangles::{TriangleHit, nearest_triangle};
use super::Scene;
use crate::error::Result;

pub struct Hit {
    pub slot: u32,
    pub distance: f64,
    /// In the user's coordinates.
    pub point: DVec3,
    pub triangle: u32,
}

impl Scene {
    /// For a ray in the user's coordinates.
    pub fn raycast(&mut self, ray: Ray, layers: u32) -> Result<Option<Hit>> {
        self.pick(Ray { origin: ray.origin - self.records.origin(), ..ray }, layers)
    }

    /// For a ray in the shader's coordinates, which are relative to the pool's origin.
    pub fn pick(&mut self, ray: Ray, layers: u32) -> Result<Option<Hit>> {
        self.geometries.require_position("a ray")?;
        self.measure_moved();
        let Self { geometries, meshes, records, spatial, .. } = self;
        let (mut nearest, mut sides) = (None::<Hit>, Vec::new());
        let serial_of = |slot: u32| meshes.at(slot).map(|mesh| mesh.serial);
        spatial.cast(layers, &|aabb| ray.entry(aabb), &mut |slot| {
            if let Some(geometry) = meshes.at(slot).and_then(|mesh| geometries.find(mesh.geometry))
                && let matrix = records.exact_matrix(slot, &geometry.fit)
                && let Some(TriangleHit { distance, triangle }) = nearest_triangle(geometries, geometry, &matrix, &ray, &mut sides)?
                // Of two that are as near, it is the one that was added first, wherever they are in the tree.
                && nearest.as_ref().is_none_or(|hit| (distance, serial_of(slot)) < (hit.distance, serial_of(hit.slot)))
            {
                nearest = Some(Hit { slot, distance, triangle, point: ray.at(distance) + records.origin() });
            }
            Ok(nearest.as_ref().map_or(f64::INFINITY, |hit| hit.distance))
        })?;
        Ok(nearest)
    }
}
