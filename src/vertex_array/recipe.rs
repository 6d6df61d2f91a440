//! An array's part in a compiled draw.

use super::{PointerOverrides, VertexArrays};
use crate::buffer::Buffers;
use crate::gl::{Generic, Gpu, Handle};
use crate::store::{Change, Id, Stamp};

/// An array that needs only binding, and its constants set.
pub struct Ready<'a> {
    pub vao: Handle,
    pub constants: &'a [(u32, Generic)],
    /// The most vertices that it can feed as it is.
    pub vertices: u32,
}

impl VertexArrays {
    /// `None` if a draw with the array's last plan would have more to do.
    pub fn ready(&self, gpu: &Gpu, buffers: &Buffers, id: Id) -> Option<Ready<'_>> {
        let array = self.arrays.find(id).filter(|array| array.handle != Handle::NULL && self.bound == Id::NONE)?;
        let plan = &array.plan;
        let is_pointed = array.vao.holds(gpu, &array.wanted_state(buffers, PointerOverrides::default()));
        let may_be_held =
            plan.pointers.iter().any(|pointer| buffers.find(pointer.buffer).is_some_and(|buffer| buffer.may_be_held()));
        let repeated = plan.zero.map_or(u32::MAX, |value| array.zero[value.base as usize].holds(gpu, value));
        let vertices = plan.vertices.unwrap_or(i32::MAX as u32).min(repeated);
        (is_pointed && !may_be_held).then_some(Ready { vao: array.handle, constants: &plan.constants, vertices })
    }

    /// Whether an array, and all that it reads, is as it was.
    pub fn is_unchanged_since(&self, gpu: &Gpu, buffers: &Buffers, id: Id, made: Stamp) -> bool {
        let Some(array) = self.arrays.find(id) else { return false };
        let mut is_unchanged = self.bound == Id::NONE && made.is_after(array.vao.changed());
        array.settings.for_each_buffer(&mut |buffer| is_unchanged &= buffers.is_unchanged_since(buffer, made));
        is_unchanged && gpu.clock.is_fresh(made, Change::Plans)
    }
}
