//! What a VAO holds, and the calls that change that.

use super::pointer::Pointer;
use crate::gl::{Encoder, GL, Gpu, Handle};
use crate::protocol::Op;
use crate::store::{Id, Reach, Stamp};

/// Ways in which one draw needs the VAO to differ from its array.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct PointerOverrides {
    /// Locations to detach, because feedback is about to write to their buffers.
    pub detached: u32,
    /// Vertices to skip in every per-vertex buffer. WebGL has no base vertex of its own.
    pub base_vertex: u32,
    /// Elements to skip in every instanced buffer.
    pub base_instance: u32,
}

#[derive(Default)]
pub struct VaoState {
    /// The enabled arrays.
    pub pointers: Vec<Pointer>,
    pub elements: (Id, Handle),
}

impl VaoState {
    /// A bit for each enabled array.
    fn locations(&self) -> u32 {
        self.pointers.iter().fold(0, |mask, pointer| mask | 1 << pointer.location)
    }

    fn at(&self, location: u32) -> Option<&Pointer> {
        self.pointers.iter().find(|pointer| pointer.location == location)
    }
}

#[derive(Default)]
#[repr(C)]
pub struct Vao {
    /// When we last changed it, or lost track of it.
    changed: Stamp,
    /// When it was last known to hold `state`.
    known: Stamp,
    state: VaoState,
}

impl Vao {
    pub fn empty(gpu: &Gpu) -> Self {
        Self { known: gpu.clock.now(), ..Self::default() }
    }

    pub fn changed(&self) -> Stamp {
        self.changed
    }

    /// For when others may change it.
    pub fn forget(&mut self) {
        self.known = Stamp::NEVER;
    }

    /// Outdates the plans that count on what it holds.
    pub fn note_change(&mut self, gpu: &Gpu) {
        self.changed = gpu.clock.tick();
    }

    /// Whether changing to `wanted` would disable an array that has a buffer.
    pub fn would_drop_a_buffer(&self, wanted: &VaoState) -> bool {
        self.state.locations() & !wanted.locations() != 0
    }

    /// Encodes what brings it, once it is bound, to the `wanted` state.
    ///
    /// A disabled array still counts as a binding of its buffer, which stops feedback from writing to that.
    /// Chromium goes on counting it after a pointer to null, so it is pointed at the `spare` buffer instead.
    pub fn change_to(&mut self, gpu: &Gpu, encoder: &mut Encoder, wanted: &VaoState, spare: Handle) {
        let known = gpu.clock.is_fresh(self.known, Reach::Gl);
        let divisor = |pointer: Option<&Pointer>| pointer.map_or(0, |pointer| pointer.divisor);
        let in_use = self.state.locations() | wanted.locations();
        let end = if known { u32::BITS - in_use.leading_zeros() } else { gpu.caps.locations };
        for location in 0..end {
            let (old, new) = (self.state.at(location), wanted.at(location));
            if known && old == new {
                continue;
            }
            if !known || old.is_some() != new.is_some() {
                let op = if new.is_some() { Op::EnableVertexAttribArray } else { Op::DisableVertexAttribArray };
                encoder.push(op, &[location]);
            }
            match new {
                Some(pointer) => pointer.encode(encoder),
                None if gpu.caps.webgl2 && old.is_some() => {
                    Pointer { handle: spare, ..Pointer::empty(location) }.encode(encoder)
                }
                None => {}
            }
            if gpu.caps.instancing && (!known || divisor(old) != divisor(new)) {
                encoder.push(Op::VertexAttribDivisor, &[location, divisor(new)]);
            }
        }
        if !known || self.state.elements != wanted.elements {
            let (_, handle) = wanted.elements;
            encoder.push(Op::BindBuffer, &[GL::ELEMENT_ARRAY_BUFFER, handle.0]);
        }
        self.state.pointers.clone_from(&wanted.pointers);
        self.state.elements = wanted.elements;
        self.known = gpu.clock.now();
    }
}
