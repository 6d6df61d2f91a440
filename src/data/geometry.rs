//! What a whole geometry says besides its data: the names of its attributes, and the part of it to draw.

use crate::error::Result;
use crate::format::Type;
use crate::spelling::words;

/// Each row is one attribute as glTF and luma.gl name it, and then as three.js and twgl do where that differs.
const SYNONYMS: [&str; 9] = [
    "POSITION positions position",
    "NORMAL normals normal",
    "COLOR_0 colors color",
    "TEXCOORD_0 texCoords uv texcoord",
    "TEXCOORD_1 texCoords1 uv1",
    "TEXCOORD_2 texCoords2 uv2",
    "TANGENT TANGENT tangent",
    "JOINTS_0 JOINTS_0 skinIndex",
    "WEIGHTS_0 WEIGHTS_0 skinWeight",
];

/// Every name of the attribute that has this one, with glTF's first and luma.gl's second. None if it is not a common one.
pub fn synonyms(name: &str) -> Vec<&'static str> {
    let mut names = Vec::new();
    for row in SYNONYMS {
        if words(row).any(|word| word == name) {
            words(row).for_each(|word| names.push(word));
        }
    }
    names
}

/// For data that is about to be read as floats. glTF's colours are fractions, but not every loader says so of its bytes.
pub fn warn_of_raw_colors(name: &str, ty: Type, normalized: Option<bool>) {
    if name.starts_with("COLOR_") && matches!(ty, Type::U8 | Type::U16) && normalized.is_none() {
        warn!(
            once for name,
            NotNormalized,
            "attribute \"{name}\" is of {ty} and does not say whether it is normalized, so the shader gets 0 to {} where a \
             colour is 0 to 1. Set normalized: true on it, or false if your shader divides.",
            ty.max(0)
        );
    }
}

/// Some indices, vertices or instances.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub first: u32,
    pub count: u32,
}

/// What is drawn when a draw does not say. It counts indices, or vertices if there are none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DrawRange {
    pub start: u32,
    pub end: u32,
    /// The most instances.
    pub instances: Option<u32>,
}

impl Default for DrawRange {
    fn default() -> Self {
        Self { start: 0, end: u32::MAX, instances: None }
    }
}

impl DrawRange {
    /// Like three.js's, it may reach past either end of the data.
    pub fn new(start: f64, count: f64, instances: f64) -> Result<Self> {
        if (start + count).is_nan() || instances.is_nan() {
            refuse!(InvalidArgument, "its start, count and instanceCount must be numbers, but one is NaN.");
        }
        Ok(Self {
            start: start as u32,
            end: (start + count) as u32,
            instances: instances.is_finite().then_some(instances as u32),
        })
    }

    /// The part of it that lies within `held` indices or vertices.
    pub fn within(&self, held: u32) -> std::ops::Range<u32> {
        let end = self.end.min(held);
        self.start.min(end)..end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_of_an_attribute_finds_them_all() {
        assert_eq!(synonyms("uv"), ["TEXCOORD_0", "texCoords", "uv", "texcoord"]);
        assert!(synonyms("u").is_empty());
    }

    #[test]
    fn a_range_is_cut_to_the_data() {
        let within = |start, count| DrawRange::new(start, count, f64::INFINITY).unwrap().within(6);
        assert_eq!([within(3.0, f64::INFINITY), within(-1.0, 3.0), within(9.0, 3.0)], [3..6, 0..2, 6..6]);
    }
}
