//! What is known of the keys of one kind of object, and the keys of those that describe data.

use crate::protocol::Keys;

/// Each row is a key, and then what other classes and other libraries call it.
pub type Rows = &'static [&'static [&'static str]];

/// Some keys that something else takes, and what to do about them.
pub type Elsewhere = (&'static [&'static str], &'static str);

#[derive(Default)]
pub struct Vocabulary {
    /// What the object is called in a warning.
    pub subject: &'static str,
    pub keys: &'static [Rows],
    pub elsewhere: &'static [Elsewhere],
    /// Names that are not to be warned of, though they are like its keys: older spellings, and what other libraries pass.
    pub harmless: &'static [&'static str],
    /// Whether every other key is warned of.
    pub is_closed: bool,
}

impl Vocabulary {
    pub fn rows(&self) -> impl Iterator<Item = &'static [&'static str]> {
        self.keys.iter().flat_map(|rows| rows.iter().copied())
    }

    pub fn has(&self, name: &str) -> bool {
        self.rows().any(|words| words[0] == name)
    }
}

pub const INDICES: Rows = &[&["indices", "index", "elements", "indexBuffer", "elementBuffer"]];
pub const MODE: Rows = &[&["drawMode", "mode", "topology", "primitive"]];
pub const COUNTS: Rows = &[&["vertexCount", "count", "numElements", "indexCount", "elementCount"], &["isInstanced"]];
pub const READING: Rows = &[
    &["type", "componentType"],
    &["size", "numComponents", "itemSize", "components"],
    &["stride", "byteStride"],
    &["offset", "byteOffset"],
    &["divisor", "meshPerAttribute", "stepMode"],
    &["normalized"],
    &["integer"],
    &["columnStride"],
];
pub const STORING: Rows = &[&["target"], &["usage", "drawType"], &["accessor"], &["retain"], &["onRestore"]];
pub const FORMAT: Elsewhere = (&["format"], "Give type, size and normalized instead, or use a Layout.");

pub fn open(subject: &'static str, keys: &'static [Rows]) -> Vocabulary {
    Vocabulary { subject, keys, ..Vocabulary::default() }
}

pub fn vocabulary_of(kind: Keys) -> Option<Vocabulary> {
    Some(match kind {
        Keys::Accessor => Vocabulary {
            elsewhere: &[FORMAT],
            harmless: &["normalize", "instanced", "isInstanced", "layout", "accessor", "elementLimit", "floatsOnly"],
            ..open("an accessor", &[READING, &[&["buffer"], &["index"]]])
        },
        Keys::Data => Vocabulary {
            harmless: &[
                "normalize",
                "instanced",
                "isInstanced",
                "numComponents",
                "components",
                "componentType",
                "byteStride",
                "byteOffset",
                "drawType",
                "attrib",
                "attribName",
                "name",
                "buffer",
            ],
            ..open("an attribute's data", &[READING, STORING, &[&["value"], &["data"], &["constant"]]])
        },
        Keys::Geometry => Vocabulary {
            harmless: &["mode", "topology"],
            ..open("a geometry", &[INDICES, MODE, COUNTS, &[&["attributes"], &["bufferLayout"]]])
        },
        _ => return None,
    })
}
