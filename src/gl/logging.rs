//! A `Gl` for native tests. It logs each call by name, and links any source to the reflection that it was given.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Capabilities, Gl, Handle, Kind, Link, ProgramSource, Reflection, Transfer};
use crate::error::Result;
use crate::protocol::{FixedSlot, Op, StateSetter};

#[derive(Default)]
pub struct Log {
    pub commands: RefCell<Vec<(Op, Vec<u32>)>>,
    pub uploads: RefCell<Vec<Vec<u8>>>,
    /// The state that was asked for, and each setter that was called, with its first number.
    pub queries: RefCell<Vec<u32>>,
    pub states: RefCell<Vec<(StateSetter, f64)>>,
    pub reflection: RefCell<Reflection>,
    pub live_objects: Cell<i32>,
    pub lost: Cell<bool>,
    /// Makes the next link fail with this log.
    pub link_failure: Cell<Option<String>>,
    /// The next command with this op throws.
    pub throw_on: Cell<Option<Op>>,
    slots: Cell<u32>,
}

impl Log {
    /// The operands of each logged command with this op.
    pub fn calls(&self, op: Op) -> Vec<Vec<u32>> {
        self.commands.borrow().iter().filter(|command| command.0 == op).map(|command| command.1.clone()).collect()
    }

    pub fn clear(&self) {
        self.commands.take();
        self.uploads.take();
    }

    fn new_slot(&self) -> Handle {
        self.slots.set(self.slots.get() + 1);
        Handle(FixedSlot::FirstFree as u32 + self.slots.get())
    }
}

pub struct LoggingGl(pub Rc<Log>, pub Capabilities);

impl Gl for LoggingGl {
    fn is_lost(&self) -> bool {
        self.0.lost.get()
    }

    fn has_died(&self) -> Result<bool> {
        Ok(self.is_lost())
    }

    fn is_same_object(&self, one: Handle, other: Handle) -> bool {
        one == other
    }

    fn capabilities(&self) -> Result<Capabilities> {
        Ok(self.1)
    }

    fn play(&self, mut words: &[u32]) -> Result<()> {
        while let Some((head, rest)) = words.split_first() {
            let op = Op::from(head & 255);
            let (operands, later) = rest.split_at((head >> 8) as usize);
            words = later;
            if self.0.throw_on.get() == Some(op) {
                self.0.throw_on.set(None);
                refuse!(Thrown, "");
            }
            self.0.commands.borrow_mut().push((op, operands.to_vec()));
        }
        Ok(())
    }

    fn create(&self, _: Kind, slot: Handle) -> Result<Handle> {
        if slot != Handle::NULL {
            return Ok(slot);
        }
        self.0.live_objects.set(self.0.live_objects.get() + 1);
        Ok(self.0.new_slot())
    }

    fn delete(&self, _: Kind, _: Handle) -> Result<()> {
        self.0.live_objects.set(self.0.live_objects.get() - 1);
        Ok(())
    }

    fn release(&self, _: Handle) {}

    fn hand_out(&self, _: Handle) {}

    fn is_handed_out(&self, _: Handle) -> bool {
        true
    }

    fn transfer(&self, _: u32, transfer: &Transfer) -> Result<()> {
        if let Transfer::Upload { data, .. } | Transfer::Write { data, .. } = transfer {
            self.0.uploads.borrow_mut().push(data.to_vec());
        }
        Ok(())
    }

    fn buffer_size(&self, _: u32, _: Handle) -> Result<Option<u32>> {
        Ok(Some(0))
    }

    fn start_link(&self, _: Handle, _: &ProgramSource, _: &str, _: &[(&str, u32)]) -> Result<()> {
        Ok(())
    }

    fn is_link_done(&self, _: Handle) -> Result<bool> {
        Ok(true)
    }

    fn finish_link(&self, _: Handle) -> Result<Link> {
        Ok(self.0.link_failure.take().map_or(Link::Linked, |log| Link::Failed { log }))
    }

    fn reflect(&self, _: Handle, _: bool) -> Result<Option<Reflection>> {
        Ok(Some(self.0.reflection.borrow().clone()))
    }

    fn shader_sources(&self, _: Handle) -> Result<ProgramSource> {
        Ok(ProgramSource::default())
    }

    fn uniform_location(&self, _: Handle, _: &str) -> Result<Handle> {
        Ok(self.0.new_slot())
    }

    fn sampler_unit(&self, _: Handle, _: Handle) -> Result<u32> {
        Ok(0)
    }

    fn block_point(&self, _: Handle, _: u32) -> Result<u32> {
        Ok(0)
    }

    fn binding(&self, _: u32, _: Option<u32>) -> Result<Option<Handle>> {
        Ok(None)
    }

    fn keep_binding(&self, _: u32) -> Result<Handle> {
        Ok(self.0.new_slot())
    }

    fn block_range(&self, _: u32) -> Result<(u32, u32)> {
        Ok((0, 0))
    }

    fn has_extension(&self, _: &str) -> Result<bool> {
        Ok(false)
    }

    fn is_signalled(&self, _: Handle) -> Result<bool> {
        Ok(true)
    }

    fn is_enabled(&self, _: u32) -> Result<bool> {
        Ok(false)
    }

    fn state(&self, name: u32, values: &mut [f64]) -> Result<()> {
        self.0.queries.borrow_mut().push(name);
        values.fill(0.0);
        Ok(())
    }

    fn time_reads(&self, read: &mut dyn FnMut() -> Result<()>) -> Result<()> {
        read()
    }

    fn set_state(&self, setter: StateSetter, values: &[f64; 4]) -> Result<()> {
        self.0.states.borrow_mut().push((setter, values[0]));
        Ok(())
    }
}
