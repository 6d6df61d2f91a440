//! The two loops that a draw runs over each of its uniforms.
//!
//! Most values are a vector or a matrix, so these go four numbers at a time, and are inlined. At most three numbers
//! are left over. Their loops have that fixed bound, so that the compiler can unroll them.

use bytemuck::cast;

use crate::simd::*;

/// Copies `new` over the start of `old`, and tells whether that changed it.
/// Bits are compared, so that NaN equals itself and 0 differs from -0.
#[inline(always)]
pub fn overwrite(old: &mut [f64], new: &[f64]) -> bool {
    let ((old_fours, old_rest), (new_fours, new_rest)) = (old[..new.len()].as_chunks_mut::<4>(), new.as_chunks::<4>());
    let mut changed = u64x2(0, 0);
    for (old, new) in old_fours.iter_mut().zip(new_fours) {
        let (before, after): (Doubles, Doubles) = (cast(*old), cast(*new));
        changed = v128_or(changed, v128_or(v128_xor(before[0], after[0]), v128_xor(before[1], after[1])));
        *old = *new;
    }
    let mut changed = u64x2_extract_lane::<0>(changed) | u64x2_extract_lane::<1>(changed);
    for at in 0..3 {
        let (Some(old), Some(new)) = (old_rest.get_mut(at), new_rest.get(at)) else { break };
        changed |= old.to_bits() ^ new.to_bits();
        *old = *new;
    }
    changed != 0
}

/// Writes the bits of each double as a float, to the start of `words`.
#[inline(always)]
pub fn narrow(doubles: &[f64], words: &mut [u32]) {
    let ((word_fours, word_rest), (fours, rest)) =
        (words[..doubles.len()].as_chunks_mut::<4>(), doubles.as_chunks::<4>());
    for (words, doubles) in word_fours.iter_mut().zip(fours) {
        let doubles: Doubles = cast(*doubles);
        let [low, high] = both(|half| f32x4_demote_f64x2_zero(doubles[half]));
        *words = cast(i32x4_shuffle::<0, 1, 4, 5>(low, high));
    }
    for at in 0..3 {
        let (Some(word), Some(&double)) = (word_rest.get_mut(at), rest.get(at)) else { break };
        *word = (double as f32).to_bits();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(len: usize) -> Vec<f64> {
        (0..len).map(|at| at as f64 / 3.0).collect()
    }

    #[test]
    fn a_change_is_found_at_any_place_of_any_length() {
        for (len, place) in (1..=9).flat_map(|len| (0..len).map(move |place| (len, place))) {
            let (mut old, mut new) = (numbers(len + 1), numbers(len));
            assert!(!overwrite(&mut old, &new));
            new[place] = -new[place];
            assert!(overwrite(&mut old, &new));
            assert_eq!(old, [&new[..], &numbers(len + 1)[len..]].concat());
        }
    }

    #[test]
    fn nan_is_no_change_from_nan() {
        assert!(!overwrite(&mut [f64::NAN; 5], &[f64::NAN; 5]));
    }

    #[test]
    fn every_number_is_narrowed_as_a_cast_would() {
        for len in 0..=9 {
            let mut words = vec![0; len];
            narrow(&numbers(len), &mut words);
            assert_eq!(words, numbers(len).iter().map(|&number| (number as f32).to_bits()).collect::<Vec<_>>());
        }
    }
}
