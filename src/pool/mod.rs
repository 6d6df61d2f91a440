//! Many meshes in shared buffers, drawn in few calls. docs/architecture.md tells how its parts work together.

mod batches;
mod edits;
mod feeds;
mod geometry;
mod meshes;
mod queries;
mod rays;
mod render;
mod rounding;
pub mod space;
mod spatial;
mod storage;
#[cfg(test)]
mod tests;
mod values;

use std::rc::Rc;

use glam::DVec3;
use serde::Serialize;

use self::batches::Views;
pub use self::batches::{Order, Selection};
use self::feeds::Feed;
use self::geometry::{Geometries, GeometryProps, check_fitted_position};
pub use self::geometry::{GeometryShape, GivenLevel, MeshData};
pub use self::meshes::layers_of;
use self::meshes::{MeshConstants, Meshes, Records};
pub use self::rays::{Hit, Ray};
use self::spatial::Spatial;
use self::storage::Scratch;
use crate::draw::Owners;
use crate::error::Result;
use crate::gl::{Disposal, Gpu};
use crate::layout::{Layout, synonyms};
use crate::store::{Id, Stamp};
use crate::vertex_array::Constant;
use crate::vertex_array::check_mode;

pub type Constants = Vec<(Rc<str>, Constant)>;

fn find<'a>(constants: &'a Constants, name: &str) -> Option<&'a Constant> {
    constants.iter().rfind(|(own, _)| **own == *name).map(|(_, constant)| constant)
}

#[derive(Default)]
pub struct PoolProps {
    pub label: String,
    /// For draws that name none.
    pub program: Id,
    pub mode: Option<u32>,
    pub id_name: String,
    pub position_name: Option<String>,
    /// Whether each geometry's positions are fitted to their format.
    pub fits: bool,
    /// The point of the user's that shaders see as zero.
    pub origin: Option<DVec3>,
    /// Whether a mesh whose matrix mirrors keeps its front faces.
    pub keeps_winding: bool,
    /// For meshes that lack a constant of their own.
    pub defaults: Constants,
    /// The name and GLSL type of each.
    pub fields: Vec<(String, String)>,
}

pub struct MeshPool {
    label: String,
    /// For draws that name none.
    program: Id,
    geometries: Geometries,
    meshes: Meshes,
    records: Records,
    constants: MeshConstants,
    spatial: Spatial,
    views: Views,
    feeds: Vec<Feed>,
    /// The slots of the meshes that a draw takes. Like `scratch`, it is kept so that a draw allocates nothing.
    found: Vec<u32>,
    scratch: Scratch,
    /// When GL was last known to hold what it had been given.
    flushed: Stamp,
    keeps_winding: bool,
    has_culled: bool,
    has_warned_of_rounding: bool,
    last_draw: DrawCounts,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct DrawCounts {
    calls: u32,
    drawn: u32,
    culled: u32,
    triangles: f64,
}

/// The `MeshPoolStats` of `pkg-template/classes/mesh-pool-types.ts`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Stats {
    meshes: u32,
    vertices: u32,
    capacity: u32,
    byte_length: u32,
    draw_calls: u32,
    drawn: u32,
    culled: u32,
    triangles: f64,
}

impl MeshPool {
    pub fn new(owners: &mut Owners, layout: Rc<Layout>, props: PoolProps) -> Result<Self> {
        props.mode.map_or(Ok(()), check_mode)?;
        let place_of = |name: &str| layout.attributes.iter().position(|attribute| attribute.name == name);
        let position = match &props.position_name {
            Some(name) => match place_of(name) {
                None => refuse!(
                    InvalidArgument,
                    "positionAttribute is \"{name}\", which the layout does not have. Name one of its attributes."
                ),
                found => found,
            },
            None => synonyms("position").into_iter().rev().find_map(place_of),
        };
        let records = Records::new(&props.fields, props.fits, props.origin)?;
        if props.fits {
            check_fitted_position(position.map(|place| &layout.attributes[place]))?;
        }
        if !props.fields.is_empty() || props.fits || props.origin.is_some() {
            Records::check_context(&owners.gpu)?;
        }
        let mut pool = Self {
            label: props.label,
            program: props.program,
            geometries: Geometries::new(GeometryProps { layout, position, fits: props.fits, mode: props.mode })?,
            meshes: Meshes::default(),
            records,
            constants: MeshConstants::new(props.id_name, props.defaults)?,
            spatial: Spatial::default(),
            views: Views::default(),
            feeds: Vec::new(),
            found: Vec::new(),
            scratch: Scratch::new()?,
            flushed: Stamp::NEVER,
            keeps_winding: props.keeps_winding,
            has_culled: false,
            has_warned_of_rounding: false,
            last_draw: DrawCounts::default(),
        };
        if let Err(error) = pool.create_objects(owners) {
            _ = pool.delete(owners, Disposal::Delete);
            return Err(error);
        }
        Ok(pool)
    }

    fn create_objects(&mut self, owners: &mut Owners) -> Result<()> {
        let Owners { gpu, buffers, .. } = owners;
        self.geometries.set_vertex_buffer(buffers.create_internal(gpu, &self.label)?);
        self.constants.set_buffer(buffers.create_internal(gpu, &format!("{} constants", self.label))?);
        if self.program == Id::NONE { Ok(()) } else { self.feed(owners, self.program).map(drop) }
    }

    /// Its buffers of indices and instances. Any that it has not needed yet is `Id::NONE`.
    fn word_buffers(&self) -> impl Iterator<Item = Id> {
        [self.geometries.indices().buffer(), self.meshes.instance_buffer()].into_iter().chain(self.views.buffers())
    }

    pub fn delete(&self, owners: &mut Owners, disposal: Disposal) -> Result<()> {
        let Owners { gpu, encoder, buffers, arrays, .. } = owners;
        let mut result = self.records.delete(gpu, disposal);
        for feed in &self.feeds {
            result = result.and(arrays.delete(gpu, buffers, encoder, feed.array, disposal));
        }
        for buffer in self.word_buffers().chain([self.geometries.vertices().buffer(), self.constants.buffer()]) {
            result = result.and(buffers.delete(gpu, buffer, disposal));
        }
        result
    }

    pub fn layout(&self) -> &Rc<Layout> {
        &self.geometries.props().layout
    }

    /// Declarations for a vertex shader.
    pub fn glsl(&self, gpu: &Gpu) -> Result<String> {
        Records::check_context(gpu)?;
        Ok(self.records.glsl(self.constants.id_name()))
    }

    /// Whether a part that `data` lacks is to be looked for under other libraries' names.
    /// A geometry is all meant for the mesh. Among loose sources, another name only stands in for what is missing.
    pub fn looks_for_synonym(&self, data: &MeshData, is_new: bool, part: &str) -> bool {
        let is_missing = is_new && find(self.constants.defaults(), part).is_none();
        find(&data.constants, part).is_none() && (data.geometry.is_some() || is_missing)
    }

    /// Has the next draw work everything out again from the meshes and their geometries.
    pub fn drop_caches(&mut self) {
        self.resend();
        self.spatial.clear();
        for (slot, mesh) in self.meshes.iter() {
            self.spatial.add(slot, mesh.mask());
        }
    }

    /// Has the next draw send GL everything.
    fn resend(&mut self) {
        self.geometries.resend();
        self.records.resend();
        self.constants.start_over();
        self.views.resend();
    }

    pub fn stats(&self, owners: &Owners) -> Stats {
        let vertices = self.geometries.vertices();
        let sent = self.word_buffers().filter_map(|id| owners.buffers.find(id)).map(|buffer| buffer.byte_length());
        // The vertices and their constants count as they will be once they are sent.
        let others = [vertices.byte_length(), self.constants.byte_length(), self.records.texture_bytes()];
        Stats {
            meshes: self.meshes.len(),
            vertices: vertices.used(),
            capacity: vertices.capacity(),
            byte_length: sent.chain(others).fold(0, u32::saturating_add),
            draw_calls: self.last_draw.calls,
            drawn: self.last_draw.drawn,
            culled: self.last_draw.culled,
            triangles: self.last_draw.triangles,
        }
    }
}
