//! Adding, changing and removing meshes and geometries. Each edit is checked whole, and then told to every part.

use super::geometry::{Changed, MeshData, Subject};
use super::meshes::Ownership;
use super::spatial::Spatial;
use super::values::has_matrix;
use super::{Constants, Requirements, Scene, find};
use crate::error::Result;
use crate::memory::{check_room, check_room_for_object};
use crate::store::Id;

/// About what a draw takes to list and sort a mesh.
const BYTES_TO_DRAW_A_MESH: usize = 40;
/// Memory is kept for a draw of up to this many. To keep more would make the wasm memory grow for draws that cull most.
const MOST_MESHES_PROVIDED_FOR: usize = 1 << 17;

impl Scene {
    pub fn add(&mut self, required: &Requirements, data: MeshData, staged: &[f64]) -> Result<Id> {
        self.check_values(staged)?;
        self.reserve_mesh(None)?;
        let geometry = self.add_geometry(required, data)?;
        let id = self.insert(geometry, Ownership::Own, staged)?;
        self.constants.refill(id.index());
        Ok(id)
    }

    pub fn place(&mut self, required: &Requirements, geometry: Id, data: MeshData, staged: &[f64]) -> Result<Id> {
        self.check_values(staged)?;
        self.check_placed(&data)?;
        self.check_constants(required, &data.constants)?;
        self.geometries.get(geometry)?;
        self.reserve_mesh(Some(geometry))?;
        let id = self.insert(geometry, Ownership::Shared, staged)?;
        self.set_placed_constants(id, data.constants)?;
        Ok(id)
    }

    /// Makes room for one more mesh in every part.
    fn reserve_mesh(&mut self, placed: Option<Id>) -> Result<()> {
        let slots = self.meshes.next_slot() as usize + 1;
        self.records.make_room(slots)?;
        self.spatial.make_room(slots)?;
        self.constants.make_room(slots)?;
        self.meshes.reserve(placed)?;
        if slots <= self.meshes.slots() as usize {
            return Ok(());
        }
        // A pool that has filled the memory must still be able to draw.
        check_room(slots.min(MOST_MESHES_PROVIDED_FOR).saturating_sub(self.found.capacity()) * BYTES_TO_DRAW_A_MESH)
    }

    fn insert(&mut self, geometry: Id, ownership: Ownership, staged: &[f64]) -> Result<Id> {
        let id = self.meshes.insert(geometry, ownership);
        self.spatial.add(id.index(), self.meshes.get(id)?.mask());
        self.write_first_values(id, staged)?;
        Ok(id)
    }

    pub fn update(&mut self, required: &Requirements, id: Id, data: MeshData, staged: &[f64]) -> Result<()> {
        let mesh = self.meshes.get(id)?;
        let (geometry, has_constants) = (mesh.geometry, !data.constants.is_empty());
        self.check_values(staged)?;
        if mesh.is_placed() {
            self.check_placed(&data)?;
            self.check_constants(required, &data.constants)?;
            self.set_placed_constants(id, data.constants)?;
        } else {
            let changed = self.change_geometry(required, geometry, data, Subject::Existing)?;
            if changed.has_moved || has_constants {
                self.constants.refill(id.index());
            }
            if changed.has_new_bounds && !has_matrix(staged) {
                self.note_new_bounds(id.index());
            }
        }
        self.write_values(id, staged)
    }

    pub fn remove(&mut self, id: Id) {
        let Some(mesh) = self.meshes.find(id) else { return };
        if !mesh.is_placed() {
            self.geometries.discard(mesh.geometry);
        }
        self.spatial.remove(id.index());
        self.meshes.remove(id);
    }

    /// Removes every mesh and every geometry. The buffers keep their room until the next draw, as it may be filled again.
    pub fn clear(&mut self) {
        self.meshes.clear();
        self.geometries.clear();
        self.records.clear();
        self.spatial = Spatial::default();
        self.found = Vec::new();
    }

    pub fn set_geometry(&mut self, id: Id, geometry: Id) -> Result<()> {
        let mesh = self.meshes.get(id)?;
        self.geometries.get(geometry)?;
        if !mesh.is_placed() {
            refuse!(
                InvalidArgument,
                "setGeometry is for a mesh that place() made, but mesh {} has vertices of its own. Give it others with pool.update().",
                id.index()
            );
        }
        if mesh.geometry != geometry {
            self.meshes.set_geometry(id, geometry)?;
            self.note_new_bounds(id.index());
        }
        Ok(())
    }

    /// Refuses what belongs to a placed mesh's geometry.
    fn check_placed(&self, data: &MeshData) -> Result<()> {
        if data.is_empty() {
            return Ok(());
        }
        if data.mode.is_some() {
            warn!(once for "placed drawMode", UnknownOption, "a placed mesh ignores \"drawMode\". Give that to its geometry.");
        }
        let options = [
            ("vertices", data.packed.is_some()),
            ("indices", !data.indices.is_keep()),
            ("levels", data.levels.is_some()),
            ("bounds", !data.bounds.is_keep()),
        ];
        let mut given = options.iter().find(|(_, is_given)| *is_given).map(|&(name, _)| name);
        for (place, part) in self.layout().parts().into_iter().enumerate() {
            if matches!(data.sources.get(place), Some(Some(_))) || find(&data.constants, &part.name).is_some() {
                given = Some(&part.name);
            }
        }
        if let Some(name) = given {
            refuse!(
                InvalidArgument,
                "a placed mesh has no \"{name}\" of its own. Update its geometry, or use a field."
            );
        }
        check_room_for_object()
    }

    fn set_placed_constants(&mut self, id: Id, constants: Constants) -> Result<()> {
        if !constants.is_empty() {
            self.constants.merge(&mut self.meshes.get_mut(id)?.constants, constants);
            if let Some(instance) = self.meshes.instance_of(self.meshes.get(id)?) {
                self.meshes.placements.refill(instance);
            }
        }
        Ok(())
    }

    pub fn add_geometry(&mut self, required: &Requirements, data: MeshData) -> Result<Id> {
        let id = self.geometries.add_empty()?;
        self.change_geometry(required, id, data, Subject::New).inspect_err(|_| self.geometries.discard(id))?;
        Ok(id)
    }

    pub fn update_geometry(&mut self, required: &Requirements, id: Id, data: MeshData) -> Result<()> {
        let has_constants = !data.constants.is_empty();
        let changed = self.change_geometry(required, id, data, Subject::Existing)?;
        for place in 0..if changed.has_new_bounds { self.meshes.placements.slots_of(id).len() } else { 0 } {
            self.note_new_bounds(self.meshes.placements.slots_of(id)[place]);
        }
        if has_constants {
            self.meshes.placements.refill_all_of(id);
        }
        Ok(())
    }

    pub fn remove_geometry(&mut self, id: Id) -> Result<()> {
        let placements = self.geometries.find(id).map_or(0, |_| self.meshes.placements.slots_of(id).len());
        if placements > 0 {
            refuse!(
                InvalidArgument,
                "geometry {} is still placed, by {placements} of the pool's meshes. Remove them first.",
                id.index()
            );
        }
        self.geometries.discard(id);
        Ok(())
    }

    fn change_geometry(
        &mut self,
        required: &Requirements,
        id: Id,
        mut data: MeshData,
        subject: Subject,
    ) -> Result<Changed> {
        let layout = self.layout().clone();
        let (parts, old_vertices) = (layout.parts(), self.geometries.get(id)?.vertices.len);
        data.check(&parts, self.geometries.props.mode)?;
        let vertices = data.packed_vertices(&self.geometries.props)?.or(data.sort_sources(&parts)?);
        let vertices = vertices.unwrap_or(old_vertices);
        if !data.constants.is_empty() {
            check_room_for_object()?;
        }
        self.check_repeated(required, &data.constants, vertices)?;
        if vertices != old_vertices && self.geometries.vertices.needs_compacting_for(vertices) {
            self.compact()?;
        }
        let changed =
            self.geometries.change(&required.caps, id, &mut data, vertices, subject, &self.constants.defaults)?;
        self.judge_positions(&data);
        self.constants.merge(self.geometries.constants_mut(id)?, data.constants);
        Ok(changed)
    }

    /// Whether a part that `data` lacks is to be looked for under other libraries' names.
    /// A geometry is all meant for the mesh. Among loose sources, another name only stands in for what is missing.
    pub fn looks_for_synonym(&self, data: &MeshData, subject: Subject, part: &str) -> bool {
        let is_missing = subject == Subject::New && find(&self.constants.defaults, part).is_none();
        find(&data.constants, part).is_none() && (data.geometry.is_some() || is_missing)
    }

    /// Moves the geometries together, into smaller buffers.
    fn compact(&mut self) -> Result<()> {
        self.constants.start_over();
        self.geometries.compact()
    }

    /// Compacts the buffers that are mostly unused.
    pub fn give_back_room(&mut self) -> Result<()> {
        if self.meshes.placements.is_sparse() {
            self.meshes.placements.compact()?;
        }
        if self.geometries.vertices.is_sparse() {
            self.compact()?;
        } else if self.geometries.has_sparse_indices() {
            self.geometries.compact_indices()?;
        }
        Ok(())
    }
}
