//! A buffer of indices or instances. It has no CPU copy, since its owner can work its words out again.

use kernels::indices::narrow;

use super::{BufferName, Sink, ample};
use crate::bytes::Bytes;
use crate::error::{MAX_SIZE, Result, byte_length};
use crate::format::Type;
use crate::memory::TryGrow;

/// The words that are gathered for one upload.
const TILE_WORDS: usize = 1 << 16;
/// A buffer of fewer bytes is not worth making smaller.
const SMALL_BYTES: u32 = 4096;

/// Words on their way to GL. A pool keeps this so that an upload allocates nothing.
pub struct Scratch {
    words: Vec<u32>,
    bytes: Bytes,
}

impl Scratch {
    pub fn new() -> Result<Self> {
        Ok(Self { words: Vec::new(), bytes: Bytes::zeroed(Type::U8, 0)? })
    }
}

/// All that an upload needs.
pub struct Uploader<'a> {
    pub sink: &'a mut dyn Sink,
    pub scratch: &'a mut Scratch,
}

/// What is in a buffer as a write begins.
#[derive(Clone, Copy, PartialEq)]
pub enum Contents {
    Kept,
    /// Every word has to be written.
    Blank,
}

/// Gathers the words that follow each other into single uploads.
pub struct Writer<'a, 'b> {
    pub contents: Contents,
    uploader: &'a mut Uploader<'b>,
    buffer: BufferName,
    ty: Type,
    /// The place in the buffer of the first word that has been gathered.
    first: u32,
}

impl Writer<'_, '_> {
    /// The list to push `count` words to, which then go to `place` in the buffer.
    #[inline]
    pub fn at(&mut self, place: u32, count: u32) -> Result<&mut Vec<u32>> {
        let gathered = self.uploader.scratch.words.len();
        if place != self.first + gathered as u32 || gathered >= TILE_WORDS {
            self.send()?;
            self.first = place;
        }
        let words = &mut self.uploader.scratch.words;
        // The kernels work on four words at a time.
        words.make_room(words.len() + count as usize + 4)?;
        Ok(words)
    }

    pub fn copy(&mut self, place: u32, words: &[u32]) -> Result<()> {
        for (place, tile) in (place..).step_by(TILE_WORDS).zip(words.chunks(TILE_WORDS)) {
            self.at(place, tile.len() as u32)?.extend_from_slice(tile);
        }
        Ok(())
    }

    fn send(&mut self) -> Result<()> {
        let Uploader { sink, scratch } = self.uploader;
        let len = scratch.words.len() as u32 * self.ty.bytes();
        if len == 0 {
            return Ok(());
        }
        if self.ty == Type::U16 {
            narrow(&mut scratch.words);
        }
        if scratch.bytes.len < len {
            scratch.bytes = Bytes::zeroed(Type::U8, len + len / 4)?;
        }
        scratch.bytes.write(0, &bytemuck::cast_slice(&scratch.words)[..len as usize]);
        scratch.words.clear();
        sink.write(self.buffer, self.first * self.ty.bytes(), &scratch.bytes.slice(0, len))
    }
}

pub struct WordBuffer {
    pub name: BufferName,
    /// What GL has the words as. `None` if it does not have them all.
    held_as: Option<Type>,
}

impl WordBuffer {
    pub fn new(name: BufferName) -> Self {
        Self { name, held_as: None }
    }

    /// Has the next write find it blank.
    pub fn resend(&mut self) {
        self.held_as = None;
    }

    /// Makes it hold `len` words, as `U16` or `U32`, and has `fill` write those that it lacks.
    pub fn write(
        &mut self,
        uploader: &mut Uploader,
        ty: Type,
        len: u32,
        fill: &mut dyn FnMut(&mut Writer) -> Result<()>,
    ) -> Result<()> {
        // Taken first, so that after an error the next write finds it blank.
        let is_whole = self.held_as.take() == Some(ty);
        let resized = self.resize(uploader.sink, byte_length(len, ty.bytes())?)?;
        let contents = if is_whole { resized } else { Contents::Blank };
        uploader.scratch.words.clear();
        let mut writer = Writer { contents, uploader, buffer: self.name, ty, first: 0 };
        fill(&mut writer)?;
        writer.send()?;
        self.held_as = Some(ty);
        Ok(())
    }

    fn resize(&self, sink: &mut dyn Sink, needed: u32) -> Result<Contents> {
        let room = sink.byte_length(self.name);
        if (needed..=needed.saturating_mul(4).max(SMALL_BYTES)).contains(&room) {
            return Ok(Contents::Kept);
        }
        // One that has had to change is likely to again.
        let len = if room == 0 { needed + needed / 8 } else { ample(needed) };
        // Debug wrappers view the whole buffer as an array of its indices.
        sink.allocate(self.name, len.min(MAX_SIZE - 3).next_multiple_of(4).max(needed))?;
        Ok(Contents::Blank)
    }
}
