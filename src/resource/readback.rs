//! Reading buffers back, at once or behind a fence.

use super::{BufferProps, Device, Id};
use crate::bytes::Bytes;
use crate::error::{Error, Result};
use crate::format::Type;
use crate::gl::{Handle, Kind, enums};
use crate::layout::Source;

/// The options of luma.gl's `getData`. `first` and `count` are in elements of the array that is returned.
#[derive(Default)]
pub struct ReadOptions {
    pub into: Option<Source>,
    pub offset: u32,
    pub first: u32,
    /// 0 means as many as there are.
    pub count: u32,
}

/// A copy of the bytes as they were when asked for, so that the buffer is free to change meanwhile.
pub struct PendingRead {
    staging: Id,
    /// Null once the context has been lost.
    fence: Handle,
    into: Bytes,
}

fn lost() -> Error {
    error!(ContextLost, "the context was lost, so the buffer cannot be read. Read it again once it is restored.")
}

impl Device {
    /// The part of the user's array, or of a new one, that a read will fill.
    fn destination(&self, id: Id, options: &ReadOptions) -> Result<Bytes> {
        self.caps.require_webgl2("buffer readback")?;
        self.check_not_captured(id)?;
        let buffer = self.buffers.get(id)?;
        if self.gl.is_lost() {
            return Err(lost());
        }
        buffer.check_contents()?;
        buffer.check_range(options.offset, 0)?;
        let ty = options.into.as_ref().map_or(buffer.accessor().component_type(), |into| into.ty);
        // Halves come back as their bits, as they went in: not every browser has `Float16Array`.
        let ty = if ty == Type::F16 { Type::U16 } else { ty };
        let available = (buffer.len - options.offset) / ty.bytes();
        let room = options.into.as_ref().map_or(Some(u32::MAX), |into| into.numbers().checked_sub(options.first));
        let count = if options.count == 0 { available.min(room.unwrap_or(0)) } else { options.count };
        if count > available || room.is_none_or(|room| count > room) {
            let (label, first) = (&buffer.label, options.first);
            refuse!(
                OutOfRange,
                "{count} elements at dstOffset {first} do not fit: buffer \"{label}\" has {available} to give."
            );
        }
        let array = match &options.into {
            Some(into) => into.bytes.clone(),
            None => Bytes::zeroed(ty, options.first + count)?,
        };
        Ok(array.slice(options.first * ty.bytes(), count * ty.bytes()))
    }

    pub fn get_data(&mut self, id: Id, options: &ReadOptions) -> Result<Bytes> {
        let into = self.destination(id, options)?;
        self.read(id, options.offset, &into)?;
        Ok(into)
    }

    pub fn start_read(&mut self, id: Id, options: &ReadOptions) -> Result<Id> {
        let into = self.destination(id, options)?;
        let buffer = self.buffers.get(id)?;
        // Chromium raises a GL error at the fence if an index buffer has a READ usage.
        let usage = Some(if buffer.is_index() { enums::STREAM_DRAW } else { enums::STREAM_READ });
        let (source, target) = (buffer.handle(), Some(buffer.target));
        let props = BufferProps { byte_length: Some(into.len), target, usage, ..BufferProps::default() };
        let staging = self.create_buffer("readback", props, None, Handle::NULL)?;
        let copied = self.copy_on_gpu(source, options.offset, self.buffers.get(staging)?.handle(), 0, into.len);
        match copied.and_then(|()| self.gl.create(Kind::Fence, Handle::NULL)) {
            Ok(fence) => Ok(self.reads.insert(PendingRead { staging, fence, into })),
            Err(error) => self.delete_buffer(staging, true).and(Err(error)),
        }
    }

    /// The bytes, once the GPU has got to them. Any other outcome than `None` ends the read.
    pub fn poll_read(&mut self, id: Id) -> Result<Option<Bytes>> {
        let fence = self.reads.get(id)?.fence;
        let ready = if fence == Handle::NULL || self.gl.is_lost() { Err(lost()) } else { self.gl.is_signalled(fence) };
        if matches!(ready, Ok(false)) {
            return Ok(None);
        }
        let Some(PendingRead { staging, into, .. }) = self.reads.remove(id) else { return Ok(None) };
        let read = ready.and_then(|_| self.read(staging, 0, &into));
        read.and(self.dispose(Kind::Fence, fence, true)).and(self.delete_buffer(staging, true)).map(|()| Some(into))
    }

    pub(super) fn abandon_reads(&mut self) {
        for id in self.reads.ids() {
            if let Ok(read) = self.reads.get_mut(id) {
                self.gl.release(std::mem::take(&mut read.fence));
            }
        }
    }
}
