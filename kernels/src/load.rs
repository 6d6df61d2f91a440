//! Reads up to four numbers of each element, of any type, into a vector's lanes. The lanes past its size hold anything.

use bytemuck::cast;

use crate::simd::*;
use crate::stored::{Halves, Integers};
use crate::{Stored, Strided};

/// A number becomes `(number - origin) * gain`; or on its way back to doubles, `number * gain + origin`.
#[derive(Clone, Copy)]
pub struct Line {
    pub origin: [f64; 4],
    pub gain: [f64; 4],
}

/// The whole numbers that lanes may hold.
#[derive(Clone, Copy)]
pub struct Limits {
    pub low: [f64; 4],
    pub high: [f64; 4],
    /// How far a number may be from the one that it is rounded and clamped to, and still fit.
    pub tolerance: f64,
    /// Whether the source's top value is a restart, which becomes all ones.
    pub restart: bool,
}

#[derive(Clone, Copy)]
pub enum Lanes {
    Singles,
    /// Rounded to odd, so that rounding these to halves equals rounding the numbers once.
    SinglesForHalves,
    /// Each element takes two vectors.
    Doubles,
    Integers(Limits),
}

/// Returns a bit for each lane in which some number did not fit.
pub fn load(mut strided: Strided, stored: Stored, line: Option<&Line>, lanes: &Lanes) -> u8 {
    let is_integer = line.is_none() && !stored.is_float;
    let straight = || *line.unwrap_or(&Line { origin: [0.0; 4], gain: [1.0; 4] });
    match lanes {
        Lanes::Integers(limits) if is_integer && !stored.normalized && stored.bits != 10 => {
            return integers(&mut strided, stored, limits);
        }
        Lanes::Integers(limits) => return rounded(&mut strided, stored, straight(), limits),
        Lanes::Singles if is_integer && (stored.bits < 32 || stored.is_signed && !stored.normalized) => {
            quotients(&mut strided, stored)
        }
        Lanes::Singles | Lanes::SinglesForHalves if line.is_none() && stored.is_float && stored.bits == 16 => {
            let halves = Halves::new();
            strided.map(|bits| halves.singles(bits));
        }
        Lanes::Singles if line.is_none() && stored.bits == 64 => strided.map(|[low, high]: Doubles| {
            i32x4_shuffle::<0, 1, 4, 5>(f32x4_demote_f64x2_zero(low), f32x4_demote_f64x2_zero(high))
        }),
        Lanes::Singles => singles(&mut strided, stored, straight(), 0),
        Lanes::SinglesForHalves => singles(&mut strided, stored, straight(), (1 << 29) - 1),
        Lanes::Doubles => doubles(&mut strided, stored, straight()),
    }
    0
}

/// For the integers whose quotient in singles is that in doubles, rounded.
#[inline(never)]
fn quotients(strided: &mut Strided, stored: Stored) {
    let integers = Integers::new(stored);
    let (units, least) = (f32x4_convert_i32x4(cast(integers.units)), held([integers.least; 4]));
    strided.map(|bits| f32x4_pmax(f32x4_div(f32x4_convert_i32x4(integers.lanes(bits)), units), least));
}

/// The bits of `dropped` are cleared in each double, and the next one up is set if any of them was.
#[inline(never)]
fn singles(strided: &mut Strided, stored: Stored, line: Line, dropped: u64) {
    let (origin, gain, dropped): (Doubles, Doubles, _) = (cast(line.origin), cast(line.gain), held([dropped; 2]));
    stored.map_doubles(
        strided,
        #[inline(always)]
        |numbers| {
            let [low, high] = both(|at| {
                let value = f64x2_mul(f64x2_sub(numbers[at], origin[at]), gain[at]);
                let carried = u64x2_add(v128_and(value, dropped), dropped);
                f32x4_demote_f64x2_zero(v128_andnot(v128_or(value, carried), dropped))
            });
            i32x4_shuffle::<0, 1, 4, 5>(low, high)
        },
    );
}

#[inline(never)]
fn doubles(strided: &mut Strided, stored: Stored, line: Line) {
    let (origin, gain): (Doubles, Doubles) = (cast(line.origin), cast(line.gain));
    stored.map_doubles(strided, |numbers| both(|at| f64x2_add(f64x2_mul(numbers[at], gain[at]), origin[at])));
}

#[inline(never)]
fn integers(strided: &mut Strided, stored: Stored, limits: &Limits) -> u8 {
    let (integers, max) = (Integers::new(stored), stored.max(0));
    // Within the source's own range, one unsigned comparison serves for either sign.
    let low = if stored.is_signed { limits.low[0] as i32 as u32 } else { 0 };
    let span = (limits.high[0] as u32).min(max).wrapping_sub(low);
    let (low, top, restarts) = (held([low; 4]), held([max; 4]), held([-i32::from(limits.restart); 4]));
    let mut furthest = cast(0u128);
    strided.map(|bits| {
        let lanes = integers.lanes(bits);
        let restart = v128_and(u32x4_eq(lanes, top), restarts);
        furthest = u32x4_max(furthest, v128_andnot(u32x4_sub(lanes, low), restart));
        v128_or(lanes, restart)
    });
    u32x4_bitmask(u32x4_gt(furthest, cast([span; 4])))
}

/// Ties go to even, and NaN becomes 0 and does not fit.
#[inline(never)]
fn rounded(strided: &mut Strided, stored: Stored, line: Line, limits: &Limits) -> u8 {
    let [origin, gain, low, high]: [Doubles; 4] = cast([line.origin, line.gain, limits.low, limits.high]);
    let [tolerance, rounder] = [held([limits.tolerance; 2]), held([ROUNDER; 2])];
    let (sign, mut fits) = (held([-0f64; 2]), cast(u128::MAX));
    stored.map_doubles(
        strided,
        #[inline(always)]
        |numbers| {
            let values = both(|at| f64x2_mul(f64x2_sub(numbers[at], origin[at]), gain[at]));
            let whole = both(|at| {
                let number = v128_and(values[at], f64x2_eq(values[at], values[at]));
                f64x2_add(f64x2_pmin(f64x2_pmax(number, low[at]), high[at]), rounder)
            });
            let error = |at: usize| v128_andnot(f64x2_sub(f64x2_sub(whole[at], rounder), values[at]), sign);
            fits = v128_and(fits, low_words(both(|at| f64x2_le(error(at), tolerance))));
            low_words(whole)
        },
    );
    u32x4_bitmask(fits) ^ 15
}

/// The least and greatest number in each lane, leaving out NaN. With none, the least is the greater.
#[derive(Clone, Copy)]
pub struct Extent {
    pub low: [f64; 4],
    pub high: [f64; 4],
    /// 0 if all are finite, and otherwise NaN.
    pub doubt: [f64; 4],
}

impl Extent {
    pub const EMPTY: Self = Self { low: [f64::INFINITY; 4], high: [f64::NEG_INFINITY; 4], doubt: [0.0; 4] };

    #[inline(never)]
    pub fn include(&mut self, from: &[u8], from_step: usize, count: usize, stored: Stored) {
        let [mut low, mut high, mut doubt]: [Doubles; 3] = cast([self.low, self.high, self.doubt]);
        stored.map_doubles(
            &mut Strided { from, from_step, to: &mut [], to_step: 0, count },
            #[inline(always)]
            |numbers| {
                low = both(|at| f64x2_pmin(low[at], numbers[at]));
                high = both(|at| f64x2_pmax(high[at], numbers[at]));
                doubt = both(|at| v128_or(doubt[at], f64x2_sub(numbers[at], numbers[at])));
            },
        );
        [self.low, self.high, self.doubt] = cast([low, high, doubt]);
    }
}
