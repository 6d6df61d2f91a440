//! The per-mesh values that one draw call can only get from a buffer: each mesh's constants and its id,
//! repeated for each of its vertices.

use super::mirrored_buffer::MirroredBuffer;
use super::{Constants, Mesh, find};
use crate::error::Result;
use crate::gl::{Generic, Glsl};
use crate::layout::Accessor;
use crate::program::{Input, Key};
use crate::store::Id;
use crate::vertex_array::{Constant, Setting};

/// Checks that a constant suits a shader input, and appends its words.
pub fn constant_words(constant: Option<&Constant>, ty: Glsl, words: &mut Vec<u32>) -> Result<()> {
    let rows = constant.map_or(Ok(0), |constant| constant.rows_for(ty))?;
    for column in 0..ty.columns {
        let generic =
            constant.map_or(Ok(Generic::unset(ty.base)), |constant| constant.column(ty.base, column * rows, rows))?;
        words.extend_from_slice(&generic.words[..ty.rows as usize]);
    }
    Ok(())
}

pub struct MeshConstants {
    pub mirror: MirroredBuffer,
    /// The shader inputs that the buffer interleaves.
    inputs: Vec<(String, Glsl)>,
    words: Vec<u32>,
}

impl MeshConstants {
    pub fn new() -> Result<Self> {
        Ok(Self { mirror: MirroredBuffer::new(0)?, inputs: Vec::new(), words: Vec::new() })
    }

    /// Lays the buffer out for these inputs, and adds the settings that read it.
    pub fn arrange(&mut self, inputs: &[&Input], settings: &mut Vec<(Key, Setting)>) {
        self.inputs.clear();
        self.mirror.stride = 0;
        for input in inputs {
            let Some(ty) = input.ty else { continue };
            self.inputs.push((input.name.clone(), ty));
            self.mirror.stride += 4 * ty.components();
        }
        let mut offset = 0;
        for (name, ty) in &self.inputs {
            let accessor = Accessor {
                offset: Some(offset),
                stride: Some(self.mirror.stride),
                divisor: Some(0),
                ..Accessor::default()
            };
            settings.push((Key::Name(name.clone()), Setting::Buffer(self.mirror.buffer, accessor)));
            offset += 4 * ty.components();
        }
    }

    pub fn fill(&mut self, id: Id, mesh: &Mesh, id_name: &str, defaults: &Constants) -> Result<()> {
        /// Small meshes are repeated here and cross to JS once; larger ones go on doubling over there.
        const WORDS: u32 = 1024;
        let per_vertex = self.mirror.stride / 4;
        if per_vertex == 0 || mesh.vertices == 0 {
            return Ok(());
        }
        self.words.clear();
        for (name, ty) in &self.inputs {
            let own_id = (name == id_name).then(|| Constant::number(id.index().into()));
            let constant = find(&mesh.constants, name).or(own_id.as_ref()).or(find(defaults, name));
            constant_words(constant, *ty, &mut self.words).map_err(|error| error.in_attribute(name))?;
        }
        for index in 0..(mesh.vertices.min(WORDS / per_vertex) - 1) * per_vertex {
            self.words.push(self.words[index as usize]);
        }
        let bytes = self.mirror.edit(mesh.start, mesh.vertices);
        bytes.write(0, bytemuck::cast_slice(&self.words));
        bytes.repeat(4 * self.words.len() as u32);
        Ok(())
    }
}
