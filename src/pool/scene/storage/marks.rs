//! A set of slots that have changed. Marking one needs no memory, and listing them takes next to no time for the rest.

use crate::error::Result;
use crate::memory::TryGrow;

#[derive(Default)]
pub struct Marks {
    /// A bit for each slot.
    words: Vec<u32>,
    /// A bit for each of those words that is not zero.
    summary: Vec<u32>,
}

/// Clears the lowest bit that is set, and returns its place.
fn pop_bit(bits: &mut u32) -> u32 {
    let place = bits.trailing_zeros();
    *bits &= *bits - 1;
    place
}

impl Marks {
    pub fn make_room(&mut self, slots: usize) -> Result<()> {
        let words = slots.div_ceil(32);
        if words > self.words.len() {
            self.words.make_room(words)?;
            self.summary.make_room(words.div_ceil(32))?;
            self.words.resize(words, 0);
            self.summary.resize(words.div_ceil(32), 0);
        }
        Ok(())
    }

    #[inline]
    pub fn mark(&mut self, slot: u32) {
        let word = slot as usize / 32;
        self.summary[word / 32] |= 1 << (word % 32);
        self.words[word] |= 1 << (slot % 32);
    }

    pub fn mark_all(&mut self, slots: u32) {
        (0..slots).for_each(|slot| self.mark(slot));
    }

    /// Unmarks the slots and lists them, in order.
    pub fn drain(&mut self) -> impl Iterator<Item = u32> {
        let (mut group, mut word, mut bits) = (0, 0, 0);
        std::iter::from_fn(
            #[inline(always)]
            move || {
                while bits == 0 {
                    group += self.summary[group..].iter().position(|&words| words != 0)?;
                    word = 32 * group as u32 + pop_bit(&mut self.summary[group]);
                    bits = std::mem::take(&mut self.words[word as usize]);
                }
                Some(32 * word + pop_bit(&mut bits))
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_listed_once_and_in_order() {
        let mut marks = Marks::default();
        marks.make_room(5000).unwrap();
        [4999, 0, 31, 1024, 32, 31].into_iter().for_each(|slot| marks.mark(slot));
        assert_eq!(marks.drain().collect::<Vec<_>>(), [0, 31, 32, 1024, 4999]);
        assert_eq!(marks.drain().count(), 0);
    }
}
