//! Programs: linking them, what they were found to contain, and their uniforms.

mod interface;
mod link;
mod precision;
mod query;
mod rehearsal;
mod route;
mod source_scan;
#[cfg(test)]
mod tests;
mod uniform;

use std::rc::Rc;

pub use interface::{AttributeAt, Input, Interface, Key};
pub use link::{ProgramInput, start_link};
pub use rehearsal::Rehearsal;
pub use route::{ModelValue, Route, input_name};
pub use uniform::{Conflicts, UniformBlocks};

use self::uniform::Uniforms;
use crate::buffer::Buffers;
use crate::error::{Error, Result};
use crate::gl::{Disposal, Encoder, GL, Gpu, Handle, Kind, ProgramSource, Reflection};
use crate::store::{Id, Slab};

#[derive(Default)]
pub struct Program {
    label: String,
    handle: Handle,
    /// False for one that the user linked.
    owns_handle: bool,
    /// The feedback objects that have begun to capture it and not ended.
    captures: u32,
    source: ProgramSource,
    /// False until there has been a live context to link it on.
    linked: bool,
    /// Why it cannot draw: it was made while the context was lost and then did not link, say.
    fault: Option<Error>,
    reflection: Reflection,
    interface: Rc<Interface>,
    /// Whether the shader can tell instances apart without an instanced attribute.
    reads_instance_id: bool,
    /// Whether its fragment shader has no output.
    is_colorless: bool,
    uniforms: Uniforms,
}

impl Program {
    pub fn label(&self) -> &str {
        &self.label
    }

    pub fn handle(&self) -> Handle {
        self.handle
    }

    pub fn is_linked(&self) -> bool {
        self.linked
    }

    pub fn reflection(&self) -> &Reflection {
        &self.reflection
    }

    /// The attributes and varyings that its vertex shader declares, for a mock, which cannot be asked.
    pub fn declared(&self) -> Reflection {
        let ProgramSource { vertex, varyings: captured, .. } = &self.source;
        let outputs = source_scan::declared(vertex, ["out", "varying"]);
        let output = |name: &String| outputs.iter().find(|output| output.name == *name).cloned();
        Reflection {
            attributes: source_scan::declared(vertex, ["in", "attribute"]),
            varyings: captured.iter().filter_map(output).collect(),
            ..Reflection::default()
        }
    }

    pub fn interface(&self) -> &Rc<Interface> {
        &self.interface
    }

    pub fn reads_instance_id(&self) -> bool {
        self.reads_instance_id
    }

    /// False only if its vertex shader is known not to have a built-in such as `gl_VertexID`.
    pub fn may_read(&self, built_in: &str) -> bool {
        self.source.vertex.is_empty() || source_scan::has_word(&self.source.vertex, built_in)
    }

    /// Whether luma.gl put its shaders together.
    pub fn is_assembled(&self) -> bool {
        self.source.is_assembled
    }

    pub fn is_colorless(&self) -> bool {
        self.is_colorless
    }

    pub fn begin_capture(&mut self) {
        self.captures += 1;
    }

    pub fn end_capture(&mut self) {
        self.captures -= 1;
    }

    #[cold]
    #[inline(never)]
    fn unusable_error(&self) -> Error {
        self.fault.clone().unwrap_or_else(|| {
            error!(
                FeedbackState,
                "another program is capturing feedback. Call pause() or end() before using \"{}\".", self.label
            )
        })
    }

    /// Whether GL can be asked about it and given its uniforms.
    fn is_live(&self, gpu: &Gpu) -> bool {
        self.linked && self.fault.is_none() && !gpu.gl.is_lost()
    }
}

/// A context's programs.
pub struct Programs {
    programs: Slab<Program>,
    /// The one whose varyings feedback is capturing. No other can be used meanwhile.
    capturing: Id,
}

impl Default for Programs {
    fn default() -> Self {
        Self { programs: Slab::new("program"), capturing: Id::NONE }
    }
}

impl Programs {
    #[inline]
    pub fn get(&self, id: Id) -> Result<&Program> {
        self.programs.get(id)
    }

    #[inline]
    pub fn get_mut(&mut self, id: Id) -> Result<&mut Program> {
        self.programs.get_mut(id)
    }

    pub fn find(&self, id: Id) -> Option<&Program> {
        self.programs.find(id)
    }

    /// A program, if it can be made the current one.
    #[inline(always)]
    pub fn usable(&self, id: Id) -> Result<&Program> {
        let program = self.get(id)?;
        if program.fault.is_some() || self.capturing != Id::NONE && self.capturing != id {
            return Err(program.unusable_error());
        }
        Ok(program)
    }

    /// The context's current program, or `Id::NONE` if that is not one of these.
    pub fn current(&self, gpu: &Gpu) -> Result<Id> {
        let current = gpu.gl.binding(GL::CURRENT_PROGRAM, None)?;
        Ok(self.programs.iter().find(|(_, program)| Some(program.handle) == current).map_or(Id::NONE, |(id, _)| id))
    }

    /// Keeps a program current while feedback captures it. `Id::NONE` ends that.
    pub fn set_capturing(&mut self, encoder: &mut Encoder, id: Id) {
        self.capturing = id;
        encoder.pin_program(self.find(id).map_or(Handle::NULL, Program::handle));
    }

    pub fn create(&mut self, gpu: &Gpu, label: &str, input: ProgramInput) -> Result<Id> {
        let id = self.programs.insert(Program { label: label.into(), ..Program::default() })?;
        if let Err(error) = self.relink(gpu, id, input) {
            self.programs.discard(id);
            return Err(error);
        }
        Ok(id)
    }

    pub fn relink(&mut self, gpu: &Gpu, id: Id, input: ProgramInput) -> Result<()> {
        let program = self.programs.get_mut(id)?;
        if program.captures > 0 {
            refuse!(FeedbackState, "the program is capturing feedback. Call end() first.");
        }
        let wrapped = if let ProgramInput::Linked(handle) = input { Some(handle) } else { None };
        program.relink(gpu, id, input)?;
        let Some(handle) = wrapped else { return Ok(()) };
        program.uniforms.is_exposed = true;
        for (_, other) in self.programs.iter_mut() {
            other.uniforms.is_exposed |= gpu.gl.is_same_object(other.handle, handle);
        }
        Ok(())
    }

    /// From now on, the user may set its uniforms with GL calls of their own. They may be about to.
    pub fn expose(&mut self, id: Id) {
        if let Some(program) = self.programs.find_mut(id) {
            program.uniforms.is_exposed = true;
            program.uniforms.forget_answers();
        }
    }

    pub fn delete(&mut self, gpu: &Gpu, id: Id, disposal: Disposal) -> Result<()> {
        let Some(program) = self.programs.find_mut(id) else { return Ok(()) };
        program.uniforms.release_locations(gpu);
        let disposed = gpu.dispose(Kind::Program, program.handle, disposal);
        self.programs.discard(id);
        disposed
    }

    pub fn restore(&mut self, gpu: &Gpu) -> Result<()> {
        self.programs.iter_mut().try_for_each(|(id, program)| program.restore(gpu, id))
    }

    /// `gl.useProgram`, with the uniforms up to date and the textures and blocks bound.
    pub fn make_current(&mut self, gpu: &Gpu, buffers: &Buffers, encoder: &mut Encoder, id: Id) -> Result<()> {
        self.usable(id)?.check_stored(gpu, buffers, &[])?;
        self.expose(id);
        encoder.begin();
        self.get_mut(id)?.encode(gpu, buffers, encoder, &[])?;
        encoder.hand_over_blocks(gpu);
        encoder.submit(gpu)
    }

    /// Gives GL the values at once if it can take them, and otherwise keeps them for the program's next draw.
    pub fn set_uniforms(
        &mut self,
        gpu: &Gpu,
        buffers: &Buffers,
        encoder: &mut Encoder,
        id: Id,
        staged: &[f64],
    ) -> Result<()> {
        let usable = self.usable(id).is_ok();
        let program = self.get_mut(id)?;
        program.check_uniforms(gpu, buffers, staged)?;
        if usable && program.can_send(gpu, buffers, staged) {
            encoder.resume();
            program.encode_uniforms(gpu, encoder, staged);
            return encoder.submit(gpu);
        }
        program.keep_for_later(staged);
        Ok(())
    }
}
