//! The per-mesh values that one draw call can only get from a buffer: each mesh's constants and its id.
//! They are repeated for each vertex of a mesh that has its own, and listed once for each placed mesh.

use std::rc::Rc;

use super::geometry::Geometry;
use super::meshes::Mesh;
use super::mirrored_buffer::MirroredBuffer;
use super::{Constants, Contents, find};
use crate::error::Result;
use crate::gl::{Base, Generic, Glsl};
use crate::layout::Accessor;
use crate::vertex_array::Constant;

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

/// Sets constants in a list, and tells whether one has a name that was not in `names`. All lists share one copy of each.
pub fn merge(list: &mut Constants, constants: Constants, names: &mut Vec<Rc<str>>) -> bool {
    let known = names.len();
    for (name, constant) in constants {
        let name = names.iter().find(|known| **known == name).cloned().unwrap_or_else(|| {
            names.push(name.clone());
            name
        });
        match list.iter_mut().find(|(own, _)| *own == name) {
            Some((_, old)) => *old = constant,
            None => {
                list.reserve_exact(1);
                list.push((name, constant));
            }
        }
    }
    names.len() > known
}

impl Contents {
    pub(super) fn mesh_at(&self, slot: u32) -> Option<(&Mesh, &Geometry)> {
        let mesh = self.meshes.at(slot)?;
        Some((mesh, self.geometries.find(mesh.geometry)?))
    }

    /// Whether a shader input of this name is fed for each mesh.
    pub(super) fn varies(&self, name: &str) -> bool {
        let is_given = name == self.props.id_name || self.varying.iter().any(|varying| **varying == *name);
        is_given && self.layout.attribute(name).is_none()
    }
}

pub struct MeshConstants {
    pub mirror: MirroredBuffer,
    /// The shader inputs that the buffer interleaves: those of all the pool's programs.
    inputs: Vec<(String, Glsl)>,
}

impl MeshConstants {
    pub fn new() -> Result<Self> {
        Ok(Self { mirror: MirroredBuffer::new(0)?, inputs: Vec::new() })
    }

    pub fn clear(&mut self) {
        self.inputs.clear();
        self.mirror.stride = 0;
    }

    pub fn include(&mut self, name: &str, ty: Glsl) {
        if self.accessor(name, ty).is_none() {
            self.inputs.push((name.into(), ty));
            self.mirror.stride += 4 * ty.components();
        }
    }

    /// `None` if the buffer does not have this input.
    pub fn accessor(&self, name: &str, ty: Glsl) -> Option<Accessor> {
        let mut offset = 0;
        for input in &self.inputs {
            if input.0 == name && input.1 == ty {
                let (offset, stride) = (Some(offset), Some(self.mirror.stride));
                return Some(Accessor { offset, stride, divisor: Some(0), ..Accessor::default() });
            }
            offset += 4 * input.1.components();
        }
        None
    }

    /// Whether a mesh's words are just its id as a float, as they are for `pool.glsl` alone.
    pub(super) fn are_ids(&self, contents: &Contents) -> bool {
        let id = &contents.props.id_name;
        matches!(&self.inputs[..], [(name, ty)] if name == id && ty.base == Base::Float && ty.components() == 1)
            && contents.varying.iter().all(|name| **name != *id)
    }

    /// Appends the words of the mesh in a slot.
    pub(super) fn words(&self, contents: &Contents, slot: u32, words: &mut Vec<u32>) -> Result<()> {
        let Some((mesh, geometry)) = contents.mesh_at(slot) else { return Ok(()) };
        for (name, ty) in &self.inputs {
            let own = find(&mesh.constants, name).or(find(&geometry.constants, name));
            let is_id = own.is_none() && *name == contents.props.id_name;
            let constant = own.or(find(&contents.props.defaults, name)).filter(|_| !is_id);
            let first = words.len();
            constant_words(constant, *ty, words).map_err(|error| error.in_attribute(name))?;
            if is_id {
                words[first] = if ty.base == Base::Float { (slot as f32).to_bits() } else { slot };
            }
        }
        Ok(())
    }

    /// Writes a mesh's words to each of its own vertices. `words` is scratch space.
    pub(super) fn fill(&mut self, contents: &Contents, slot: u32, words: &mut Vec<u32>) -> Result<()> {
        /// Small meshes are repeated here and cross to JS once; larger ones go on doubling over there.
        const WORDS: u32 = 1024;
        let per_vertex = self.mirror.stride / 4;
        let Some((mesh, geometry)) = contents.mesh_at(slot) else { return Ok(()) };
        if mesh.is_placed || per_vertex == 0 || geometry.vertices == 0 {
            return Ok(());
        }
        words.clear();
        self.words(contents, slot, words)?;
        let len = (geometry.vertices.min(WORDS / per_vertex) * per_vertex) as usize;
        while words.len() < len {
            words.extend_from_within(..words.len().min(len - words.len()));
        }
        let bytes = self.mirror.edit(geometry.start, geometry.vertices);
        bytes.write(0, bytemuck::cast_slice(words));
        bytes.repeat(4 * words.len() as u32);
        Ok(())
    }
}
