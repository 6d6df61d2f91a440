//! The wasm vector instructions. Elsewhere they are done lane by lane, so that native tests run the same kernels.

#[cfg(target_arch = "wasm32")]
pub use std::arch::wasm32::*;

#[cfg(not(target_arch = "wasm32"))]
pub use self::by_lane::*;

/// A constant that stays in a register. Engines rebuild a literal on every turn of a loop.
#[inline(always)]
pub fn held<T: bytemuck::Pod>(lanes: T) -> v128 {
    let vector: v128 = bytemuck::cast(lanes);
    // SAFETY: it is a local, so it is aligned and initialised.
    unsafe { (&raw const vector).read_volatile() }
}

/// Four doubles.
pub type Doubles = [v128; 2];

#[inline(always)]
pub fn both(work: impl Fn(usize) -> v128) -> Doubles {
    [work(0), work(1)]
}

/// Widens four 32-bit lanes with an instruction that takes the low two.
#[inline(always)]
pub fn widened(lanes: v128, widen: impl Fn(v128) -> v128) -> Doubles {
    [widen(lanes), widen(i32x4_shuffle::<2, 3, 2, 3>(lanes, lanes))]
}

/// Added to a double, it rounds that to a whole number, which then sits in the low word.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

#[inline(always)]
pub fn low_words([low, high]: Doubles) -> v128 {
    i32x4_shuffle::<0, 2, 4, 6>(low, high)
}

#[cfg(not(target_arch = "wasm32"))]
mod by_lane {
    use std::array::from_fn;

    use bytemuck::cast;

    #[allow(non_camel_case_types)]
    pub type v128 = u128;

    macro_rules! by_lane {
        ($($name:ident: [$lane:ty; $count:literal], |$($lanes:ident),*| $result:expr;)*) => {$(
            pub fn $name($($lanes: v128),*) -> v128 {
                cast(from_fn::<_, $count, _>(|at| {
                    $(let $lanes = cast::<_, [$lane; $count]>($lanes)[at];)*
                    $result
                }))
            }
        )*};
    }

    by_lane! {
        v128_and: [u128; 1], |a, b| a & b;
        v128_andnot: [u128; 1], |a, b| a & !b;
        v128_or: [u128; 1], |a, b| a | b;
        v128_xor: [u128; 1], |a, b| a ^ b;
        v128_bitselect: [u128; 1], |a, b, mask| a & mask | b & !mask;
        u8x16_min: [u8; 16], |a, b| a.min(b);
        u8x16_max: [u8; 16], |a, b| a.max(b);
        u8x16_sub: [u8; 16], |a, b| a.wrapping_sub(b);
        u16x8_min: [u16; 8], |a, b| a.min(b);
        u16x8_max: [u16; 8], |a, b| a.max(b);
        u16x8_sub: [u16; 8], |a, b| a.wrapping_sub(b);
        u32x4_min: [u32; 4], |a, b| a.min(b);
        u32x4_max: [u32; 4], |a, b| a.max(b);
        u32x4_add: [u32; 4], |a, b| a.wrapping_add(b);
        u32x4_sub: [u32; 4], |a, b| a.wrapping_sub(b);
        u32x4_mul: [u32; 4], |a, b| a.wrapping_mul(b);
        u32x4_eq: [u32; 4], |a, b| -i32::from(a == b);
        u32x4_gt: [u32; 4], |a, b| -i32::from(a > b);
        u64x2_add: [u64; 2], |a, b| a.wrapping_add(b);
        f32x4_add: [f32; 4], |a, b| a + b;
        f32x4_sub: [f32; 4], |a, b| a - b;
        f32x4_mul: [f32; 4], |a, b| a * b;
        f32x4_div: [f32; 4], |a, b| a / b;
        f32x4_pmin: [f32; 4], |a, b| if b < a { b } else { a };
        f32x4_pmax: [f32; 4], |a, b| if a < b { b } else { a };
        f32x4_eq: [f32; 4], |a, b| -i32::from(a == b);
        f32x4_lt: [f32; 4], |a, b| -i32::from(a < b);
        f32x4_sqrt: [f32; 4], |a| a.sqrt();
        f32x4_convert_i32x4: [i32; 4], |a| a as f32;
        f64x2_add: [f64; 2], |a, b| a + b;
        f64x2_sub: [f64; 2], |a, b| a - b;
        f64x2_mul: [f64; 2], |a, b| a * b;
        f64x2_pmin: [f64; 2], |a, b| if b < a { b } else { a };
        f64x2_pmax: [f64; 2], |a, b| if a < b { b } else { a };
        f64x2_eq: [f64; 2], |a, b| -i64::from(a == b);
        f64x2_le: [f64; 2], |a, b| -i64::from(a <= b);
    }

    pub fn u32x4_shr(a: v128, bits: u32) -> v128 {
        cast(cast::<_, [u32; 4]>(a).map(|lane| lane >> bits))
    }

    pub fn u32x4_bitmask(a: v128) -> u8 {
        (0..4).map(|at| (a >> (32 * at + 31)) as u8 % 2 * (1 << at)).sum()
    }

    pub fn u32x4_extract_lane<const AT: usize>(a: v128) -> u32 {
        (a >> (32 * AT)) as u32
    }

    pub fn u64x2_extract_lane<const AT: usize>(a: v128) -> u64 {
        (a >> (64 * AT)) as u64
    }

    pub fn u64x2(a: u64, b: u64) -> v128 {
        cast([a, b])
    }

    pub fn u8x16_swizzle(a: v128, order: v128) -> v128 {
        cast(order.to_le_bytes().map(|at| a.to_le_bytes().get(usize::from(at)).copied().unwrap_or(0)))
    }

    pub fn i32x4_shuffle<const A: usize, const B: usize, const C: usize, const D: usize>(a: v128, b: v128) -> v128 {
        cast([A, B, C, D].map(|at| cast::<_, [u32; 8]>([a, b])[at]))
    }

    pub fn f64x2_promote_low_f32x4(a: v128) -> v128 {
        cast(cast::<_, [f32; 2]>(a as u64).map(f64::from))
    }

    pub fn f64x2_convert_low_i32x4(a: v128) -> v128 {
        cast(cast::<_, [i32; 2]>(a as u64).map(f64::from))
    }

    pub fn f32x4_demote_f64x2_zero(a: v128) -> v128 {
        cast::<_, u64>(cast::<_, [f64; 2]>(a).map(|lane| lane as f32)).into()
    }
}
