//! The per-mesh values that one draw call can only get from a buffer: each mesh's constants and its id.
//! They are repeated for each vertex of a mesh that has its own, and listed once for each placed mesh.

use std::rc::Rc;

use super::{Mesh, Meshes};
use crate::data::Accessor;
use crate::error::{Result, byte_length};
use crate::gl::{Base, Generic, Glsl};
use crate::memory::TryGrow;
use crate::pool::scene::geometry::{Geometries, Geometry};
use crate::pool::scene::storage::{BufferName, Marks, Mirror, Sink};
use crate::pool::scene::{Constants, find};
use crate::store::Slab;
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

/// A mesh's id, for an input that is a float.
fn id_word(slot: u32) -> u32 {
    (slot as f32).to_bits()
}

pub struct MeshConstants {
    /// The shader input that takes each mesh's slot.
    pub id_name: String,
    /// For meshes that lack a constant of their own.
    pub defaults: Constants,
    /// The names that anything has had a constant for. All lists share one copy of each.
    names: Vec<Rc<str>>,
    /// The shader inputs that the buffers interleave: those of all the pool's programs.
    inputs: Vec<(String, Glsl)>,
    /// The words of all the inputs.
    stride: u32,
    /// Whether a mesh's words are just its id as a float, as they are for `pool.glsl` alone.
    are_ids: bool,
    /// Whether `inputs` suits `names`, and the mirror has been made for it.
    is_laid_out: bool,
    /// The words for each vertex.
    mirror: Mirror,
    /// The meshes whose vertices lack their words.
    unfilled: Marks,
}

impl MeshConstants {
    pub fn new(id_name: String, defaults: Constants) -> Result<Self> {
        Ok(Self {
            id_name,
            defaults,
            names: Vec::new(),
            inputs: Vec::new(),
            stride: 0,
            are_ids: false,
            is_laid_out: false,
            mirror: Mirror::new(BufferName::Constants)?,
            unfilled: Marks::default(),
        })
    }

    pub fn names(&self) -> &[Rc<str>] {
        &self.names
    }

    /// Whether meshes may differ in their values for a name.
    pub fn varies(&self, name: &str) -> bool {
        name == self.id_name || self.names.iter().any(|known| **known == *name)
    }

    pub fn stride(&self) -> u32 {
        self.stride
    }

    pub fn byte_length(&self) -> u32 {
        self.mirror.bytes().len
    }

    pub fn make_room(&mut self, slots: usize) -> Result<()> {
        self.unfilled.make_room(slots)
    }

    /// Sets constants in a mesh's list, or a geometry's.
    pub fn merge(&mut self, list: &mut Constants, constants: Constants) {
        for (name, constant) in constants {
            let name = self.names.iter().find(|known| **known == name).cloned().unwrap_or_else(|| {
                self.is_laid_out = false;
                self.names.push(name.clone());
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
    }

    /// A mesh with vertices of its own has new constants, or new vertices.
    pub fn refill(&mut self, slot: u32) {
        self.unfilled.mark(slot);
    }

    pub fn is_laid_out(&self) -> bool {
        self.is_laid_out
    }

    /// Has every mesh's words worked out again before the next draw.
    pub fn start_over(&mut self) {
        self.is_laid_out = false;
    }

    /// Starts the buffer over for these inputs, with room for `vertices`. There are `slots` meshes to fill.
    pub fn lay_out(&mut self, inputs: Vec<(String, Glsl)>, vertices: u32, slots: u32) -> Result<()> {
        let stride = inputs.iter().map(|(_, ty)| ty.components()).sum();
        self.mirror.reset(byte_length(vertices, 4 * stride)?)?;
        self.unfilled.mark_range(0..slots);
        let is_overridden = self.names.iter().any(|name| **name == self.id_name);
        self.are_ids = stride == 1 && inputs[0].0 == self.id_name && inputs[0].1.base == Base::Float && !is_overridden;
        self.inputs = inputs;
        self.stride = stride;
        self.is_laid_out = true;
        Ok(())
    }

    /// `None` if the buffers do not have this input.
    pub fn accessor(&self, name: &str, ty: Glsl) -> Option<Accessor> {
        let mut offset = 0;
        for (own_name, own_type) in &self.inputs {
            if own_name == name && *own_type == ty {
                let (offset, stride) = (Some(offset), Some(4 * self.stride));
                return Some(Accessor { offset, stride, divisor: Some(0), ..Accessor::default() });
            }
            offset += 4 * own_type.components();
        }
        None
    }

    /// Appends the words of the meshes in some slots, and zeros for any that has gone.
    pub fn append(
        &self,
        meshes: &Slab<Mesh>,
        geometries: &Geometries,
        slots: &[u32],
        words: &mut Vec<u32>,
    ) -> Result<()> {
        words.make_room(words.len() + slots.len().saturating_mul(self.stride as usize))?;
        if self.are_ids {
            words.extend(slots.iter().map(|&slot| id_word(slot)));
            return Ok(());
        }
        for &slot in slots {
            match meshes.at(slot) {
                Some(mesh) => self.append_each(slot, mesh, geometries.get(mesh.geometry)?, words)?,
                None => words.resize(words.len() + self.stride as usize, 0),
            }
        }
        Ok(())
    }

    fn append_each(&self, slot: u32, mesh: &Mesh, geometry: &Geometry, words: &mut Vec<u32>) -> Result<()> {
        for (name, ty) in &self.inputs {
            let own = find(&mesh.constants, name).or(find(&geometry.constants, name));
            let is_id = own.is_none() && *name == self.id_name;
            let constant = own.or(find(&self.defaults, name)).filter(|_| !is_id);
            let first = words.len();
            constant_words(constant, *ty, words).map_err(|error| error.in_attribute(name))?;
            if is_id {
                words[first] = if ty.base == Base::Float { id_word(slot) } else { slot };
            }
        }
        Ok(())
    }

    /// Writes the words of the meshes that lack them to each of their own vertices, and uploads those.
    pub fn upload(&mut self, sink: &mut dyn Sink, meshes: &Meshes, geometries: &Geometries) -> Result<()> {
        let (vertices, bytes_each) = (&geometries.vertices, 4 * self.stride);
        let len = byte_length(vertices.capacity(), bytes_each)?;
        if len > self.byte_length() {
            self.mirror.grow(len)?;
        }
        let (mut unfilled, mut words) = (std::mem::take(&mut self.unfilled), Vec::new());
        let filled = unfilled.drain().try_for_each(|slot| self.fill(meshes, geometries, slot, &mut words));
        self.unfilled = unfilled;
        filled.inspect_err(|_| self.start_over())?;
        self.mirror.upload(sink, vertices.end() * bytes_each)
    }

    /// `words` is scratch space.
    fn fill(&mut self, meshes: &Meshes, geometries: &Geometries, slot: u32, words: &mut Vec<u32>) -> Result<()> {
        /// Small meshes are repeated here and cross to JS once; larger ones go on doubling over there.
        const WORDS: u32 = 1024;
        let Some(mesh) = meshes.at(slot).filter(|mesh| !mesh.is_placed()) else { return Ok(()) };
        let (vertices, stride) = (geometries.get(mesh.geometry)?.vertices, self.stride);
        if stride == 0 || vertices.len == 0 {
            return Ok(());
        }
        words.clear();
        self.append(meshes.by_slot(), geometries, &[slot], words)?;
        let len = (vertices.len.min(WORDS / stride) * stride) as usize;
        while words.len() < len {
            words.extend_from_within(..words.len().min(len - words.len()));
        }
        let bytes = self.mirror.edit(4 * stride * vertices.start, 4 * stride * vertices.len);
        bytes.write(0, bytemuck::cast_slice(words));
        bytes.repeat(4 * words.len() as u32);
        Ok(())
    }
}
