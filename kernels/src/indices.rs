//! Loops over indices, in which the top value may restart a primitive.

use bytemuck::cast;

use crate::Strided;
use crate::simd::*;

pub const RESTART: u32 = u32::MAX;

/// The smallest and largest of the indices of `width` bytes. With none, the smallest is the greater.
#[inline(never)]
pub fn range(indices: &[u8], width: usize, restart: bool) -> (u32, u32) {
    let (vectors, rest) = indices.split_at(indices.len() / 16 * 16);
    let mut strided = Strided { from: vectors, from_step: 16, to: &mut [], to_step: 0, count: vectors.len() / 16 };
    // Taking away all ones adds 1, which turns a restart into 0.
    let (shift, mut low, mut high) = (held([-i32::from(restart); 4]), cast(u128::MAX), cast(0u128));
    match width {
        1 => strided.map(|lanes| (low, high) = (u8x16_min(low, lanes), u8x16_max(high, u8x16_sub(lanes, shift)))),
        2 => strided.map(|lanes| (low, high) = (u16x8_min(low, lanes), u16x8_max(high, u16x8_sub(lanes, shift)))),
        _ => strided.map(|lanes| (low, high) = (u32x4_min(low, lanes), u32x4_max(high, u32x4_sub(lanes, shift)))),
    }
    let (top, mut last) = (u32::MAX >> (32 - 8 * width), [0; 16]);
    last[..rest.len()].copy_from_slice(rest);
    let [mut low, mut high, mut last]: [u128; 3] = [cast(low), cast(high), cast(last)];
    let (mut min, mut max) = (top, 0);
    for at in 0..16 / width {
        (min, max) = (min.min(low as u32 & top), max.max(high as u32 & top));
        if at * width < rest.len() {
            (min, max) = (min.min(last as u32 & top), max.max((last as u32).wrapping_add(restart.into()) & top));
        }
        [low, high, last] = [low >> (8 * width), high >> (8 * width), last >> (8 * width)];
    }
    max.checked_sub(restart.into()).filter(|_| !indices.is_empty()).map_or((RESTART, 0), |max| (min, max))
}

/// One more than the largest index, and whether there is a restart.
pub fn reach(indices: &[u32]) -> (u32, bool) {
    let bytes = bytemuck::cast_slice(indices);
    let all = range(bytes, 4, false);
    let (min, max) = if all.1 == RESTART { range(bytes, 4, true) } else { all };
    (if min <= max { max + 1 } else { 0 }, all.1 == RESTART)
}

/// Appends the indices with `base` added to each. With none, it appends `count` numbers from `base` on.
#[inline(never)]
pub fn append(list: &mut Vec<u32>, indices: Option<&[u32]>, count: u32, base: u32) {
    let Some(indices) = indices else { return list.extend(base..base + count) };
    let (start, end) = (list.len(), list.len() + count as usize);
    list.extend_from_slice(&indices[..count as usize]);
    list.extend_from_slice(&[0; 3]);
    let (most, base) = (held([!base; 4]), held([base; 4]));
    for four in list[start..].as_chunks_mut::<4>().0 {
        *four = cast(u32x4_add(u32x4_min(cast(*four), most), base));
    }
    list.truncate(end);
}

/// Keeps the low half of each index, in the first half of the list.
#[inline(never)]
pub fn narrow(indices: &mut Vec<u32>) {
    let (len, order) = (indices.len(), held([0x0D0C_0908_0504_0100_u64; 2]));
    indices.extend_from_slice(&[0; 3]);
    for four in 0..len.div_ceil(4) {
        let halves = u8x16_swizzle(cast(indices.as_chunks::<4>().0[four]), order);
        indices.as_chunks_mut::<2>().0[four] = cast(u64x2_extract_lane::<0>(halves));
    }
    indices.truncate(len);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_restart_stays_one_through_rebasing_and_narrowing() {
        let (indices, mut list) = ([3, RESTART, 0, 9], Vec::new());
        assert_eq!(
            [reach(&indices), reach(&[RESTART]), reach(&[0]), reach(&[])],
            [(10, true), (0, true), (1, false), (0, false)]
        );
        append(&mut list, Some(&indices), 3, 100);
        append(&mut list, None, 2, 7);
        assert_eq!(list, [103, RESTART, 100, 7, 8]);
        narrow(&mut list);
        assert_eq!(bytemuck::cast_slice::<_, u16>(&list)[..5], [103, 65535, 100, 7, 8]);
    }

    #[test]
    fn the_range_is_found_wherever_its_ends_lie() {
        for (len, at) in (2..40).flat_map(|len| (0..len).map(move |at| (len, at))) {
            let mut indices = vec![50u16; len];
            (indices[at], indices[(at + 1) % len]) = (7, 65535);
            let range = |restart| range(bytemuck::cast_slice(&indices), 2, restart);
            assert_eq!([range(false), range(true)], [(7, 65535), (7, if len > 2 { 50 } else { 7 })]);
        }
    }
}
