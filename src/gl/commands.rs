//! GL calls as an array of words, which `pkg-template/gl/player.ts` plays back. `Op` gives the format.

use crate::error::Result;
use crate::memory::{TryGrow, out_of_memory};
use crate::protocol::Op;

#[derive(Clone, Debug, Default)]
pub struct Commands {
    /// The first `len` are the commands. The rest is room for more.
    words: Vec<u32>,
    len: usize,
    /// Whether a word was left out for want of memory. Encoding goes on, and the result is refused.
    is_incomplete: bool,
}

pub(super) fn head(op: Op, operands: usize) -> u32 {
    op as u32 | (operands as u32) << 8
}

impl Commands {
    pub fn clear(&mut self) {
        self.len = 0;
        self.is_incomplete = false;
    }

    /// The count of words so far.
    pub fn position(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn words(&self) -> Result<&[u32]> {
        if self.is_incomplete { Err(out_of_memory()) } else { Ok(&self.words[..self.len]) }
    }

    #[inline(always)]
    pub fn push(&mut self, op: Op, operands: &[u32]) {
        self.push_with(op, operands, 0, |_| {});
    }

    /// A command whose first operands are followed by a list.
    #[inline(always)]
    pub fn push_all(&mut self, op: Op, first: &[u32], rest: impl ExactSizeIterator<Item = u32>) {
        self.push_with(op, first, rest.len(), |words| {
            words.iter_mut().zip(rest).for_each(|(word, operand)| *word = operand)
        });
    }

    /// The same, for a list of `len` words that `write` fills in.
    #[inline(always)]
    pub fn push_with(&mut self, op: Op, first: &[u32], len: usize, write: impl FnOnce(&mut [u32])) {
        let (start, operands) = (self.len, first.len() + len);
        let end = start + 1 + operands;
        if end > self.words.len() && !self.grow(end) {
            return;
        }
        self.len = end;
        let (fixed, list) = self.words[start..end].split_at_mut(1 + first.len());
        fixed[0] = head(op, operands);
        fixed[1..].copy_from_slice(first);
        write(list);
    }

    /// Tells whether there was the memory for `len` words.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, len: usize) -> bool {
        let has_room = self.words.make_room(len).is_ok();
        self.words.resize(self.words.capacity(), 0);
        self.is_incomplete |= !has_room;
        has_room
    }
}
