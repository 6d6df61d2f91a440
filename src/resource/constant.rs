//! Constant attributes: one element, read as it would be from a buffer of its type.

use super::pointer::check_base;
use crate::error::{Number, Result};
use crate::format::Type;
use crate::gl::{Base, Commands, Glsl, Op};
use crate::layout::{Accessor, Origin, Source};

/// The components of the largest input, a `mat4`.
const MAX_COMPONENTS: u32 = 16;

/// What GL holds for a location that has no enabled array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Generic {
    pub base: Base,
    pub words: [u32; 4],
}

impl Generic {
    /// (0, 0, 0, 1).
    pub fn unset(base: Base) -> Self {
        Self { base, words: [0, 0, 0, if base == Base::Float { 1f32.to_bits() } else { 1 }] }
    }

    #[inline]
    pub fn emit(&self, location: u32, commands: &mut Commands) {
        let op = match self.base {
            Base::Int => Op::VertexAttribI4i,
            Base::Uint => Op::VertexAttribI4ui,
            _ => Op::VertexAttrib4f,
        };
        let [x, y, z, w] = self.words;
        commands.push(op, &[location, x, y, z, w]);
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    /// Empty when `len` is more than any input takes. That is no error until a program wants the value.
    pub values: Vec<f64>,
    pub len: u32,
    /// `None` for plain numbers, which take the shader's base type.
    ty: Option<Type>,
    normalized: bool,
    integer: Option<bool>,
}

impl Constant {
    pub fn new(source: Source, accessor: &Accessor) -> Result<Self> {
        let untyped = source.ty == Type::F64 && accessor.ty.is_none();
        if source.origin == Origin::Raw && accessor.ty.is_none() {
            refuse!(InvalidData, "a constant must be an array of numbers, not raw bytes.");
        }
        let normalized = accessor.normalized.or(source.normalized).unwrap_or(false);
        let source = if untyped { source.tight()? } else { source.stored(accessor.ty)? };
        let ty = accessor.ty.unwrap_or(source.ty);
        let len = if ty.is_packed() { source.bytes.len / 4 * 4 } else { source.bytes.len / ty.bytes() };
        let mut values = Vec::new();
        if len <= MAX_COMPONENTS {
            let bytes = source.bytes.to_vec();
            (0..len as usize).for_each(|component| values.push(ty.load(&bytes, component, normalized)));
        }
        Ok(Self { values, len, ty: (!untyped).then_some(ty), normalized, integer: accessor.integer })
    }

    pub fn number(value: f64) -> Self {
        Self { values: vec![value], len: 1, ty: None, normalized: false, integer: None }
    }

    /// How many of its values go to each column of an input.
    pub fn rows_for(&self, ty: Glsl) -> Result<u32> {
        let rows = self.len / ty.columns;
        if !(1..=4).contains(&rows) || rows * ty.columns != self.len || ty.columns > 1 && rows < ty.rows {
            refuse!(InvalidSize, "a {ty} takes {} values, but the constant has {}.", ty.components(), self.len);
        }
        Ok(rows)
    }

    /// The base type to use when no shader says. `by_type` lets a 32-bit integer array speak for itself.
    pub fn own_base(&self, by_type: bool) -> Base {
        if self.integer.unwrap_or(by_type && matches!(self.ty, Some(Type::I32 | Type::U32))) {
            Base::of_integer(self.ty.unwrap_or(Type::I32))
        } else {
            Base::Float
        }
    }

    /// The `rows` values from `first` on, for an input of this base type.
    pub fn column(&self, base: Base, first: u32, rows: u32) -> Result<Generic> {
        check_base(base, self.ty, self.normalized, self.integer)?;
        let mut generic = Generic::unset(base);
        for (word, &value) in generic.words.iter_mut().zip(self.values.iter().skip(first as usize).take(rows as usize))
        {
            let Some(bits) = base.storage().bits_of(value) else {
                refuse!(
                    TypeMismatch,
                    "the shader takes whole numbers of type {}, but the constant has {}.",
                    base.storage(),
                    Number(value)
                )
            };
            *word = bits;
        }
        Ok(generic)
    }
}
