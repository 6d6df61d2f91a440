//! `Accessor`, and the plain objects that stand for one.

use wasm_bindgen::prelude::*;

use super::arguments::{Props, checked, is_absent, items, note, number, or_note};
use super::reply;
use super::stage::answer;
use crate::data::{Accessor, gltf};
use crate::error::whole;
use crate::format::Type;
use crate::host;
use crate::protocol::{ABSENT, AccessorField};

/// The accessor fields of an object, in each of luma.gl's spellings.
/// One that `has_other_keys`, as a buffer's props do, has had its keys judged already.
pub fn accessor_in(props: Props, has_other_keys: bool) -> Accessor {
    let (mut accessor, has_inner) = own_fields(props, has_other_keys);
    if has_inner {
        for key in ["layout", "accessor"] {
            // Others use these keys for other things: deck.gl's `accessor` is a prop's name or a function.
            accessor = accessor.merged(&own_fields(Props::if_object(&props.get(key)), false).0);
        }
    }
    accessor
}

/// Also tells whether the object has another accessor within it.
fn own_fields(props: Props, has_other_keys: bool) -> (Accessor, bool) {
    let Some(object) = props.object() else { return Default::default() };
    let mut fields = AccessorField::default();
    let inner = host::read_accessor(object, &raw mut fields, has_other_keys);
    if inner < 0 {
        note(error!(Thrown, ""));
        return Default::default();
    }
    let number = |key, value| props.checked_float(key, value).map(|value| or_note(whole(key, value)));
    let flag = |key, value| props.checked_flag(key, value);
    let instanced = flag("isInstanced", fields.is_instanced).or(flag("instanced", fields.instanced));
    let accessor = Accessor {
        ty: number("type", fields.component_type).and_then(|ty| Type::from_gl(ty).map_err(note).ok()),
        size: number("size", fields.size),
        offset: number("offset", fields.offset),
        stride: number("stride", fields.stride),
        divisor: number("divisor", fields.divisor).or(instanced.map(u32::from)),
        column_stride: number("columnStride", fields.column_stride),
        index: number("index", fields.index),
        count: number("elementLimit", fields.element_limit),
        normalized: flag("normalized", fields.normalized).or(flag("normalize", fields.normalize)),
        floats_only: flag("floatsOnly", fields.floats_only) == Some(true),
        integer: flag("integer", fields.integer),
    };
    (accessor, inner > 0)
}

/// Leaves the fields that a JS `Accessor` has, and returns their address.
pub fn answer_accessor(accessor: &Accessor) -> usize {
    let number = |value: Option<u32>| value.map_or(ABSENT, f64::from);
    answer(&AccessorField {
        component_type: number(accessor.ty.map(Type::gl)),
        size: number(accessor.size),
        offset: number(accessor.offset),
        stride: number(accessor.stride),
        divisor: number(accessor.divisor),
        column_stride: number(accessor.column_stride),
        index: number(accessor.index),
        normalized: number(accessor.normalized.map(u32::from)),
        integer: number(accessor.integer.map(u32::from)),
        ..AccessorField::default()
    })
}

pub fn accessor(value: &JsValue) -> Accessor {
    accessor_in(Props::new("an accessor", value), false)
}

#[wasm_bindgen]
pub fn accessor_merge(accessors: JsValue, with_defaults: bool) -> usize {
    reply(|| {
        let mut merged = Accessor::default();
        for value in items(&accessors) {
            merged = merged.merged(&accessor(&value));
        }
        checked()?;
        Ok(answer_accessor(&if with_defaults { merged.over_defaults() } else { merged }))
    })
}

/// The bytes of a vertex, or of one of its components.
#[wasm_bindgen]
pub fn accessor_bytes(value: JsValue, vertex: bool) -> u32 {
    reply(|| {
        let accessor = accessor(&value);
        checked()?;
        Ok(if vertex { accessor.element_bytes() } else { accessor.component_type().bytes() })
    })
}

#[wasm_bindgen]
pub fn accessor_from_gltf(accessor: JsValue, view: JsValue) -> usize {
    reply(|| {
        let accessor = Props::new("accessor", &accessor);
        // One with no `count` is not out of a file, but written by hand to describe the user's own bytes.
        let lacks_view =
            is_absent(&view) && accessor.optional("bufferView").is_none() && accessor.optional("count").is_some();
        let view = Props::new("bufferView", &view);
        let description = gltf::Description {
            sparse: accessor.optional("sparse").is_some(),
            lacks_view,
            component_type: number("componentType", &accessor.get("componentType")),
            element_type: &accessor.text("type"),
            normalized: accessor.flag("normalized") == Some(true),
            accessor_offset: accessor.number_or_zero("byteOffset"),
            view_offset: view.number_or_zero("byteOffset"),
            view_stride: view.number_or_zero("byteStride"),
        };
        checked()?;
        Ok(answer_accessor(&gltf::accessor(&description)?))
    })
}
