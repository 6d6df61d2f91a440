//! Writes lanes into vertices, as numbers of under 32 bits.
//!
//! Clamping would be a third of the work, and is seldom needed. So the loops only note the largest number that they
//! meet, and where that is out of range the caller has to `tame` the lanes and store them again.

use bytemuck::cast;

use crate::simd::*;
use crate::{Stored, Strided};

/// Multiplying a gain by this turns ties away from zero, and is too slight to move any other number.
pub const TIES_AWAY: f64 = 1.0 + 4.0 * f64::EPSILON;

/// What each element becomes.
#[derive(Clone, Copy)]
pub struct Place {
    pub stored: Stored,
    /// The lanes that are stored.
    pub size: usize,
    /// 4 or 8 bytes.
    pub width: usize,
    /// The bits of the components that it has no lanes for.
    pub fill: u64,
}

impl Place {
    /// Whether two elements share a vector.
    fn is_paired(&self) -> bool {
        self.size <= 2 && self.width == 4 && self.stored.bits != 10
    }

    /// Where each byte comes from. The padding comes from nowhere, so is zero.
    #[inline(never)]
    fn order(&self) -> v128 {
        let (bytes, mut order) = (self.stored.bits as usize / 8, u64::MAX);
        for at in (0..self.size * bytes).rev() {
            order = order << 8 | (4 * (at >> (bytes - 1)) + (at & (bytes - 1))) as u64;
        }
        u64x2(if self.is_paired() { order & 0xFFFF_FFFF | (order | 0x0808_0808) << 32 } else { order }, 0)
    }

    /// Stores the low bits of what `encode` makes of each vector.
    #[inline(always)]
    fn write(&self, strided: &mut Strided, mut encode: impl FnMut(v128) -> v128) {
        let (order, fill) = (self.order(), u64x2(self.fill | if self.is_paired() { self.fill << 32 } else { 0 }, 0));
        let packed = |lanes| v128_or(u8x16_swizzle(lanes, order), fill);
        if self.is_paired() {
            strided.map_pairs(|first, second| {
                let both = packed(encode(u64x2(first, second)));
                [u32x4_extract_lane::<0>(both), u32x4_extract_lane::<1>(both)]
            });
        } else if self.width == 4 {
            strided.map(|lanes| u32x4_extract_lane::<0>(packed(encode(lanes))));
        } else {
            strided.map(|lanes| u64x2_extract_lane::<0>(packed(encode(lanes))));
        }
    }

    /// `write`, for a word of 10, 10, 10 and 2 bits.
    #[inline(always)]
    fn write_fields(&self, strided: &mut Strided, mut encode: impl FnMut(v128) -> v128) {
        let mask = held(0x3FF_0000_03FF_0000_03FF_0000_03FF_u128 >> (128 - 32 * self.size));
        let (places, fill) = (held([1u32, 1 << 10, 1 << 20, 1 << 30]), self.fill as u32);
        strided.map(|lanes| {
            let fields = u32x4_mul(v128_and(encode(lanes), mask), places);
            let pairs = u64x2_extract_lane::<0>(fields) | u64x2_extract_lane::<1>(fields);
            (pairs | pairs >> 32) as u32 | fill
        });
    }

    /// Whether the bits of the largest single in each lane that counts are no more than those of `limit`.
    fn is_within(&self, largest: v128, limit: f32) -> bool {
        let lanes = ((1 << self.size) - 1) * if self.is_paired() { 0b101 } else { 1 };
        u32x4_bitmask(u32x4_gt(largest, cast([limit; 4]))) & lanes == 0
    }
}

#[inline(never)]
pub fn integers(mut strided: Strided, place: &Place) {
    if place.stored.bits == 10 {
        place.write_fields(&mut strided, |lanes| lanes)
    } else {
        place.write(&mut strided, |lanes| lanes)
    }
}

/// Stores singles as halves or as normalised integers. Returns false if they have to be tamed first.
pub fn singles(mut strided: Strided, place: &Place) -> bool {
    if place.stored.is_float { halves(&mut strided, place) } else { fractions(&mut strided, place) }
}

/// A single times an integer of 16 bits is exact in a double, so it is rounded only once.
#[inline(never)]
fn fractions(strided: &mut Strided, place: &Place) -> bool {
    let [most, last] = [0, 3].map(|component| f64::from(place.stored.max(component)) * TIES_AWAY);
    let (gain, rounder) = ([held([most; 2]), held([most, last])], held([ROUNDER; 2]));
    // As bits, a negative number is larger than any other, which it should be where there is no sign.
    let (size, mut largest) = (held([u32::MAX >> u32::from(place.stored.is_signed); 4]), cast(0u128));
    let encode = |singles| {
        largest = u32x4_max(largest, v128_and(singles, size));
        let numbers = widened(singles, |low| f64x2_promote_low_f32x4(low));
        low_words(both(|at| f64x2_add(f64x2_mul(numbers[at], gain[at]), rounder)))
    };
    if place.stored.bits == 10 {
        place.write_fields(strided, encode)
    } else {
        place.write(strided, encode)
    }
    place.is_within(largest, (1.0 + 0.25 / most) as f32)
}

/// From this on, every number is infinity as a half.
const OVERFLOW: f32 = 65536.0;

#[inline(never)]
fn halves(strided: &mut Strided, place: &Place) -> bool {
    let (sign, exponent, least_normal) = (held([-0f32; 4]), held([f32::INFINITY; 4]), held([1f32 / 16384.0; 4]));
    // A single has 13 more bits. The 2048 comes out in the low half of the sum, where it corrects the exponent's bias.
    let (extra, mut largest) = (held([(13u32 << 23) + 2048; 4]), cast(0u128));
    place.write(strided, |singles| {
        let size = v128_andnot(singles, sign);
        largest = u32x4_max(largest, size);
        // Adding 2^13 times the number's power of two rounds the extra bits away, with ties to even.
        let rounder = u32x4_add(u32x4_max(v128_and(size, exponent), least_normal), extra);
        let half = u32x4_add(f32x4_add(size, rounder), u32x4_shr(rounder, 13));
        v128_or(half, u32x4_shr(v128_and(singles, sign), 16))
    });
    place.is_within(largest, OVERFLOW)
}

/// Clamps singles, and swaps NaN for the number that is stored as it should be: as 0, or as the half `0x7E00`.
#[inline(never)]
pub fn tame(singles: &mut [u8], len: usize, stored: Stored) {
    let (high, nan) = if stored.is_float { (OVERFLOW, 1.5 * OVERFLOW) } else { (1.0, 0.0) };
    let low = if stored.is_float || stored.is_signed { -high } else { 0.0 };
    let (low, high, nan) = (held([low; 4]), held([high; 4]), held([nan; 4]));
    for bytes in singles[..len.next_multiple_of(16)].as_chunks_mut::<16>().0 {
        let lanes = cast(*bytes);
        *bytes = cast(v128_bitselect(f32x4_pmin(f32x4_pmax(low, lanes), high), nan, f32x4_eq(lanes, lanes)));
    }
}
