//! An rANS coder, whose digits are characters that need no escape in a string or an inline script.

/// How likely each of sixteen symbols is. None is zero, and their sum is below `TOTAL`.
pub type Weights = [i16; 16];

pub const TOTAL: u32 = 1 << 15;

pub const EVEN: Weights = [(TOTAL / 16 - 1) as i16; 16];

const RADIX: u32 = 64;

/// Between symbols, the state is at least this, and below `RADIX` times it.
const FLOOR: u32 = 1 << 25;

/// The digits run from here, past the backslash.
const ZERO: u8 = b'=';

/// The part of `TOTAL` that stands for a symbol.
pub struct Share {
    start: u16,
    width: u16,
}

impl Share {
    pub fn of(symbol: usize, weights: &Weights) -> Self {
        Self { start: weights[..symbol].iter().sum::<i16>() as u16, width: weights[symbol] as u16 }
    }
}

/// Works from the last symbol to the first, so that a reader can go forwards.
pub fn write(shares: &[Share]) -> Vec<u8> {
    let mut text = Vec::new();
    let mut shed = |mut state: u32, limit: u32| {
        while state >= limit {
            let character = ZERO + (state % RADIX) as u8;
            text.push(character + u8::from(character >= b'\\'));
            state /= RADIX;
        }
        state
    };
    let mut state = FLOOR;
    for share in shares.iter().rev() {
        let width = u32::from(share.width);
        state = shed(state, FLOOR / TOTAL * RADIX * width);
        state = state / width * TOTAL + state % width + u32::from(share.start);
    }
    shed(state, 1);
    text.reverse();
    text
}

pub struct Reader<'a> {
    text: std::slice::Iter<'a, u8>,
    state: u32,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text: text.iter(), state: 0 }
    }

    #[inline(always)]
    pub fn read(&mut self, weights: &Weights) -> usize {
        while self.state < FLOOR
            && let Some(&character) = self.text.next()
        {
            self.state = self.state * RADIX + u32::from(character - ZERO - u8::from(character > b'\\'));
        }
        let (mut symbol, mut within) = (0, self.state % TOTAL);
        while symbol < 15 && within >= weights[symbol] as u32 {
            within -= weights[symbol] as u32;
            symbol += 1;
        }
        self.state = self.state / TOTAL * weights[symbol] as u32 + within;
        symbol
    }
}
