//! The simd128 kernels. `scalar` states what each must return, and the Jest property tests hold them to it.

use std::arch::wasm32::*;

use super::{Type, half, scalar};

/// See `scalar::encode`.
pub fn encode(ty: Type, floats: &[f32], count: usize, out: &mut [u8]) {
    // Read from memory, a constant stays in a register. Engines rebuild a literal on every turn of the loop.
    let k = &std::hint::black_box(Constants::new(ty));
    match ty {
        Type::U8 => blocks(floats, count, out, |[a, b, c, d]| {
            k.bytes([k.unsigned(a), k.unsigned(b), k.unsigned(c), k.unsigned(d)])
        }),
        Type::I8 => blocks(floats, count, out, |[a, b, c, d]| {
            let magnitudes = k.bytes([k.magnitude(a), k.magnitude(b), k.magnitude(c), k.magnitude(d)]);
            let top = |value| u32x4_shr(value, 24);
            let negative = i8x16_lt(k.bytes([top(a), top(b), top(c), top(d)]), k.zero);
            i8x16_sub(v128_xor(magnitudes, negative), negative)
        }),
        Type::U16 => blocks(floats, count, out, |[a, b]| k.shorts(k.unsigned(a), k.unsigned(b))),
        Type::I16 => blocks(floats, count, out, |[a, b]| {
            let negative = i16x8_shr(i16x8_narrow_i32x4(a, b), 15);
            i16x8_sub(v128_xor(k.shorts(k.magnitude(a), k.magnitude(b)), negative), negative)
        }),
        Type::F16 => blocks(floats, count, out, |[a, b]| k.half_pair(a, b)),
        _ => blocks(floats, count, out, |[a, b, c, d]| {
            let join =
                |low, high| v128_or(i32x4_shuffle::<0, 2, 4, 6>(low, high), i32x4_shuffle::<1, 3, 5, 7>(low, high));
            join(join(k.fields(ty, a), k.fields(ty, b)), join(k.fields(ty, c), k.fields(ty, d)))
        }),
    }
}

/// Turns each `N` vectors of floats into one vector of output, running into the slack to finish the last block.
#[inline(never)]
fn blocks<const N: usize>(floats: &[f32], count: usize, out: &mut [u8], kernel: impl Fn([v128; N]) -> v128) {
    let blocks = count.div_ceil(4 * N);
    let (floats, out) = (&floats[..blocks * 4 * N], &mut out[..blocks * 16]);
    for block in 0..blocks {
        // SAFETY: the slices were just cut to `blocks` whole blocks, and the accesses are unaligned.
        unsafe {
            let input = floats.as_ptr().cast::<[v128; N]>().add(block).read_unaligned();
            out.as_mut_ptr().cast::<v128>().add(block).write_unaligned(kernel(input));
        }
    }
}

#[derive(Clone, Copy)]
struct Constants {
    zero: v128,
    one: v128,
    half: v128,
    /// 2^23. Adding it rounds a float to an integer, which then sits in the low bits.
    magic: v128,
    /// One more than the largest value of each component: a power of two.
    scale: v128,
    byte_order: v128,
    short_order: v128,
    no_sign: v128,
    exponent: v128,
    overflow: v128,
    min_normal: v128,
    extra_bits: v128,
    low_half: v128,
    half_bias: v128,
    half_sign: v128,
}

impl Constants {
    fn new(ty: Type) -> Self {
        let (scale, last) = ((ty.max(0) + 1) as f32, (ty.max(3) + 1) as f32);
        let extra_bits = half::EXTRA_BITS << 23;
        Self {
            zero: u32x4_splat(0),
            one: f32x4_splat(1.0),
            half: f32x4_splat(0.5),
            magic: f32x4_splat(8_388_608.0),
            scale: f32x4(scale, scale, scale, last),
            byte_order: u8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15),
            short_order: u8x16(0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15),
            no_sign: u32x4_splat(0x7FFF_FFFF),
            exponent: u32x4_splat(half::EXPONENT),
            overflow: u32x4_splat(half::OVERFLOW),
            min_normal: u32x4_splat(half::MIN_NORMAL),
            extra_bits: u32x4_splat(extra_bits),
            low_half: u32x4_splat(0xFFFF),
            half_bias: u16x8_splat(((half::MIN_NORMAL + extra_bits) >> half::EXTRA_BITS) as u16),
            half_sign: u16x8_splat(0x8000),
        }
    }

    /// round(x × (scale - 1)) for x clamped to [0, 1], in the low bits of `magic`.
    ///
    /// That product is inexact in an `f32`, and would round wrongly near ties. x × scale is exact, so round that,
    /// and step down wherever taking x away again crosses the midpoint.
    #[inline(always)]
    fn unsigned(&self, value: v128) -> v128 {
        // `pmax` returns its first operand when the second is NaN.
        let x = f32x4_pmin(f32x4_pmax(self.zero, value), self.one);
        let scaled = f32x4_mul(x, self.scale);
        let rounded = f32x4_add(scaled, self.magic);
        let room = f32x4_add(f32x4_sub(scaled, f32x4_sub(rounded, self.magic)), self.half);
        i32x4_add(rounded, f32x4_lt(room, x))
    }

    #[inline(always)]
    fn magnitude(&self, value: v128) -> v128 {
        self.unsigned(v128_and(value, self.no_sign))
    }

    /// The low byte of every lane, in order. The lanes' other bits may hold `magic`, but nothing else.
    /// Shifts and a swizzle, because LLVM turns the narrowing instructions into clamps and slow shuffles.
    #[inline(always)]
    fn bytes(&self, [a, b, c, d]: [v128; 4]) -> v128 {
        let low = v128_or(v128_and(a, self.low_half), u32x4_shl(b, 8));
        u8x16_swizzle(v128_or(low, v128_or(u32x4_shl(c, 16), u32x4_shl(d, 24))), self.byte_order)
    }

    /// The low half of every lane, in order.
    #[inline(always)]
    fn shorts(&self, a: v128, b: v128) -> v128 {
        u8x16_swizzle(v128_or(v128_and(a, self.low_half), u32x4_shl(b, 16)), self.short_order)
    }

    /// The four fields of a 10-10-10-2 word, each at its place in a lane of its own.
    #[inline(always)]
    fn fields(&self, ty: Type, value: v128) -> v128 {
        let integers = if ty.is_signed() {
            let negative = i32x4_shr(value, 31);
            i32x4_sub(v128_xor(self.magnitude(value), negative), negative)
        } else {
            self.unsigned(value)
        };
        i32x4_mul(v128_and(integers, u32x4_splat(0x3FF)), u32x4(1, 1 << 10, 1 << 20, 1 << 30))
    }

    /// The steps of `half::from_f32`, up to the exponent's bias and the sign, in the low half of each lane.
    #[inline(always)]
    fn biased_half(&self, magnitude: v128) -> v128 {
        let magnitude = i32x4_min(magnitude, self.overflow);
        let magic = i32x4_add(i32x4_max(v128_and(magnitude, self.exponent), self.min_normal), self.extra_bits);
        i32x4_add(f32x4_add(magnitude, magic), u32x4_shr(magic, half::EXTRA_BITS))
    }

    #[inline(always)]
    fn half_pair(&self, a: v128, b: v128) -> v128 {
        let (size_a, size_b) = (v128_and(a, self.no_sign), v128_and(b, self.no_sign));
        let halves = i16x8_sub(self.shorts(self.biased_half(size_a), self.biased_half(size_b)), self.half_bias);
        let nan = i16x8_narrow_i32x4(i32x4_gt(size_a, self.exponent), i32x4_gt(size_b, self.exponent));
        // Saturating keeps the sign bit. A NaN, which is infinity so far, takes the quiet bit instead.
        let sign = v128_and(i16x8_narrow_i32x4(a, b), self.half_sign);
        v128_or(v128_or(halves, v128_andnot(sign, nan)), u16x8_shr(v128_and(nan, self.half_sign), 6))
    }
}

/// See `scalar::index_range`.
pub fn index_range(ty: Type, bytes: &[u8], restart: bool) -> (u32, u32) {
    let (vectors, tail) = bytes.as_chunks::<16>();
    let (low, high) = match ty {
        Type::U8 => extremes(vectors, restart, |a, b| (u8x16_min(a, b), u8x16_max(a, b), u8x16_eq(a, b))),
        Type::U16 => extremes(vectors, restart, |a, b| (u16x8_min(a, b), u16x8_max(a, b), u16x8_eq(a, b))),
        _ => extremes(vectors, restart, |a, b| (u32x4_min(a, b), u32x4_max(a, b), u32x4_eq(a, b))),
    };
    let lanes = |vector: v128| [u64x2_extract_lane::<0>(vector), u64x2_extract_lane::<1>(vector)];
    let (min, max) = scalar::index_range(ty, tail, restart);
    if vectors.is_empty() {
        return (min, max);
    }
    (
        min.min(scalar::index_range(ty, bytemuck::bytes_of(&lanes(low)), restart).0),
        max.max(scalar::index_range(ty, bytemuck::bytes_of(&lanes(high)), restart).1),
    )
}

#[inline(always)]
fn extremes(
    vectors: &[[u8; 16]],
    restart: bool,
    min_max_equal: impl Fn(v128, v128) -> (v128, v128, v128),
) -> (v128, v128) {
    let (top, drop_top) = (i32x4_splat(-1), i32x4_splat(-i32::from(restart)));
    let (mut low, mut high) = (top, i32x4_splat(0));
    for vector in vectors {
        // SAFETY: `vector` is 16 readable bytes, and the load is unaligned.
        let indices = unsafe { v128_load(vector.as_ptr().cast()) };
        let restarts = v128_and(min_max_equal(indices, top).2, drop_top);
        low = min_max_equal(low, indices).0;
        high = min_max_equal(high, v128_andnot(indices, restarts)).1;
    }
    (low, high)
}
