//! Reads what the adapters in `pkg-template/data/` make of a user's data.

use wasm_bindgen::JsValue;

use super::values::{self, Props, is_absent, number_at};
use crate::bytes::Bytes;
use crate::error::{Error, Result, whole};
use crate::format::Type;
use crate::host;
use crate::layout::{Accessor, Description, DrawRange, Origin, Role, Source};
use crate::resource::Constant;

/// What `pkg-template/data/read.ts` writes. A field that the data lacks is minus infinity.
#[derive(Default)]
#[repr(C)]
struct Fields {
    form: f64,
    held_as: f64,
    len: f64,
    row_size: f64,
    role: f64,
    ty: f64,
    size: f64,
    stride: f64,
    offset: f64,
    divisor: f64,
    count: f64,
    normalized: f64,
    floats_only: f64,
    integer: f64,
}

/// A description, and the typed or plain array that it is of.
pub fn describe(value: &JsValue) -> Result<(Description, JsValue)> {
    let mut fields = Fields::default();
    let array = host::read_data(value, (&raw mut fields).cast());
    // The `Form` of `pkg-template/data/description.ts`.
    let origin = match fields.form as u32 {
        1 => Origin::Typed,
        2 => Origin::Plain,
        3 => Origin::Raw,
        4 => refuse!(
            InvalidData,
            "{} is not data. Give an array of numbers, a typed array, or {{value, size}}.",
            host::show(value)
        ),
        5 => refuse!(InvalidData, "its buffer is on the GPU, and only a VertexArray or a Model can read it there."),
        6 => return Err(crate::layout::gltf::sparse_error()),
        7 => refuse!(Unsupported, "its columnStride is only read from an accessor. Give [data, accessor]."),
        _ => refuse!(Thrown, ""),
    };
    let flag = |value: f64| (value >= 0.0).then_some(value > 0.0);
    let said = Accessor {
        ty: match values::option("type", fields.ty)? {
            Some(ty) if ty != Type::F64.gl() => Some(Type::from_gl(ty)?),
            _ => None,
        },
        size: values::option("size", fields.size)?,
        stride: values::option("stride", fields.stride)?,
        offset: values::option("offset", fields.offset)?,
        divisor: values::option("divisor", fields.divisor)?,
        count: (fields.count >= 0.0).then_some(fields.count as u32),
        normalized: flag(fields.normalized),
        floats_only: fields.floats_only > 0.0,
        integer: flag(fields.integer),
        ..Accessor::default()
    };
    let description = Description {
        origin,
        held_as: Type::of_array(fields.held_as as u32).unwrap_or(Type::U8),
        len: whole("the data's size", fields.len)?,
        row_size: (fields.row_size >= 0.0).then_some(fields.row_size as u32),
        said,
        role: [Role::Unsaid, Role::Value, Role::PerVertex, Role::Constant][fields.role as usize % 4],
    };
    description.check()?;
    Ok((description, array))
}

/// Copies a plain array into a typed one.
fn gather(description: &Description, list: &JsValue) -> Result<Bytes> {
    let bytes = Bytes::zeroed(description.held_as, description.numbers())?;
    let stop = host::flatten(list, &bytes.array, description.row_size.unwrap_or(0));
    if stop.is_undefined() { Ok(bytes) } else { Err(not_numbers(&stop, description.row_size)) }
}

/// `stop` is `[index, row length, component, value]`, or false if a getter threw.
fn not_numbers(stop: &JsValue, row_size: Option<u32>) -> Error {
    if !stop.is_object() {
        return error!(Thrown, "");
    }
    let [index, len, component] = [0, 1, 2].map(|at| number_at(stop, at) as u32);
    let value = host::show(&host::item(stop, 3));
    match row_size {
        None => error!(InvalidData, "{value} at position {index} is not a number."),
        Some(size) if len != size => {
            error!(InvalidData, "vertex {index} has {len} components, but vertex 0 has {size}.")
        }
        Some(_) => error!(InvalidData, "{value} at vertex {index}, component {component}, is not a number."),
    }
}

#[inline(never)]
pub fn source(value: &JsValue) -> Result<Source> {
    let (description, array) = describe(value)?;
    description.source(match description.origin {
        Origin::Plain => gather(&description, &array)?,
        _ => Bytes { array, offset: 0, len: description.len },
    })
}

pub fn optional_source(value: &JsValue) -> Result<Option<Source>> {
    if is_absent(value) { Ok(None) } else { source(value).map(Some) }
}

#[inline(never)]
pub fn constant(value: &JsValue, options: &JsValue) -> Result<Constant> {
    let accessor = values::accessor(options)?;
    Constant::new(source(value)?, &accessor)
}

/// The range of a `Geometry` of `pkg-template/data/description.ts`, which is refused if it has a field that cannot be honoured.
pub fn draw_range(geometry: &JsValue) -> Result<DrawRange> {
    let geometry = Props::new("geometry", geometry)?;
    if let Some(field) = geometry.get("unsupported")?.as_string() {
        refuse!(Unsupported, "the geometry's {field} is not offered. Give its attributes one by one.");
    }
    let number = |key, default| {
        let value = geometry.get(key)?;
        match value.as_f64() {
            _ if is_absent(&value) => Ok(default),
            Some(number) if !number.is_nan() => Ok(number),
            _ => Err(values::expected(key, "a number", &value).about(format_args!("the geometry's range"))),
        }
    };
    Ok(DrawRange::new(number("start", 0.0)?, number("count", f64::INFINITY)?, number("instanceCount", f64::INFINITY)?))
}
