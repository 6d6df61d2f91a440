//! Turns the numbers of a tight source into those of another type.

use kernels::store::Place;

use super::{ArrayKind, Source};
use crate::bytes::Bytes;
use crate::error::{Error, Number, Result};
use crate::format::{Elements, Misfit, Reading, Type};

/// Takes the position of the first of some numbers, and their bytes.
type Visit<'a> = dyn FnMut(u32, &[u8]) -> Result<()> + 'a;

impl Source {
    /// Shows `visit` the numbers as `ty`, a tile at a time. `refuse` words the error for a value and its position.
    pub fn for_each_as(
        &self,
        ty: Type,
        reading: &Reading,
        refuse: &dyn Fn(Number, u32) -> Error,
        visit: &mut Visit,
    ) -> Result<()> {
        let width = ty.bytes();
        let place = Place { stored: ty.stored(false), size: 4, width: 4 * width as usize, fill: 0 };
        self.slice(0, self.numbers()).for_each_tile(
            1,
            if width < 4 { 8 } else { 4 },
            &mut |first, mut numbers, spare| {
                let (count, half) = (numbers.count, spare.len() / 2);
                let (spare, narrow) = spare.split_at_mut(if width < 4 { half } else { spare.len() });
                let (mut lanes, fits) = numbers.load(reading, spare);
                if !fits {
                    let Misfit { element, value, .. } = numbers.misfit(reading);
                    return Err(refuse(Number(value), first + element));
                }
                if width < 4 {
                    let mut fours = Elements { step: 16, count: count.div_ceil(4), ..lanes.part(0, 4) };
                    fours.store(&place, narrow, 4 * width, &mut |_| ());
                }
                visit(first, &if width < 4 { narrow } else { lanes.bytes }[..(count * width) as usize])
            },
        )
    }

    /// `for_each_as`, into a new array.
    pub fn read_as(&self, ty: Type, reading: &Reading) -> Result<Self> {
        let bytes = Bytes::zeroed(ty, self.numbers())?;
        let refuse = |value, position| {
            error!(
                InvalidData,
                "{value} at position {position} does not fit {ty}. Use a wider type, or Layout to quantise fractions."
            )
        };
        self.for_each_as(ty, reading, &refuse, &mut |first, numbers| {
            bytes.write(first * ty.bytes(), numbers);
            Ok(())
        })?;
        Ok(Self { bytes, ty, kind: ArrayKind::Typed, ..*self })
    }

    /// The same numbers in a new array of another type, reading integers as fractions if `normalized`.
    pub fn mapped(&self, ty: Type, normalized: bool) -> Result<Self> {
        self.read_as(ty, &Reading::plain(normalized, ty.lanes()))
    }

    pub fn converted(&self, ty: Type) -> Result<Self> {
        self.mapped(ty, false)
    }

    /// The data as a vertex buffer stores it. Doubles and plain numbers take the declared type, or `FLOAT`.
    /// Other arrays stay as they are, whatever is declared: that is how halves and interleaved bytes are passed.
    pub fn stored(self, declared: Option<Type>) -> Result<Self> {
        let tight = self.tight()?;
        if tight.ty == Type::F64 { tight.converted(declared.unwrap_or(Type::F32)) } else { Ok(tight) }
    }
}
