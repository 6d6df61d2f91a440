//! The keys of the objects that a `MeshPool` takes.

use super::core::{ANY_DRAW, PROGRAM, RESOURCE, TARGET};
use super::vocabulary::{INDICES, MODE, Rows, Vocabulary, open};
use crate::protocol::Keys;

const LAYERS: Rows = &[&["layers", "layer", "mask"]];

pub fn vocabulary_of(kind: Keys) -> Option<Vocabulary> {
    Some(match kind {
        Keys::PoolDraw => Vocabulary {
            elsewhere: &[(
                &[
                    "vertexArray",
                    "vertexCount",
                    "offset",
                    "firstIndex",
                    "firstInstance",
                    "baseVertex",
                    "ranges",
                    "attributes",
                    "transformFeedback",
                ],
                "A pool draws whole meshes from its own buffers. Choose them with layers or visible.",
            )],
            ..open(
                "the options of a pool's draw",
                &[
                    ANY_DRAW,
                    TARGET,
                    MODE,
                    PROGRAM,
                    LAYERS,
                    &[
                        &["isInstanced"],
                        &["cull", "frustum", "viewProjection", "camera"],
                        &["order", "sort"],
                        &["reversedDepth"],
                        &["maxError"],
                        &["viewportHeight"],
                    ],
                ],
            )
        },
        Keys::Pool => Vocabulary {
            is_closed: true,
            ..open(
                "a pool's props",
                &[
                    RESOURCE,
                    PROGRAM,
                    MODE,
                    &[
                        &["layout"],
                        &["fields"],
                        &["fit", "fitted"],
                        &["origin"],
                        &["keepWinding"],
                        &["constants"],
                        &["positionAttribute"],
                        &["idAttribute"],
                    ],
                ],
            )
        },
        Keys::Mesh => Vocabulary {
            is_closed: true,
            ..open(
                "a mesh's options",
                &[
                    INDICES,
                    LAYERS,
                    &[
                        &["levels", "lods"],
                        &["bounds", "boundingBox"],
                        &["constants"],
                        &["matrix", "transform", "modelMatrix"],
                        &["fields"],
                        &["visible"],
                        &["userData"],
                    ],
                ],
            )
        },
        Keys::MeshSources => Vocabulary {
            elsewhere: &[(
                &["levels", "bounds", "constants", "matrix", "fields", "layers", "visible", "userData"],
                "Give it among the options, which follow the sources.",
            )],
            ..open("a mesh's sources", &[INDICES])
        },
        Keys::Ray => open("the options of raycast() or pick()", &[LAYERS, &[&["reversedDepth"]]]),
        _ => return None,
    })
}
