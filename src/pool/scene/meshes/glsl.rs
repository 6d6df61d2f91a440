//! The GLSL that reads a pool's records. It is valid in versions 100 and 300, and depends on the fields alone.

use super::records::Field;
use crate::error::Result;
use crate::gl::{Base, Glsl};

/// How the name of every pool's sampler starts.
pub const SAMPLER: &str = "stridegl_meshes";
/// The uniform that has the height of the texture, in version 100.
pub const ROWS: &str = "stridegl_rows";

pub fn field_type(name: &str, spelled: &str) -> Result<Glsl> {
    let mut before = b'_';
    let is_name = name.bytes().all(|byte| {
        let is_doubled = std::mem::replace(&mut before, byte) == b'_' && byte == b'_';
        byte.is_ascii_alphanumeric() || byte == b'_' && !is_doubled
    });
    if !is_name || name.is_empty() {
        refuse!(
            InvalidArgument,
            "field \"{name}\" needs a name that can follow mesh_ in GLSL: letters, digits and single underscores."
        );
    }
    let is_offered = |ty: &Glsl| matches!(ty.base, Base::Float | Base::Int) && [1, ty.rows].contains(&ty.columns);
    if let Some(ty) = Glsl::gl_named(spelled).map(Glsl::from_gl).filter(is_offered) {
        return Ok(ty);
    }
    refuse!(InvalidArgument, "field \"{name}\" cannot be \"{spelled}\". Use float, int, vec2-4, ivec2-4 or mat2-4.")
}

/// The functions that give the matrix and each field.
fn functions(fields: &[Field]) -> String {
    let mut code = String::new();
    for Field { name, ty, texel } in fields {
        let stem = if name.is_empty() { "Matrix" } else { "_" };
        code += &format!("highp {ty} mesh{stem}{name}() {{ return {ty}(");
        for column in 0..ty.columns {
            let (comma, rows) = (if column > 0 { ", " } else { "" }, ["x", "xy", "xyz", "xyzw"][ty.rows as usize - 1]);
            code += &format!("{comma}stridegl_texel({}.).{rows}", texel + column);
        }
        code += "); }\n";
    }
    code
}

pub fn sampler_name(fields: &[Field]) -> String {
    let hash = functions(fields).bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    format!("{SAMPLER}{hash}")
}

/// A record has `stride` texels, and a row of the texture `per_row` records. Even local names have the package's prefix,
/// since `id` is the user's.
pub fn declarations(fields: &[Field], stride: u32, per_row: u32, id: &str) -> String {
    let (width, functions, sampler) = (stride * per_row, functions(fields), sampler_name(fields));
    format!(
        "
#if __VERSION__ >= 300
in highp float {id};
#else
attribute highp float {id};
uniform highp float {ROWS};
#endif
uniform highp sampler2D {sampler};
highp vec4 stridegl_texel(highp float stridegl_x) {{
  highp float stridegl_y = floor(({id} + .5) / {per_row}.);
  stridegl_x += ({id} - stridegl_y * {per_row}.) * {stride}.;
#if __VERSION__ >= 300
  return texelFetch({sampler}, ivec2(stridegl_x, stridegl_y), 0);
#else
  return texture2D({sampler}, (vec2(stridegl_x, stridegl_y) + .5) / vec2({width}, {ROWS}));
#endif
}}
{functions}"
    )
}
