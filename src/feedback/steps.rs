//! `begin`, `pause`, `resume` and `end`, which capture several draws in a row. On a lost context they do nothing.

use super::capture::clear_targets;
use super::{Capture, Feedbacks};
use crate::buffer::Buffers;
use crate::error::Result;
use crate::gl::{Encoder, GL, Gpu, Handle};
use crate::program::Programs;
use crate::protocol::Op;
use crate::store::Id;

impl Feedbacks {
    fn check_none_running(&self) -> Result<()> {
        if self.is_running() {
            refuse!(FeedbackState, "feedback is running already. Pause or end it first.");
        }
        Ok(())
    }

    fn begun(&self, gpu: &Gpu, id: Id) -> Result<Option<&Capture>> {
        match &self.get(id)?.begun {
            None if !gpu.gl.is_lost() => refuse!(FeedbackState, "feedback has not begun. Call begin() first."),
            begun => Ok(begun.as_ref()),
        }
    }

    /// Plays what was encoded, after which `feedback` is capturing `program`, or both are `Id::NONE`.
    fn switch(
        &mut self,
        gpu: &Gpu,
        programs: &mut Programs,
        encoder: &mut Encoder,
        feedback: Id,
        program: Id,
    ) -> Result<()> {
        encoder.submit(gpu)?;
        self.running = feedback;
        programs.set_capturing(encoder, program);
        Ok(())
    }

    pub fn begin(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        programs: &mut Programs,
        encoder: &mut Encoder,
        id: Id,
        mode: u32,
    ) -> Result<()> {
        let feedback = self.get(id)?;
        if gpu.gl.is_lost() {
            return Ok(());
        }
        self.check_none_running()?;
        if feedback.begun.is_some() {
            refuse!(FeedbackState, "feedback is paused. Call resume() or end().");
        }
        let program_id = if feedback.program == Id::NONE { programs.current(gpu)? } else { feedback.program };
        if program_id == Id::NONE && gpu.gl.has_died()? {
            return Ok(());
        }
        if program_id == Id::NONE {
            refuse!(FeedbackState, "feedback needs a program. Make it with {{program}}, or call program.use() first.");
        }
        let program = programs.usable(program_id)?;
        let capture = Capture::new(gpu, buffers, feedback, program, mode, 0)?;
        encoder.begin();
        encoder.use_program(program.handle());
        capture.encode_unbinding(gpu, buffers, encoder)?;
        capture.encode_start(gpu, buffers, encoder)?;
        self.switch(gpu, programs, encoder, id, program_id)?;
        capture.hold(gpu, buffers, programs);
        self.get_mut(id)?.begun = Some(capture);
        Ok(())
    }

    pub fn pause(&mut self, gpu: &Gpu, programs: &mut Programs, encoder: &mut Encoder, id: Id) -> Result<()> {
        if self.begun(gpu, id)?.is_none() || self.running != id {
            return Ok(());
        }
        encoder.begin();
        encoder.push(Op::PauseTransformFeedback, &[]);
        // Unbound, it lets go of its buffers, so that other draws may read them.
        encoder.push(Op::BindTransformFeedback, &[Handle::NULL.0]);
        encoder.push(Op::BindBuffer, &[GL::TRANSFORM_FEEDBACK_BUFFER, Handle::NULL.0]);
        self.switch(gpu, programs, encoder, Id::NONE, Id::NONE)
    }

    pub fn resume(
        &mut self,
        gpu: &Gpu,
        buffers: &Buffers,
        programs: &mut Programs,
        encoder: &mut Encoder,
        id: Id,
    ) -> Result<()> {
        let Some(capture) = self.begun(gpu, id)?.filter(|_| self.running != id) else { return Ok(()) };
        self.check_none_running()?;
        encoder.begin();
        encoder.use_program(programs.get(capture.program)?.handle());
        capture.encode_unbinding(gpu, buffers, encoder)?;
        clear_targets(encoder);
        encoder.push(Op::BindTransformFeedback, &[capture.handle.0]);
        encoder.push(Op::ResumeTransformFeedback, &[]);
        self.switch(gpu, programs, encoder, id, capture.program)
    }

    pub fn end(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        programs: &mut Programs,
        encoder: &mut Encoder,
        id: Id,
    ) -> Result<()> {
        let Some(capture) = self.begun(gpu, id)? else { return Ok(()) };
        encoder.begin();
        let is_paused = self.running != id;
        if is_paused {
            self.check_none_running()?;
            encoder.push(Op::BindTransformFeedback, &[capture.handle.0]);
        }
        capture.encode_end(encoder);
        self.switch(gpu, programs, encoder, Id::NONE, Id::NONE)?;
        if let Some(capture) = self.get_mut(id)?.begun.take() {
            capture.release(buffers, programs);
        }
        Ok(())
    }
}
