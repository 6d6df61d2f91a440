//! Constant attributes: one element, read as it would be from a buffer of its type.

use super::pointer::{Place, check_base, shape};
use crate::bytes::Bytes;
use crate::data::{Accessor, ArrayKind, MAX_COMPONENTS, Meaning, Source};
use crate::error::{Counted, Number, Result};
use crate::format::Type;
use crate::gl::{Base, Capabilities, Generic, Glsl};
use crate::protocol::Role;

#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    /// As given, before any normalising. None is kept when `len` is more than any input takes,
    /// which is no error until a program wants the value.
    values: [f64; MAX_COMPONENTS as usize],
    pub len: u32,
    /// `None` for plain numbers, which take the shader's base type.
    ty: Option<Type>,
    meaning: Meaning,
    /// Whether it may have been meant as one vertex of data.
    pub is_a_vertex: bool,
}

impl Constant {
    pub fn new(source: Source, accessor: &Accessor) -> Result<Self> {
        let untyped = source.ty == Type::F64 && accessor.ty.is_none();
        if source.kind == ArrayKind::Raw && accessor.ty.is_none() {
            refuse!(
                InvalidData,
                "a constant must be an array of numbers, not raw bytes. Wrap them in a typed array such as Float32Array."
            );
        }
        let source = if untyped { source.tight()? } else { source.stored(accessor.ty)? };
        let ty = accessor.ty.unwrap_or(source.ty);
        let len = if ty.is_packed() { source.bytes.len / 4 * 4 } else { source.bytes.len / ty.bytes() };
        let mut values = [0.0; MAX_COMPONENTS as usize];
        if len <= MAX_COMPONENTS {
            let bytes = source.bytes.to_vec();
            for (component, value) in values[..len as usize].iter_mut().enumerate() {
                *value = ty.load(&bytes, component, false);
            }
        }
        let meaning = Accessor::from(source.meaning).merged(accessor).meaning();
        Ok(Self { values, len, ty: (!untyped).then_some(ty), meaning, is_a_vertex: source.role == Role::Value })
    }

    /// Numbers that are no more than an input takes, and that come with no accessor. Plain ones have no type.
    pub fn of_numbers(numbers: &[f64], ty: Option<Type>) -> Self {
        let mut values = [0.0; MAX_COMPONENTS as usize];
        values[..numbers.len()].copy_from_slice(numbers);
        Self { values, len: numbers.len() as u32, ty, meaning: Meaning::default(), is_a_vertex: false }
    }

    fn values(&self) -> &[f64] {
        self.values.get(..self.len as usize).unwrap_or_default()
    }

    /// Whether the two differ in nothing but their numbers.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        (self.len, self.ty, self.meaning, self.is_a_vertex) == (other.len, other.ty, other.meaning, other.is_a_vertex)
    }

    /// Checks it for a place, and returns the locations that it covers and the values that go to each.
    pub(super) fn columns(&self, caps: &Capabilities, place: &Place) -> Result<(u32, u32)> {
        let (columns, rows) = match place.ty {
            Some(ty) if place.by_name || self.len > 4 => (ty.columns, self.rows_for(ty)?),
            ty => shape(self.len, ty, false).map_err(|_| {
                error!(
                    InvalidSize,
                    "a location takes 1 to 4 values, or a whole matrix, but the constant has {}. For a value for each vertex, \
                     put the numbers in a Buffer.",
                    self.len
                )
            })?,
        };
        let base = place.ty.map_or(self.own_base(false), |ty| ty.base);
        if base != Base::Float {
            caps.require_webgl2("integer attributes")?;
        }
        for column in 0..columns {
            self.column(base, column * rows, rows)?;
        }
        Ok((columns, rows))
    }

    /// A component, as a float or an integer input reads it.
    pub fn value(&self, component: u32, integer_input: bool) -> Option<f64> {
        let value = *self.values().get(component as usize)?;
        Some(match self.ty {
            Some(ty) if self.meaning.normalized_for(integer_input) == Some(true) => {
                ty.fraction(value, component as usize)
            }
            _ => value,
        })
    }

    /// Data that gives every vertex this value, and that a layout reads as it would the constant's own array.
    pub fn repeated(&self, vertices: u32) -> Result<Source> {
        let mut one = Source::new(Bytes::zeroed(Type::F64, self.values().len() as u32)?, Type::F64);
        let small_integers = self.ty.filter(|ty| ty.bytes() <= 2 && !ty.is_float());
        let values: Vec<f64> = (0..self.len).filter_map(|component| self.value(component, false)).collect();
        one.bytes.write(0, bytemuck::cast_slice(if small_integers.is_some() { self.values() } else { &values }));
        if let Some(ty) = small_integers {
            one = one.converted(ty)?;
        }
        let bytes = Bytes::zeroed(one.ty, vertices.saturating_mul(one.numbers()))?;
        if bytes.len > 0 {
            bytes.copy_from(0, &one.bytes);
            bytes.repeat(one.bytes.len);
        }
        Ok(Source { bytes, size: Some(self.len), meaning: self.meaning, ..one })
    }

    /// How many of its values go to each column of an input.
    pub fn rows_for(&self, ty: Glsl) -> Result<u32> {
        let rows = self.len / ty.columns;
        if !(1..=4).contains(&rows) || rows * ty.columns != self.len || ty.columns > 1 && rows < ty.rows {
            let (wanted, len) = (ty.components(), self.len);
            let remedy = if len > wanted {
                "An array is one value for every vertex. For a value each, put the numbers in a Buffer"
            } else {
                "Give all of them"
            };
            refuse!(InvalidSize, "a {ty} takes {}, but the constant has {len}. {remedy}.", Counted(wanted, "value"));
        }
        Ok(rows)
    }

    /// The base type to use when no shader says. `by_type` lets a 32-bit integer array speak for itself.
    pub fn own_base(&self, by_type: bool) -> Base {
        if self.meaning.integer.unwrap_or(by_type && matches!(self.ty, Some(Type::I32 | Type::U32))) {
            Base::of_integer(self.ty.unwrap_or(Type::I32))
        } else {
            Base::Float
        }
    }

    /// The `rows` values from `first` on, for an input of this base type.
    pub fn column(&self, base: Base, first: u32, rows: u32) -> Result<Generic> {
        let integer_input = base != Base::Float;
        let normalized = self.meaning.normalized_for(integer_input) == Some(true);
        check_base(base, self.ty, normalized, self.meaning.integer)?;
        let mut generic = Generic::unset(base);
        for (word, component) in generic.words.iter_mut().zip(first..first + rows) {
            let Some(value) = self.value(component, integer_input) else { break };
            let Some(bits) = base.storage().bits_of(value) else {
                refuse!(
                    TypeMismatch,
                    "the shader takes whole numbers of type {}, but the constant has {}. Give it one that fits, or make the input a float.",
                    base.storage(),
                    Number(value)
                )
            };
            *word = bits;
        }
        Ok(generic)
    }
}
