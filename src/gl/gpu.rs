//! What every owner needs to act: the context, what it can do, and its clock.

use super::commands::head;
use super::{Borrowed, Capabilities, GL, Gl, Handle, Kind};
use crate::error::Result;
use crate::protocol::Op;
use crate::store::{Clock, Reach};

/// What becomes of a GL object when its owner goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disposal {
    Delete,
    /// It is only let go, since the user may hold its handle: the owner was collected, or never took it over.
    Release,
}

pub struct Gpu {
    pub gl: Box<dyn Gl>,
    pub caps: Capabilities,
    pub clock: Clock,
    /// Textures and framebuffers borrowed before this serial number died with an earlier context.
    first_live: Borrowed,
}

impl Gpu {
    pub fn new(gl: Box<dyn Gl>) -> Result<Self> {
        Ok(Self { caps: gl.capabilities()?, gl, clock: Clock::default(), first_live: 0 })
    }

    pub fn restore(&mut self, first_live: Borrowed) -> Result<()> {
        self.clock.note(Reach::Gl);
        self.first_live = first_live;
        self.caps = self.gl.capabilities()?;
        Ok(())
    }

    /// Makes one call at once, ahead of whatever an encoder has.
    pub fn run(&self, op: Op, operands: &[u32]) -> Result<()> {
        let mut words = [head(op, operands.len()); 6];
        words[1..=operands.len()].copy_from_slice(operands);
        self.gl.play(&words[..=operands.len()])
    }

    pub fn bind_buffer(&self, target: u32, buffer: Handle) -> Result<()> {
        self.run(Op::BindBuffer, &[target, buffer.0])
    }

    /// Whether the feedback object that is bound has begun, whoever began it.
    pub fn is_capturing(&self) -> Result<bool> {
        let mut active = [0.0];
        self.gl.state(GL::TRANSFORM_FEEDBACK_ACTIVE, &mut active)?;
        Ok(active[0] == 1.0)
    }

    pub fn dispose(&self, kind: Kind, handle: Handle, disposal: Disposal) -> Result<()> {
        match disposal {
            _ if handle == Handle::NULL => {}
            Disposal::Delete => self.gl.delete(kind, handle)?,
            Disposal::Release => self.gl.release(handle),
        }
        Ok(())
    }

    pub fn check_borrowed(&self, object: Borrowed) -> Result<()> {
        if object != 0 && object < self.first_live {
            refuse!(
                DataLost,
                "its texture, sampler or framebuffer was lost with the context. Make a new one and set that."
            );
        }
        Ok(())
    }
}
