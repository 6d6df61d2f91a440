//! Parts of a buffer: checking them, and binding them.

use super::Buffer;
use crate::error::Result;
use crate::format::Type;
use crate::gl::{Capabilities, GL, Gpu, Handle};
use crate::protocol::Op;
use crate::store::Id;

/// Part of a buffer; without a size, the rest of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BufferRange {
    pub buffer: Id,
    pub offset: u32,
    pub size: Option<u32>,
}

impl Buffer {
    pub(super) fn check_range(&self, offset: u32, len: u32) -> Result<()> {
        if offset.checked_add(len).is_none_or(|end| end > self.len) {
            let (label, held) = (&self.label, self.len);
            refuse!(
                OutOfRange,
                "{len} bytes at offset {offset} do not fit buffer \"{label}\", which holds {held}. Offsets are in bytes. To make it larger, call resize()."
            );
        }
        Ok(())
    }

    /// For numbers of type `ty` that are read or written at an offset.
    pub(super) fn warn_of_offset(&self, what: &str, offset: u32, ty: Type) {
        let ty = self.accessor().ty.filter(|own| own.bytes() < ty.bytes()).unwrap_or(ty);
        if !offset.is_multiple_of(ty.bytes()) {
            let (label, meant) = (&self.label, offset.saturating_mul(ty.bytes()));
            warn!(
                once for label,
                Misaligned,
                "{what} {offset} is partway through a {ty} of buffer \"{label}\". Offsets are in bytes: for {offset} numbers, give {meant}."
            );
        }
    }

    pub(super) fn check_target(&self, caps: &Capabilities, target: u32) -> Result<()> {
        match target {
            GL::ARRAY_BUFFER | GL::ELEMENT_ARRAY_BUFFER => {}
            GL::COPY_READ_BUFFER | GL::COPY_WRITE_BUFFER => return caps.require_webgl2("such buffer target"),
            GL::PIXEL_PACK_BUFFER | GL::PIXEL_UNPACK_BUFFER | GL::UNIFORM_BUFFER | GL::TRANSFORM_FEEDBACK_BUFFER => {
                caps.require_webgl2("such buffer target")?
            }
            _ => refuse!(InvalidArgument, "target {target} is not a buffer target such as GL.ARRAY_BUFFER."),
        }
        self.check_kind(target == GL::ELEMENT_ARRAY_BUFFER)
    }

    /// The size of a range that is to be bound to an indexed target.
    pub fn range_size(&self, range: &BufferRange, alignment: u32) -> Result<u32> {
        let offset = range.offset;
        let size = range.size.unwrap_or(self.len.saturating_sub(offset) / 4 * 4);
        self.check_kind(false)?;
        if !offset.is_multiple_of(alignment) || !size.is_multiple_of(4) {
            refuse!(
                Misaligned,
                "the offset ({offset}) must be a multiple of {alignment}, and the size ({size}) of 4. Pad the data to suit."
            );
        }
        self.check_range(offset, size)?;
        Ok(size)
    }

    /// With no range, binds null in its place. Returns the offset and the size that GL was given.
    pub(super) fn bind(
        &mut self,
        gpu: &Gpu,
        range: Option<&BufferRange>,
        target: u32,
        index: u32,
    ) -> Result<(u32, u32)> {
        let handle = if range.is_some() { self.handle() } else { Handle::NULL };
        self.check_target(&gpu.caps, target)?;
        if range.is_some() && (target != GL::TRANSFORM_FEEDBACK_BUFFER || self.captures > 0) {
            self.check_not_held(gpu)?;
        }
        gpu.gl.hand_out(handle);
        // The user's own GL calls are about to write to it.
        let is_output = matches!(target, GL::TRANSFORM_FEEDBACK_BUFFER | GL::PIXEL_PACK_BUFFER | GL::COPY_WRITE_BUFFER);
        if is_output && range.is_some() && self.is_unfilled() {
            self.note_write(gpu, 0, None)?;
        }
        let (limit, alignment) = match target {
            GL::UNIFORM_BUFFER => (gpu.caps.uniform_bindings, gpu.caps.uniform_alignment),
            GL::TRANSFORM_FEEDBACK_BUFFER => (gpu.caps.feedback_bindings, 4),
            _ => return gpu.bind_buffer(target, handle).map(|()| (0, 0)),
        };
        if index >= limit {
            refuse!(OutOfRange, "index {index} is past this target's {limit} binding points. Use a lower one.");
        }
        let (offset, size) = match range {
            Some(part) if part.offset > 0 || part.size.is_some() => (part.offset, self.range_size(part, alignment)?),
            _ => (0, 0),
        };
        if target == GL::TRANSFORM_FEEDBACK_BUFFER {
            if gpu.is_capturing()? {
                refuse!(FeedbackState, "feedback points cannot change while it is running. Call pause() or end().");
            }
            self.output_points.retain(|&point| point != index);
            if range.is_some() {
                self.output_points.push(index);
            }
            self.note_change(gpu);
        }
        gpu.run(Op::BindBufferRange, &[target, index, handle.0, offset, size]).map(|()| (offset, size))
    }
}
