//! A plan remembers its last draw. While the plan holds, the same options pass the same checks and come to the
//! same commands, so repeating a draw reads one block of memory instead of chasing its buffers.

use super::{VertexArray, VertexArrays};
use crate::buffer::Buffers;
use crate::error::Result;
use crate::gl::{Encoder, Gpu, Handle};
use crate::program::Interface;
use crate::store::Id;

/// A draw's options, as numbers to compare.
pub type DrawKey = [u32; 9];

/// Enough to bind an array, set two constants and draw.
const WORDS: usize = 21;

#[derive(Default)]
#[repr(C)]
pub struct LastDraw {
    key: DrawKey,
    /// 0 when there is none.
    len: usize,
    words: [u32; WORDS],
}

impl VertexArrays {
    /// Whether the array's last draw had this program and these options, and can be made again as it was.
    pub fn can_repeat(
        &mut self,
        gpu: &Gpu,
        buffers: &Buffers,
        id: Id,
        program: &Interface,
        key: &DrawKey,
    ) -> Result<bool> {
        let array = self.arrays.get_mut(id)?;
        array.refresh_plan(gpu, buffers, &self.options, Some(program));
        let last = &array.plan.last_draw;
        // Comparing the arrays whole would be a call of `memcmp`.
        let mut difference = 0;
        for (kept, given) in last.key.iter().zip(key) {
            difference |= kept ^ given;
        }
        Ok(difference == 0 && last.len > 0 && array.vao_holds_plan())
    }

    /// Keeps an array's part of a draw, which must hold nothing that is needed only once.
    pub fn keep_last_draw(&mut self, id: Id, key: &DrawKey, words: &[u32]) -> Result<()> {
        let array = self.arrays.get_mut(id)?;
        // The location-0 buffer may be refilled for another draw without the plan changing.
        if words.len() <= WORDS && array.handle != Handle::NULL && array.plan.zero.is_none() {
            let last = &mut array.plan.last_draw;
            last.key = *key;
            last.len = words.len();
            last.words[..words.len()].copy_from_slice(words);
        }
        Ok(())
    }
}

impl VertexArray {
    /// Records its part of the draw that `can_repeat` found.
    pub fn repeat_last_draw(&self, encoder: &mut Encoder) {
        let last = &self.plan.last_draw;
        encoder.repeat(&last.words[..last.len], self.handle);
    }
}
