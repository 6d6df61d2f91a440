//! The decisions of `Model`.

use js_sys::Object;
use wasm_bindgen::prelude::*;

use super::attribute_keys::key_at;
use super::{id, lock_instance};
use crate::bindings::accessor::accessor_in;
use crate::bindings::arguments::{Props, checked};
use crate::bindings::stage::answer;
use crate::bindings::{data, reply};
use crate::data::Description;
use crate::draw::Count;
use crate::format::Type;
use crate::program::{Key, ModelValue, Program, Route, input_name};
use crate::protocol::{ABSENT, GivenAs, RouteField};
use crate::vertex_array::check_mode;

/// Undefined if a value goes to the key that it was given under. `set` has a true value under each name that is in use.
#[wasm_bindgen]
pub fn model_input_name(
    context: f64,
    program: f64,
    key: f64,
    given_as: u32,
    own_name: JsValue,
    set: JsValue,
) -> Option<String> {
    reply(|| {
        let Key::Name(name) = key_at(key)? else { return Ok(None) };
        let interface = lock_instance(context)?.context.owners.programs.get(id(program))?.interface().clone();
        let is_set = |name: &str| Props::if_object(&set).named(name).is_truthy();
        Ok(input_name(&interface, &name, given_as.into(), own_name.as_string().as_deref(), &is_set).map(String::from))
    })
}

/// Returns the address of a `RouteField`. `data` is undefined for a buffer and for null.
#[wasm_bindgen]
#[expect(clippy::too_many_arguments, reason = "they cross as numbers, which an object would not")]
pub fn model_route(
    context: f64,
    program: f64,
    given_key: f64,
    key: f64,
    given_as: u32,
    is_column: bool,
    data: JsValue,
    accessor: Option<Object>,
) -> usize {
    reply(|| {
        let described = (!data.is_undefined()).then(|| data::describe(&data)).transpose();
        let mut data = described.as_ref().ok().and_then(|described| Some(described.as_ref()?.0));
        if let Some(data) = data.as_mut().filter(|_| accessor.is_some()) {
            data.said.normalized = accessor_in(Props::of(&accessor), false).normalized.or(data.said.normalized);
        }
        let value = ModelValue { given_key: key_at(given_key)?, key: key_at(key)?, given_as: given_as.into(), data };
        checked()?;
        let instance = lock_instance(context)?;
        let program = instance.context.owners.programs.get(id(program))?;
        let route = value.route(program.interface());
        // A table may have strings and nulls in the columns that are not drawn, and until the link that may be any.
        let is_skipped = is_column && if program.is_linked() { !route.is_read } else { described.is_err() };
        if !is_skipped {
            described.map_err(|error| value.given_key.blame(error))?;
        }
        Ok(answer_route(&route, program, is_skipped))
    })
}

/// `model_route` for an attribute that is a short, bare array. A constant may change before every draw, and reading it as
/// any other data would add a sixth to that.
#[wasm_bindgen]
pub fn model_route_numbers(context: f64, program: f64, key: f64, held_as: u32, count: u32) -> usize {
    reply(|| {
        let data = Some(Description::of_numbers(Type::of_array(held_as).unwrap_or(Type::F64), count));
        let value = ModelValue { given_key: key_at(key)?, key: key_at(key)?, given_as: GivenAs::Attribute, data };
        let instance = lock_instance(context)?;
        let program = instance.context.owners.programs.get(id(program))?;
        Ok(answer_route(&value.route(program.interface()), program, false))
    })
}

fn answer_route(route: &Route, program: &Program, is_skipped: bool) -> usize {
    answer(&RouteField {
        is_indices: route.is_indices.into(),
        upload: route.upload.into(),
        component_type: route.ty.map(Type::gl).map_or(ABSENT, f64::from),
        is_provisional: (!program.is_linked()).into(),
        is_skipped: is_skipped.into(),
    })
}

/// Checks the `drawMode`, `vertexCount` and `instanceCount` that a model is to keep for its draws.
#[wasm_bindgen]
pub fn model_check(context: f64, settings: JsValue) {
    reply(|| {
        let settings = Props::new("props", &settings);
        settings.number("drawMode").map_or(Ok(()), check_mode)?;
        for &count in &[Count::Vertices, Count::Instances] {
            let value = settings.float(count.name());
            checked()?;
            if let Some(value) = value {
                lock_instance(context)?.read_count(count, value)?;
            }
        }
        Ok(())
    });
}
