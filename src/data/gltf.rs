//! Accessors from glTF's JSON.

use super::Accessor;
use crate::error::{Error, Result, whole};
use crate::format::Type;

/// The fields of a glTF accessor and its buffer view.
pub struct Description<'a> {
    pub component_type: u32,
    pub element_type: &'a str,
    pub normalized: bool,
    pub sparse: bool,
    pub lacks_view: bool,
    pub accessor_offset: u32,
    pub view_offset: u32,
    pub view_stride: u32,
}

pub fn sparse_error() -> Error {
    error!(
        SparseAccessor,
        "a sparse accessor cannot be read in place. Let your glTF loader expand it (as @gltf-transform/core's \
         getArray() does) and upload that array."
    )
}

/// The offset counts from the start of the glTF buffer, so one upload of that serves all its accessors.
pub fn accessor(gltf: &Description) -> Result<Accessor> {
    if gltf.sparse {
        return Err(sparse_error());
    }
    if gltf.lacks_view {
        refuse!(
            MissingBuffer,
            "the accessor has no bufferView, so there are no bytes to read: it is all zeros, or an extension holds \
             its data. Use the array that your glTF loader makes of it."
        );
    }
    let ty = Type::from_gl(gltf.component_type)?;
    let (rows, columns) = match *gltf.element_type.as_bytes() {
        [b'S', b'C', b'A', b'L', b'A', b'R'] => (1, 1),
        [b'V', b'E', b'C', size @ b'2'..=b'4'] => (u32::from(size - b'0'), 1),
        [b'M', b'A', b'T', size @ b'2'..=b'4'] => (u32::from(size - b'0'), u32::from(size - b'0')),
        _ => refuse!(InvalidArgument, "\"{}\" is not a glTF accessor type such as VEC3.", gltf.element_type),
    };
    // glTF starts each matrix column on a 4-byte boundary.
    let column = ty.element_bytes(rows);
    let column_stride = (columns > 1 && !column.is_multiple_of(4)).then(|| column.next_multiple_of(4));
    Ok(Accessor {
        ty: Some(ty),
        size: Some(rows * columns),
        offset: Some(whole("byteOffset", f64::from(gltf.view_offset + gltf.accessor_offset))?),
        stride: Some(gltf.view_stride),
        normalized: Some(gltf.normalized),
        column_stride,
        ..Accessor::default()
    })
}
