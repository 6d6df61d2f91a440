//! Reading back what a pool holds, in the user's own coordinates.

use glam::DMat4;
use kernels::boxes::{Bounds, Frustum};

use super::Scene;
use super::meshes::Mesh;
use super::space::Box3;
use crate::error::Result;
use crate::store::Id;

fn is_in(mesh: &Mesh, layers: Option<u32>) -> bool {
    layers.is_none_or(|layers| mesh.layers & layers != 0)
}

impl Scene {
    /// A camera's matrix times the translation to the pool's origin.
    pub fn relative(&self, matrix: &DMat4) -> DMat4 {
        DMat4 { w_axis: *matrix * self.records.origin().extend(1.0), ..*matrix }
    }

    pub fn matrix_of(&self, id: Id) -> Result<DMat4> {
        self.meshes.get(id).map(|_| self.records.users_matrix(id.index()))
    }

    /// The numbers of each of a mesh's fields.
    pub fn fields_of(&self, id: Id) -> Result<Vec<Vec<f32>>> {
        self.meshes.get(id).map(|_| self.records.fields_of(id.index()))
    }

    fn transformed_bounds(&self, slot: u32, mesh: &Mesh) -> Result<Box3> {
        let geometry = self.geometries.get(mesh.geometry)?;
        if !geometry.has_given_bounds {
            self.geometries.require_position("getBounds")?;
        }
        Ok(self.geometries.bounds(geometry).transformed(&self.records.users_matrix(slot)))
    }

    /// The box around the visible meshes that share a bit with `layers`, or around all of them.
    pub fn bounds(&self, layers: Option<u32>) -> Result<Box3> {
        let mut wanted = self.meshes.iter().filter(|(_, mesh)| mesh.visible && is_in(mesh, layers));
        wanted.try_fold(Box3::EMPTY, |all, (slot, mesh)| Ok(all.union(&self.transformed_bounds(slot, mesh)?)))
    }

    /// The same, for these meshes, visible or not.
    pub fn bounds_of(&self, ids: &[f64], layers: Option<u32>) -> Result<Box3> {
        ids.iter().map(|&id| Id::from_number(id)).try_fold(Box3::EMPTY, |all, id| {
            let mesh = self.meshes.get(id)?;
            Ok(if is_in(mesh, layers) { all.union(&self.transformed_bounds(id.index(), mesh)?) } else { all })
        })
    }

    /// Whether a camera in the user's coordinates may see any of the box around the visible meshes.
    pub fn is_seen_by(&self, camera: &DMat4) -> Result<bool> {
        let Box3 { min, max } = self.bounds(None)?;
        let [centre, reach] =
            [min * 0.5 + max * 0.5, max * 0.5 - min * 0.5].map(|side| side.as_vec3().extend(0.0).to_array());
        let bounds = Bounds { centre, reach }.transformed(&glam::Mat4::IDENTITY.to_cols_array_2d());
        Ok(!Frustum::new(&camera.as_mat4().to_cols_array_2d(), 1.0).misses(&bounds))
    }

    /// The slots of the meshes, in the order of adding.
    pub fn slots_in_order(&self) -> Result<Vec<u32>> {
        self.meshes.slots_in_order()
    }

    /// Declarations for a vertex shader.
    pub fn glsl(&self) -> String {
        self.records.glsl(&self.constants.id_name)
    }
}
