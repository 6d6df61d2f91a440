//! A feedback's outputs, checked for one program, and the calls that capture into them.

use super::{Feedback, Feedbacks, binding, blame};
use crate::buffer::Buffers;
use crate::error::{Number, Result};
use crate::format::Type;
use crate::gl::{BlockBinding, Encoder, GL, Glsl, Gpu, Handle, primitive_size};
use crate::program::{Program, Programs};
use crate::protocol::Op;
use crate::store::Id;

/// A checked binding point.
struct Output {
    buffer: Id,
    offset: u32,
    size: u32,
    /// The bytes that each vertex adds.
    stride: u32,
    /// That of its numbers, unless they have several.
    ty: Option<Type>,
}

pub struct Capture {
    pub(super) handle: Handle,
    pub(super) program: Id,
    mode: u32,
    outputs: Vec<Output>,
    /// The vertices that our draws have written since `begin`.
    written: u64,
}

/// Clears the targets that the package itself binds buffers to.
pub(super) fn clear_targets(encoder: &mut Encoder) {
    encoder.bind_array_buffer(Handle::NULL);
    encoder.push(Op::BindBuffer, &[GL::COPY_READ_BUFFER, Handle::NULL.0]);
    encoder.push(Op::BindBuffer, &[GL::COPY_WRITE_BUFFER, Handle::NULL.0]);
}

impl Capture {
    /// Checks that a feedback can take `vertices` of a program's varyings.
    pub(super) fn new(
        gpu: &Gpu,
        buffers: &Buffers,
        feedback: &Feedback,
        program: &Program,
        mode: u32,
        vertices: u64,
    ) -> Result<Self> {
        let reflection = program.reflection();
        if reflection.varyings.is_empty() {
            refuse!(IncompatibleProgram, "program \"{}\" captures nothing. Make it with varyings.", program.label());
        }
        if primitive_size(mode).is_none() {
            refuse!(
                FeedbackState,
                "feedback captures POINTS, LINES or TRIANGLES, not mode {mode}. Give one of those as the drawMode."
            );
        }
        let id = program.interface().program;
        let mut capture = Self { handle: feedback.handle, program: id, mode, outputs: Vec::new(), written: 0 };
        for (point, varying) in (0..).zip(&reflection.varyings) {
            let glsl = Glsl::from_gl(varying.ty);
            let (stride, ty) = (4 * varying.size * glsl.components(), Some(glsl.base.storage()));
            if let Some(shared) = capture.outputs.first_mut().filter(|_| reflection.interleaved) {
                shared.stride += stride;
                shared.ty = ty.filter(|_| shared.ty == ty);
                continue;
            }
            let found = capture.find_output(gpu, buffers, feedback, program, point);
            capture.outputs.push(Output { stride, ty, ..found.map_err(|error| blame(&varying.name, error))? });
        }
        capture.check_room(buffers, program, vertices)?;
        Ok(capture)
    }

    /// The range at a point, which has yet to be given a varying.
    fn find_output(
        &self,
        gpu: &Gpu,
        buffers: &Buffers,
        feedback: &Feedback,
        program: &Program,
        point: u32,
    ) -> Result<Output> {
        let Some((_, range)) = feedback.outputs.iter().rfind(|(key, _)| binding(Some(program), key) == Some(point))
        else {
            refuse!(MissingBuffer, "it has no buffer to go to. Set one with setBuffers().")
        };
        if self.writes_to(gpu, buffers, range.buffer) {
            refuse!(FeedbackConflict, "another varying goes to the same buffer. Use two, or INTERLEAVED_ATTRIBS.");
        }
        let buffer = buffers.get(range.buffer)?;
        let size = buffer.range_size(range, 4)?;
        buffer.check_not_held(gpu)?;
        Ok(Output { buffer: range.buffer, offset: range.offset, size, stride: 0, ty: None })
    }

    fn check_room(&self, buffers: &Buffers, program: &Program, more: u64) -> Result<()> {
        let vertices = self.written.saturating_add(more).max(1) as f64;
        for (output, varying) in self.outputs.iter().zip(&program.reflection().varyings) {
            let needed = vertices * f64::from(output.stride);
            if needed > output.size.into() {
                let error = error!(
                    FeedbackOverflow,
                    "capturing {} vertices needs {} bytes, but buffer \"{}\" gives it {}, enough for {}. Make the buffer larger, or draw less.",
                    Number(vertices),
                    Number(needed),
                    buffers.get(output.buffer)?.label(),
                    output.size,
                    output.size / output.stride
                );
                return Err(blame(&varying.name, error));
            }
        }
        Ok(())
    }

    fn writes_to(&self, gpu: &Gpu, buffers: &Buffers, buffer: Id) -> bool {
        self.outputs.iter().any(|output| buffers.are_same(gpu, output.buffer, buffer))
    }

    pub fn buffers(&self) -> Vec<Id> {
        self.outputs.iter().map(|output| output.buffer).collect()
    }

    pub(super) fn hold(&self, gpu: &Gpu, buffers: &mut Buffers, programs: &mut Programs) {
        for output in &self.outputs {
            if let Some(buffer) = buffers.find_mut(output.buffer) {
                buffer.begin_capture(gpu);
            }
        }
        _ = programs.get_mut(self.program).map(Program::begin_capture);
    }

    pub(super) fn release(&self, buffers: &mut Buffers, programs: &mut Programs) {
        for output in &self.outputs {
            if let Some(buffer) = buffers.find_mut(output.buffer) {
                buffer.end_capture();
            }
        }
        _ = programs.get_mut(self.program).map(Program::end_capture);
    }

    fn has_output_at(&self, gpu: &Gpu, buffers: &Buffers, binding: u32, point: Option<u32>) -> Result<bool> {
        let Some(bound) = gpu.gl.binding(binding, point)? else { return Ok(false) };
        Ok(self.outputs.iter().any(|output| buffers.find(output.buffer).is_some_and(|buffer| buffer.handle() == bound)))
    }

    fn may_be_bound(&self, gpu: &Gpu, buffers: &Buffers) -> bool {
        self.outputs.iter().any(|output| buffers.may_be_bound(gpu, output.buffer))
    }

    /// The block points at which the user has left an output.
    pub fn block_points(&self, gpu: &Gpu, buffers: &Buffers) -> Result<Vec<u32>> {
        let mut points = Vec::new();
        for point in 0..if self.may_be_bound(gpu, buffers) { gpu.caps.uniform_bindings } else { 0 } {
            if self.has_output_at(gpu, buffers, GL::UNIFORM_BUFFER_BINDING, Some(point))? {
                points.push(point);
            }
        }
        Ok(points)
    }

    /// Takes its outputs off the bindings where they would stop it, whoever put them there.
    /// This comes before the program's own blocks are bound.
    pub fn encode_unbinding(&self, gpu: &Gpu, buffers: &Buffers, encoder: &mut Encoder) -> Result<()> {
        for &point in &self.block_points(gpu, buffers)? {
            buffers.forget_point(point);
            encoder.bind_block(BlockBinding { point, ..BlockBinding::default() });
        }
        encoder.unbind_blocks();
        if !self.may_be_bound(gpu, buffers) {
            return Ok(());
        }
        for &(target, binding) in &[
            (GL::UNIFORM_BUFFER, GL::UNIFORM_BUFFER_BINDING),
            (GL::PIXEL_PACK_BUFFER, GL::PIXEL_PACK_BUFFER_BINDING),
            (GL::PIXEL_UNPACK_BUFFER, GL::PIXEL_UNPACK_BUFFER_BINDING),
        ] {
            if self.has_output_at(gpu, buffers, binding, None)? {
                encoder.push(Op::BindBuffer, &[target, Handle::NULL.0]);
            }
        }
        Ok(())
    }

    pub fn encode_start(&self, gpu: &Gpu, buffers: &mut Buffers, encoder: &mut Encoder) -> Result<()> {
        clear_targets(encoder);
        encoder.push(Op::BindTransformFeedback, &[self.handle.0]);
        for (point, output) in (0..).zip(&self.outputs) {
            let buffer = buffers.get_mut(output.buffer)?;
            encoder.push(
                Op::BindBufferRange,
                &[GL::TRANSFORM_FEEDBACK_BUFFER, point, buffer.handle().0, output.offset, output.size],
            );
            buffer.note_capture(gpu, output.ty)?;
        }
        encoder.push(Op::BeginTransformFeedback, &[self.mode]);
        Ok(())
    }

    pub fn encode_end(&self, encoder: &mut Encoder) {
        encoder.push(Op::EndTransformFeedback, &[]);
        for point in 0..self.outputs.len() as u32 {
            encoder.push(Op::BindBufferRange, &[GL::TRANSFORM_FEEDBACK_BUFFER, point, Handle::NULL.0, 0, 0]);
        }
        encoder.push(Op::BindTransformFeedback, &[Handle::NULL.0]);
    }
}

impl Feedbacks {
    /// The capture that has begun and is not paused.
    pub fn running_capture(&self) -> Option<&Capture> {
        self.feedbacks.find(self.running)?.begun.as_ref()
    }

    pub fn is_running(&self) -> bool {
        self.running != Id::NONE
    }

    /// Whether a draw that names this feedback, or none, is captured.
    pub fn would_capture(&self, named: Id) -> bool {
        self.is_running() || self.feedbacks.find(named).is_some_and(|feedback| feedback.begun.is_none())
    }

    /// Checks a draw of `vertices` against the feedback that it names, or that is running.
    /// Returns the capture if the draw has to begin and end it.
    pub fn check_draw(
        &self,
        gpu: &Gpu,
        buffers: &Buffers,
        named: Id,
        program: &Program,
        mode: u32,
        vertices: u64,
    ) -> Result<Option<Capture>> {
        let feedback = if named == Id::NONE { None } else { Some(self.get(named)?) };
        match (self.running_capture(), feedback) {
            (Some(_), Some(_)) if named != self.running => {
                refuse!(FeedbackState, "another feedback is running. Pause or end it first.")
            }
            (Some(capture), _) if capture.mode != mode => {
                refuse!(
                    FeedbackState,
                    "feedback began with mode {}, but drawMode is {mode}. Give begin() and the draw the same one.",
                    capture.mode
                )
            }
            (Some(capture), _) => capture.check_room(buffers, program, vertices).map(|()| None),
            (None, Some(feedback)) if feedback.begun.is_none() => {
                Capture::new(gpu, buffers, feedback, program, mode, vertices).map(Some)
            }
            (None, _) => Ok(None),
        }
    }

    /// Counts vertices that a draw adds to the running capture.
    pub fn advance(&mut self, vertices: u64) {
        if let Some(Feedback { begun: Some(capture), .. }) = self.feedbacks.find_mut(self.running) {
            capture.written += vertices;
        }
    }
}
