//! The keys of the objects that the core's functions take.

use super::vocabulary::{COUNTS, Elsewhere, FORMAT, INDICES, MODE, READING, Rows, STORING, Vocabulary, open};
use crate::protocol::Keys;

pub const RESOURCE: Rows = &[&["id", "label"], &["userData"]];
pub const ANY_DRAW: Rows = &[&["uniforms", "bindings"], &["parameters"], &["instanceCount", "instances"]];
pub const TARGET: Rows = &[&["framebuffer"]];
const ARRAY_DRAW: Rows = &[
    &["vertexArray", "vao"],
    &["transformFeedback"],
    &["offset", "firstVertex", "byteOffset"],
    &["firstIndex"],
    &["firstInstance", "baseInstance"],
    &["baseVertex", "vertexOffset"],
    &["ranges", "range"],
    &["indexType"],
    &["isIndexed"],
    &["start"],
    &["end"],
];
pub const PROGRAM: Rows = &[&["program"]];
const ATTRIBUTES: Rows = &[&["attributes", "attribs", "buffers"]];
const SHADERS: Rows = &[
    &["vs", "vertexShader", "vert"],
    &["fs", "fragmentShader", "frag"],
    &["varyings", "transformFeedbackVaryings"],
    &["bufferMode"],
    &["locations", "attribLocations", "attributeLocations"],
];
const MODEL: Rows = &[&["geometry"], &["feedbackBuffers"], &["onBeforeRender"], &["onAfterRender"]];
const CONTENTS: Rows = &[&["data", "value", "array", "vertices", "indices"], &["byteLength", "length"], &["handle"]];
const FOR_A_DRAW: Elsewhere =
    (&["offset", "firstIndex", "firstInstance", "baseVertex", "ranges"], "Give it to draw() instead.");
const NEW_SHADERS: Elsewhere = (
    &["vs", "fs", "varyings", "bufferMode", "locations"],
    "To change the shaders, call the program's initialize({vs, fs}).",
);
const FOR_A_MODEL: Elsewhere = (&["indices", "geometry"], "Give it to the model itself, with setProps().");
const FIRST: Elsewhere = (&["first"], "Give \"firstIndex\" if the draw has indices, and otherwise \"offset\".");
const FOR_AN_ARRAY: Elsewhere = (&["indices", "elements"], "Give it to the vertex array, with setElementBuffer().");

pub fn vocabulary_of(kind: Keys) -> Option<Vocabulary> {
    Some(match kind {
        Keys::Draw => Vocabulary {
            elsewhere: &[FOR_AN_ARRAY, FIRST],
            harmless: &["samplers"],
            ..open("a draw's options", &[ANY_DRAW, TARGET, MODE, COUNTS, ARRAY_DRAW])
        },
        Keys::ListItem => Vocabulary {
            elsewhere: &[
                FOR_AN_ARRAY,
                FIRST,
                (&["attributes"], "Set them on the vertex array."),
                (&["visible"], "Set the item's own visible property instead."),
            ],
            ..open("a list item's options", &[ANY_DRAW, TARGET, MODE, COUNTS, ARRAY_DRAW, PROGRAM])
        },
        Keys::ModelDraw => Vocabulary {
            elsewhere: &[FOR_A_MODEL, FIRST, (&["feedbackBuffers", "discard"], "Call transform() instead of draw().")],
            ..open(
                "the options of a model's draw",
                &[ANY_DRAW, TARGET, MODE, COUNTS, ARRAY_DRAW, PROGRAM, ATTRIBUTES, &[&["unbindModels"]]],
            )
        },
        Keys::Transform => open("the options of transform()", &[&[&["feedbackBuffers"], &["discard"]]]),
        Keys::Pass => open("a pass's options", &[TARGET, &[&["parameters"], &["restore"]]]),
        Keys::Model => Vocabulary {
            elsewhere: &[FOR_A_DRAW, (&["vertexArray"], "A model makes its own. Give it attributes instead.")],
            harmless: &["instanced", "_feedbackBuffers"],
            ..open(
                "a model's props",
                &[RESOURCE, SHADERS, PROGRAM, MODEL, ATTRIBUTES, INDICES, MODE, COUNTS, ANY_DRAW, &[&["retain"]]],
            )
        },
        Keys::ModelSettings => Vocabulary {
            elsewhere: &[
                FOR_A_DRAW,
                NEW_SHADERS,
                (&["program"], "To draw with another program, call draw({program})."),
                (&["retain"], "Give it to the constructor."),
            ],
            harmless: &["instanced", "_feedbackBuffers"],
            ..open("a model's setProps()", &[MODEL, ATTRIBUTES, INDICES, MODE, COUNTS, ANY_DRAW])
        },
        Keys::Program => open("a program's props", &[RESOURCE, SHADERS, &[&["handle"], &["hash"], &["uniforms"]]]),
        Keys::ProgramSettings => {
            Vocabulary { elsewhere: &[NEW_SHADERS], ..open("a program's setProps()", &[&[&["uniforms"]]]) }
        }
        Keys::Buffer => Vocabulary {
            elsewhere: &[FORMAT, (&["mode", "buffers"], "Only a StreamBuffer takes it.")],
            harmless: &["normalize", "instanced", "isInstanced", "bytes", "index", "buffer", "layout"],
            ..open("a buffer's props", &[RESOURCE, CONTENTS, STORING, READING])
        },
        Keys::Stream => Vocabulary {
            elsewhere: &[FORMAT],
            harmless: &["normalize", "instanced", "isInstanced", "bytes", "index", "buffer", "layout"],
            ..open("a stream's props", &[RESOURCE, CONTENTS, STORING, READING, &[&["mode"], &["buffers"]]])
        },
        Keys::BufferSettings => Vocabulary {
            elsewhere: &[
                (&["data", "byteLength", "usage", "retain", "onRestore"], "Give it to setData() instead."),
                (
                    &["type", "size", "stride", "offset", "divisor", "normalized", "integer"],
                    "It belongs one level down, in accessor.",
                ),
            ],
            ..open("a buffer's setProps()", &[&[&["accessor"]]])
        },
        Keys::SubData => open(
            "the props of subData()",
            &[&[
                &["data", "value", "array"],
                &["offset", "dstByteOffset", "dstOffset", "writeOffset"],
                &["byteOffset"],
                &["srcOffset", "srcByteOffset"],
                &["length", "count", "size"],
                &["byteLength"],
            ]],
        ),
        Keys::CopyData => open(
            "the props of copyData()",
            &[&[
                &["sourceBuffer", "source", "buffer"],
                &["readOffset", "srcOffset", "srcByteOffset", "sourceOffset"],
                &["writeOffset", "offset", "byteOffset", "dstOffset", "destinationOffset"],
                &["size", "byteLength", "length"],
            ]],
        ),
        Keys::GetData => open(
            "the props of getData()",
            &[&[
                &["dstData", "data", "out"],
                &["srcByteOffset", "offset", "byteOffset"],
                &["dstOffset"],
                &["length", "count", "size", "byteLength"],
            ]],
        ),
        Keys::Bind => open(
            "the props of bind()",
            &[&[&["target"], &["index", "location"], &["offset", "byteOffset"], &["size", "byteLength", "byteSize"]]],
        ),
        Keys::VertexArray => Vocabulary {
            elsewhere: &[(&["geometry"], "Only a Model or a MeshPool takes a whole geometry.")],
            harmless: &["location", "buffers"],
            ..open(
                "a vertex array's props",
                &[
                    RESOURCE,
                    PROGRAM,
                    ATTRIBUTES,
                    &[
                        &["elements", "indices", "index", "indexBuffer", "elementBuffer"],
                        &["configuration"],
                        &["locations"],
                        &["handle"],
                        &["bindOnUse"],
                    ],
                ],
            )
        },
        Keys::Feedback => Vocabulary {
            elsewhere: &[(&["varyings", "bufferMode"], "Give it to the Program.")],
            ..open(
                "a transform feedback's props",
                &[
                    RESOURCE,
                    PROGRAM,
                    &[&["buffers", "feedbackBuffers", "attributes"], &["configuration"], &["bindOnUse"]],
                ],
            )
        },
        Keys::FeedbackRange => Vocabulary {
            harmless: &["offset", "size"],
            ..open("a varying's range", &[&[&["buffer"], &["byteOffset"], &["byteSize", "byteLength", "length"]]])
        },
        Keys::BlockRange => open(
            "a uniform block's range",
            &[&[&["buffer"], &["offset", "byteOffset"], &["size", "byteSize", "byteLength", "length"]]],
        ),
        Keys::UniformBlock => Vocabulary {
            elsewhere: &[(&["data", "byteLength"], "The program lays the block out. Give its members as uniforms.")],
            ..open("a uniform block's props", &[RESOURCE, PROGRAM, &[&["name", "blockName"], &["uniforms", "values"]]])
        },
        Keys::SampledTexture => open("a sampler's value", &[&[&["texture"], &["sampler"]]]),
        Keys::Ranges => open(
            "a draw's ranges",
            &[&[&["starts", "firsts", "offsets"], &["counts"], &["instanceCounts", "instances"]]],
        ),
        Keys::List => open("a list's props", &[RESOURCE, &[&["sort", "sorted", "order"]]]),
        Keys::Configuration => open("the options of configure()", &[&[&["constantAttributeZero"], &["strict"]]]),
        _ => return None,
    })
}
