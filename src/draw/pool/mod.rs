//! Many meshes in shared buffers, drawn in one call.

mod extras;
mod index_list;
mod lane;
mod mesh_data;
mod render;
mod space;

use std::rc::Rc;

use serde::Serialize;

use self::extras::{Extras, constant_words};
use self::index_list::{IndexList, RESTART};
use self::lane::Lane;
use self::mesh_data::check_indices;
pub use self::mesh_data::{GeometryShape, MeshData};
use self::space::Space;
use crate::bytes::Bytes;
use crate::error::{Result, byte_length};
use crate::format::Type;
use crate::layout::{Layout, Packing};
use crate::resource::{Constant, Device, Id, Interface, Sequence};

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

impl Mesh {
    /// The most entries that it adds to the index list, counting a restart after it.
    fn slots(&self) -> u32 {
        1 + self.indices.as_ref().map_or(self.vertices, |indices| indices.len() as u32)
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
    pub layout: Rc<Layout>,
    program: Id,
    mode: Option<u32>,
    id_name: String,
    /// For meshes that lack a constant of their own.
    defaults: Constants,
    meshes: Sequence<Mesh>,
    space: Space,
    slots: u32,
    vertices: Lane,
    extras: Extras,
    /// The names that any mesh has had a constant for.
    varying: Vec<Rc<str>>,
    /// The meshes whose extras are out of date. `None` means all, and that the lane must be laid out again.
    unfilled: Option<Vec<Id>>,
    list: IndexList,
    /// The draw's mode that `list` is right for, if nothing has changed since.
    listed: Option<Option<u32>>,
    array: Id,
    index_buffer: Id,
    /// The program's inputs and the device's trust when GL was last brought up to date.
    synced: (Rc<Interface>, u32),
    draw_calls: u32,
}

impl MeshPool {
    pub fn new(
        device: &mut Device,
        label: &str,
        program: Id,
        layout: Rc<Layout>,
        mode: Option<u32>,
        id_name: &str,
        defaults: Constants,
    ) -> Result<Self> {
        let mut pool = Self {
            vertices: Lane::new(layout.stride)?,
            layout,
            program,
            mode,
            id_name: id_name.into(),
            defaults,
            meshes: Sequence::new("mesh"),
            space: Space::default(),
            slots: 0,
            extras: Extras::new()?,
            varying: Vec::new(),
            unfilled: None,
            list: IndexList::new()?,
            listed: None,
            array: Id::NONE,
            index_buffer: Id::NONE,
            synced: Default::default(),
            draw_calls: 0,
        };
        pool.create_objects(device, label).inspect_err(|_| _ = pool.delete(device, true))?;
        Ok(pool)
    }

    pub fn has_default(&self, name: &str) -> bool {
        find(&self.defaults, name).is_some()
    }

    pub fn stats(&self) -> PoolStats {
        PoolStats {
            meshes: self.meshes.len as u32,
            vertices: self.space.used,
            capacity: self.space.capacity,
            byte_length: self
                .vertices
                .bytes
                .len
                .saturating_add(self.extras.lane.bytes.len)
                .saturating_add(self.list.bytes().len),
            draw_calls: self.draw_calls,
        }
    }

    #[inline]
    pub fn set_visible(&mut self, id: Id, visible: bool) -> Result<()> {
        if std::mem::replace(&mut self.meshes.get_mut(id)?.visible, visible) != visible {
            self.listed = None;
        }
        Ok(())
    }

    pub fn remove(&mut self, id: Id) {
        if let Some(mesh) = self.meshes.remove(id) {
            self.space.give_back(mesh.start, mesh.vertices);
            self.slots -= mesh.slots();
            self.listed = None;
        }
    }

    pub fn add(&mut self, device: &Device, data: MeshData) -> Result<Id> {
        let id = self.meshes.push(Mesh { visible: true, ..Mesh::default() });
        self.slots += 1;
        self.change(device, id, data, true).inspect_err(|_| self.remove(id)).map(|()| id)
    }

    /// Attributes that are left out keep their values, unless the count of vertices changes.
    pub fn update(&mut self, device: &Device, id: Id, data: MeshData) -> Result<()> {
        self.change(device, id, data, false)
    }

    fn change(&mut self, device: &Device, id: Id, mut data: MeshData, is_new: bool) -> Result<()> {
        let (layout, mesh) = (self.layout.clone(), self.meshes.get(id)?);
        let parts = layout.parts();
        data.check(&parts, self.mode)?;
        let vertices = data.sort_sources(&parts)?.unwrap_or(mesh.vertices);
        self.check_constants(device, &data.constants)?;
        let moves = is_new || vertices != mesh.vertices;
        for (part, source) in parts.iter().zip(&mut data.sources).filter(|(_, source)| source.is_none()) {
            let kept = find(&mesh.constants, &part.name).or(find(&self.defaults, &part.name)).filter(|_| moves);
            *source =
                find(&data.constants, &part.name).or(kept).map(|constant| constant.repeated(vertices)).transpose()?;
        }
        let indices = data.read_indices(vertices, device.caps.webgl2)?;
        let packing = Packing::new(&layout, &data.sources, !moves)?;
        let after = indices.as_ref().unwrap_or(&mesh.indices).as_deref();
        if moves || indices.is_some() {
            check_indices(after.unwrap_or_default(), vertices, device)?;
        }
        let (slots, old_slots) = (1 + after.map_or(vertices, |indices| indices.len() as u32), mesh.slots());
        // The index list takes up to four bytes an entry, with a quarter to spare.
        byte_length((self.slots - old_slots).saturating_add(slots), 5)?;

        let mut start = mesh.start;
        if moves {
            start = self.take(vertices)?;
        }
        if !packing.is_empty() {
            let written = packing.write_to(&self.vertices.edit(start, vertices));
            written.inspect_err(|_| self.space.give_back(start, if moves { vertices } else { 0 }))?;
        }
        let mesh = self.meshes.get_mut(id)?;
        if moves {
            self.space.give_back(mesh.start, mesh.vertices);
        }
        if moves || indices.is_some() {
            self.listed = None;
        }
        (mesh.start, mesh.vertices, self.slots) = (start, vertices, self.slots - old_slots + slots);
        if let Some(geometry) = &data.geometry {
            mesh.mode = geometry.mode;
        }
        if let Some(indices) = indices {
            mesh.restarts = indices.as_ref().is_some_and(|indices| indices.contains(&RESTART));
            mesh.indices = indices;
        }
        if moves || !data.constants.is_empty() {
            self.set_constants(id, data.constants)?;
        }
        Ok(())
    }

    fn check_constants(&self, device: &Device, constants: &Constants) -> Result<()> {
        let interface = &device.programs.get(self.program)?.interface;
        let mut stride = 0;
        for input in interface.inputs.iter().filter(|input| self.layout.attribute(&input.name).is_none()) {
            let (Some(ty), constant) = (input.ty, find(constants, &input.name)) else { continue };
            constant_words(constant, ty, &mut Vec::new()).map_err(|error| error.in_attribute(&input.name))?;
            stride += if constant.is_some() || self.varies(&input.name) { 4 * ty.components() } else { 0 };
        }
        if stride > crate::layout::MAX_STRIDE {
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
            let shared = self.varying.iter().find(|varying| **varying == name).cloned().unwrap_or_else(|| {
                self.varying.push(name.clone());
                self.unfilled = None;
                name
            });
            mesh.constants.retain(|(own, _)| *own != shared);
            mesh.constants.reserve_exact(1);
            mesh.constants.push((shared, constant));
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
        (self.space, self.listed, self.unfilled) = (Space::with_capacity(capacity), None, None);
        // Neighbours that stay neighbours move as one run: where from, where to, and how many vertices.
        let copy =
            |(from, to, len): (u32, u32, u32)| bytes.copy_from(to * stride, &old.slice(from * stride, len * stride));
        let mut run = (0, 0, 0);
        self.meshes.for_each(&mut |_, mesh| {
            let from = std::mem::replace(&mut mesh.start, self.space.take(mesh.vertices).unwrap_or(0));
            if from != run.0 + run.2 {
                copy(std::mem::replace(&mut run, (from, mesh.start, 0)));
            }
            run.2 += mesh.vertices;
        });
        copy(run);
        Ok(())
    }
}
