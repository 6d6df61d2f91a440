//! The keys of the objects that `Layout` and the index functions take.

use super::vocabulary::{Vocabulary, open};
use crate::protocol::Keys;

pub fn vocabulary_of(kind: Keys) -> Option<Vocabulary> {
    Some(match kind {
        Keys::LayoutAttribute => Vocabulary {
            elsewhere: &[(&["offset", "stride", "size", "normalized"], "A layout works that out from the formats.")],
            ..open(
                "a layout's attribute",
                &[&[
                    &["format", "type"],
                    &["from"],
                    &["divisor", "instanced", "stepMode"],
                    &["origin", "center", "centre"],
                    &["scale"],
                ]],
            )
        },
        Keys::Pack => open("the options of pack()", &[&[&["out", "output", "target", "dstData"]]]),
        Keys::LayoutAttributes => {
            open("the options of attributes()", &[&[&["divisor", "instanced", "isInstanced", "stepMode"]]])
        }
        Keys::Overrides => open("the overrides of fromProgram()", &[]),
        Keys::IndexOptions => open("the options for indices", &[&[&["bytes"], &["restart", "primitiveRestart"]]]),
        _ => return None,
    })
}
