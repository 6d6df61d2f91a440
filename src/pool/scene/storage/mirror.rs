//! The CPU copy of a buffer, which is what gets written. GL is brought up to date before a draw.

use kernels::indices::narrow;

use super::{BufferName, Marks, Sink, ample};
use crate::bytes::Bytes;
use crate::error::{MAX_SIZE, Result};
use crate::format::Type;

/// A buffer of fewer bytes is not worth making smaller.
const SMALL_BYTES: u32 = 4096;

pub struct Mirror {
    pub name: BufferName,
    bytes: Bytes,
    /// The bytes that its array has, which may be more than it uses.
    room: u32,
    /// The length of GL's buffer. `None` if that has to be allocated, and sent everything.
    sent_len: Option<u32>,
    /// The elements that GL lacks, and the bytes in each.
    unsent: Marks,
    stride: u32,
}

impl Mirror {
    /// For a buffer of 4-byte words.
    pub fn new(name: BufferName) -> Result<Self> {
        Self::with_stride(name, 4)
    }

    pub fn with_stride(name: BufferName, stride: u32) -> Result<Self> {
        Ok(Self { name, bytes: Bytes::zeroed(Type::U8, 0)?, room: 0, sent_len: None, unsent: Marks::default(), stride })
    }

    pub fn bytes(&self) -> &Bytes {
        &self.bytes
    }

    /// Starts over with this many zeros, and returns the bytes that it had.
    pub fn reset(&mut self, len: u32) -> Result<Bytes> {
        let bytes = Bytes::zeroed(Type::U8, len)?;
        self.unsent.make_room(len.div_ceil(self.stride) as usize)?;
        self.room = len;
        self.resend();
        Ok(std::mem::replace(&mut self.bytes, bytes))
    }

    /// Keeps its bytes in a greater length. Between two draws it is likely to grow again, as a scene is loading, so it
    /// then asks for more: pages that are never written cost nothing.
    pub fn grow(&mut self, len: u32) -> Result<()> {
        self.unsent.make_room(len.div_ceil(self.stride) as usize)?;
        if len > self.room {
            let whole = Bytes { len: self.room, ..self.bytes.clone() };
            let ample = if self.is_unsent() && self.room > 0 { len.saturating_mul(4) } else { len };
            self.bytes = whole.extended(ample).or_else(|_| whole.extended(len))?;
            self.room = self.bytes.len;
        }
        self.bytes.len = len;
        Ok(())
    }

    /// Grows if it has fewer than `len` bytes, with some to spare.
    pub fn make_room(&mut self, len: u32) -> Result<()> {
        if len <= self.bytes.len {
            return Ok(());
        }
        // One that has had to grow is likely to again.
        let roomy = if self.bytes.len == 0 { len.saturating_add(len / 8) } else { ample(len) };
        // Debug wrappers view the whole buffer as an array of its indices.
        self.grow(roomy.min(MAX_SIZE - 3).next_multiple_of(4).max(len))
    }

    /// Whether three quarters of it would be unused with `len` bytes in it.
    pub fn is_sparse_for(&self, len: u32) -> bool {
        self.bytes.len > len.saturating_mul(4).max(SMALL_BYTES)
    }

    /// Whether the next upload sends all of it.
    pub fn is_unsent(&self) -> bool {
        self.sent_len.is_none()
    }

    pub fn resend(&mut self) {
        self.sent_len = None;
    }

    /// Some of its bytes, to write to.
    pub fn edit(&mut self, offset: u32, len: u32) -> Bytes {
        if len > 0 {
            self.unsent.mark_range(offset / self.stride..(offset + len).div_ceil(self.stride));
        }
        self.bytes.slice(offset, len)
    }

    /// Writes words as `U16` or `U32`, from the word at `place` on, and empties their list.
    pub fn write_words(&mut self, ty: Type, place: u32, words: &mut Vec<u32>) {
        let len = words.len() as u32 * ty.bytes();
        if ty == Type::U16 {
            narrow(words);
        }
        if len > 0 {
            self.edit(place * ty.bytes(), len).write(0, &bytemuck::cast_slice(words)[..len as usize]);
        }
        words.clear();
    }

    /// Nothing reads the bytes from `end` on.
    pub fn upload(&mut self, sink: &mut dyn Sink, end: u32) -> Result<()> {
        let (name, len, end) = (self.name, self.bytes.len, end.min(self.bytes.len));
        // Taken first, so that if the context throws, the next upload sends everything.
        let is_kept = match self.sent_len.take() {
            Some(sent_len) => sent_len == len || sink.extend(name, len)?,
            None => false,
        };
        if !is_kept {
            sink.allocate(name, len)?;
            self.edit(0, end);
        }
        self.unsent.drain_uploads(self.stride, end.div_ceil(self.stride), &mut |elements| {
            let start = elements.start * self.stride;
            sink.write(name, start, &self.bytes.slice(start, (elements.end * self.stride).min(end) - start))
        })?;
        self.sent_len = Some(len);
        Ok(())
    }
}
