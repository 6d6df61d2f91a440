//! How numbers are stored, and the reading of four at a time.

use std::array::from_fn;

use bytemuck::{Pod, cast};

use crate::Strided;
use crate::simd::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stored {
    /// 8, 16, 32 or 64; or 10, for a word of 10, 10, 10 and 2.
    pub bits: u32,
    pub is_float: bool,
    pub is_signed: bool,
    /// Whether an integer stands for a fraction of the largest.
    pub normalized: bool,
}

impl Stored {
    /// The largest integer of a component.
    pub fn max(self, component: usize) -> u32 {
        let bits = if self.bits == 10 && component == 3 { 2 } else { self.bits };
        u32::MAX >> (32 + u32::from(self.is_signed) - bits)
    }

    /// Shows each element's first four numbers to `convert` as doubles, which hold any of them exactly.
    #[inline(always)]
    pub(crate) fn map_doubles<Out: Pod>(self, strided: &mut Strided, mut convert: impl FnMut(Doubles) -> Out) {
        match (self.is_float, self.bits) {
            (true, 64) => strided.map(convert),
            (true, 32) => strided.map(|singles| convert(widened(singles, |low| f64x2_promote_low_f32x4(low)))),
            (true, _) => {
                let halves = Halves::new();
                strided.map(|bits| convert(widened(halves.singles(bits), |low| f64x2_promote_low_f32x4(low))));
            }
            _ => {
                let mut integers = Integers::new(self);
                // Only signed lanes convert quickly, so the widest unsigned ones are moved down, and back as doubles.
                let moved = if self.bits == 32 && !self.is_signed { 1u32 << 31 } else { 0 };
                integers.less = u32x4_add(integers.less, cast([moved; 4]));
                let (back, least) = (held([f64::from(moved); 2]), held([f64::from(integers.least); 2]));
                let gain: Doubles = cast(integers.units.map(|unit| 1.0 / f64::from(unit)));
                strided.map(|bits| {
                    let whole = widened(integers.lanes(bits), |low| f64x2_convert_low_i32x4(low));
                    convert(both(|at| f64x2_pmax(f64x2_mul(f64x2_add(whole[at], back), gain[at]), least)))
                });
            }
        }
    }
}

/// Gives each of four integers a lane. A field of a packed word keeps its place within its first byte, so is scaled up.
pub(crate) struct Integers {
    order: v128,
    mask: v128,
    sign: v128,
    less: v128,
    /// What a lane holds for the value 1.
    pub units: [u32; 4],
    /// The lowest signed integer stands for -1, as its neighbour does.
    pub least: f32,
}

impl Integers {
    #[inline(never)]
    pub fn new(stored: Stored) -> Self {
        let (mut order, mut mask, mut sign, mut units) = ([0u32; 4], [0u32; 4], [0u32; 4], [0; 4]);
        for lane in 0..4 {
            let (start, max) = (lane as u32 * stored.bits, stored.max(lane));
            order[lane] = 0x0302_0100 + start / 8 * 0x0101_0101;
            sign[lane] = if stored.is_signed { (max + 1) << (start % 8) } else { 0 };
            mask[lane] = max << (start % 8) | sign[lane];
            units[lane] = if stored.normalized { max } else { 1 } << (start % 8);
        }
        let least = if stored.normalized { -1.0 } else { f32::MIN };
        Self { order: cast(order), mask: cast(mask), sign: cast(sign), less: cast(sign), units, least }
    }

    #[inline(always)]
    pub fn lanes(&self, bits: v128) -> v128 {
        u32x4_sub(v128_xor(v128_and(u8x16_swizzle(bits, self.order), self.mask), self.sign), self.less)
    }
}

pub(crate) struct Halves {
    order: v128,
    magnitude: v128,
    sign: v128,
    bias: v128,
    largest: v128,
    exponent: v128,
}

impl Halves {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            // Each goes to the top of its lane.
            order: held(from_fn::<_, 4, _>(|lane| 0x0100_FFFF + lane as u32 * 0x0202_0000)),
            magnitude: held([0x7FFF_0000_u32; 4]),
            sign: held([-0f32; 4]),
            bias: held([0x7780_0000_u32; 4]),
            largest: held([65535f32; 4]),
            exponent: held([f32::INFINITY; 4]),
        }
    }

    #[inline(always)]
    pub fn singles(&self, bits: v128) -> v128 {
        let halves = u8x16_swizzle(bits, self.order);
        // Multiplying by 2^112 corrects the exponent's bias and normalises subnormals in one step.
        let size = f32x4_mul(u32x4_shr(v128_and(halves, self.magnitude), 3), self.bias);
        let not_finite = v128_and(f32x4_lt(self.largest, size), self.exponent);
        v128_or(v128_or(size, not_finite), v128_and(halves, self.sign))
    }
}
