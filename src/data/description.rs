//! What an adapter in `pkg-template/data/` says of a user's data, and the `Source` that it comes to.

use super::{Accessor, ArrayKind, Source};
use crate::bytes::Bytes;
use crate::error::{Result, byte_length};
use crate::format::Type;
use crate::protocol::Role;

/// The components of the largest input, a `mat4`.
pub const MAX_COMPONENTS: u32 = 16;

impl Role {
    /// Whether `numbers` of this role are a constant to an input of `components`.
    pub fn is_constant(self, numbers: u32, components: u32) -> bool {
        match self {
            Self::Constant => true,
            Self::PerVertex => false,
            // A constant may have components to spare, as long as they do not make whole vertices.
            _ => (1..=components).contains(&numbers) || numbers <= 4 && !numbers.is_multiple_of(components),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Description {
    pub kind: ArrayKind,
    /// The type of the array. Plain numbers are gathered into doubles.
    pub held_as: Type,
    /// The items of a plain array, and otherwise the bytes.
    pub len: u32,
    /// The length of a plain array's first item, if that is a row.
    pub row_size: Option<u32>,
    /// The fields that the data's owner gave it.
    pub said: Accessor,
    pub role: Role,
}

impl Description {
    /// A flat array that says nothing of itself. A plain one is held as `F64`.
    pub fn of_numbers(held_as: Type, count: u32) -> Self {
        let (kind, len) =
            if held_as == Type::F64 { (ArrayKind::Plain, count) } else { (ArrayKind::Typed, count * held_as.bytes()) };
        Self { kind, held_as, len, row_size: None, said: Accessor::default(), role: Role::Unsaid }
    }

    pub fn check(&self) -> Result<()> {
        match (self.row_size, self.said.size) {
            (Some(row @ (0 | 17..)), _) => {
                refuse!(
                    InvalidData,
                    "vertex 0 has {row} components, but must have 1 to 16. Give a row for each vertex, or one flat array."
                )
            }
            (Some(row), Some(size)) if row != size => {
                refuse!(
                    InvalidData,
                    "size is {size}, but vertex 0 has {row} components. Leave size out, since rows have their own."
                )
            }
            (_, Some(size @ (0 | 17..))) => {
                refuse!(InvalidSize, "size is {size}, but a vertex has 1 to 4 components, or up to 16 for a matrix.")
            }
            _ => Ok(()),
        }
    }

    /// The count of numbers in the array.
    pub fn numbers(&self) -> u32 {
        match self.kind {
            ArrayKind::Plain => self.len.saturating_mul(self.row_size.unwrap_or(1)),
            _ => self.len / self.held_as.bytes(),
        }
    }

    pub fn role(&self) -> Role {
        if self.row_size.is_some() && self.role != Role::Constant { Role::PerVertex } else { self.role }
    }

    /// Whether it is numbers that have no type to be stored in.
    pub fn is_untyped(&self) -> bool {
        self.held_as == Type::F64 && self.said.ty.is_none()
    }

    /// `bytes` is the user's array, or the one that a plain array was gathered into.
    pub fn source(&self, bytes: Bytes) -> Result<Source> {
        let said = &self.said;
        let mut source = Source {
            bytes,
            ty: self.held_as,
            kind: if self.held_as == Type::F64 || self.kind == ArrayKind::Raw { self.kind } else { ArrayKind::Typed },
            size: said.size.or(self.row_size),
            stride: said.stride.unwrap_or(0),
            offset: said.offset.unwrap_or(0),
            meaning: said.meaning(),
            role: self.role(),
        };
        match said.ty {
            // Doubles cannot be uploaded, so to them a type is one to convert to. To other arrays it is how to read.
            Some(ty) if self.kind == ArrayKind::Plain => source = source.converted(ty)?,
            Some(ty) if self.held_as == Type::F64 => source = source.tight()?.converted(ty)?,
            Some(ty) => {
                source.ty = ty;
                source.kind = ArrayKind::Typed;
            }
            // Their owners store plain numbers as floats, and count a stride in the bytes of those.
            None if source.kind == ArrayKind::Plain => {
                source.stride = byte_length(source.stride, 2)?;
                source.offset = byte_length(source.offset, 2)?;
            }
            None => {}
        }
        if let (Some(count), Some(size)) = (said.count, source.size) {
            source.truncate(size, count);
        }
        Ok(source)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(array: Source, said: Accessor) -> Source {
        let (kind, held_as) = (array.kind, array.ty);
        let description = Description { kind, held_as, len: 0, row_size: None, said, role: Role::PerVertex };
        description.source(array.bytes).unwrap().tight().unwrap()
    }

    fn pairs(stride: u32) -> Accessor {
        Accessor { size: Some(2), stride: Some(stride), ..Accessor::default() }
    }

    #[test]
    fn a_type_says_how_to_read_bytes() {
        let bytes = Source::of(Type::U8, &[1f32, 2.0, 9.0, 3.0, 4.0, 9.0]);
        let source = read(bytes, Accessor { ty: Some(Type::F32), ..pairs(12) });
        assert_eq!(source.values(), [1.0, 2.0, 3.0, 4.0]);
    }

    #[test]
    fn a_stride_over_plain_numbers_counts_the_bytes_that_they_are_stored_in() {
        let plain = || Source::plain(&[1.0, 2.0, 9.0, 3.0, 4.0, 9.0]);
        assert_eq!(read(plain(), pairs(12)).values(), [1.0, 2.0, 3.0, 4.0]);
        assert_eq!(read(plain(), Accessor { ty: Some(Type::U8), ..pairs(3) }).values(), [1.0, 2.0, 3.0, 4.0]);
    }

    #[test]
    fn a_count_leaves_out_the_vertices_after_it() {
        let read = |count| read(Source::of(Type::U8, &[1u8, 2, 3, 4]), Accessor { count: Some(count), ..pairs(0) });
        assert_eq!([0, 1, 2, 3].map(|count| read(count).numbers()), [0, 2, 4, 4]);
    }

    #[test]
    fn a_flat_array_is_a_constant_unless_it_makes_several_vertices_or_none() {
        let lengths =
            |components| (0..=17).filter(|&len| Role::Unsaid.is_constant(len, components)).collect::<Vec<_>>();
        assert_eq!((lengths(1), lengths(2), lengths(3)), (vec![1], vec![1, 2, 3], vec![1, 2, 3, 4]));
    }
}
