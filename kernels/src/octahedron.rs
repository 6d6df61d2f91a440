//! Directions as points of a square: an octahedron, with its lower half folded out over the corners.

use crate::Strided;
use crate::simd::*;

#[inline(always)]
fn swapped(lanes: v128) -> v128 {
    i32x4_shuffle::<1, 0, 3, 2>(lanes, lanes)
}

/// The sum of the first three lanes, in each of the first two.
#[inline(always)]
fn sum(lanes: v128) -> v128 {
    f32x4_add(f32x4_add(lanes, swapped(lanes)), i32x4_shuffle::<2, 2, 2, 2>(lanes, lanes))
}

/// Three singles become two. A vector that has no direction becomes NaN.
#[inline(never)]
pub fn fold(mut strided: Strided) {
    let (sign, one, zero) = (held([-0f32; 4]), held([1f32; 4]), held(0u128));
    strided.map(|vector| {
        let point = f32x4_div(vector, sum(v128_andnot(vector, sign)));
        let folded = f32x4_sub(one, v128_andnot(swapped(point), sign));
        let outer = v128_or(folded, v128_and(f32x4_lt(vector, zero), sign));
        let is_below = f32x4_lt(i32x4_shuffle::<2, 2, 2, 2>(vector, vector), zero);
        u64x2_extract_lane::<0>(v128_bitselect(outer, point, is_below))
    });
}

/// Two singles become the first three lanes of a unit vector.
#[inline(never)]
pub fn unfold(mut strided: Strided) {
    let (sign, one, zero) = (held([-0f32; 4]), held([1f32; 4]), held(0u128));
    strided.map(|point| {
        let size = v128_andnot(point, sign);
        let z = f32x4_sub(one, f32x4_add(size, swapped(size)));
        let xy = v128_xor(f32x4_add(size, f32x4_pmin(zero, z)), v128_and(point, sign));
        let vector = i32x4_shuffle::<0, 1, 4, 5>(xy, z);
        let square = sum(f32x4_mul(vector, vector));
        f32x4_div(vector, f32x4_sqrt(i32x4_shuffle::<0, 0, 0, 0>(square, square)))
    });
}
