//! Hands out lasting ranges of a buffer, and takes them back, in constant time.
//!
//! It is a segregated-fit allocator: holes are kept in bins by size, and merge with their neighbours. Where no hole fits,
//! a range goes at the end, and it is for the buffer to grow. The `offset-allocator` crate works in the same way, but
//! has to be told its size and its most ranges beforehand.

use crate::error::Result;
use crate::memory::TryGrow;

#[derive(Clone, Copy, Debug, Default)]
pub struct Range {
    pub start: u32,
    pub len: u32,
    block: Link,
}

/// One more than a place in `Ranges::blocks`, or `NONE`.
type Link = u32;
const NONE: Link = 0;

/// A range that is in use, or a hole.
#[derive(Clone, Copy, Default)]
struct Block {
    start: u32,
    len: u32,
    is_hole: bool,
    /// Its neighbours in the buffer.
    before: Link,
    after: Link,
    /// A hole's neighbours in its bin. `next` also chains the blocks that stand for nothing.
    previous: Link,
    next: Link,
}

/// Four for each power of two.
const BINS: usize = 128;
/// The holes to try in a length's own bin, which may be too short, before taking one from a later bin.
const TRIES: usize = 8;

fn bin_of(len: u32) -> usize {
    let power = len.ilog2();
    (4 * power + (len << (31 - power) >> 29 & 3)) as usize
}

pub struct Ranges {
    blocks: Vec<Block>,
    unused_block: Link,
    /// The first hole of each bin.
    bins: [Link; BINS],
    /// A bit for each bin that has any.
    full_bins: u128,
    /// It is never a hole.
    last: Link,
    end: u32,
    used: u32,
}

impl Default for Ranges {
    fn default() -> Self {
        Self { blocks: Vec::new(), unused_block: NONE, bins: [NONE; BINS], full_bins: 0, last: NONE, end: 0, used: 0 }
    }
}

impl Ranges {
    /// Nothing at or past this is in use.
    pub fn end(&self) -> u32 {
        self.end
    }

    pub fn used(&self) -> u32 {
        self.used
    }

    /// Forgets every range. As many can be taken again with no more memory.
    pub fn clear(&mut self) {
        self.blocks.clear();
        *self = Self { blocks: std::mem::take(&mut self.blocks), ..Self::default() };
    }

    pub fn take(&mut self, len: u32) -> Result<Range> {
        if len == 0 {
            return Ok(Range::default());
        }
        if self.unused_block == NONE {
            self.blocks.make_room(self.blocks.len() + 1)?;
        }
        let block = match self.find_hole(len) {
            Some(hole) => self.fill(hole, len),
            None => self.append(len),
        };
        self.used += len;
        Ok(Range { start: self.block(block).start, len, block })
    }

    /// Makes a range longer where it is, if it is the last. Tells whether it has.
    pub fn extend(&mut self, range: &mut Range, len: u32) -> bool {
        let is_last = range.block != NONE && range.block == self.last;
        if is_last {
            self.used += len - range.len;
            self.end = range.start + len;
            self.block(range.block).len = len;
            range.len = len;
        }
        is_last
    }

    pub fn give_back(&mut self, range: Range) {
        if range.block == NONE {
            return;
        }
        self.used -= range.len;
        let mut hole = range.block;
        let Block { before, after, .. } = *self.block(hole);
        if after != NONE && self.block(after).is_hole {
            self.unlist(after);
            self.merge(hole, after);
        }
        if before != NONE && self.block(before).is_hole {
            self.unlist(before);
            self.merge(before, hole);
            hole = before;
        }
        if hole == self.last {
            self.end = self.block(hole).start;
            self.unlink(hole);
        } else {
            self.list(hole);
        }
    }

    fn block(&mut self, link: Link) -> &mut Block {
        &mut self.blocks[link as usize - 1]
    }

    fn find_hole(&mut self, len: u32) -> Option<Link> {
        let bin = bin_of(len);
        let mut hole = self.bins[bin];
        for _ in 0..TRIES {
            if hole == NONE {
                break;
            }
            if self.block(hole).len >= len {
                return Some(hole);
            }
            hole = self.block(hole).next;
        }
        let later_bins = self.full_bins >> bin >> 1;
        (later_bins != 0).then(|| self.bins[bin + 1 + later_bins.trailing_zeros() as usize])
    }

    /// Uses the first part of a hole.
    fn fill(&mut self, hole: Link, len: u32) -> Link {
        self.unlist(hole);
        let whole = *self.block(hole);
        self.block(hole).len = len;
        if whole.len > len {
            let rest = self.link_after(hole, whole.start + len, whole.len - len);
            self.list(rest);
        }
        hole
    }

    fn append(&mut self, len: u32) -> Link {
        self.end += len;
        self.link_after(self.last, self.end - len, len)
    }

    /// Makes a block that follows another, or is the first.
    fn link_after(&mut self, before: Link, start: u32, len: u32) -> Link {
        let mut link = self.unused_block;
        if link == NONE {
            self.blocks.push(Block::default());
            link = self.blocks.len() as Link;
        }
        self.unused_block = self.block(link).next;
        let after = if before == NONE { NONE } else { std::mem::replace(&mut self.block(before).after, link) };
        *self.block(link) = Block { start, len, before, after, ..Block::default() };
        if after == NONE {
            self.last = link
        } else {
            self.block(after).before = link
        }
        link
    }

    fn unlink(&mut self, link: Link) {
        let Block { before, after, .. } = *self.block(link);
        if before != NONE {
            self.block(before).after = after;
        }
        if after == NONE {
            self.last = before
        } else {
            self.block(after).before = before
        }
        self.block(link).next = std::mem::replace(&mut self.unused_block, link);
    }

    fn merge(&mut self, first: Link, second: Link) {
        let len = self.block(second).len;
        self.block(first).len += len;
        self.unlink(second);
    }

    /// Makes a block a hole, in its bin.
    fn list(&mut self, hole: Link) {
        let bin = bin_of(self.block(hole).len);
        let next = std::mem::replace(&mut self.bins[bin], hole);
        let block = self.block(hole);
        *block = Block { is_hole: true, previous: NONE, next, ..*block };
        if next != NONE {
            self.block(next).previous = hole;
        }
        self.full_bins |= 1 << bin;
    }

    fn unlist(&mut self, hole: Link) {
        let Block { len, previous, next, .. } = *self.block(hole);
        let bin = bin_of(len);
        self.block(hole).is_hole = false;
        if next != NONE {
            self.block(next).previous = previous;
        }
        if previous == NONE {
            self.bins[bin] = next
        } else {
            self.block(previous).next = next
        }
        if self.bins[bin] == NONE {
            self.full_bins &= !(1 << bin);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbouring_holes_merge_and_their_rest_is_kept() {
        let mut ranges = Ranges::default();
        let [first, second, _] = [8, 4, 6].map(|len| ranges.take(len).unwrap());
        ranges.give_back(first);
        ranges.give_back(second);
        assert_eq!([11, 2, 1].map(|len| ranges.take(len).unwrap().start), [0, 18, 11]);
    }

    #[test]
    fn ranges_never_overlap_and_churn_wastes_little() {
        let (mut ranges, mut taken) = (Ranges::default(), vec![Range::default(); 500]);
        let mut seed = 1u32;
        let mut random = |below: u32| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 8) % below
        };
        for _ in 0..50_000 {
            let range = &mut taken[random(500) as usize];
            ranges.give_back(*range);
            *range = ranges.take(random(2000)).unwrap();
        }
        taken.retain(|range| range.len > 0);
        taken.sort_by_key(|range| range.start);
        assert!(taken.is_sorted_by(|a, b| a.start + a.len <= b.start));
        assert!(ranges.end() < ranges.used() + ranges.used() / 4);
        taken.into_iter().for_each(|range| ranges.give_back(range));
        assert_eq!((ranges.end(), ranges.used()), (0, 0));
    }
}
