//! Everything that belongs to one context, and its recovery from a loss or a throw.

use super::encoder::Encoder;
use super::feedback::Feedback;
use super::readback::PendingRead;
use super::vertex_array::VertexArray;
use super::{Buffer, Constant, Id, Program, Slab};
use crate::error::Result;
use crate::gl::{Borrowed, Capabilities, Commands, Gl, Handle, Op, enums};

/// How a constant reaches location 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstantZero {
    Auto,
    Buffer,
    Native,
}

pub struct Device {
    pub gl: Box<dyn Gl>,
    pub caps: Capabilities,
    pub buffers: Slab<Buffer>,
    pub programs: Slab<Program>,
    pub(super) arrays: Slab<VertexArray>,
    pub feedbacks: Slab<Feedback>,
    pub(super) reads: Slab<PendingRead>,
    pub encoder: Encoder,

    pub(super) constant_zero: ConstantZero,
    pub(super) strict: bool,
    /// Whether there has been a warning of a vertex count, and of an instance count, that was not whole.
    pub warned_of_count: [bool; 2],
    /// What unset inputs read, by location, where it is not (0, 0, 0, 1).
    pub(super) defaults: Vec<(u32, Constant)>,

    /// Counts every change that could alter a draw's validity or its commands, so caches need one comparison.
    pub epoch: u64,
    /// Counts changes of uniform values, which are too frequent to belong in `epoch`.
    pub uniform_epoch: u64,
    /// The epoch of the last change that outdates every plan.
    pub(super) replanned_at: u64,
    /// Goes up when GL's objects may no longer hold what we gave them: after a loss, or a throw mid-stream.
    pub trust: u32,
    /// Textures and framebuffers borrowed before this serial number died with an earlier context.
    first_live: Borrowed,

    /// The array that the user has bound.
    pub(super) bound: Id,
    pub(super) default_array: Id,
    /// The feedback that is between `begin` and `end`, and not paused.
    pub(super) capturing: Id,
    immediate: Commands,
}

impl Device {
    pub fn new(gl: Box<dyn Gl>) -> Result<Self> {
        Ok(Self {
            caps: gl.capabilities()?,
            gl,
            buffers: Slab::new("buffer"),
            programs: Slab::new("program"),
            arrays: Slab::new("vertex array"),
            feedbacks: Slab::new("transform feedback"),
            reads: Slab::new("read"),
            encoder: Encoder::default(),
            constant_zero: ConstantZero::Auto,
            strict: false,
            warned_of_count: [false; 2],
            defaults: Vec::new(),
            epoch: 1,
            uniform_epoch: 1,
            replanned_at: 0,
            trust: 1,
            first_live: 0,
            bound: Id::NONE,
            default_array: Id::NONE,
            capturing: Id::NONE,
            immediate: Commands::default(),
        })
    }

    pub fn configure(&mut self, constant_zero: Option<ConstantZero>, strict: Option<bool>) {
        self.constant_zero = constant_zero.unwrap_or(self.constant_zero);
        self.strict = strict.unwrap_or(self.strict);
        self.replan_all();
    }

    pub fn is_strict(&self) -> bool {
        self.strict
    }

    pub fn buffers_constant_zero(&self) -> bool {
        self.constant_zero == ConstantZero::Buffer || self.constant_zero == ConstantZero::Auto && !self.caps.webgl2
    }

    pub fn touch(&mut self) -> u64 {
        self.epoch += 1;
        self.epoch
    }

    pub(super) fn replan_all(&mut self) {
        self.replanned_at = self.touch();
    }

    /// Plays a few commands at once, ahead of whatever the encoder is recording.
    #[inline(never)]
    pub fn run(&mut self, commands: &[(Op, &[u32])]) -> Result<()> {
        self.immediate.words.clear();
        commands.iter().for_each(|(op, operands)| self.immediate.push(*op, operands));
        self.gl.play(&self.immediate.words)
    }

    /// Passes on the result of playing a recording, and cleans up if the context threw partway through it.
    pub fn settle(&mut self, played: Result<()>) -> Result<()> {
        if played.is_err() {
            self.distrust();
            // The first exception is the one to report, so these may fail quietly.
            if self.caps.webgl2 && self.capturing == Id::NONE {
                let mut active = Vec::new();
                if self.gl.state(enums::TRANSFORM_FEEDBACK_ACTIVE, &mut active).is_ok() && active == [1.0] {
                    _ = self.run(&[(Op::EndTransformFeedback, &[])]);
                }
                _ = self.run(&[(Op::BindTransformFeedback, &[0])]);
            }
            if self.caps.vertex_arrays {
                _ = self.run(&[(Op::BindVertexArray, &[0])]);
            }
        }
        played
    }

    fn distrust(&mut self) {
        self.trust += 1;
        self.replan_all();
    }

    pub fn check_borrowed(&self, object: Borrowed) -> Result<()> {
        if object != 0 && object < self.first_live {
            refuse!(DataLost, "its texture or framebuffer was lost with the context. Make a new one and set that.");
        }
        Ok(())
    }

    /// Rebuilds every object on a restored context.
    pub fn restore(&mut self, first_live: Borrowed) -> Result<()> {
        self.distrust();
        (self.first_live, self.bound, self.capturing) = (first_live, Id::NONE, Id::NONE);
        self.caps = self.gl.capabilities()?;
        self.abandon_reads();
        self.restore_each(self.buffers.ids(), Self::restore_buffer)?;
        self.restore_each(self.programs.ids(), Self::restore_program)?;
        self.restore_each(self.feedbacks.ids(), Self::restore_feedback)?;
        self.restore_each(self.arrays.ids(), Self::restore_array)
    }

    #[inline(never)]
    fn restore_each(&mut self, ids: Vec<Id>, restore: fn(&mut Self, Id) -> Result<()>) -> Result<()> {
        ids.iter().try_for_each(|&id| restore(self, id))
    }

    /// Gives up a GL object. One whose owner was merely collected is not deleted: the user may hold its handle.
    pub(super) fn dispose(&self, kind: crate::gl::Kind, handle: Handle, delete: bool) -> Result<()> {
        match handle {
            Handle::NULL => Ok(()),
            _ if delete => self.gl.delete(kind, handle),
            _ => {
                self.gl.release(handle);
                Ok(())
            }
        }
    }
}
