//! The types of shader variables.

use std::fmt;

use crate::format::Type;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Base {
    #[default]
    Float,
    Int,
    Uint,
    Bool,
    Sampler,
}

impl Base {
    /// The base type that integer data of this type arrives as, unconverted.
    pub fn of_integer(ty: Type) -> Self {
        if ty.is_signed() { Self::Int } else { Self::Uint }
    }

    /// The 32-bit type that holds it.
    pub fn storage(self) -> Type {
        match self {
            Self::Float => Type::F32,
            Self::Uint => Type::U32,
            _ => Type::I32,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glsl {
    pub base: Base,
    pub rows: u32,
    pub columns: u32,
    /// The texture target of a sampler.
    pub target: u32,
}

impl Glsl {
    pub const fn vector(base: Base, rows: u32) -> Self {
        Self { base, rows, columns: 1, target: 0 }
    }

    pub fn from_gl(ty: u32) -> Self {
        let matrix = |columns, rows| Self { columns, ..Self::vector(Base::Float, rows) };
        let sampler = |target| Self { target, ..Self::vector(Base::Sampler, 1) };
        match ty {
            0x1404 => Self::vector(Base::Int, 1),
            0x1405 => Self::vector(Base::Uint, 1),
            0x1406 => Self::vector(Base::Float, 1),
            0x8B50..=0x8B52 => Self::vector(Base::Float, ty - 0x8B50 + 2),
            0x8B53..=0x8B55 => Self::vector(Base::Int, ty - 0x8B53 + 2),
            0x8B56..=0x8B59 => Self::vector(Base::Bool, ty - 0x8B56 + 1),
            0x8DC6..=0x8DC8 => Self::vector(Base::Uint, ty - 0x8DC6 + 2),
            0x8B5A..=0x8B5C => matrix(ty - 0x8B5A + 2, ty - 0x8B5A + 2),
            // mat2x3, mat2x4, mat3x2, mat3x4, mat4x2, mat4x3
            0x8B65..=0x8B6A => matrix((ty - 0x8B65) / 2 + 2, [3u8, 4, 2, 4, 2, 3][(ty - 0x8B65) as usize].into()),
            0x8B5F | 0x8DCB | 0x8DD3 => sampler(0x806F), // TEXTURE_3D
            0x8B60 | 0x8DC5 | 0x8DCC | 0x8DD4 => sampler(0x8513), // TEXTURE_CUBE_MAP
            0x8DC1 | 0x8DC4 | 0x8DCF | 0x8DD7 => sampler(0x8C1A), // TEXTURE_2D_ARRAY
            _ => sampler(0x0DE1),                        // TEXTURE_2D
        }
    }

    pub fn components(self) -> u32 {
        self.rows * self.columns
    }

    /// Tells the player which `uniform*` method to call: 0 float, 1 int or 2 uint; then rows; then columns.
    pub fn setter(self) -> u32 {
        let kind = if matches!(self.base, Base::Bool | Base::Sampler) { Base::Int } else { self.base };
        kind as u32 | self.rows << 2 | self.columns << 5
    }
}

impl fmt::Display for Glsl {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { base, rows, columns, .. } = *self;
        match (columns, rows) {
            (1, 1) => f.write_str(["float", "int", "uint", "bool", "sampler"][base as usize]),
            (1, _) => write!(f, "{}vec{rows}", ["", "i", "u", "b", ""][base as usize]),
            _ if rows == columns => write!(f, "mat{columns}"),
            _ => write!(f, "mat{columns}x{rows}"),
        }
    }
}
