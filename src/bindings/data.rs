//! Reads what the adapters in `pkg-template/data/` make of a user's data.

use wasm_bindgen::JsValue;

use super::arguments::{Props, checked, is_absent, written, written_flag};
use crate::bytes::Bytes;
use crate::data::{Accessor, ArrayKind, Description, DrawRange, Source, gltf};
use crate::error::{Error, Result, byte_length, whole};
use crate::format::Type;
use crate::host;
use crate::protocol::{DataField, Form, Role, integer};

/// A description, and the typed or plain array that it is of.
pub fn describe(value: &JsValue) -> Result<(Description, JsValue)> {
    checked()?;
    let mut fields = DataField::default();
    let array = host::read_data(value, &raw mut fields);
    let kind = match Form::from(integer(fields.form) as u32) {
        Form::Typed => ArrayKind::Typed,
        Form::Plain => ArrayKind::Plain,
        Form::Bytes => ArrayKind::Raw,
        Form::NotData => refuse!(
            InvalidData,
            "{} is not data. Give an array of numbers, a typed array, or {{value, size}}.",
            host::show(value)
        ),
        Form::OnGpu => {
            refuse!(InvalidData, "its buffer is on the GPU, and only a VertexArray or a Model can read it there.")
        }
        Form::Sparse => return Err(gltf::sparse_error()),
        Form::PaddedColumns => {
            refuse!(Unsupported, "its columnStride is only read from an accessor. Give [data, accessor].")
        }
        Form::NullRow => refuse!(
            InvalidData,
            "row {} of the column has a null, which no vertex can hold. Filter such rows out, or give them values.",
            fields.count as u32
        ),
        Form::OtherColumn => refuse!(
            InvalidData,
            "the column's type is {}, but vertex data is integers, floats, or a FixedSizeList of those. Convert it first.",
            array.as_string().unwrap_or_default()
        ),
        Form::Thrown => refuse!(Thrown, ""),
    };
    let role = Role::from(integer(fields.role) as u32);
    let said = if role == Role::Unsaid { Accessor::default() } else { said_of(&fields)? };
    let description = Description {
        kind,
        held_as: Type::of_array(integer(fields.held_as) as u32).unwrap_or(Type::U8),
        len: whole("the data's size", fields.len)?,
        row_size: (fields.row_size >= 0.0).then_some(fields.row_size as u32),
        said,
        role,
    };
    description.check()?;
    Ok((description, array))
}

#[inline(never)]
fn said_of(fields: &DataField) -> Result<Accessor> {
    Ok(Accessor {
        ty: match written("type", fields.declared_type)? {
            Some(ty) if ty != Type::F64.gl() => Some(Type::from_gl(ty)?),
            _ => None,
        },
        size: written("size", fields.size)?,
        stride: written("stride", fields.stride)?,
        offset: written("offset", fields.offset)?,
        divisor: written("divisor", fields.divisor)?,
        count: (fields.count >= 0.0).then_some(fields.count as u32),
        normalized: written_flag(fields.normalized),
        floats_only: fields.floats_only > 0.0,
        integer: written_flag(fields.integer),
        ..Accessor::default()
    })
}

fn gather(description: &Description, list: &JsValue) -> Result<Bytes> {
    let &Description { held_as: ty, row_size, .. } = description;
    let len = byte_length(description.numbers(), ty.bytes())?;
    let array = host::gather(list, row_size.unwrap_or(0), ty.gl(), description.numbers());
    if !array.is_object() || array.is_array() {
        return Err(not_numbers(&array, row_size));
    }
    Ok(Bytes { array, offset: 0, len })
}

/// `stop` is `[index, row length, component, value]`, or false if a getter threw.
fn not_numbers(stop: &JsValue, row_size: Option<u32>) -> Error {
    if !stop.is_object() {
        return error!(Thrown, "");
    }
    let number_at = |place| host::number_at(stop, place) as u32;
    let (index, len, component) = (number_at(0), number_at(1), number_at(2));
    let value = host::show(&host::item(stop, 3));
    match row_size {
        None => error!(InvalidData, "{value} at position {index} is not a number. Give numbers alone, with no gaps."),
        Some(size) if len != size => {
            error!(
                InvalidData,
                "vertex {index} has {len} components, but vertex 0 has {size}. Give every row the same length."
            )
        }
        Some(_) => error!(
            InvalidData,
            "{value} at vertex {index}, component {component}, is not a number. Give numbers alone, with no gaps."
        ),
    }
}

pub fn source(value: &JsValue) -> Result<Source> {
    let (description, array) = describe(value)?;
    description.source(match description.kind {
        ArrayKind::Plain => gather(&description, &array)?,
        _ => Bytes { array, offset: 0, len: description.len },
    })
}

pub fn optional_source(value: &JsValue) -> Result<Option<Source>> {
    checked()?;
    if is_absent(value) { Ok(None) } else { source(value).map(Some) }
}

/// The range of a `Geometry` of `pkg-template/data/description.ts`, which is refused if it has a field that cannot be honoured.
pub fn draw_range(geometry: Props) -> Result<DrawRange> {
    checked()?;
    if let Some(field) = geometry.get("unsupported").as_string() {
        refuse!(Unsupported, "the geometry's {field} is not offered. Give its attributes one by one.");
    }
    let (start, count, instances) = (geometry.float("start"), geometry.float("count"), geometry.float("instanceCount"));
    let range = checked().and_then(|()| {
        DrawRange::new(start.unwrap_or(0.0), count.unwrap_or(f64::INFINITY), instances.unwrap_or(f64::INFINITY))
    });
    range.map_err(|error| error.about(format_args!("the geometry's range")))
}
