//! Many meshes in shared buffers, drawn in one call.

mod index_list;
mod mesh_constants;
mod mesh_data;
mod mirrored_buffer;
mod render;
mod space;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::rc::Rc;

use serde::Serialize;

use self::index_list::{IndexList, RESTART};
use self::mesh_constants::{MeshConstants, constant_words};
use self::mesh_data::check_indices;
pub use self::mesh_data::{GeometryShape, MeshData};
use self::mirrored_buffer::MirroredBuffer;
use self::space::Space;
use crate::bytes::Bytes;
use crate::draw::Owners;
use crate::error::{Result, byte_length};
use crate::format::Type;
use crate::gl::{Capabilities, Disposal};
use crate::layout::{Layout, MAX_STRIDE, Packing};
use crate::program::{Interface, Programs};
use crate::store::{Id, Sequence, Stamp};
use crate::vertex_array::Constant;

pub type Constants = Vec<(Rc<str>, Constant)>;

fn find<'a>(constants: &'a Constants, name: &str) -> Option<&'a Constant> {
    constants.iter().rfind(|(own, _)| **own == *name).map(|(_, constant)| constant)
}

#[derive(Default)]
struct Mesh {
    start: u32,
    vertices: u32,
    visible: bool,
    /// Counted from the mesh's own first vertex.
    indices: Option<Vec<u32>>,
    restarts: bool,
    /// That of its geometry, if that had one.
    mode: Option<u32>,
    constants: Constants,
}

/// The most entries that a mesh adds to the index list, counting a restart after it.
fn list_entries(indices: Option<&[u32]>, vertices: u32) -> u32 {
    1 + indices.map_or(vertices, |indices| indices.len() as u32)
}

impl Mesh {
    fn list_entries(&self) -> u32 {
        list_entries(self.indices.as_deref(), self.vertices)
    }
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PoolStats {
    pub meshes: u32,
    pub vertices: u32,
    pub capacity: u32,
    pub byte_length: u32,
    pub draw_calls: u32,
}

pub struct MeshPool {
    layout: Rc<Layout>,
    program: Id,
    mode: Option<u32>,
    id_name: String,
    /// For meshes that lack a constant of their own.
    defaults: Constants,
    meshes: Sequence<Mesh>,
    space: Space,
    /// The sum of the meshes' `list_entries`.
    list_entries: u32,
    vertices: MirroredBuffer,
    constants: MeshConstants,
    /// The names that any mesh has had a constant for.
    varying: Vec<Rc<str>>,
    /// The meshes whose constants are out of date. `None` means all, and that their buffer must be laid out again.
    unfilled: Option<Vec<Id>>,
    list: IndexList,
    /// The draw's mode that `list` is right for, if nothing has changed since.
    listed: Option<Option<u32>>,
    array: Id,
    index_buffer: Id,
    /// When GL was last brought up to date.
    flushed: Stamp,
    draw_calls: u32,
}

impl MeshPool {
    pub fn new(
        owners: &mut Owners,
        label: &str,
        program: Id,
        layout: Rc<Layout>,
        mode: Option<u32>,
        id_name: &str,
        defaults: Constants,
    ) -> Result<Self> {
        let mut pool = Self {
            vertices: MirroredBuffer::new(layout.stride)?,
            layout,
            program,
            mode,
            id_name: id_name.into(),
            defaults,
            meshes: Sequence::new("mesh"),
            space: Space::default(),
            list_entries: 0,
            constants: MeshConstants::new()?,
            varying: Vec::new(),
            unfilled: None,
            list: IndexList::new()?,
            listed: None,
            array: Id::NONE,
            index_buffer: Id::NONE,
            flushed: Stamp::NEVER,
            draw_calls: 0,
        };
        if let Err(error) = pool.create_objects(owners, label) {
            _ = pool.delete(owners, Disposal::Delete);
            return Err(error);
        }
        Ok(pool)
    }

    pub fn layout(&self) -> &Rc<Layout> {
        &self.layout
    }

    /// Whether a part that `data` lacks is to be looked for under other libraries' names. `mesh` is `Id::NONE` for a new one.
    /// A geometry is all meant for the mesh. Among loose sources, another name only stands in for what is missing.
    pub fn looks_for_synonym(&self, data: &MeshData, mesh: Id, part: &str) -> bool {
        let is_missing = mesh == Id::NONE && find(&self.defaults, part).is_none();
        find(&data.constants, part).is_none() && (data.geometry.is_some() || is_missing)
    }

    pub fn stats(&self) -> PoolStats {
        let vertex_bytes = self.vertices.bytes.len.saturating_add(self.constants.mirror.bytes.len);
        PoolStats {
            meshes: self.meshes.len as u32,
            vertices: self.space.used,
            capacity: self.space.capacity,
            byte_length: vertex_bytes.saturating_add(self.list.bytes().len),
            draw_calls: self.draw_calls,
        }
    }

    pub fn set_visible(&mut self, id: Id, visible: bool) -> Result<()> {
        let mesh = self.meshes.get_mut(id)?;
        if mesh.visible != visible {
            mesh.visible = visible;
            self.listed = None;
        }
        Ok(())
    }

    pub fn remove(&mut self, id: Id) {
        let Some(mesh) = self.meshes.find(id) else { return };
        self.space.give_back(mesh.start, mesh.vertices);
        self.list_entries -= mesh.list_entries();
        self.listed = None;
        self.meshes.discard(id);
    }

    pub fn add(&mut self, caps: &Capabilities, programs: &Programs, data: MeshData) -> Result<Id> {
        let mesh = Mesh { visible: true, ..Mesh::default() };
        self.list_entries += mesh.list_entries();
        let id = self.meshes.push(mesh);
        if let Err(error) = self.change(caps, programs, id, data, true) {
            self.remove(id);
            return Err(error);
        }
        Ok(id)
    }

    /// Attributes that are left out keep their values, unless the count of vertices changes.
    pub fn update(&mut self, caps: &Capabilities, programs: &Programs, id: Id, data: MeshData) -> Result<()> {
        self.change(caps, programs, id, data, false)
    }

    fn change(
        &mut self,
        caps: &Capabilities,
        programs: &Programs,
        id: Id,
        mut data: MeshData,
        is_new: bool,
    ) -> Result<()> {
        let layout = self.layout.clone();
        let parts = layout.parts();
        let mesh = self.meshes.get(id)?;
        data.check(&parts, self.mode)?;
        let vertices = data.sort_sources(&parts)?.unwrap_or(mesh.vertices);
        self.check_constants(programs.get(self.program)?.interface(), &data.constants)?;
        let needs_new_space = is_new || vertices != mesh.vertices;

        // A part with no data takes a constant: one just given, or in new space, any that applies.
        for (part, source) in parts.iter().zip(&mut data.sources) {
            let earlier = || find(&mesh.constants, &part.name).or(find(&self.defaults, &part.name));
            if source.is_none()
                && let Some(constant) =
                    find(&data.constants, &part.name).or_else(|| earlier().filter(|_| needs_new_space))
            {
                *source = Some(constant.repeated(vertices)?);
            }
        }
        let new_indices = data.read_indices(vertices, caps.webgl2)?;
        let packing = Packing::new(&layout, &data.sources, !needs_new_space)?;
        let indices = new_indices.as_ref().unwrap_or(&mesh.indices).as_deref();
        let relists = needs_new_space || new_indices.is_some();
        if relists {
            check_indices(indices.unwrap_or_default(), vertices, caps)?;
        }
        let list_entries = (self.list_entries - mesh.list_entries()).saturating_add(list_entries(indices, vertices));
        // The index list takes up to four bytes an entry, with a quarter to spare.
        byte_length(list_entries, 5)?;

        let old_start = mesh.start;
        let start = if needs_new_space { self.take(vertices)? } else { old_start };
        if !packing.is_empty()
            && let Err(error) = packing.write_to(&self.vertices.edit(start, vertices))
        {
            if needs_new_space {
                self.space.give_back(start, vertices);
            }
            return Err(error);
        }

        let mesh = self.meshes.get_mut(id)?;
        if needs_new_space {
            self.space.give_back(mesh.start, mesh.vertices);
        }
        mesh.start = start;
        mesh.vertices = vertices;
        if let Some(geometry) = &data.geometry {
            mesh.mode = geometry.mode;
        }
        if let Some(indices) = new_indices {
            mesh.restarts = indices.as_ref().is_some_and(|indices| indices.contains(&RESTART));
            mesh.indices = indices;
        }
        self.list_entries = list_entries;
        if relists {
            self.listed = None;
        }
        if needs_new_space || !data.constants.is_empty() {
            self.set_constants(id, data.constants)?;
        }
        Ok(())
    }

    fn check_constants(&self, interface: &Interface, constants: &Constants) -> Result<()> {
        let mut stride = 0;
        for input in interface.inputs.iter().filter(|input| self.layout.attribute(&input.name).is_none()) {
            let Some(ty) = input.ty else { continue };
            let constant = find(constants, &input.name);
            constant_words(constant, ty, &mut Vec::new()).map_err(|error| error.in_attribute(&input.name))?;
            if constant.is_some() || self.varies(&input.name) {
                stride += 4 * ty.components();
            }
        }
        if stride > MAX_STRIDE {
            refuse!(
                InvalidStride,
                "the meshes' constants come to {stride} bytes, over WebGL's limit of 255. Look some up by id."
            );
        }
        Ok(())
    }

    fn varies(&self, name: &str) -> bool {
        name == self.id_name || self.varying.iter().any(|varying| **varying == *name)
    }

    fn set_constants(&mut self, id: Id, constants: Constants) -> Result<()> {
        let mesh = self.meshes.get_mut(id)?;
        for (name, constant) in constants {
            // The meshes share one copy of each name.
            let name = match self.varying.iter().find(|varying| **varying == name) {
                Some(shared) => shared.clone(),
                None => {
                    self.varying.push(name.clone());
                    self.unfilled = None;
                    name
                }
            };
            match mesh.constants.iter_mut().find(|(own, _)| *own == name) {
                Some((_, old)) => *old = constant,
                None => {
                    mesh.constants.reserve_exact(1);
                    mesh.constants.push((name, constant));
                }
            }
        }
        match &mut self.unfilled {
            Some(unfilled) if unfilled.len() <= self.meshes.len => unfilled.push(id),
            _ => self.unfilled = None,
        }
        Ok(())
    }

    fn take(&mut self, vertices: u32) -> Result<u32> {
        if let Some(start) = self.space.take(vertices) {
            return Ok(start);
        }
        self.compact(vertices)?;
        self.space
            .take(vertices)
            .ok_or_else(|| error!(LimitExceeded, "the pool has no room for {vertices} more vertices."))
    }

    /// Moves the meshes together, in order, into a buffer with room for `more` vertices.
    fn compact(&mut self, more: u32) -> Result<()> {
        let stride = self.layout.stride;
        let capacity = self.space.capacity_for(more, stride)?;
        let bytes = Bytes::zeroed(Type::U8, capacity * stride)?;
        let old = self.vertices.reset(bytes.clone());
        self.space = Space::with_capacity(capacity);
        self.listed = None;
        self.unfilled = None;
        // Neighbours that stay neighbours move as one run. Each run lands where the last one ended.
        let mut copied = 0;
        let mut copy = |run: &Range<u32>| {
            let len = run.len() as u32;
            bytes.copy_from(copied * stride, &old.slice(run.start * stride, len * stride));
            copied += len;
        };
        let mut run = 0..0;
        self.meshes.for_each(&mut |_, mesh| {
            if mesh.start != run.end {
                copy(&run);
                run = mesh.start..mesh.start;
            }
            run.end += mesh.vertices;
            mesh.start = self.space.take(mesh.vertices).unwrap_or(0);
        });
        copy(&run);
        Ok(())
    }
}
