//! The types of shader variables.

use std::fmt;

use super::GL;
use crate::format::Type;
use crate::protocol::UniformSetter;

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
            GL::INT => Self::vector(Base::Int, 1),
            GL::UNSIGNED_INT => Self::vector(Base::Uint, 1),
            GL::FLOAT => Self::vector(Base::Float, 1),
            GL::FLOAT_VEC2..=GL::FLOAT_VEC4 => Self::vector(Base::Float, ty - GL::FLOAT_VEC2 + 2),
            GL::INT_VEC2..=GL::INT_VEC4 => Self::vector(Base::Int, ty - GL::INT_VEC2 + 2),
            GL::BOOL..=GL::BOOL_VEC4 => Self::vector(Base::Bool, ty - GL::BOOL + 1),
            GL::UNSIGNED_INT_VEC2..=GL::UNSIGNED_INT_VEC4 => Self::vector(Base::Uint, ty - GL::UNSIGNED_INT_VEC2 + 2),
            GL::FLOAT_MAT2..=GL::FLOAT_MAT4 => matrix(ty - GL::FLOAT_MAT2 + 2, ty - GL::FLOAT_MAT2 + 2),
            GL::FLOAT_MAT2X3..=GL::FLOAT_MAT4X3 => {
                let (columns, rows): (u8, u8) =
                    [(2, 3), (2, 4), (3, 2), (3, 4), (4, 2), (4, 3)][(ty - GL::FLOAT_MAT2X3) as usize];
                matrix(columns.into(), rows.into())
            }
            GL::SAMPLER_3D | GL::INT_SAMPLER_3D | GL::UNSIGNED_INT_SAMPLER_3D => sampler(GL::TEXTURE_3D),
            GL::SAMPLER_CUBE | GL::SAMPLER_CUBE_SHADOW | GL::INT_SAMPLER_CUBE | GL::UNSIGNED_INT_SAMPLER_CUBE => {
                sampler(GL::TEXTURE_CUBE_MAP)
            }
            GL::SAMPLER_2D_ARRAY
            | GL::SAMPLER_2D_ARRAY_SHADOW
            | GL::INT_SAMPLER_2D_ARRAY
            | GL::UNSIGNED_INT_SAMPLER_2D_ARRAY => sampler(GL::TEXTURE_2D_ARRAY),
            _ => sampler(GL::TEXTURE_2D),
        }
    }

    /// The GL type of numbers that GLSL spells so.
    pub fn gl_named(name: &str) -> Option<u32> {
        let ranges = [
            GL::INT..=GL::FLOAT,
            GL::FLOAT_VEC2..=GL::FLOAT_MAT4,
            GL::FLOAT_MAT2X3..=GL::FLOAT_MAT4X3,
            GL::UNSIGNED_INT_VEC2..=GL::UNSIGNED_INT_VEC4,
        ];
        ranges.into_iter().find_map(|mut types| types.find(|&ty| format!("{}", Self::from_gl(ty)) == name))
    }

    pub fn components(self) -> u32 {
        self.rows * self.columns
    }

    pub fn setter(self) -> UniformSetter {
        let first = match self.base {
            _ if self.columns > 1 => {
                return (UniformSetter::Mat2 as u32 + 3 * (self.columns - 2) + self.rows - 2).into();
            }
            Base::Float => UniformSetter::Float,
            Base::Uint => UniformSetter::Uint,
            Base::Int | Base::Bool | Base::Sampler => UniformSetter::Int,
        };
        (first as u32 + self.rows - 1).into()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_type_has_the_setter_of_its_name() {
        let types = (GL::FLOAT_VEC2..=GL::INT_VEC4)
            .chain(GL::FLOAT_MAT2..=GL::FLOAT_MAT4)
            .chain(GL::FLOAT_MAT2X3..=GL::FLOAT_MAT4X3);
        for ty in types
            .chain(GL::UNSIGNED_INT_VEC2..=GL::UNSIGNED_INT_VEC4)
            .chain([GL::FLOAT, GL::INT, GL::UNSIGNED_INT])
            .map(Glsl::from_gl)
        {
            assert_eq!(format!("{:?}", ty.setter()).to_lowercase(), ty.to_string());
        }
    }
}
