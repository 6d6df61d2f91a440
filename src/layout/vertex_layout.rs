//! The order, formats and offsets of the attributes in an interleaved vertex.

use super::Accessor;
use crate::error::Result;
use crate::format::Format;

/// The version of the stored bytes and JSON. docs/layout-format.md defines them.
pub const FORMAT_VERSION: u32 = 1;

/// WebGL's largest stride.
pub const MAX_STRIDE: u32 = 255;

/// The components that an attribute takes from one named source.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub name: String,
    pub size: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: String,
    pub format: Format,
    pub offset: u32,
    pub divisor: Option<u32>,
    /// One part with the attribute's own name, unless small attributes are merged here.
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub attributes: Vec<Attribute>,
    pub stride: u32,
}

impl Layout {
    /// Adds an attribute at the next 4-byte boundary, and returns its offset.
    pub fn push(&mut self, name: &str, format: Format, from: Option<Vec<Part>>, divisor: Option<u32>) -> Result<u32> {
        let (components, offset) = (format.components(), self.stride);
        let parts = from.unwrap_or_else(|| vec![Part { name: name.into(), size: components }]);
        let total = parts.iter().fold(0u32, |total, part| total.saturating_add(part.size));
        if total != components || parts.iter().any(|part| part.size == 0) {
            refuse!(
                InvalidLayout,
                "{format} has {components} components, but \"from\" lists {total}, or an empty part."
            );
        }
        if name.is_empty() || self.attribute(name).is_some() {
            refuse!(InvalidLayout, "each attribute needs a name of its own.");
        }
        let stride = offset + format.bytes().next_multiple_of(4);
        if stride > MAX_STRIDE {
            refuse!(
                InvalidStride,
                "it ends at byte {stride}, but WebGL's largest stride is {MAX_STRIDE}. Use two layouts."
            );
        }
        self.attributes.push(Attribute { name: name.into(), format, offset, divisor, parts });
        self.stride = stride;
        Ok(offset)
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
            layout.push(name, Format::parse(format).unwrap(), None, None).unwrap();
        }
        layout
    }
}
