//! GL calls as an array of words, which `pkg-template/runtime/player.ts` plays back. `Op` gives the format.

use crate::protocol::Op;

#[derive(Clone, Debug, Default)]
pub struct Commands {
    pub words: Vec<u32>,
}

pub(super) fn head(op: Op, operands: usize) -> u32 {
    op as u32 | (operands as u32) << 8
}

impl Commands {
    pub fn push(&mut self, op: Op, operands: &[u32]) {
        self.open(op, operands.len());
        for &operand in operands {
            self.word(operand);
        }
    }

    /// Starts a command whose operands the caller then adds with `word`.
    #[inline(always)]
    pub fn open(&mut self, op: Op, operands: usize) {
        self.word(head(op, operands));
    }

    #[inline(always)]
    pub fn word(&mut self, word: u32) {
        self.words.push(word);
    }
}
