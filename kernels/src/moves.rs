//! Moves elements without reading them as numbers.

use bytemuck::{Pod, Zeroable};

use crate::Strided;
use crate::simd::*;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Twelve(u64, u32);

/// Writes `width` bytes of each element, a multiple of 4: its own first `len`, and then those of `fill`.
/// Only the last vector of an element can take any of the fill.
#[inline(never)]
pub fn spread(mut strided: Strided, len: usize, width: usize, fill: u128) {
    for at in (0..width).step_by(16) {
        let own = u128::MAX >> (128 - 8 * (len - at).min(16));
        let (own, fill, mut strided) = (held(own), held(fill & !own), strided.within(at, at));
        let filled = |element| v128_or(v128_and(element, own), fill);
        match width - at {
            4 => strided.map(|element| u32x4_extract_lane::<0>(filled(element))),
            8 => strided.map(|element| u64x2_extract_lane::<0>(filled(element))),
            12 => strided.map(|element| {
                Twelve(u64x2_extract_lane::<0>(filled(element)), u32x4_extract_lane::<2>(filled(element)))
            }),
            _ => strided.map(filled),
        }
    }
}

/// Closes the gaps between elements, each of which is as long as the step that it is written at.
#[inline(never)]
pub fn tighten(mut strided: Strided) {
    // The last vector of each reaches into the next element, so it goes first.
    for vector in (0..strided.to_step.div_ceil(16)).rev() {
        strided.within(16 * vector, 16 * vector).map(|element: v128| element);
    }
}

/// Copies the element of `len` bytes that each index names to that index's place in `to`.
/// `from` starts at element `first`, and an index that lies outside it is passed over.
#[inline(never)]
pub fn pick(from: &[u8], first: u32, len: usize, indices: &[u32], to: &mut [u8]) {
    #[inline(always)]
    fn each<T: Pod>(from: &[u8], first: u32, len: usize, indices: &[u32], to: &mut [u8]) {
        let (count, words) = (from.len() / len, len / size_of::<T>());
        assert!(indices.len() <= to.len() / len);
        let (from, to) = (from.as_ptr().cast::<T>(), to.as_mut_ptr().cast::<T>());
        for (place, index) in indices.iter().enumerate() {
            let index = index.wrapping_sub(first) as usize;
            for word in 0..if index < count { words } else { 0 } {
                // SAFETY: `index` and `place` are whole elements of their slices, and the accesses are unaligned.
                unsafe { to.add(place * words + word).write_unaligned(from.add(index * words + word).read_unaligned()) }
            }
        }
    }
    match len {
        8 => each::<u64>(from, first, 8, indices, to),
        12 => each::<Twelve>(from, first, 12, indices, to),
        16 => each::<v128>(from, first, 16, indices, to),
        _ if len.is_multiple_of(4) => each::<u32>(from, first, len, indices, to),
        _ => each::<u8>(from, first, len, indices, to),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const COUNT: usize = 7;

    fn numbered() -> Vec<u8> {
        (0..1024).map(|index| (index % 200) as u8 + 1).collect()
    }

    #[test]
    fn every_element_size_is_spread_padded_and_nothing_else_is_touched() {
        let from = numbered();
        for len in 1..=64_usize {
            let width = len.next_multiple_of(4);
            let mut to = vec![255; COUNT * (width + 4)];
            spread(
                Strided { from: &from, from_step: len, to: &mut to, to_step: width + 4, count: COUNT },
                len,
                width,
                0,
            );
            for (index, vertex) in to.chunks(width + 4).enumerate() {
                assert_eq!(vertex, [&from[index * len..][..len], &vec![0; width - len], &[255; 4]].concat(), "{len}");
            }
        }
    }

    #[test]
    fn every_element_size_is_tightened_and_picked() {
        let from = numbered();
        for len in 1..=64 {
            let mut tight = vec![0; COUNT * len + crate::SLACK];
            tighten(Strided { from: &from, from_step: len + 3, to: &mut tight, to_step: len, count: COUNT });
            let element = |index: usize| &from[index * (len + 3)..][..len];
            assert_eq!(tight[..COUNT * len], (0..COUNT).flat_map(element).copied().collect::<Vec<_>>());
            let mut picked = vec![0; 4 * len];
            pick(&tight[..COUNT * len], 10, len, &[16, 9, 10, 17], &mut picked);
            assert_eq!(picked, [element(6), &vec![0; len], element(0), &vec![0; len]].concat());
        }
    }
}
