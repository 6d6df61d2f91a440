//! The GL buffer behind each of a scene's buffers. It is made when it is first allocated.

use crate::bytes::Bytes;
use crate::device::Device;
use crate::error::Result;
use crate::gl::GL;
use crate::pool::scene::storage::{BufferName, Sink};
use crate::store::Id;

pub struct PoolBuffers {
    /// The pool's.
    pub label: String,
    pub made: Vec<(BufferName, Id)>,
}

impl PoolBuffers {
    /// `Id::NONE` if it has not been needed yet.
    pub fn id(&self, name: BufferName) -> Id {
        self.made.iter().find(|(own, _)| *own == name).map_or(Id::NONE, |&(_, id)| id)
    }
}

pub struct DeviceSink<'a, 'b> {
    pub device: &'a mut Device<'b>,
    pub buffers: &'a mut PoolBuffers,
}

impl Sink for DeviceSink<'_, '_> {
    fn allocate(&mut self, buffer: BufferName, len: u32) -> Result<()> {
        if self.buffers.id(buffer) != Id::NONE {
            return self.device.reallocate(self.buffers.id(buffer), len);
        }
        // Arrays point at these two even while they are empty.
        if len == 0 && !matches!(buffer, BufferName::Vertices | BufferName::Constants) {
            return Ok(());
        }
        let is_index = matches!(buffer, BufferName::Indices | BufferName::ViewIndices(_));
        let label =
            format!("{}{}", self.buffers.label, if buffer == BufferName::Constants { " constants" } else { "" });
        let id = self.device.create_buffer(
            label,
            if is_index { GL::ELEMENT_ARRAY_BUFFER } else { GL::ARRAY_BUFFER },
            len,
        )?;
        self.buffers.made.push((buffer, id));
        Ok(())
    }

    fn extend(&mut self, buffer: BufferName, len: u32) -> Result<bool> {
        let id = self.buffers.id(buffer);
        if !self.device.caps().webgl2 || self.device.byte_length(id) == 0 {
            return Ok(false);
        }
        self.device.resize(id, len).map(|()| true)
    }

    fn write(&mut self, buffer: BufferName, offset: u32, bytes: &Bytes) -> Result<()> {
        self.device.write(self.buffers.id(buffer), offset, bytes)
    }
}
