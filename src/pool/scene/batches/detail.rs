//! Chooses each mesh's level of detail.

use glam::{DVec3, Vec4};

use crate::pool::scene::Scene;
use crate::pool::scene::geometry::Geometry;
use crate::pool::scene::space::stretch;

/// What a camera lets go unseen.
pub struct Detail {
    /// The row of its matrix that gives w, which under a perspective is the distance ahead.
    w_row: Vec4,
    /// The length that may go unseen where w is 1.
    error_for_each_w: f64,
}

impl Detail {
    /// `tolerance` is a share of the viewport's height.
    pub fn new(camera: &[[f32; 4]; 4], tolerance: f64) -> Self {
        let y_row = DVec3::from_array([0, 1, 2].map(|column| camera[column][1].into()));
        // Clip space is 2 high.
        Self {
            w_row: Vec4::from_array(camera.map(|column| column[3])),
            error_for_each_w: 2.0 * tolerance / y_row.length(),
        }
    }

    /// The coarsest level that would not show at the nearest corner of the mesh's box. 0 is full detail.
    #[inline]
    pub fn level_of(&self, scene: &Scene, slot: u32, geometry: &Geometry) -> u8 {
        let bounds = scene.spatial.bounds(slot);
        let (centre, reach) = (Vec4::from_array(bounds.centre), Vec4::from_array(bounds.reach));
        if geometry.levels.is_empty() || !reach.is_finite() {
            return 0;
        }
        let nearest_w = self.w_row.dot(centre) - self.w_row.truncate().abs().dot(reach.truncate());
        let scale = stretch(&scene.records.stored_matrix(slot)) / geometry.fit.scale;
        let allowed = self.error_for_each_w * f64::from(nearest_w) / scale;
        geometry.levels.iter().rposition(|level| level.error <= allowed).map_or(0, |place| place as u8 + 1)
    }
}
