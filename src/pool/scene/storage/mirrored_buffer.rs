//! A vertex buffer with a CPU copy, which is what gets written. GL is brought up to date before a draw.

use std::ops::Range;

use super::{BufferName, Sink};
use crate::bytes::Bytes;
use crate::error::Result;
use crate::format::Type;
use crate::memory::TryGrow;

pub struct MirroredBuffer {
    name: BufferName,
    bytes: Bytes,
    /// The bytes that its array has, which may be more than it uses.
    room: u32,
    /// The bytes that GL lacks. `None` means that it needs the whole, at the current size.
    dirty: Option<Vec<Range<u32>>>,
    dirty_len: u32,
}

impl MirroredBuffer {
    pub fn new(name: BufferName) -> Result<Self> {
        Ok(Self { name, bytes: Bytes::zeroed(Type::U8, 0)?, room: 0, dirty: None, dirty_len: 0 })
    }

    pub fn bytes(&self) -> &Bytes {
        &self.bytes
    }

    /// Starts over with these bytes.
    pub fn reset(&mut self, bytes: Bytes) {
        self.room = bytes.len;
        self.bytes = bytes;
        self.resend();
    }

    /// Keeps its bytes in a greater length. Between two draws it is likely to grow again, as a scene is loading, so it
    /// then asks for more: pages that are never written cost nothing, and copying costs a lot.
    pub fn grow(&mut self, len: u32) -> Result<()> {
        if len > self.room {
            let ample = if self.is_unsent() { len.saturating_mul(4) } else { len };
            let bytes = Bytes::zeroed(Type::U8, ample).or_else(|_| Bytes::zeroed(Type::U8, len))?;
            bytes.copy_from(0, &self.bytes);
            self.reset(bytes);
        }
        self.bytes.len = len;
        self.resend();
        Ok(())
    }

    /// Whether the next upload sends all of it.
    pub fn is_unsent(&self) -> bool {
        self.dirty.is_none()
    }

    pub fn resend(&mut self) {
        self.dirty = None;
    }

    /// Some of its bytes, to write to.
    pub fn edit(&mut self, offset: u32, len: u32) -> Bytes {
        self.dirty_len = self.dirty_len.saturating_add(len);
        // Once a third of it has changed, one upload of everything is quicker.
        let is_few = self.dirty_len <= self.bytes.len / 3;
        let is_listed = self.dirty.as_mut().is_some_and(|ranges| match ranges.last_mut() {
            Some(last) if last.end == offset => {
                last.end += len;
                true
            }
            _ => is_few && ranges.try_push(offset..offset + len).is_ok(),
        });
        if !is_listed {
            self.resend();
        }
        self.bytes.slice(offset, len)
    }

    /// Nothing reads the bytes from `end` on.
    pub fn upload(&mut self, sink: &mut dyn Sink, end: u32) -> Result<()> {
        // Taken first, so that if the context throws, the next upload sends everything.
        let dirty = self.dirty.take();
        if dirty.is_none() {
            sink.allocate(self.name, self.bytes.len)?;
        }
        let mut ranges = dirty.unwrap_or_else(|| std::iter::once(0..end).collect());
        for Range { start, end } in ranges.drain(..).filter(|range| !range.is_empty()) {
            sink.write(self.name, start, &self.bytes.slice(start, end - start))?;
        }
        self.dirty = Some(ranges);
        self.dirty_len = 0;
        Ok(())
    }
}
