//! A GL buffer of indices or instances. It has no CPU copy, since its owner can work its words out again.

use kernels::indices::narrow;

use super::ample;
use crate::buffer::{BufferProps, Buffers};
use crate::bytes::Bytes;
use crate::error::{MAX_SIZE, Result, byte_length};
use crate::format::Type;
use crate::gl::{Gpu, Handle, enums::DYNAMIC_DRAW};
use crate::memory::TryGrow;
use crate::store::Id;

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
    pub gpu: &'a Gpu,
    pub buffers: &'a mut Buffers,
    pub label: &'a str,
    pub scratch: &'a mut Scratch,
}

/// Gathers the words that follow each other into single uploads.
pub struct Writer<'a, 'b> {
    /// Whether the buffer has lost its contents, so that every word has to be written.
    pub is_blank: bool,
    uploader: &'a mut Uploader<'b>,
    buffer: Id,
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
        let Uploader { gpu, buffers, scratch, .. } = self.uploader;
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
        buffers.get_mut(self.buffer)?.write(gpu, self.first * self.ty.bytes(), &scratch.bytes.slice(0, len))
    }
}

pub struct WordBuffer {
    /// It is made when it is first needed.
    id: Id,
    target: u32,
    /// What GL has the words as. `None` if it does not have them all.
    held_as: Option<Type>,
}

impl WordBuffer {
    pub fn new(target: u32) -> Self {
        Self { id: Id::NONE, target, held_as: None }
    }

    pub fn id(&self) -> Id {
        self.id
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
        let is_resized = self.resize(uploader, byte_length(len, ty.bytes())?)?;
        uploader.scratch.words.clear();
        let mut writer = Writer { is_blank: is_resized || !is_whole, uploader, buffer: self.id, ty, first: 0 };
        fill(&mut writer)?;
        writer.send()?;
        self.held_as = Some(ty);
        Ok(())
    }

    /// Tells whether it had to.
    fn resize(&mut self, Uploader { gpu, buffers, label, .. }: &mut Uploader, needed: u32) -> Result<bool> {
        let room = buffers.find(self.id).map_or(0, |buffer| buffer.byte_length());
        if (needed..=needed.saturating_mul(4).max(SMALL_BYTES)).contains(&room) {
            return Ok(false);
        }
        // One that has had to change is likely to again.
        let len = if room == 0 { needed + needed / 8 } else { ample(needed) };
        let props = BufferProps {
            // Debug wrappers view the whole buffer as an array of its indices.
            byte_length: Some(len.min(MAX_SIZE - 3).next_multiple_of(4).max(needed)),
            target: Some(self.target),
            usage: Some(DYNAMIC_DRAW),
            internal: true,
            ..BufferProps::default()
        };
        match buffers.find_mut(self.id) {
            Some(buffer) => buffer.set_data(gpu, props)?,
            None => self.id = buffers.create(gpu, label.to_string(), props, None, Handle::NULL)?,
        }
        Ok(true)
    }
}
