//! Uploads a scene and draws it. This is the only part of the pool that makes GL calls, all of them through `Device`.

mod arrays;
mod buffers;
mod draw;
mod texture;

use serde::Serialize;

use self::arrays::ProgramArray;
use self::buffers::PoolBuffers;
use self::texture::RecordTexture;
pub use self::texture::check_context;
use super::scene::Scene;
use super::scene::batches::Views;
use super::scene::storage::BufferName;
use crate::device::Device;
use crate::error::Result;
use crate::gl::Disposal;
use crate::store::{Id, Stamp};

/// The `MeshPoolStats` of `pkg-template/pool/types.ts`.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Stats {
    pub meshes: u32,
    pub vertices: u32,
    pub capacity: u32,
    pub byte_length: u32,
    pub draw_calls: u32,
    pub drawn: u32,
    pub culled: u32,
    pub triangles: f64,
}

pub struct Renderer {
    /// For draws that name none.
    program: Id,
    buffers: PoolBuffers,
    arrays: Vec<ProgramArray>,
    texture: RecordTexture,
    views: Views,
    /// When GL was last known to hold what it had been given.
    uploaded: Stamp,
    has_culled: bool,
    /// Only the counts of a draw are filled in.
    last_draw: Stats,
}

impl Renderer {
    pub fn new(label: String, program: Id) -> Self {
        Self {
            program,
            buffers: PoolBuffers { label, made: Vec::new() },
            arrays: Vec::new(),
            texture: RecordTexture::default(),
            views: Views::default(),
            uploaded: Stamp::NEVER,
            has_culled: false,
            last_draw: Stats::default(),
        }
    }

    pub fn stats(&self, device: &Device, scene: &Scene) -> Stats {
        Stats {
            meshes: scene.meshes.count(),
            vertices: scene.geometries.vertices.used(),
            capacity: scene.geometries.vertices.capacity(),
            byte_length: self.byte_length(device, scene),
            ..self.last_draw
        }
    }

    /// The bytes in its buffers and its texture. The vertices and their constants count as they will be once uploaded.
    fn byte_length(&self, device: &Device, scene: &Scene) -> u32 {
        let others =
            self.buffers.made.iter().filter(|(name, _)| !matches!(name, BufferName::Vertices | BufferName::Constants));
        let own = [
            scene.geometries.vertices.byte_length(),
            scene.constants.byte_length(),
            self.texture.byte_length(&scene.records),
        ];
        others.map(|&(_, id)| device.byte_length(id)).chain(own).fold(0, u32::saturating_add)
    }

    pub fn delete(&mut self, device: &mut Device, disposal: Disposal) -> Result<()> {
        let mut result = self.texture.delete(device, disposal);
        for array in &self.arrays {
            result = result.and(device.delete_array(array.id, disposal));
        }
        for &(_, buffer) in &self.buffers.made {
            result = result.and(device.delete_buffer(buffer, disposal));
        }
        result
    }
}
