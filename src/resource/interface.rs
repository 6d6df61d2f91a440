//! The vertex inputs of a program: what lets attributes be set by name.

use crate::gl::{Active, Glsl};
use crate::layout::Accessor;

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
    pub inputs: Vec<Input>,
}

impl Interface {
    /// In order of location, without built-ins such as `gl_VertexID`.
    pub fn new(attributes: &[Active]) -> Self {
        let mut inputs: Vec<Input> = Vec::new();
        for Active { name, ty, location, .. } in attributes {
            if let Some(location) = *location {
                let place = inputs.iter().take_while(|input| input.location < location).count();
                inputs.insert(place, Input { name: name.clone(), location, ty: Some(Glsl::from_gl(*ty)) });
            }
        }
        Self { inputs }
    }

    pub fn named(&self, name: &str) -> Option<&Input> {
        self.inputs.iter().find(|input| input.name == name)
    }

    /// The input that has one of its columns at `location`.
    pub fn at(&self, location: u32) -> Option<&Input> {
        self.inputs.iter().find(|input| (input.location..input.location + input.columns()).contains(&location))
    }
}
