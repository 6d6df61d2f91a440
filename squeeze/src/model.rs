//! Predicts one symbol at a time. Each context picks a row of sixteen scores, and the softmax of the rows' sum is the
//! prediction. Each of those rows then takes a step down the gradient.
use crate::coder::{TOTAL, Weights};
use crate::history::{CONTEXTS, History, SCATTER};
use crate::spelling::Spelling;
use bytemuck::{Zeroable, cast};
use wide::{CmpEq, f32x4, i16x8, i32x4, i32x8};

/// More rows compress a little better, but miss the caches and take twice the time.
const ROW_BITS: u32 = 16;

/// A score is a logarithm to base 2, with this many bits after the point.
const POINT: i32 = 10;

/// The step of a row that has never been wrong, and of one that often has, in units of a score's last bit.
const FIRST_STEP: u32 = 720;
const LAST_STEP: u32 = 130;

/// A row settles by this power of two less than it is surprised.
const SETTLING: u32 = 18;

/// A symbol that was this near to certain, out of `TOTAL`, is not worth the time of learning from.
const UNSURPRISING: u32 = 3000;

type Row = [i16x8; 2];

/// It starts as all zeros.
#[derive(Zeroable)]
pub struct Model {
    rows: [Row; 1 << ROW_BITS],
    /// How far each row's step has fallen from the first towards the last, out of 2¹⁶.
    settled: [u16; 1 << ROW_BITS],
    history: History,
}

#[inline(always)]
fn softmax(scores: Row) -> Row {
    // A fixed-point number that is shifted into a float's exponent is close enough to its power of two.
    let powers: [f32x4; 4] =
        cast(scores.map(|half| (i32x8::from_i16x8(half) << (23 - POINT)) + i32x8::splat(1f32.to_bits() as i32)));
    let sum = ((powers[0] + powers[1]) + (powers[2] + powers[3])).reduce_add();
    let scale = f32x4::splat((TOTAL - 26) as f32 / sum);
    // Adding 2²³ leaves the nearest whole number in the low bits. One more keeps every symbol possible.
    let rounded =
        powers.map(|power| cast::<_, i32x4>(power * scale + f32x4::splat(8_388_609.0)) & i32x4::splat(0xffff));
    cast::<_, [i32x8; 2]>(rounded).map(i16x8::from_i32x8_saturate)
}

impl Model {
    /// Which half of a `Spelling` the next byte takes.
    pub fn kind(&self) -> usize {
        self.history.instructions.kind()
    }

    /// Returns the byte after `past`. `choose` is given the weights of each of its symbols in turn, and says which it is.
    // An engine only moves to optimised code between calls.
    #[inline(never)]
    pub fn next(&mut self, spelling: &Spelling, past: &[u8], mut choose: impl FnMut(&Weights) -> usize) -> u8 {
        let mut keys = self.history.contexts(past);
        for (key, index) in keys.iter_mut().zip(0u32..) {
            *key = key.wrapping_add(index.wrapping_mul(0x85eb_ca6b)).wrapping_mul(SCATTER) >> (32 - ROW_BITS);
        }
        let mut symbols = 1;
        loop {
            // A byte's later rows are near its first, which spares the processor's caches.
            let picked = keys.map(|key| (key as usize + symbols) % (1 << ROW_BITS));
            let [mut low, mut high] = Row::zeroed();
            for row in picked {
                (low, high) = (low.saturating_add(self.rows[row][0]), high.saturating_add(self.rows[row][1]));
            }
            let weights = &cast(softmax([low, high]));
            let symbol = choose(weights) % 16;
            self.learn(picked, weights, symbol);
            symbols = symbols << 4 | symbol;
            if let Some(byte) = spelling.byte_of(self.kind(), symbols) {
                self.history.push(past, byte);
                return byte;
            }
        }
    }

    #[inline(always)]
    fn learn(&mut self, picked: [usize; CONTEXTS], weights: &Weights, symbol: usize) {
        let surprise = (i16::MAX - weights[symbol]) as u32;
        if surprise < UNSURPRISING {
            return;
        }
        let [low, high]: Row = cast(*weights);
        let lane = cast::<_, i16x8>([0i16, 1, 2, 3, 4, 5, 6, 7]) - i16x8::splat(symbol as i16);
        let error = |lane: i16x8, weights| (lane.cmp_eq(i16x8::ZERO) & i16x8::splat(i16::MAX)) - weights;
        let errors = [error(lane, low), error(lane + i16x8::splat(8), high)];
        for row in picked {
            let unsettled = u32::from(!self.settled[row]);
            let step = i16x8::splat((LAST_STEP + ((unsettled * (FIRST_STEP - LAST_STEP)) >> 16)) as i16);
            for (scores, errors) in self.rows[row].iter_mut().zip(errors) {
                *scores = scores.saturating_add(errors.mul_scale_round(step));
            }
            self.settled[row] += ((((unsettled * unsettled) >> 16) * surprise) >> SETTLING) as u16;
        }
    }
}
