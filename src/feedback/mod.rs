//! Transform feedback.
//!
//! Output buffers are attached only while capturing, so at any other time they can be drawn from, written and read.

mod capture;
mod steps;
#[cfg(test)]
mod tests;

pub use capture::Capture;

use crate::buffer::{BufferRange, Buffers};
use crate::error::{Error, Result};
use crate::gl::{Disposal, Encoder, Gpu, Handle, Kind};
use crate::program::{Key, Program, Programs};
use crate::store::{Id, Slab};

#[derive(Default)]
pub struct Feedback {
    handle: Handle,
    program: Id,
    outputs: Vec<(Key, BufferRange)>,
    /// Set from an explicit `begin` until `end`.
    begun: Option<Capture>,
}

/// Changes that are made together or not at all.
#[derive(Default)]
pub struct FeedbackUpdate {
    pub clear_outputs: bool,
    pub program: Id,
    pub outputs: Vec<(Key, Option<BufferRange>)>,
}

/// The binding point that a key stands for. Interleaved varyings all share the first.
fn binding(program: Option<&Program>, key: &Key) -> Option<u32> {
    match key {
        Key::Location(index) => Some(*index),
        Key::Name(name) => {
            let reflection = program?.reflection();
            let index = reflection.varyings.iter().position(|varying| *varying.name == **name)?;
            Some(if reflection.interleaved { 0 } else { index as u32 })
        }
    }
}

fn blame(name: &str, error: Error) -> Error {
    error.about(format_args!("varying \"{name}\""))
}

impl Feedback {
    pub fn handle(&self) -> Handle {
        self.handle
    }

    /// Each key that is set, with its binding point if the program has one for it.
    pub fn keys(&self, programs: &Programs) -> impl Iterator<Item = (&Key, Option<u32>)> {
        let program = programs.find(self.program);
        self.outputs.iter().map(move |(key, _)| (key, binding(program, key)))
    }

    pub fn update(&mut self, gpu: &Gpu, buffers: &Buffers, programs: &Programs, update: &FeedbackUpdate) -> Result<()> {
        if self.begun.is_some() {
            refuse!(FeedbackState, "feedback cannot change between begin() and end(). Call end() first.");
        }
        let program = programs.find(update.program);
        let points = gpu.caps.feedback_bindings;
        let mut outputs = if update.clear_outputs { Vec::new() } else { self.outputs.clone() };
        for (key, range) in &update.outputs {
            let point = binding(program, key);
            if let Some(point) = point.filter(|&point| point >= points) {
                refuse!(
                    InvalidLocation,
                    "feedback has {points} binding points, so none is numbered {point}. Use a varying's name, or a lower number."
                );
            }
            outputs.retain(|(other, _)| other != key && (point.is_none() || binding(program, other) != point));
            let Some(range) = range else { continue };
            if let Err(error) = buffers.get(range.buffer).and_then(|buffer| buffer.range_size(range, 4)) {
                return Err(if let Key::Name(name) = key { blame(name, error) } else { error });
            }
            outputs.push((key.clone(), *range));
        }
        self.program = update.program;
        self.outputs = outputs;
        Ok(())
    }
}

/// A context's feedback objects.
pub struct Feedbacks {
    feedbacks: Slab<Feedback>,
    /// The one that is between `begin` and `end`, and not paused.
    running: Id,
}

impl Default for Feedbacks {
    fn default() -> Self {
        Self { feedbacks: Slab::new("transform feedback"), running: Id::NONE }
    }
}

impl Feedbacks {
    pub fn get(&self, id: Id) -> Result<&Feedback> {
        self.feedbacks.get(id)
    }

    pub fn get_mut(&mut self, id: Id) -> Result<&mut Feedback> {
        self.feedbacks.get_mut(id)
    }

    pub fn create(&mut self, gpu: &Gpu, buffers: &Buffers, programs: &Programs, update: &FeedbackUpdate) -> Result<Id> {
        gpu.caps.require_webgl2("transform feedback")?;
        self.feedbacks.reserve()?;
        let mut feedback = Feedback::default();
        feedback.update(gpu, buffers, programs, update)?;
        feedback.handle = gpu.gl.create(Kind::Feedback, Handle::NULL)?;
        Ok(self.feedbacks.insert_reserved(feedback))
    }

    pub fn delete(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        programs: &mut Programs,
        encoder: &mut Encoder,
        id: Id,
        disposal: Disposal,
    ) -> Result<()> {
        let Some(feedback) = self.feedbacks.find(id) else { return Ok(()) };
        let handle = feedback.handle;
        if feedback.begun.is_some() {
            self.end(gpu, buffers, programs, encoder, id)?;
        }
        self.feedbacks.discard(id);
        gpu.dispose(Kind::Feedback, handle, disposal)
    }

    /// Every capture ended with the loss.
    pub fn restore(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        programs: &mut Programs,
        encoder: &mut Encoder,
    ) -> Result<()> {
        self.running = Id::NONE;
        programs.set_capturing(encoder, Id::NONE);
        for (_, feedback) in self.feedbacks.iter_mut() {
            if let Some(capture) = feedback.begun.take() {
                capture.release(buffers, programs);
            }
            feedback.handle = gpu.gl.create(Kind::Feedback, feedback.handle)?;
        }
        Ok(())
    }
}
