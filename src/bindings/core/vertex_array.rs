//! `VertexArray` and `VertexArrayObject`.

use std::rc::Rc;

use js_sys::Array;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::attribute_keys::key;
use super::changes::{constant, read_changes};
use super::program::named_locations;
use super::{id, lock_instance, owners};
use crate::bindings::arguments::{checked, note_expected, number};
use crate::bindings::reply;
use crate::bindings::stage::answer;
use crate::bindings::structured::to_js;
use crate::bytes::Bytes;
use crate::data::Accessor;
use crate::draw::Owners;
use crate::error::Result;
use crate::gl::{Generic, Handle};
use crate::host::context;
use crate::program::{Input, Interface, Key};
use crate::protocol::{UpdateMode, Updated};
use crate::store::Id;
use crate::vertex_array::{Answer, ArrayUpdate, Content, Maker};

/// The names of a program's inputs, or else a list of `[name, location]`. With neither, an array keeps the names it has.
fn read_names(context: f64, program: f64, locations: Option<Array>) -> Result<Option<Rc<Interface>>> {
    if id(program) != Id::NONE {
        return Ok(Some(owners(context)?.programs.get(id(program))?.interface().clone()));
    }
    let Some(list) = locations else { return Ok(None) };
    let inputs =
        named_locations(context, &list)?.into_iter().map(|(name, location)| Input { name, location, ty: None });
    Ok(Some(Rc::new(Interface { program: Id::NONE, inputs: inputs.collect() })))
}

#[wasm_bindgen]
#[expect(clippy::too_many_arguments, reason = "they cross as numbers, which an object would not")]
pub fn array_create(
    context: f64,
    label: String,
    adopt: u32,
    is_made_by_model: bool,
    program: f64,
    locations: Option<Array>,
    start: usize,
    end: usize,
    objects: Option<Array>,
) -> f64 {
    reply(|| {
        let maker = if is_made_by_model { Maker::Model } else { Maker::User };
        let mut update = ArrayUpdate { maker, ..ArrayUpdate::default() };
        read_changes(&mut update, start, end, objects.as_ref())?;
        update.names = read_names(context, program, locations)?;
        let Owners { gpu, buffers, arrays, .. } = &mut *owners(context)?;
        Ok(arrays.create(gpu, buffers, label, update, Handle(adopt))?.to_number())
    })
}

#[wasm_bindgen]
pub fn array_default(context: f64) -> f64 {
    reply(|| Ok(owners(context)?.arrays.default_array()?.to_number()))
}

/// Returns an `Updated`.
#[wasm_bindgen]
#[expect(clippy::too_many_arguments, reason = "they cross as numbers, which an object would not")]
pub fn array_update(
    context: f64,
    array: f64,
    mode: u32,
    program: f64,
    locations: Option<Array>,
    start: usize,
    end: usize,
    objects: Option<Array>,
) -> u32 {
    reply(|| {
        let mut update = owners(context)?.arrays.new_update();
        read_changes(&mut update, start, end, objects.as_ref())?;
        update.names = read_names(context, program, locations)?;
        match mode.into() {
            UpdateMode::Keep => {}
            UpdateMode::Clear => update.clear_settings = true,
            UpdateMode::StartOver => update.start_over(),
        }
        let otherwise = if update.clear_settings { Updated::Cleared } else { Updated::Merged };
        let Owners { gpu, encoder, buffers, arrays, .. } = &mut *owners(context)?;
        let is_replaced = arrays.update(gpu, buffers, encoder, id(array), update)?;
        Ok(if is_replaced { Updated::Replaced } else { otherwise } as u32)
    })
}

/// Whether the array still needs a buffer, which its JS object then has to keep alive.
#[wasm_bindgen]
pub fn array_uses(context: f64, array: f64, buffer: f64) -> bool {
    reply(|| Ok(lock_instance(context)?.context.owners.arrays.get(id(array))?.uses(id(buffer))))
}

#[wasm_bindgen]
pub fn array_slot(context: f64, array: f64) -> u32 {
    reply(|| {
        let Owners { gpu, encoder, buffers, arrays, .. } = &mut *owners(context)?;
        Ok(arrays.expose(gpu, buffers, encoder, id(array))?.0)
    })
}

/// Binds it, for a draw if `vertices` is given. Returns what to pass to `array_rebind` afterwards.
#[wasm_bindgen]
pub fn array_bind(context: f64, array: f64, vertices: JsValue) -> f64 {
    reply(|| {
        let vertices = (!vertices.is_undefined()).then(|| number("vertexCount", &vertices));
        let Owners { gpu, encoder, buffers, arrays, .. } = &mut *owners(context)?;
        Ok(arrays.bind(gpu, buffers, encoder, id(array), vertices)?.to_number())
    })
}

/// With 0, unbinds.
#[wasm_bindgen]
pub fn array_rebind(context: f64, array: f64) {
    reply(|| {
        let Owners { gpu, encoder, buffers, arrays, .. } = &mut *owners(context)?;
        arrays.rebind(gpu, buffers, encoder, id(array))
    });
}

#[wasm_bindgen]
pub fn array_set_default(context: f64, location: JsValue, value: JsValue) {
    reply(|| {
        let Key::Location(location) = key(&location) else {
            note_expected("location", "a number", &location);
            return checked();
        };
        let constant = constant(&value, &JsValue::UNDEFINED)?;
        let Owners { gpu, encoder, arrays, .. } = &mut *owners(context)?;
        arrays.options_mut().set_default(gpu, encoder, location, constant)
    });
}

fn generic_to_js(generic: &Generic, components: u32) -> Result<JsValue> {
    let bytes = Bytes::zeroed(generic.base.storage(), components)?;
    bytes.write(0, bytemuck::cast_slice(&generic.words[..components as usize]));
    Ok(bytes.array)
}

#[wasm_bindgen]
pub fn array_parameter(context: f64, array: f64, attribute: JsValue, name: JsValue) -> JsValue {
    reply(|| {
        let (key, name) = (key(&attribute), number("pname", &name));
        let Owners { gpu, buffers, arrays, .. } = &*owners(context)?;
        match arrays.get(id(array))?.parameter(gpu, buffers, &key, name)? {
            Answer::Flag(flag) => Ok(flag.into()),
            Answer::Number(number) => Ok(number.into()),
            Answer::Buffer(handle) => {
                gpu.gl.hand_out(handle);
                Ok(context::object(handle.0))
            }
            Answer::Constant(generic) => generic_to_js(&generic, 4),
            Answer::AskContext(location) => crate::gl::web::vertex_attribute(location, name),
        }
    })
}

/// What is at a location: a buffer's id, or a constant's typed array.
#[derive(Serialize)]
struct JsContent {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    value: JsValue,
    accessor: Accessor,
}

fn js_content(content: Content) -> Result<Option<JsContent>> {
    let (value, accessor) = match content {
        Content::Nothing => return Ok(None),
        Content::Buffer(buffer, accessor) => (buffer.to_number().into(), accessor),
        Content::Constant(value, accessor) => (generic_to_js(&value, accessor.size.unwrap_or(4))?, accessor),
    };
    Ok(Some(JsContent { value, accessor }))
}

/// A `JsContent` or undefined for each location, and last for the elements.
#[wasm_bindgen]
pub fn array_contents(context: f64, array: f64) -> JsValue {
    reply(|| {
        let Owners { gpu, buffers, arrays, .. } = &*owners(context)?;
        let contents = arrays.get(id(array))?.contents(gpu, buffers);
        to_js(&contents.into_iter().map(js_content).collect::<Result<Vec<_>>>()?)
    })
}

/// Returns the address of a `DrawParamsField`.
#[wasm_bindgen]
pub fn array_draw_params(context: f64, array: f64) -> usize {
    reply(|| {
        let Owners { gpu, buffers, arrays, .. } = &mut lock_instance(context)?.context.owners;
        Ok(answer(&arrays.plan(gpu, buffers, id(array))?.draw_params()))
    })
}

#[wasm_bindgen]
pub fn array_describe(context: f64, array: f64) -> JsValue {
    reply(|| {
        let Owners { gpu, buffers, arrays, .. } = &*owners(context)?;
        to_js(&arrays.describe(gpu, buffers, id(array))?)
    })
}
