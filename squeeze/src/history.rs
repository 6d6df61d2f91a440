//! What the bytes so far say about the next one.
//!
//! Everything is read as if it were code, and only roughly. A misreading costs a few bits, and rights itself.
use bytemuck::Zeroable;

pub const CONTEXTS: usize = 7;

/// Spreads a number's bits into the top ones.
pub const SCATTER: u32 = 0x9e37_79b1;

const RECENT_BITS: u32 = 16;

fn immediates(opcode: u8) -> u8 {
    match opcode {
        // Blocks, branches, calls, variables, constants, and the prefixes of longer opcodes.
        0x02..=0x04 | 0x0c | 0x0d | 0x10 | 0x20..=0x26 | 0x41 | 0x42 | 0xfc | 0xfd => 1,
        // Indirect calls, loads and stores.
        0x11 | 0x28..=0x3e => 2,
        _ => 0,
    }
}

/// In each run of bytes here, the latest is the lowest.
#[derive(Zeroable)]
pub struct Instructions {
    opcodes: u32,
    /// How many of the instruction's immediates are still to come, and the bytes of them that have.
    left: u32,
    immediate: u32,
    /// The last constant or memory offset.
    constant: u32,
}

impl Instructions {
    /// 0 before an opcode, and 1 before a byte of an immediate.
    pub fn kind(&self) -> usize {
        usize::from(self.left > 0)
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        if self.left == 0 {
            self.opcodes = self.opcodes << 8 | u32::from(byte);
            self.left = immediates(byte).into();
            return;
        }
        self.immediate = (self.immediate << 8 | u32::from(byte)) & 0xffff;
        self.left -= u32::from(byte < 0x80);
        if self.left == 0 {
            if self.opcodes as u8 >= 0x28 {
                self.constant = self.immediate;
            }
            self.immediate = 0;
        }
    }
}

#[derive(Zeroable)]
pub struct History {
    pub instructions: Instructions,
    /// The last three.
    bytes: u32,
    /// Where an earlier run that is like the present one goes on, and whether it was right about the last byte.
    repeat: usize,
    has_agreed: bool,
    /// Where each hash of three bytes last ended.
    recent: [u32; 1 << RECENT_BITS],
}

impl History {
    #[inline(always)]
    pub fn contexts(&self, past: &[u8]) -> [u32; CONTEXTS] {
        let Instructions { opcodes, left, immediate, constant } = self.instructions;
        let (place, kind) = ((left | immediate << 2).wrapping_mul(SCATTER), u32::from(left > 0) << 31);
        let repeated = past.get(self.repeat).map_or(0, |&byte| u32::from(byte) | u32::from(self.has_agreed) << 8);
        [
            kind | self.bytes & 0xff,
            kind | self.bytes & 0xffff,
            kind | repeated,
            place ^ opcodes & 0xff,
            place ^ opcodes & 0xffff,
            place ^ opcodes,
            place ^ opcodes & 0xff ^ constant << 8,
        ]
    }

    #[inline(always)]
    pub fn push(&mut self, past: &[u8], byte: u8) {
        self.bytes = (self.bytes << 8 | u32::from(byte)) & 0xff_ffff;
        self.instructions.push(byte);
        let recent = &mut self.recent[(self.bytes.wrapping_mul(SCATTER) >> (32 - RECENT_BITS)) as usize];
        (self.repeat, self.has_agreed) = if self.repeat > 0 && past.get(self.repeat) == Some(&byte) {
            (self.repeat + 1, true)
        } else {
            (*recent as usize, false)
        };
        *recent = past.len() as u32 + 1;
    }
}
