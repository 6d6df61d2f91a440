//! The order, formats and offsets of the attributes in an interleaved vertex.

use serde::Serialize;

use super::Decoding;
use crate::data::{Accessor, MAX_STRIDE};
use crate::error::Result;
use crate::format::Format;

/// The latest version of the stored bytes and JSON. docs/layout-format.md defines them.
pub const FORMAT_VERSION: u32 = 2;

#[derive(Serialize)]
pub struct Part {
    pub name: String,
    pub size: u32,
}

pub struct Attribute {
    pub name: String,
    pub format: Format,
    pub offset: u32,
    pub divisor: Option<u32>,
    /// One part with the attribute's own name, unless small attributes are merged here.
    pub parts: Vec<Part>,
    pub decoding: Decoding,
}

impl Attribute {
    /// The first format version that can store it.
    pub fn version(&self) -> u32 {
        if self.format.is_octahedral || self.decoding.is_given() { 2 } else { 1 }
    }
}

#[derive(Default)]
pub struct Layout {
    pub attributes: Vec<Attribute>,
    pub stride: u32,
    /// Tells one of the user's layouts from another.
    pub serial: u32,
}

impl Layout {
    /// Adds an attribute at the next 4-byte boundary.
    pub fn push(&mut self, name: &str, format: Format, from: Option<Vec<Part>>) -> Result<&mut Attribute> {
        let (components, offset) = (format.size(), self.stride);
        let parts = from.unwrap_or_else(|| vec![Part { name: name.into(), size: components }]);
        let total = parts.iter().fold(0u32, |total, part| total.saturating_add(part.size));
        if total != components || parts.iter().any(|part| part.size == 0) {
            refuse!(
                InvalidLayout,
                "{format} has {components} components, but \"from\" lists {total}, or an empty part. Make its parts add up."
            );
        }
        if name.is_empty() || self.attribute(name).is_some() {
            refuse!(InvalidLayout, "each attribute needs a name of its own, but this one's is empty or taken.");
        }
        let stride = offset + format.bytes().next_multiple_of(4);
        if stride > MAX_STRIDE {
            refuse!(
                InvalidStride,
                "it ends at byte {stride}, but WebGL's largest stride is {MAX_STRIDE}. Use two layouts."
            );
        }
        let (place, decoding) = (self.attributes.len(), Decoding::default());
        self.attributes.push(Attribute { name: name.into(), format, offset, divisor: None, parts, decoding });
        self.stride = stride;
        Ok(&mut self.attributes[place])
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    /// The sources that `pack` takes and `unpack` returns, in their order.
    pub fn parts(&self) -> Vec<&Part> {
        let mut parts = Vec::with_capacity(self.attributes.len());
        self.attributes.iter().for_each(|attribute| parts.extend(&attribute.parts));
        parts
    }

    pub fn accessor(&self, attribute: &Attribute) -> Accessor {
        Accessor {
            ty: Some(attribute.format.ty),
            size: Some(attribute.format.components()),
            normalized: Some(attribute.format.normalized),
            offset: Some(attribute.offset),
            stride: Some(self.stride),
            divisor: attribute.divisor,
            ..Accessor::default()
        }
    }
}

#[cfg(test)]
impl Layout {
    pub fn of(attributes: &[(&str, &str)]) -> Self {
        let mut layout = Self::default();
        for (name, format) in attributes {
            layout.push(name, Format::parse(format).unwrap(), None).unwrap();
        }
        layout
    }
}
