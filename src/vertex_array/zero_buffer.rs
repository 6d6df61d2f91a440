//! The buffer that repeats a constant for location 0, where the context is not trusted to read a constant there.

use super::pointer::Pointer;
use crate::buffer::{BufferProps, Buffers};
use crate::bytes::Bytes;
use crate::error::Result;
use crate::format::Type;
use crate::gl::{Base, Disposal, Generic, Gpu, Handle};
use crate::store::{Id, Reach, Stamp};

/// At 16 bytes each, 1 GiB. No one asks for this buffer, so it must not be what exhausts the GPU.
const MAX_VERTICES: u32 = 1 << 26;

pub fn check_zero_size(vertices: u32) -> Result<()> {
    if vertices > MAX_VERTICES {
        refuse!(
            LimitExceeded,
            "the constant at location 0 cannot be repeated for {vertices} vertices: the limit is {MAX_VERTICES}. \
             Set constantAttributeZero to 'native'."
        );
    }
    Ok(())
}

#[derive(Default)]
pub struct ZeroBuffer {
    buffer: Id,
    /// When it was filled with `value`, `vertices` times.
    filled: Stamp,
    value: Generic,
    vertices: u32,
}

impl ZeroBuffer {
    /// Its GL buffer, made when first needed.
    pub fn handle(&mut self, gpu: &Gpu, buffers: &mut Buffers) -> Result<Handle> {
        if self.buffer == Id::NONE {
            self.buffer = buffers.create(gpu, "constant".into(), BufferProps::internal(), None, Handle::NULL)?;
        }
        Ok(buffers.get(self.buffer)?.handle())
    }

    pub fn vertices(&self) -> u32 {
        self.vertices
    }

    /// The vertices that it holds `value` for.
    pub fn holds(&self, gpu: &Gpu, value: Generic) -> u32 {
        if self.value == value && gpu.clock.is_fresh(self.filled, Reach::Gl) { self.vertices } else { 0 }
    }

    /// Makes it hold `value` for `vertices` or more, and tells whether that took any work.
    pub fn fill(&mut self, gpu: &Gpu, buffers: &mut Buffers, value: Generic, vertices: u32) -> Result<bool> {
        if self.holds(gpu, value) >= vertices.max(1) {
            return Ok(false);
        }
        check_zero_size(vertices)?;
        // Growing by half again keeps a slowly rising count from rewriting it on every draw.
        let roomy = if vertices > self.vertices { self.vertices + self.vertices / 2 } else { self.vertices };
        let vertices = roomy.min(MAX_VERTICES).max(vertices).max(1);
        let bytes = Bytes::zeroed(Type::U8, vertices * 16)?;
        bytes.write(0, bytemuck::cast_slice(&value.words));
        bytes.repeat(16);
        self.handle(gpu, buffers)?;
        self.filled = Stamp::NEVER;
        buffers.get_mut(self.buffer)?.replace(gpu, &bytes)?;
        self.filled = gpu.clock.now();
        self.value = value;
        self.vertices = vertices;
        Ok(true)
    }

    /// What reads it as this base type. `None` until it has been made.
    pub fn pointer(&self, buffers: &Buffers, base: Base) -> Option<Pointer> {
        let handle = buffers.find(self.buffer)?.handle();
        Some(Pointer {
            buffer: self.buffer,
            handle,
            ty: base.storage(),
            integer: base != Base::Float,
            ..Pointer::empty(0)
        })
    }

    pub fn delete(&self, gpu: &Gpu, buffers: &mut Buffers, disposal: Disposal) -> Result<()> {
        buffers.delete(gpu, self.buffer, disposal)
    }
}
