//! A view's own buffer of indices or instances, for meshes so small and scattered that ranges would take too many calls.

use kernels::indices::narrow;

use crate::error::{Result, byte_length};
use crate::format::Type;
use crate::pool::scene::storage::{BufferName, Mirror, Sink};

pub struct List {
    mirror: Mirror,
    /// The first `len` bytes of these are what the mirror has.
    words: Vec<u32>,
    len: u32,
}

impl List {
    pub fn new(name: BufferName) -> Result<Self> {
        Ok(Self { mirror: Mirror::new(name)?, words: Vec::new(), len: 0 })
    }

    pub fn resend(&mut self) {
        self.mirror.resend();
    }

    /// Empties it if it is much too large for this many bytes.
    pub fn trim(&mut self, sink: &mut dyn Sink, len: u32) -> Result<()> {
        if !self.mirror.is_sparse_for(len) {
            return Ok(());
        }
        *self = Self::new(self.mirror.name)?;
        self.mirror.upload(sink, 0)
    }

    /// Uploads the part of `words` that differs from the last ones, as `U16` or `U32`. It keeps them, and leaves the
    /// memory of those. Returns the buffer that has them.
    pub fn send(&mut self, sink: &mut dyn Sink, ty: Type, words: &mut Vec<u32>) -> Result<BufferName> {
        let len = byte_length(words.len() as u32, ty.bytes())?;
        self.trim(sink, len)?;
        self.mirror.make_room(len)?;
        if ty == Type::U16 {
            narrow(words);
        }
        let (new, old) =
            (&words[..len.div_ceil(4) as usize], &self.words[..std::mem::take(&mut self.len) as usize / 4]);
        let differs = |(new, old): (&u32, &u32)| new != old;
        let start = new.iter().zip(old).position(differs).unwrap_or(new.len().min(old.len()));
        let end = match old.get(start..new.len()) {
            Some(old) => new[start..].iter().zip(old).rposition(differs).map_or(start, |last| start + last + 1),
            None => new.len(),
        };
        let changed: &[u8] = bytemuck::cast_slice(&new[start..end]);
        self.mirror.edit(4 * start as u32, changed.len() as u32).write(0, changed);
        std::mem::swap(&mut self.words, words);
        self.len = len;
        self.mirror.upload(sink, len).map(|()| self.mirror.name)
    }
}
