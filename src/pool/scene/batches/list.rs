//! A view's own buffer of indices or instances, for meshes so small and scattered that ranges would take too many calls.

use crate::error::Result;
use crate::format::Type;
use crate::pool::scene::storage::{BufferName, Contents, Uploader, WordBuffer};

pub struct List {
    buffer: WordBuffer,
    /// What the buffer was last given.
    sent: Vec<u32>,
}

impl List {
    pub fn new(name: BufferName) -> Self {
        Self { buffer: WordBuffer::new(name), sent: Vec::new() }
    }

    pub fn resend(&mut self) {
        self.buffer.resend();
    }

    /// Uploads the part of `words` that differs from the last ones. It keeps them, and leaves the memory of those.
    /// Returns the buffer that has them.
    pub fn send(&mut self, uploader: &mut Uploader, ty: Type, words: &mut Vec<u32>) -> Result<BufferName> {
        let differs = |(new, old): (&u32, &u32)| new != old;
        let start = words.iter().zip(&self.sent).position(differs).unwrap_or(words.len().min(self.sent.len()));
        let end = match self.sent.get(start..words.len()) {
            Some(old) => words[start..].iter().zip(old).rposition(differs).map_or(start, |last| start + last + 1),
            None => words.len(),
        };
        self.buffer.write(uploader, ty, words.len() as u32, &mut |writer| {
            if writer.contents == Contents::Blank {
                writer.copy(0, words)
            } else {
                writer.copy(start as u32, &words[start..end])
            }
        })?;
        std::mem::swap(&mut self.sent, words);
        Ok(self.buffer.name)
    }
}
