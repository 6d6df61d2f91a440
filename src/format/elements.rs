//! A tile of elements, and the kernels that take it a step further. Each is chosen once for the whole tile.

use kernels::load::{Lanes, Line, load};
use kernels::store::{self, Place};
use kernels::{SLACK, Strided};

use super::Type;

/// Memory for tiles, in one allocation.
#[derive(Default)]
pub struct Scratch(Vec<u8>);

impl Scratch {
    /// Each has slack, and starts on a cache line.
    #[inline(never)]
    pub fn tiles(&mut self, lens: [u32; 4]) -> [&mut [u8]; 4] {
        let room = |which: usize| (lens[which] as usize + SLACK).next_multiple_of(64);
        self.0 = vec![0; room(0) + room(1) + room(2) + room(3) + 64];
        let start = self.0.as_ptr().addr().wrapping_neg() % 64;
        let (first, rest) = self.0[start..].split_at_mut(room(0));
        let (second, rest) = rest.split_at_mut(room(1));
        let (third, fourth) = rest.split_at_mut(room(2));
        [first, second, third, fourth]
    }
}

/// What is done with each number as it is read.
#[derive(Clone, Copy)]
pub struct Reading {
    /// Whether the source's integers stand for fractions.
    pub normalized: bool,
    pub line: Option<Line>,
    pub lanes: Lanes,
}

impl Reading {
    pub fn plain(normalized: bool, lanes: Lanes) -> Self {
        Self { normalized, line: None, lanes }
    }

    fn lane_type(&self) -> Type {
        match self.lanes {
            Lanes::Doubles => Type::F64,
            Lanes::Integers(_) => Type::I32,
            _ => Type::F32,
        }
    }
}

/// A number that its integer type cannot hold.
#[derive(Debug)]
pub struct Misfit {
    pub element: u32,
    pub component: u32,
    pub value: f64,
}

/// `count` elements of `size` numbers, `step` bytes apart, and then slack.
pub struct Elements<'a> {
    pub bytes: &'a mut [u8],
    pub ty: Type,
    pub size: u32,
    pub step: u32,
    pub count: u32,
}

impl Elements<'_> {
    pub fn onto<'b>(&'b self, to: &'b mut [u8], to_step: u32) -> Strided<'b> {
        Strided {
            from: self.bytes,
            from_step: self.step as usize,
            to,
            to_step: to_step as usize,
            count: self.count as usize,
        }
    }

    /// Some of the components of the same elements.
    pub fn part(&mut self, component: u32, size: u32) -> Elements<'_> {
        Elements { bytes: &mut self.bytes[(component * self.ty.bytes()) as usize..], size, ..*self }
    }

    /// Whether reading would change nothing.
    pub fn are_lanes(&self, reading: &Reading) -> bool {
        self.ty == Type::F32
            && reading.lane_type() == Type::F32
            && reading.line.is_none()
            && self.step.is_multiple_of(4)
    }

    /// Writes whole vectors of lanes for each element. Tells whether every number fitted.
    pub fn load_to(&self, reading: &Reading, to: &mut [u8], to_step: u32) -> bool {
        let (mut strided, mut misfits) = (self.onto(to, to_step), 0);
        for first in (0..self.size.div_ceil(4)).map(|vector| 4 * vector) {
            let strided =
                strided.within(self.ty.element_bytes(first) as usize, (reading.lane_type().bytes() * first) as usize);
            let lanes = load(strided, self.ty.stored(reading.normalized), reading.line.as_ref(), &reading.lanes);
            misfits |= lanes & 15 >> (first + 4).saturating_sub(self.size);
        }
        misfits == 0
    }

    /// The elements as lanes, which are put in `tile` unless they are lanes already, and whether every number fitted.
    pub fn load<'b>(&'b mut self, reading: &Reading, tile: &'b mut [u8]) -> (Elements<'b>, bool) {
        if self.are_lanes(reading) {
            return (self.part(0, self.size), true);
        }
        let (ty, size, count) = (reading.lane_type(), self.size, self.count);
        // Where all the numbers are treated alike and have no gaps, no lane need be idle.
        let is_flat = reading.line.is_none() && self.step == size * self.ty.bytes() && !self.ty.is_packed();
        let step = ty.bytes() * if is_flat || size <= 4 { size } else { size.next_multiple_of(4) };
        let fits = if is_flat {
            self.bytes[(count * self.step) as usize..][..SLACK / 2].fill(0);
            let fours = Elements { step: 4 * self.ty.bytes(), count: (count * size).div_ceil(4), ..self.part(0, 4) };
            fours.load_to(reading, tile, 4 * ty.bytes())
        } else {
            self.load_to(reading, tile, step)
        };
        (Elements { bytes: tile, ty, size, step, count }, fits)
    }

    /// The first number that does not fit, among elements of up to four.
    #[cold]
    pub fn misfit(&self, reading: &Reading) -> Misfit {
        let (mut element, mut lanes) = (0, 0);
        let mut from = &*self.bytes;
        while lanes == 0 && element < self.count {
            from = &self.bytes[(element * self.step) as usize..];
            let one = Strided { from, from_step: 0, to: &mut [0; 32], to_step: 0, count: 1 };
            lanes = load(one, self.ty.stored(reading.normalized), reading.line.as_ref(), &reading.lanes)
                & 15 >> (4 - self.size);
            element += 1;
        }
        let component = lanes.trailing_zeros();
        Misfit { element: element - 1, component, value: self.ty.load(from, component as usize, reading.normalized) }
    }

    /// Stores lanes as numbers of under 32 bits. `before_clamping` is shown them if any may be out of range.
    pub fn store(&mut self, place: &Place, to: &mut [u8], to_step: u32, before_clamping: &mut dyn FnMut(&Self)) {
        if self.ty != Type::F32 {
            store::integers(self.onto(to, to_step), place);
        } else if !store::singles(self.onto(to, to_step), place) {
            before_clamping(self);
            store::tame(self.bytes, ((self.count - 1) * self.step + 4 * self.size) as usize, place.stored);
            store::singles(self.onto(to, to_step), place);
        }
    }
}
