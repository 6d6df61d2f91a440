//! The vertex inputs of a program: what lets attributes be set by name.

use std::fmt;
use std::rc::Rc;

use serde::Serialize;

use crate::data::Accessor;
use crate::error::Error;
use crate::gl::{Active, Glsl};
use crate::store::Id;

/// How the user names an attribute or a varying.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Key {
    Location(u32),
    Name(Rc<str>),
}

impl Key {
    pub fn blame(&self, error: Error) -> Error {
        match self {
            Self::Location(location) => error.about(format_args!("attribute {location}")),
            Self::Name(name) => error.in_attribute(name),
        }
    }

    pub fn is_named(&self, name: &str) -> bool {
        matches!(self, Self::Name(own) if **own == *name)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    pub name: String,
    pub location: u32,
    /// Unknown when the name came from a plain map of locations.
    pub ty: Option<Glsl>,
}

impl Input {
    pub fn columns(&self) -> u32 {
        self.ty.map_or(1, |ty| ty.columns)
    }

    /// Its type, or that of one of its columns.
    pub fn type_of(&self, column: Option<u32>) -> Option<Glsl> {
        self.ty.map(|ty| if column.is_some() { Glsl::vector(ty.base, ty.rows) } else { ty })
    }

    /// What the shader implies, before the buffer and the call have their say.
    pub fn accessor(&self) -> Accessor {
        let instanced = self.name.as_bytes().windows(8).any(|word| word.eq_ignore_ascii_case(b"instance"));
        Accessor {
            ty: self.ty.map(|ty| ty.base.storage()),
            size: self.ty.map(Glsl::components),
            divisor: instanced.then_some(1),
            ..Accessor::default()
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Interface {
    /// `Id::NONE` when the names came from a plain map of locations.
    pub program: Id,
    pub inputs: Vec<Input>,
}

impl Interface {
    /// In order of location, without built-ins such as `gl_VertexID`.
    pub fn new(program: Id, attributes: &[Active]) -> Self {
        let mut inputs: Vec<Input> = Vec::new();
        for Active { name, ty, location, .. } in attributes {
            if let Some(location) = *location {
                let place = inputs.iter().take_while(|input| input.location < location).count();
                inputs.insert(place, Input { name: name.clone(), location, ty: Some(Glsl::from_gl(*ty)) });
            }
        }
        Self { program, inputs }
    }

    pub fn named(&self, name: &str) -> Option<&Input> {
        self.inputs.iter().find(|input| input.name == name)
    }

    /// The input that has one of its columns at `location`.
    pub fn at(&self, location: u32) -> Option<&Input> {
        self.inputs.iter().find(|input| (input.location..input.location + input.columns()).contains(&location))
    }

    /// The input that a key names, and the column if it names just one, as in luma.gl's `name__LOCATION_1`.
    pub fn find(&self, key: &Key) -> Option<(&Input, Option<u32>)> {
        match key {
            Key::Location(location) => {
                self.at(*location).map(|input| (input, Some(location - input.location).filter(|&column| column > 0)))
            }
            Key::Name(name) => self.named(name).map(|input| (input, None)).or_else(|| {
                let (&digit, rest) = name.as_bytes().split_last()?;
                let (stem, column) = (rest.strip_suffix(b"__LOCATION_")?, u32::from(digit.wrapping_sub(b'0')));
                let input =
                    self.inputs.iter().find(|input| input.name.as_bytes() == stem && column < input.columns())?;
                Some((input, Some(column)))
            }),
        }
    }

    /// The type of what a key names: the whole input, or one column.
    pub fn type_of(&self, key: &Key) -> Option<Glsl> {
        let (input, column) = self.find(key)?;
        input.type_of(column)
    }

    pub fn attribute_at(&self, location: u32) -> AttributeAt<'_> {
        AttributeAt { input: self.at(location), location }
    }

    pub fn location_of(&self, key: &Key) -> Option<u32> {
        match key {
            Key::Location(location) => Some(*location),
            Key::Name(_) => self.find(key).map(|(input, column)| input.location + column.unwrap_or(0)),
        }
    }
}

/// An attribute as errors name it.
pub struct AttributeAt<'a> {
    pub input: Option<&'a Input>,
    pub location: u32,
}

impl fmt::Display for AttributeAt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.input {
            Some(input) => write!(f, "attribute \"{}\" (location {})", input.name, self.location),
            None => write!(f, "attribute at location {}", self.location),
        }
    }
}

impl AttributeAt<'_> {
    pub fn blame(&self, error: Error) -> Error {
        error.about(format_args!("{self}"))
    }
}
