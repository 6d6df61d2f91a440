//! Reading buffers back, at once or behind a fence.

use super::{Buffer, BufferProps, Buffers};
use crate::bytes::Bytes;
use crate::data::Source;
use crate::error::{Error, Result};
use crate::format::Type;
use crate::gl::{Disposal, GL, Gpu, Handle, Kind};
use crate::store::Id;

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

impl Buffer {
    /// Floats that it was only made with, or taken to hold, give way to the integers that feedback has written over them.
    fn type_to_read(&self) -> Type {
        let ty = self.accessor().component_type();
        self.captured_as.filter(|_| ty == Type::F32 && self.declared.ty.is_none()).unwrap_or(ty)
    }

    /// The part of the user's array, or of a new one, that a read will fill.
    fn destination(&self, gpu: &Gpu, options: &ReadOptions) -> Result<Bytes> {
        gpu.caps.require_webgl2("buffer readback")?;
        self.check_not_held(gpu)?;
        if gpu.gl.is_lost() && !gpu.caps.is_mock {
            return Err(lost());
        }
        self.check_contents()?;
        self.check_range(options.offset, 0)?;
        let (ty, room) = match &options.into {
            Some(into) => (into.ty, into.numbers().checked_sub(options.first)),
            None => (self.type_to_read(), Some(u32::MAX)),
        };
        // Halves come back as their bits, as they went in: not every browser has `Float16Array`.
        let ty = if ty == Type::F16 { Type::U16 } else { ty };
        self.warn_of_offset("srcByteOffset", options.offset, ty);
        let available = (self.len - options.offset) / ty.bytes();
        let count = if options.count == 0 { available.min(room.unwrap_or(0)) } else { options.count };
        if count > available || room.is_none_or(|room| count > room) {
            let (label, first) = (&self.label, options.first);
            refuse!(
                OutOfRange,
                "{count} elements at dstOffset {first} do not fit: buffer \"{label}\" has {available} to give. Check length, dstOffset and the size of dstData."
            );
        }
        let array = match &options.into {
            Some(into) => into.bytes.clone(),
            None => Bytes::zeroed(ty, options.first + count)?,
        };
        Ok(array.slice(options.first * ty.bytes(), count * ty.bytes()))
    }

    pub fn get_data(&self, gpu: &Gpu, options: &ReadOptions) -> Result<Bytes> {
        let into = self.destination(gpu, options)?;
        self.read(gpu, options.offset, &into)?;
        match &self.cpu_copy {
            Some(copy) if gpu.caps.is_mock => into.copy_from(0, &copy.slice(options.offset, into.len)),
            _ if !gpu.caps.is_mock && gpu.gl.has_died()? => return Err(lost()),
            _ => {}
        }
        Ok(into)
    }
}

impl Buffers {
    /// Copies part of a buffer to a new one, on the GPU.
    pub(super) fn stage(&mut self, gpu: &Gpu, id: Id, offset: u32, len: u32, usage: u32) -> Result<Id> {
        let (target, internal) = self.get(id).map(|buffer| (Some(buffer.target), buffer.internal))?;
        let props =
            BufferProps { byte_length: Some(len), target, usage: Some(usage), internal, ..BufferProps::default() };
        let staging = self.create(gpu, "staging".into(), props, None, Handle::NULL)?;
        if let Err(error) = self.get(id)?.copy_to(gpu, offset, self.get(staging)?, 0, len) {
            _ = self.delete(gpu, staging, Disposal::Delete);
            return Err(error);
        }
        Ok(staging)
    }

    /// Returns the id of a read to poll.
    pub fn start_read(&mut self, gpu: &Gpu, id: Id, options: &ReadOptions) -> Result<Id> {
        self.reads.reserve()?;
        let buffer = self.get(id)?;
        let into = buffer.destination(gpu, options)?;
        // Chromium raises a GL error at the fence if an index buffer has a READ usage.
        let usage = if buffer.is_index() { GL::STREAM_DRAW } else { GL::STREAM_READ };
        let staging = self.stage(gpu, id, options.offset, into.len, usage)?;
        match gpu.gl.create(Kind::Fence, Handle::NULL) {
            Ok(fence) => Ok(self.reads.insert_reserved(PendingRead { staging, fence, into })),
            Err(error) => {
                _ = self.delete(gpu, staging, Disposal::Delete);
                Err(error)
            }
        }
    }

    /// The bytes, once the GPU has got to them. Any other outcome than `None` ends the read.
    pub fn poll_read(&mut self, gpu: &Gpu, id: Id) -> Result<Option<Bytes>> {
        let PendingRead { staging, fence, ref into } = *self.reads.get(id)?;
        let ready = if fence == Handle::NULL || gpu.gl.is_lost() { Err(lost()) } else { gpu.gl.is_signalled(fence) };
        if matches!(ready, Ok(false)) {
            return Ok(None);
        }
        let into = into.clone();
        let read = ready.and_then(|_| self.get(staging)?.read(gpu, 0, &into));
        let read = read.and_then(|()| if gpu.gl.is_lost() { Err(lost()) } else { Ok(()) });
        self.reads.discard(id);
        let fence_deleted = gpu.dispose(Kind::Fence, fence, Disposal::Delete);
        let staging_deleted = self.delete(gpu, staging, Disposal::Delete);
        read.and(fence_deleted).and(staging_deleted)?;
        Ok(Some(into))
    }

    pub(super) fn abandon_reads(&mut self, gpu: &Gpu) -> Result<()> {
        self.reads
            .iter_mut()
            .try_for_each(|(_, read)| gpu.dispose(Kind::Fence, std::mem::take(&mut read.fence), Disposal::Release))
    }
}
