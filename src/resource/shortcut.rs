//! A plan remembers its last draw. While the plan holds, the same options pass the same checks and come to the
//! same commands, so repeating a draw reads one block of memory instead of chasing its buffers.

use super::{Device, Id};
use crate::error::Result;
use crate::gl::Handle;

/// A draw's options, as numbers to compare.
pub type DrawKey = [u32; 9];

/// Enough to bind an array, set two constants and draw.
const WORDS: usize = 21;

#[derive(Default)]
#[repr(C)]
pub struct Shortcut {
    key: DrawKey,
    /// 0 when there is none.
    len: usize,
    words: [u32; WORDS],
}

impl Device {
    #[inline]
    pub fn has_shortcut(&mut self, array: Id, program: Id, key: &DrawKey) -> Result<bool> {
        let usable = self.capturing == Id::NONE;
        let plan = self.plan(array, program)?;
        let mut difference = 0;
        for (kept, given) in plan.shortcut.key.iter().zip(key) {
            difference |= kept ^ given;
        }
        Ok(usable && difference == 0 && plan.applied && plan.shortcut.len > 0)
    }

    /// Records the array's part of the draw that `has_shortcut` found. It must be the recording's only draw.
    #[inline]
    pub fn record_shortcut(&mut self, array: Id) -> Result<()> {
        let array = self.arrays.get(array)?;
        let shortcut = &array.plan.shortcut;
        self.encoder.commands.words.extend(shortcut.words[..shortcut.len].iter().copied());
        self.encoder.array = Some(array.handle);
        Ok(())
    }

    /// Keeps what was recorded from word `first` on, which must hold nothing that is needed only once.
    pub fn keep_shortcut(&mut self, array: Id, key: &DrawKey, first: usize) -> Result<()> {
        let (array, words) = (self.arrays.get_mut(array)?, &self.encoder.commands.words[first..]);
        // The location-0 buffer may be refilled for another draw without the plan changing.
        if words.len() <= WORDS && array.handle != Handle::NULL && array.plan.zero.is_none() {
            let shortcut = &mut array.plan.shortcut;
            (shortcut.key, shortcut.len) = (*key, words.len());
            shortcut.words[..words.len()].copy_from_slice(words);
        }
        Ok(())
    }
}
