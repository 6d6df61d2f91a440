//! Records the GL calls of one entry into the package, dropping those that would change nothing.
//!
//! It starts each recording knowing nothing of the context, since anyone may have used that in between.

use super::pointer::Pointer;
use super::{Device, Generic, Id};
use crate::error::Result;
use crate::gl::{Borrowed, Capabilities, Commands, Handle, MAX_LOCATIONS, Op, enums::*};

/// What a VAO holds.
#[derive(Default)]
pub struct Applied {
    /// The rest is only true if this equals `Device::trust`.
    pub trust: u32,
    pointers: Vec<Pointer>,
    elements: (Id, Handle),
}

impl Applied {
    pub fn empty(trust: u32) -> Self {
        Self { trust, ..Self::default() }
    }
}

/// Ways in which one draw needs the VAO to differ from its array.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Variation {
    /// Locations to detach, because feedback is about to write to their buffers.
    pub detached: u32,
    /// Vertices to skip in every per-vertex buffer: how 16-bit indices reach far into a pool.
    pub base_vertex: u32,
}

#[derive(Default)]
pub struct Encoder {
    pub commands: Commands,
    /// Tells this recording from all others.
    pub(super) serial: u64,
    pub(super) program: Handle,
    pub(super) array: Option<Handle>,
    array_buffer: Option<Handle>,
    /// The default VAO, which all arrays share where the context has no others.
    pub(super) shared: Applied,
    /// The locations for which `constants` is true.
    known: u32,
    constants: [Generic; MAX_LOCATIONS as usize],
    /// The target and texture of each unit that was bound.
    textures: Vec<Option<(u32, Borrowed)>>,
    /// The `BindBufferRange` operands of each uniform binding point that was bound.
    pub(super) blocks: Vec<[u32; 5]>,
}

impl Encoder {
    #[inline]
    pub fn use_program(&mut self, program: Handle) {
        if self.program != program {
            self.program = program;
            self.commands.push(Op::UseProgram, &[program.0]);
        }
    }

    #[inline]
    pub fn bind_array(&mut self, array: Handle) {
        if self.array != Some(array) {
            self.array = Some(array);
            self.commands.push(Op::BindVertexArray, &[array.0]);
        }
    }

    pub fn bind_array_buffer(&mut self, buffer: Handle) {
        if self.array_buffer != Some(buffer) {
            self.array_buffer = Some(buffer);
            self.commands.push(Op::BindBuffer, &[ARRAY_BUFFER, buffer.0]);
        }
    }

    #[inline]
    pub fn constants(&mut self, constants: &[(u32, Generic)]) {
        for (location, generic) in constants {
            let held = &mut self.constants[(location % MAX_LOCATIONS) as usize];
            if self.known >> location & 1 == 0 || held != generic {
                (self.known, *held) = (self.known | 1 << location, *generic);
                generic.emit(*location, &mut self.commands);
            }
        }
    }

    pub fn bind_texture(&mut self, unit: usize, target: u32, texture: Borrowed) {
        while self.textures.len() <= unit {
            self.textures.push(None);
        }
        if self.textures[unit].replace((target, texture)) != Some((target, texture)) {
            self.commands.push(Op::BindTexture, &[unit as u32, target, texture]);
        }
    }

    pub fn bind_block(&mut self, operands: [u32; 5]) {
        if !self.blocks.contains(&operands) {
            self.blocks.retain(|bound| bound[1] != operands[1]);
            self.blocks.push(operands);
            self.commands.push(Op::BindBufferRange, &operands);
        }
    }

    /// Leaves no buffer of ours bound outside a VAO, where it would stop feedback from writing to it.
    pub fn unbind_buffers(&mut self) {
        while let Some([target, index, ..]) = self.blocks.pop() {
            self.commands.push(Op::BindBufferRange, &[target, index, 0, 0, 0]);
        }
        if self.array_buffer.is_some() {
            self.bind_array_buffer(Handle::NULL);
        }
    }

    fn point(&mut self, pointer: &Pointer) {
        let Pointer { location, size, stride, offset, .. } = *pointer;
        self.bind_array_buffer(pointer.handle);
        if pointer.integer {
            self.commands.push(Op::VertexAttribIPointer, &[location, size, pointer.ty.gl(), stride, offset]);
        } else {
            self.commands.push(
                Op::VertexAttribPointer,
                &[location, size, pointer.ty.gl(), pointer.normalized.into(), stride, offset],
            );
        }
    }

    /// Brings the bound VAO from what it `held` to what is `wanted`.
    ///
    /// A disabled array still counts as a binding of its buffer, which stops feedback from writing to that.
    /// Chromium goes on counting it after a pointer to null, so it is pointed at the `spare` buffer instead.
    pub fn sync(&mut self, held: &Applied, wanted: &Applied, spare: Handle, caps: &Capabilities) {
        let known = held.trust == wanted.trust;
        for location in 0..caps.locations {
            let find =
                |applied: &Applied| applied.pointers.iter().find(|pointer| pointer.location == location).copied();
            let (old, new) = (find(held).filter(|_| known), find(wanted));
            if known && old == new {
                continue;
            }
            if old.is_some() != new.is_some() || !known {
                let op = if new.is_some() { Op::EnableVertexAttribArray } else { Op::DisableVertexAttribArray };
                self.commands.push(op, &[location]);
            }
            match &new {
                Some(pointer) => self.point(pointer),
                None if caps.webgl2 && find(held).is_some() => {
                    self.point(&Pointer { handle: spare, ..Pointer::empty(location) })
                }
                None => {}
            }
            let divisor = |pointer: Option<Pointer>| pointer.map_or(0, |pointer| pointer.divisor);
            if caps.instancing && (!known || divisor(old) != divisor(new)) {
                self.commands.push(Op::VertexAttribDivisor, &[location, divisor(new)]);
            }
        }
        if !known || held.elements != wanted.elements {
            self.commands.push(Op::BindBuffer, &[ELEMENT_ARRAY_BUFFER, wanted.elements.1.0]);
        }
    }
}

impl Device {
    #[inline]
    pub fn begin(&mut self) {
        // While feedback runs, GL refuses every `useProgram`, even of the current program.
        let program = self.capturing_program().and_then(|id| self.programs.find(id));
        let encoder = &mut self.encoder;
        encoder.commands.words.clear();
        encoder.textures.clear();
        encoder.blocks.clear();
        encoder.serial += 1;
        encoder.program = program.map_or(Handle::NULL, |program| program.handle);
        (encoder.array, encoder.array_buffer, encoder.known, encoder.shared.trust) = (None, None, 0, 0);
    }

    pub fn submit(&mut self) -> Result<()> {
        let played = self.gl.play(&self.encoder.commands.words);
        self.settle(played)
    }

    /// Records what makes the bound VAO match an array's last plan.
    pub(super) fn sync_array(&mut self, id: Id, variation: Variation) -> Result<()> {
        let array = self.arrays.get_mut(id)?;
        let mut wanted = Applied::empty(self.trust);
        for pointer in array.plan.pointers.iter().filter(|pointer| variation.detached >> pointer.location & 1 == 0) {
            let skipped = if pointer.divisor == 0 { variation.base_vertex * pointer.step() } else { 0 };
            wanted.pointers.push(Pointer { offset: pointer.offset + skipped, ..*pointer });
        }
        if let (Some(generic), Some(buffer)) = (array.plan.zero, self.buffers.find(array.zero.buffer)) {
            let (ty, integer) = (generic.base.storage(), generic.base != crate::gl::Base::Float);
            wanted.pointers.push(Pointer {
                buffer: array.zero.buffer,
                handle: buffer.handle(),
                ty,
                integer,
                ..Pointer::empty(0)
            });
        }
        wanted.elements = array.plan.indices.map(|indices| (indices.buffer, indices.handle)).unwrap_or_default();

        let (own, recorded) = (array.handle != Handle::NULL, self.encoder.commands.words.len());
        let held = if own { std::mem::take(&mut array.applied) } else { std::mem::take(&mut self.encoder.shared) };
        let mut spare = Handle::NULL;
        let is_dropped = |old: &Pointer| wanted.pointers.iter().all(|new| new.location != old.location);
        if self.caps.webgl2 && held.pointers.iter().any(is_dropped) {
            let buffer = self.own_buffer(id)?;
            spare = self.buffers.get(buffer)?.handle();
        }
        self.encoder.sync(&held, &wanted, spare, &self.caps);
        let array = self.arrays.get_mut(id)?;
        // While the user has it bound, their own calls may change it.
        if own && id == self.bound {
            wanted.trust = 0;
        }
        array.plan.applied = own && id != self.bound && variation == Variation::default();
        *(if own { &mut array.applied } else { &mut self.encoder.shared }) = wanted;
        // Recordings kept for replay count on the VAOs being as they were.
        if own && self.encoder.commands.words.len() > recorded {
            self.touch();
        }
        Ok(())
    }

    /// Records what leaves the shared VAO with nothing enabled.
    pub(super) fn clear_shared(&mut self) {
        let (held, empty) = (std::mem::take(&mut self.encoder.shared), Applied::empty(self.trust));
        self.encoder.sync(&held, &empty, Handle::NULL, &self.caps);
        self.encoder.shared = empty;
    }
}
