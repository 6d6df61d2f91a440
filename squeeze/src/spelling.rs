//! Spells a byte as one, two or three symbols out of sixteen. The time goes by the symbol, so common bytes get one.
use bytemuck::Zeroable;

use crate::history::Instructions;

/// The first symbols that are a whole byte. Each of the others starts a group of sixteen, but for the last.
const SHORT: usize = 11;
/// The byte's two halves follow.
const ESCAPE: usize = 15;
const RANKED: usize = SHORT + 16 * (ESCAPE - SHORT);

/// The commonest opcodes in order, and then the commonest bytes of immediates.
#[derive(Clone, Copy, Zeroable)]
pub struct Spelling(pub [[u8; RANKED]; 2]);

impl Spelling {
    pub fn of(bytes: &[u8]) -> Self {
        let (mut counts, mut instructions) = ([[0u32; 256]; 2], Instructions::zeroed());
        for &byte in bytes {
            counts[instructions.kind()][usize::from(byte)] += 1;
            instructions.push(byte);
        }
        Self(counts.map(|counts| {
            let mut ranked: [u8; 256] = std::array::from_fn(|byte| byte as u8);
            ranked.sort_unstable_by_key(|&byte| (!counts[usize::from(byte)], byte));
            std::array::from_fn(|rank| ranked[rank])
        }))
    }

    /// Only as many are used as `byte_of` asks for.
    pub fn symbols_of(&self, kind: usize, byte: u8) -> [usize; 3] {
        match self.0[kind].iter().position(|&ranked| ranked == byte) {
            Some(rank @ ..SHORT) => [rank, 0, 0],
            Some(rank) => [SHORT + (rank - SHORT) / 16, (rank - SHORT) % 16, 0],
            None => [ESCAPE, usize::from(byte >> 4), usize::from(byte & 15)],
        }
    }

    /// `symbols` has those so far as hexadecimal digits, after a leading 1. `None` asks for another.
    #[inline(always)]
    pub fn byte_of(&self, kind: usize, symbols: usize) -> Option<u8> {
        let rank = match symbols {
            0x1000.. => return Some(symbols as u8),
            0x100.. => SHORT + symbols - 0x100 - 16 * SHORT,
            _ if symbols < 0x10 + SHORT => symbols - 0x10,
            _ => return None,
        };
        self.0[kind].get(rank).copied()
    }
}
