//! A draw of many ranges of one vertex array. It is checked once, for all the vertices that its ranges may read.

use super::Device;
use crate::data::Span;
use crate::draw::{Call, DrawOptions, Ending, Owners, check, draw_nothing, excuse_if_dead, finish};
use crate::error::Result;
use crate::format::Type;
use crate::gl::GL;
use crate::gl::{Base, Generic, Handle};
use crate::protocol::{Op, UniformSetter};
use crate::store::Id;
use crate::vertex_array::{Fetch, Pointer, PointerOverrides};

/// A texture that is bound for the length of a batch, at a unit that the program's other samplers do not read.
pub struct OwnTexture<'a> {
    pub handle: Handle,
    pub sampler: &'a str,
    /// The name of a float uniform, if the program has it, and the texture's height to give that.
    pub height: (&'a str, u32),
}

pub struct BatchOptions<'a> {
    /// What `check` has passed.
    pub draw: &'a DrawOptions,
    pub uniforms: &'a [f64],
    pub fetch: Fetch,
    pub texture: Option<OwnTexture<'a>>,
    /// The inputs that read this buffer are the batch's object inputs, which a range may take from elsewhere.
    pub object_buffer: Id,
    pub may_mirror: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Rate {
    PerVertex,
    PerInstance,
    Constant,
}

/// Encodes the ranges, and what changes between them.
pub struct Batch<'a> {
    owners: &'a mut Owners,
    array: Id,
    fetch: Fetch,
    base_vertex: Option<u32>,
    index_buffer: Id,
    /// As the array has them.
    object_inputs: Vec<Pointer>,
    object_rate: Rate,
    /// The draw's own winding, if the batch may mirror.
    front_face: Option<u32>,
    is_mirrored: bool,
    calls: u32,
}

impl Device<'_> {
    /// `None` if the draw is valid but has nothing to draw.
    pub fn check(&mut self, options: &DrawOptions, uniforms: &[f64]) -> Result<Option<Fetch>> {
        let mut call = Call::default();
        check(self.0, options, uniforms, &[], &mut call)
            .or_else(|error| excuse_if_dead(&self.0.gpu, &mut call, error))?;
        Ok((!call.fetch.is_empty()).then_some(call.fetch))
    }

    /// Sets the uniforms of a draw that is not made, and returns false.
    pub fn draw_nothing(&mut self, program: Id, uniforms: &[f64]) -> Result<bool> {
        draw_nothing(self.0, program, uniforms)
    }

    /// Draws the ranges that `encode` gives the batch. Returns the count of GL's draw calls.
    pub fn draw(&mut self, options: &BatchOptions, encode: impl FnOnce(&mut Batch) -> Result<()>) -> Result<u32> {
        let Owners { gpu, encoder, arrays, passes, .. } = self.0;
        let front_face = options.may_mirror.then(|| passes.front_face(gpu, options.draw.parameters.as_deref()));
        let pointers = arrays.get(options.draw.array)?.last_plan().pointers.iter();
        let object_inputs = pointers.filter(|pointer| pointer.buffer == options.object_buffer).copied().collect();
        let front_face = front_face.transpose()?;
        arrays.begin_draws(gpu, encoder);
        let mut batch = Batch {
            owners: self.0,
            array: options.draw.array,
            fetch: options.fetch,
            base_vertex: None,
            index_buffer: Id::NONE,
            object_inputs,
            object_rate: Rate::PerVertex,
            front_face,
            is_mirrored: false,
            calls: 0,
        };
        let encoded = batch.begin(options).and_then(|unit| encode(&mut batch).map(|()| batch.end(unit)));
        finish(batch.owners, encoded, options.draw, Ending::Unbind).map(|()| batch.calls)
    }
}

impl Batch<'_> {
    /// Returns the unit that it has borrowed for the texture.
    fn begin(&mut self, BatchOptions { draw, uniforms, texture, .. }: &BatchOptions) -> Result<Option<u32>> {
        let Owners { gpu, encoder, buffers, programs, .. } = self.owners;
        let program = programs.get_mut(draw.program)?;
        program.encode(gpu, buffers, encoder, uniforms)?;
        program.review_uniforms(draw.own_sampler);
        let Some(OwnTexture { handle, sampler, height: (name, height) }) = *texture else { return Ok(None) };
        let unit = program.spare_unit(gpu, sampler)?;
        program.encode_unstored(gpu, encoder, sampler, UniformSetter::Int, unit)?;
        program.encode_unstored(gpu, encoder, name, UniformSetter::Float, (height as f32).to_bits())?;
        encoder.push(Op::SwapTexture, &[unit, handle.0]);
        Ok(Some(unit))
    }

    /// Leaves the array as its owner knows it.
    fn end(&mut self, borrowed_unit: Option<u32>) {
        self.set_mirrored(false);
        self.read_per_vertex();
        self.owners.encoder.push(Op::BindBuffer, &[GL::ELEMENT_ARRAY_BUFFER, Handle::NULL.0]);
        if let Some(unit) = borrowed_unit {
            self.owners.encoder.push(Op::SwapTexture, &[unit, Handle::SAVED_TEXTURE.0]);
        }
    }

    fn handle_of(&self, buffer: Id) -> Handle {
        self.owners.buffers.find(buffer).map_or(Handle::NULL, |buffer| buffer.handle())
    }

    /// Sets the vertex that indices count from. This comes before anything else.
    #[inline]
    pub fn set_base_vertex(&mut self, base_vertex: u32) -> Result<()> {
        if self.base_vertex == Some(base_vertex) {
            return Ok(());
        }
        self.read_per_vertex();
        self.base_vertex = Some(base_vertex);
        let Owners { gpu, encoder, buffers, arrays, .. } = self.owners;
        let overrides = PointerOverrides { base_vertex, ..PointerOverrides::default() };
        arrays.encode(gpu, buffers, encoder, self.array, self.fetch.vertices, overrides)
    }

    #[inline]
    pub fn set_index_buffer(&mut self, buffer: Id) {
        if std::mem::replace(&mut self.index_buffer, buffer) != buffer {
            self.owners.encoder.push(Op::BindBuffer, &[GL::ELEMENT_ARRAY_BUFFER, self.handle_of(buffer).0]);
        }
    }

    /// Turns the front faces round, or back.
    #[inline]
    pub fn set_mirrored(&mut self, is_mirrored: bool) {
        if std::mem::replace(&mut self.is_mirrored, is_mirrored) != is_mirrored {
            let winding = if (self.front_face == Some(GL::CW)) != is_mirrored { GL::CW } else { GL::CCW };
            self.owners.encoder.push(Op::FrontFace, &[winding]);
        }
    }

    /// Whether the object inputs can be read for each instance. WebGL 1 needs something else to be read for each vertex.
    pub fn can_instance(&self) -> Result<bool> {
        let (plan, caps) = (self.owners.arrays.get(self.array)?.last_plan(), &self.owners.gpu.caps);
        let is_read = |pointer: &Pointer| !self.object_inputs.contains(pointer) && plan.reads(pointer.location);
        let reads_vertices = plan.zero.is_some() || plan.pointers.iter().any(is_read);
        Ok(caps.instancing && self.fetch.instances.is_none() && (caps.webgl2 || reads_vertices))
    }

    /// Has the object inputs read their own buffer.
    #[inline]
    pub fn read_per_vertex(&mut self) {
        if self.object_rate != Rate::PerVertex {
            self.point_objects(Rate::PerVertex, None, self.base_vertex.unwrap_or(0));
        }
    }

    /// Has them read another buffer of the same format, for some instances.
    pub fn read_per_instance(&mut self, buffer: Id, first: u32) {
        self.point_objects(Rate::PerInstance, Some(self.handle_of(buffer)), first);
    }

    /// Has them read the words of one element, as constants.
    pub fn read_constants(&mut self, words: &[u32]) {
        if self.object_rate != Rate::Constant {
            self.point_objects(Rate::Constant, None, 0);
        }
        for pointer in &self.object_inputs {
            let mut value = Generic::unset(if pointer.integer { Base::of_integer(pointer.ty) } else { Base::Float });
            let size = pointer.size as usize;
            value.words[..size].copy_from_slice(&words[pointer.offset as usize / 4..][..size]);
            self.owners.encoder.set_constant(pointer.location, &value);
        }
    }

    fn point_objects(&mut self, rate: Rate, buffer: Option<Handle>, first: u32) {
        let (before, encoder) = (std::mem::replace(&mut self.object_rate, rate), &mut self.owners.encoder);
        for pointer in &self.object_inputs {
            if rate == Rate::Constant {
                encoder.push(Op::DisableVertexAttribArray, &[pointer.location]);
            } else if before == Rate::Constant {
                encoder.push(Op::EnableVertexAttribArray, &[pointer.location]);
            }
            let offset = pointer.offset + first * pointer.stride;
            Pointer { handle: buffer.unwrap_or(pointer.handle), offset, ..*pointer }.encode(encoder);
            if (before == Rate::PerInstance) != (rate == Rate::PerInstance) {
                encoder.push(Op::VertexAttribDivisor, &[pointer.location, (rate == Rate::PerInstance).into()]);
            }
        }
    }

    /// Draws spans of indices, or without an `index_type` of vertices, in one GL call if the context can.
    /// With no count of `instances`, each has the draw's own.
    #[inline]
    pub fn draw(
        &mut self,
        mode: u32,
        index_type: Option<Type>,
        instances: Option<u32>,
        spans: impl ExactSizeIterator<Item = Span>,
    ) {
        let Owners { gpu, encoder, .. } = self.owners;
        let fetch = Fetch { mode, index_type, instances: instances.or(self.fetch.instances), offset: 0, ..self.fetch };
        self.calls += fetch.emit_spans(&gpu.caps, &mut encoder.commands, spans, None);
    }
}
