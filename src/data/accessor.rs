//! How to read an attribute out of a buffer.

use serde::Serialize;

use crate::format::Type;

/// WebGL's largest stride.
pub const MAX_STRIDE: u32 = 255;

/// Every field is optional, so that accessors from several places can be merged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Accessor {
    #[serde(rename = "type")]
    pub ty: Option<Type>,
    pub size: Option<u32>,
    pub offset: Option<u32>,
    pub stride: Option<u32>,
    pub divisor: Option<u32>,
    /// The bytes from one matrix column to the next, where they are padded.
    pub column_stride: Option<u32>,
    /// The binding point that `Buffer.bind` uses for an indexed target.
    pub index: Option<u32>,
    /// The most elements to read, however many the bytes hold.
    #[serde(skip)]
    pub count: Option<u32>,
    pub normalized: Option<bool>,
    /// Whether `normalized` holds for float inputs alone, as in twgl, rather than clashing with an integer input.
    #[serde(skip)]
    pub floats_only: bool,
    pub integer: Option<bool>,
}

/// The fields of an accessor that say what numbers stand for, and not where they are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Meaning {
    pub divisor: Option<u32>,
    pub normalized: Option<bool>,
    pub floats_only: bool,
    pub integer: Option<bool>,
}

impl Meaning {
    /// `normalized`, as it applies to a float or an integer input.
    pub fn normalized_for(&self, integer_input: bool) -> Option<bool> {
        self.normalized.filter(|_| !(integer_input && self.floats_only))
    }
}

impl From<Meaning> for Accessor {
    fn from(Meaning { divisor, normalized, floats_only, integer }: Meaning) -> Self {
        Self { divisor, normalized, floats_only, integer, ..Self::default() }
    }
}

impl Accessor {
    pub const DEFAULTS: Self = Self {
        ty: Some(Type::F32),
        size: Some(1),
        offset: Some(0),
        stride: Some(0),
        divisor: Some(0),
        column_stride: None,
        index: None,
        count: None,
        normalized: Some(false),
        floats_only: false,
        integer: Some(false),
    };

    /// `later` wins wherever it has a value.
    #[inline(never)]
    pub fn merged(&self, later: &Self) -> Self {
        Self {
            ty: later.ty.or(self.ty),
            size: later.size.or(self.size),
            offset: later.offset.or(self.offset),
            stride: later.stride.or(self.stride),
            divisor: later.divisor.or(self.divisor),
            column_stride: later.column_stride.or(self.column_stride),
            index: later.index.or(self.index),
            count: later.count.or(self.count),
            normalized: later.normalized.or(self.normalized),
            floats_only: if later.normalized.is_some() { later.floats_only } else { self.floats_only },
            integer: later.integer.or(self.integer),
        }
    }

    /// With a value for every field.
    pub fn over_defaults(&self) -> Self {
        // As in luma.gl, 32-bit integers are taken to be meant as integers.
        let integer = matches!(self.ty, Some(Type::I32 | Type::U32)) && self.normalized != Some(true);
        Self { integer: Some(integer), ..Self::DEFAULTS }.merged(self)
    }

    pub fn meaning(&self) -> Meaning {
        let Self { divisor, normalized, floats_only, integer, .. } = *self;
        Meaning { divisor, normalized, floats_only, integer }
    }

    pub fn component_type(&self) -> Type {
        self.ty.unwrap_or(Type::F32)
    }

    pub fn element_bytes(&self) -> u32 {
        self.component_type().element_bytes(self.size.unwrap_or(1).min(u32::MAX / 8))
    }

    /// How many whole elements a buffer of `len` bytes holds.
    pub fn elements_in(&self, len: u32) -> u32 {
        Self::count(len, self.offset.unwrap_or(0), self.stride.unwrap_or(0), self.element_bytes())
    }

    /// The last element needs only its own bytes, not a whole stride.
    pub fn count(len: u32, offset: u32, stride: u32, element_bytes: u32) -> u32 {
        let step = if stride == 0 { element_bytes.max(1) } else { stride };
        len.checked_sub(offset.saturating_add(element_bytes)).map_or(0, |spare| spare / step + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn later_fields_win_and_absent_ones_do_not() {
        let first = Accessor { size: Some(3), divisor: Some(1), ..Accessor::default() };
        let second = Accessor { divisor: Some(0), ..Accessor::default() };
        assert_eq!(first.merged(&second), Accessor { size: Some(3), divisor: Some(0), ..Accessor::default() });
    }

    #[test]
    fn the_last_element_needs_no_full_stride() {
        let colour = Accessor { size: Some(3), stride: Some(32), offset: Some(8), ..Accessor::default() };
        assert_eq!([19, 20, 51, 52, 64].map(|len| colour.elements_in(len)), [0, 1, 1, 2, 2]);
    }
}
