//! A set of slots that have changed. Marking one needs no memory, and listing them takes next to no time for the rest.

use std::ops::Range;

use crate::error::Result;
use crate::memory::TryGrow;

/// An upload call costs about as much as sending this many more bytes.
const BYTES_FOR_A_CALL: u32 = 4096;

#[derive(Default)]
pub struct Marks {
    /// A bit for each slot.
    words: Vec<u32>,
    /// A bit for each of those words that is not zero.
    summary: Vec<u32>,
    /// None of the summary before this has any.
    first: usize,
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
        self.first = self.first.min(word / 32);
        self.summary[word / 32] |= 1 << (word % 32);
        self.words[word] |= 1 << (slot % 32);
    }

    pub fn mark_range(&mut self, Range { mut start, end }: Range<u32>) {
        while start < end {
            let len = (end - start).min(32 - start % 32);
            self.mark(start);
            self.words[start as usize / 32] |= u32::MAX >> (32 - len) << (start % 32);
            start += len;
        }
    }

    /// Unmarks the first word that has any marks. Returns its first slot and its bits.
    #[inline(always)]
    fn take_word(&mut self) -> Option<(u32, u32)> {
        self.first += self.summary[self.first..].iter().take_while(|&&words| words == 0).count();
        let word = 32 * self.first as u32 + pop_bit(self.summary.get_mut(self.first)?);
        Some((32 * word, std::mem::take(&mut self.words[word as usize])))
    }

    /// Unmarks the slots and lists them, in order.
    pub fn drain(&mut self) -> impl Iterator<Item = u32> {
        let (mut first, mut bits) = (0, 0);
        std::iter::from_fn(
            #[inline(always)]
            move || {
                if bits == 0 {
                    (first, bits) = self.take_word()?;
                }
                Some(first + pop_bit(&mut bits))
            },
        )
    }

    /// Unmarks the slots, and shows `send` the spans of them to upload, in order and short of `end`. Two are joined if
    /// the slots between them cost less than a call would. So sending some never costs more than sending all.
    pub fn drain_uploads(
        &mut self,
        slot_bytes: u32,
        end: u32,
        send: &mut dyn FnMut(Range<u32>) -> Result<()>,
    ) -> Result<()> {
        let (gap, mut span) = (BYTES_FOR_A_CALL / slot_bytes.max(1), 0..0);
        let mut send = |span: Range<u32>| {
            if span.start < span.end.min(end) { send(span.start..span.end.min(end)) } else { Ok(()) }
        };
        while let Some((first, bits)) = self.take_word() {
            // The marks in one word go together, which saves looking at each.
            let marked = first + bits.trailing_zeros()..first + 32 - bits.leading_zeros();
            if span.is_empty() || marked.start - span.end > gap {
                send(std::mem::replace(&mut span, marked))?;
            } else {
                span.end = marked.end;
            }
        }
        send(span)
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

    #[test]
    fn near_marks_are_uploaded_together() {
        let (mut marks, mut spans) = (Marks::default(), Vec::new());
        marks.make_room(5000).unwrap();
        [3..70, 134..135, 200..201, 3990..4200, 4999..5000].into_iter().for_each(|range| marks.mark_range(range));
        marks.drain_uploads(64, 4000, &mut |span| spans.try_push(span)).unwrap();
        assert_eq!(spans, [3..135, 200..201, 3990..4000]);
        assert_eq!(marks.drain().count(), 0);
    }
}
