//! Transform feedback.
//!
//! Output buffers are attached only while capturing, so at any other time they can be drawn from, written and read.

use super::{BufferRange, Device, Id, Key, Program};
use crate::error::{Error, Result};
use crate::gl::{Glsl, Handle, Kind, Op, enums::*};

/// A checked binding point.
#[derive(Clone)]
struct Output {
    buffer: Id,
    offset: u32,
    size: u32,
    /// The bytes that each vertex adds.
    stride: u32,
}

/// Checked outputs for one program.
#[derive(Clone)]
pub struct Capture {
    handle: Handle,
    program: Id,
    mode: u32,
    outputs: Vec<Output>,
    /// The vertices that our draws have written since `begin`.
    written: u64,
    paused: bool,
}

impl Capture {
    pub fn writes_to(&self, buffer: Id) -> bool {
        self.outputs.iter().any(|output| output.buffer == buffer)
    }
}

#[derive(Default)]
pub struct Feedback {
    pub handle: Handle,
    program: Id,
    settings: Vec<(Key, BufferRange)>,
    /// Set from an explicit `begin` until `end`.
    running: Option<Capture>,
}

/// Changes that are made together or not at all.
#[derive(Default)]
pub struct FeedbackUpdate {
    pub clear_settings: bool,
    pub program: Id,
    pub settings: Vec<(Key, Option<BufferRange>)>,
}

/// The binding point that a key stands for. Interleaved varyings all share the first.
fn binding(program: Option<&Program>, key: &Key) -> Option<u32> {
    match key {
        Key::Location(index) => Some(*index),
        Key::Name(name) => {
            let reflection = &program?.reflection;
            let index = reflection.varyings.iter().position(|varying| varying.name == *name)?;
            Some(if reflection.interleaved { 0 } else { index as u32 })
        }
    }
}

fn blame(name: &str, error: Error) -> Error {
    error.about(format_args!("varying \"{name}\""))
}

impl Device {
    pub fn create_feedback(&mut self, update: FeedbackUpdate) -> Result<Id> {
        self.caps.require_webgl2("transform feedback")?;
        let id = self.feedbacks.insert(Feedback::default());
        let made = self.update_feedback(id, update).and_then(|()| self.restore_feedback(id));
        made.inspect_err(|_| _ = self.feedbacks.remove(id)).map(|()| id)
    }

    pub(super) fn restore_feedback(&mut self, id: Id) -> Result<()> {
        let feedback = self.feedbacks.get_mut(id)?;
        (feedback.handle, feedback.running) = (self.gl.create(Kind::Feedback, feedback.handle)?, None);
        Ok(())
    }

    pub fn delete_feedback(&mut self, id: Id, delete: bool) -> Result<()> {
        if self.feedbacks.find(id).is_some_and(|feedback| feedback.running.is_some()) {
            self.end_feedback(id)?;
        }
        let Some(feedback) = self.feedbacks.remove(id) else { return Ok(()) };
        self.touch();
        self.dispose(Kind::Feedback, feedback.handle, delete)
    }

    pub fn update_feedback(&mut self, id: Id, update: FeedbackUpdate) -> Result<()> {
        let feedback = self.feedbacks.get(id)?;
        if feedback.running.is_some() {
            refuse!(FeedbackState, "feedback cannot change between begin() and end().");
        }
        let program = self.programs.find(update.program);
        let mut settings = if update.clear_settings { Vec::new() } else { feedback.settings.clone() };
        for (key, range) in update.settings {
            let index = binding(program, &key);
            if let Some(index) = index.filter(|&index| index >= self.caps.feedback_bindings) {
                refuse!(
                    InvalidLocation,
                    "feedback has {} binding points, so none numbered {index}.",
                    self.caps.feedback_bindings
                );
            }
            settings.retain(|(other, _)| *other != key && (index.is_none() || binding(program, other) != index));
            if let Some(range) = range {
                self.range_size(range, 4)
                    .map_err(|error| if let Key::Name(name) = &key { blame(name, error) } else { error })?;
                settings.push((key, range));
            }
        }
        let feedback = self.feedbacks.get_mut(id)?;
        (feedback.program, feedback.settings) = (update.program, settings);
        self.touch();
        Ok(())
    }

    /// Each key that is set, with its binding point if the program has one for it.
    pub fn feedback_keys(&self, id: Id) -> Result<Vec<(&Key, Option<u32>)>> {
        let feedback = self.feedbacks.get(id)?;
        Ok(feedback.settings.iter().map(|(key, _)| (key, binding(self.programs.find(feedback.program), key))).collect())
    }

    fn check_outputs(&self, id: Id, program_id: Id, mode: u32) -> Result<Capture> {
        let (feedback, program) = (self.feedbacks.get(id)?, self.programs.get(program_id)?);
        let varyings = &program.reflection.varyings;
        if varyings.is_empty() {
            refuse!(IncompatibleProgram, "program \"{}\" captures nothing. Make it with varyings.", program.label);
        }
        if primitive_size(mode).is_none() {
            refuse!(FeedbackState, "feedback captures POINTS, LINES or TRIANGLES, not mode {mode}.");
        }
        let mut capture = Capture {
            handle: feedback.handle,
            program: program_id,
            mode,
            outputs: Vec::new(),
            written: 0,
            paused: false,
        };
        for (index, varying) in (0..).zip(varyings) {
            let stride = 4 * varying.size * Glsl::from_gl(varying.ty).components();
            if let Some(shared) = capture.outputs.first_mut().filter(|_| program.reflection.interleaved) {
                shared.stride += stride;
                continue;
            }
            let setting = feedback.settings.iter().rfind(|(key, _)| binding(Some(program), key) == Some(index));
            let output = match setting {
                None => Err(error!(MissingBuffer, "it has no buffer to go to. Set one with setBuffers().")),
                Some((_, range)) if capture.writes_to(range.buffer) => Err(error!(
                    FeedbackConflict,
                    "another varying goes to the same buffer. Use two, or INTERLEAVED_ATTRIBS."
                )),
                Some(&(_, range)) => self.range_size(range, 4).map(|size| Output {
                    buffer: range.buffer,
                    offset: range.offset,
                    size,
                    stride,
                }),
            };
            capture.outputs.push(output.map_err(|error| blame(&varying.name, error))?);
        }
        Ok(capture)
    }

    fn check_room(&self, capture: &Capture, vertices: u64) -> Result<()> {
        for (output, varying) in capture.outputs.iter().zip(&self.programs.get(capture.program)?.reflection.varyings) {
            let (vertices, size) = (capture.written.saturating_add(vertices).max(1), output.size);
            let needed = vertices.saturating_mul(output.stride.into());
            if needed > size.into() {
                let (label, fits) = (&self.buffers.get(output.buffer)?.label, size / output.stride);
                let error = error!(
                    FeedbackOverflow,
                    "capturing {vertices} vertices needs {needed} bytes, but buffer \"{label}\" gives it {size}, enough for {fits}."
                );
                return Err(blame(&varying.name, error));
            }
        }
        Ok(())
    }

    /// The capture that is running and not paused.
    #[inline]
    pub fn running_capture(&self) -> Option<&Capture> {
        self.feedbacks.find(self.capturing)?.running.as_ref()
    }

    #[inline]
    pub(super) fn capturing_program(&self) -> Option<Id> {
        self.running_capture().map(|capture| capture.program)
    }

    /// Whether a draw that names this feedback, or none, is captured.
    pub fn would_capture(&self, named: Id) -> bool {
        self.capturing != Id::NONE || self.feedbacks.find(named).is_some_and(|feedback| feedback.running.is_none())
    }

    /// Checks a draw of `vertices` against the feedback that it names, or that is running.
    /// Returns the capture if the draw has to begin and end it.
    pub fn check_capture(&self, named: Id, program: Id, mode: u32, vertices: u64) -> Result<Option<Capture>> {
        let begun = named != Id::NONE && self.feedbacks.get(named)?.running.is_some();
        match self.running_capture() {
            Some(_) if named != Id::NONE && named != self.capturing => {
                refuse!(FeedbackState, "another feedback is running. Pause or end it first.")
            }
            Some(capture) if capture.mode != mode => {
                refuse!(FeedbackState, "feedback began with mode {}, but drawMode is {mode}.", capture.mode)
            }
            Some(capture) => self.check_room(capture, vertices).map(|()| None),
            None if begun || named == Id::NONE => Ok(None),
            None => {
                let capture = self.check_outputs(named, program, mode)?;
                self.check_room(&capture, vertices).map(|()| Some(capture))
            }
        }
    }

    /// Counts vertices that a draw adds to the running capture.
    pub fn advance_capture(&mut self, vertices: u64) {
        if let Ok(Feedback { running: Some(capture), .. }) = self.feedbacks.get_mut(self.capturing) {
            capture.written += vertices;
        }
    }

    /// Refuses a buffer that feedback holds. Chromium will not read one even while that is paused.
    pub(super) fn check_not_captured(&self, buffer: Id) -> Result<()> {
        for id in self.feedbacks.ids() {
            if self.feedbacks.get(id)?.running.as_ref().is_some_and(|capture| capture.writes_to(buffer)) {
                refuse!(
                    FeedbackState,
                    "feedback is writing to buffer \"{}\". Call end() first.",
                    self.buffers.get(buffer)?.label
                );
            }
        }
        Ok(())
    }

    /// Takes buffers off the binding points where they could stop a capture, whoever put them there.
    fn record_unbinding(&mut self) {
        self.encoder.bind_array_buffer(Handle::NULL);
        for target in [COPY_READ_BUFFER, COPY_WRITE_BUFFER] {
            self.encoder.commands.push(Op::BindBuffer, &[target, 0]);
        }
    }

    pub fn record_capture_start(&mut self, capture: &Capture) -> Result<()> {
        self.record_unbinding();
        self.encoder.commands.push(Op::BindTransformFeedback, &[capture.handle.0]);
        for (index, output) in (0..).zip(&capture.outputs) {
            let handle = self.buffers.get(output.buffer)?.handle();
            self.encoder
                .commands
                .push(Op::BindBufferRange, &[TRANSFORM_FEEDBACK_BUFFER, index, handle.0, output.offset, output.size]);
            self.note_write(output.buffer, 0, None)?;
        }
        self.encoder.commands.push(Op::BeginTransformFeedback, &[capture.mode]);
        Ok(())
    }

    pub fn record_capture_end(&mut self, capture: &Capture) {
        let commands = &mut self.encoder.commands;
        commands.push(Op::EndTransformFeedback, &[]);
        for index in 0..capture.outputs.len() as u32 {
            commands.push(Op::BindBufferRange, &[TRANSFORM_FEEDBACK_BUFFER, index, 0, 0, 0]);
        }
        commands.push(Op::BindTransformFeedback, &[0]);
    }

    fn check_none_running(&self) -> Result<()> {
        if self.capturing != Id::NONE {
            refuse!(FeedbackState, "feedback is running already. Pause or end it first.");
        }
        Ok(())
    }

    /// Plays what was recorded, and then moves a feedback to its new state.
    fn change_state(&mut self, id: Id, running: Option<Capture>) -> Result<()> {
        self.submit()?;
        self.capturing = if running.as_ref().is_some_and(|capture| !capture.paused) { id } else { Id::NONE };
        self.feedbacks.get_mut(id)?.running = running;
        self.touch();
        Ok(())
    }

    pub fn begin_feedback(&mut self, id: Id, mode: u32) -> Result<()> {
        let feedback = self.feedbacks.get(id)?;
        if self.gl.is_lost() {
            return Ok(());
        }
        self.check_none_running()?;
        if feedback.running.is_some() {
            refuse!(FeedbackState, "feedback is paused. Call resume() or end().");
        }
        let mut program = feedback.program;
        if program == Id::NONE {
            for candidate in self.programs.ids() {
                if self.gl.is_current_program(self.programs.get(candidate)?.handle)? {
                    program = candidate;
                }
            }
        }
        if program == Id::NONE {
            refuse!(FeedbackState, "feedback needs a program. Make it with {{program}}, or call program.use() first.");
        }
        self.check_program(program)?;
        let capture = self.check_outputs(id, program, mode)?;
        self.check_room(&capture, 0)?;
        self.begin();
        self.encoder.use_program(self.programs.get(program)?.handle);
        self.record_capture_start(&capture)?;
        self.change_state(id, Some(capture))
    }

    /// The capture that `pause`, `resume` or `end` acts on. `None` while the context is lost, when they do nothing.
    fn begun(&self, id: Id) -> Result<Option<Capture>> {
        match &self.feedbacks.get(id)?.running {
            None if !self.gl.is_lost() => refuse!(FeedbackState, "feedback has not begun. Call begin() first."),
            running => Ok(running.clone()),
        }
    }

    pub fn pause_feedback(&mut self, id: Id, paused: bool) -> Result<()> {
        let Some(capture) = self.begun(id)?.filter(|capture| capture.paused != paused) else { return Ok(()) };
        self.begin();
        if paused {
            // Unbound, it lets go of its buffers, so that other draws may read them.
            self.encoder.commands.push(Op::PauseTransformFeedback, &[]);
            self.encoder.commands.push(Op::BindTransformFeedback, &[0]);
            self.encoder.commands.push(Op::BindBuffer, &[TRANSFORM_FEEDBACK_BUFFER, 0]);
        } else {
            self.check_none_running()?;
            self.encoder.use_program(self.programs.get(capture.program)?.handle);
            self.record_unbinding();
            self.encoder.commands.push(Op::BindTransformFeedback, &[capture.handle.0]);
            self.encoder.commands.push(Op::ResumeTransformFeedback, &[]);
        }
        self.change_state(id, Some(Capture { paused, ..capture }))
    }

    pub fn end_feedback(&mut self, id: Id) -> Result<()> {
        let Some(capture) = self.begun(id)? else { return Ok(()) };
        self.begin();
        if capture.paused {
            self.check_none_running()?;
            self.encoder.commands.push(Op::BindTransformFeedback, &[capture.handle.0]);
        }
        self.record_capture_end(&capture);
        self.change_state(id, None)
    }
}
