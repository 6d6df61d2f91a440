//! The keys of the objects that a `MeshPool` takes.

use super::core::{ANY_DRAW, PROGRAM, RESOURCE, TARGET};
use super::vocabulary::{INDICES, MODE, Rows, Vocabulary, open};
use crate::protocol::Keys;

const LAYERS: Rows = &[&["layers", "layer", "mask"]];
const DEPTH: Rows = &[&["reversedDepth"], &["zeroToOneDepth"]];
const PLANES: Rows = &[&["planes", "plane", "clippingPlanes", "clipPlanes"]];
const RAY: Rows = &[&["near", "minDistance"], &["far", "maxDistance"], &["side"]];

pub fn vocabulary_of(kind: Keys) -> Option<Vocabulary> {
    Some(match kind {
        Keys::PoolDraw => Vocabulary {
            elsewhere: &[
                (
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
                ),
                (&["planes"], "Only queries take planes. To draw a section, discard in your fragment shader."),
            ],
            ..open(
                "the options of a pool's draw",
                &[
                    ANY_DRAW,
                    TARGET,
                    MODE,
                    PROGRAM,
                    LAYERS,
                    DEPTH,
                    &[
                        &["isInstanced"],
                        &["cull", "frustum", "viewProjection", "camera"],
                        &["order", "sort"],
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
                    MODE,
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
                &["drawMode", "levels", "bounds", "constants", "matrix", "fields", "layers", "visible", "userData"],
                "Give it among the options, which follow the sources.",
            )],
            ..open("a mesh's sources", &[INDICES])
        },
        Keys::Ray => Vocabulary {
            elsewhere: &[(&["radius"], "It is in pixels, so it needs a camera. Use pick().")],
            ..open("the options of raycast()", &[LAYERS, PLANES, RAY, DEPTH])
        },
        Keys::Pick => open(
            "the options of pick()",
            &[LAYERS, PLANES, RAY, DEPTH, &[&["radius", "threshold"], &["viewportWidth"], &["viewportHeight"]]],
        ),
        Keys::Select => Vocabulary {
            elsewhere: &[(&["near", "far", "side", "radius"], "Only rays take that.")],
            ..open("the options of select()", &[LAYERS, PLANES, DEPTH, &[&["inside", "contained"]]])
        },
        Keys::Bounds => Vocabulary {
            elsewhere: &[(&["planes"], "The box is around whole meshes. Give it those that select() finds.")],
            ..open("the options of getBounds()", &[LAYERS, &[&["meshes", "mesh"]]])
        },
        _ => return None,
    })
}
