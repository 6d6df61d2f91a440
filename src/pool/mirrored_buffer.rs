//! A vertex buffer with a CPU copy, which is what gets written. GL is brought up to date before a draw.

use std::ops::Range;

use crate::buffer::Buffers;
use crate::bytes::Bytes;
use crate::error::Result;
use crate::format::Type;
use crate::gl::Gpu;
use crate::store::Id;

pub struct MirroredBuffer {
    pub buffer: Id,
    pub stride: u32,
    pub bytes: Bytes,
    /// The bytes that its array has, which may be more than it uses.
    room: u32,
    /// The vertices that GL lacks. `None` means that it needs the whole, at the current size.
    dirty: Option<Vec<Range<u32>>>,
}

impl MirroredBuffer {
    pub fn new(stride: u32) -> Result<Self> {
        Ok(Self { buffer: Id::NONE, stride, bytes: Bytes::zeroed(Type::U8, 0)?, room: 0, dirty: None })
    }

    /// Starts over with these bytes.
    pub fn reset(&mut self, bytes: Bytes) -> Bytes {
        (self.room, self.dirty) = (bytes.len, None);
        std::mem::replace(&mut self.bytes, bytes)
    }

    /// Keeps the first `used` bytes of a greater length. Between two draws it is likely to grow again, as a scene is
    /// loading, so it then asks for more: pages that are never written cost nothing, and copying costs a lot.
    pub fn grow(&mut self, used: u32, len: u32) -> Result<()> {
        if len > self.room {
            let ample = if self.dirty.is_none() { len.saturating_mul(4) } else { len };
            let bytes = Bytes::zeroed(Type::U8, ample).or_else(|_| Bytes::zeroed(Type::U8, len))?;
            bytes.copy_from(0, &self.bytes.slice(0, used));
            self.reset(bytes);
        }
        (self.bytes.len, self.dirty) = (len, None);
        Ok(())
    }

    pub fn resend(&mut self) {
        self.dirty = None;
    }

    /// The bytes of some vertices, to write to.
    pub fn edit(&mut self, start: u32, len: u32) -> Bytes {
        /// Past this many scattered ranges, one upload of everything is quicker.
        const MOST_RANGES: usize = 256;
        match &mut self.dirty {
            Some(ranges) if ranges.len() >= MOST_RANGES => self.dirty = None,
            Some(ranges) => match ranges.last_mut() {
                Some(last) if last.end == start => last.end += len,
                _ => ranges.push(start..start + len),
            },
            None => {}
        }
        self.bytes.slice(start * self.stride, len * self.stride)
    }

    pub fn flush(&mut self, gpu: &Gpu, buffers: &mut Buffers) -> Result<()> {
        let buffer = buffers.get_mut(self.buffer)?;
        // Taken first, so that if the context throws, the next flush sends everything.
        let dirty = self.dirty.take();
        if dirty.is_none() {
            buffer.replace(gpu, &self.bytes)?;
        }
        let mut ranges = dirty.unwrap_or_default();
        while let Some(Range { start, end }) = ranges.pop() {
            let offset = start * self.stride;
            buffer.write(gpu, offset, &self.bytes.slice(offset, (end - start) * self.stride))?;
        }
        self.dirty = Some(ranges);
        Ok(())
    }
}
