//! `VertexArray` and `VertexArrayObject`.

use std::rc::Rc;

use wasm_bindgen::prelude::*;

use super::values::{self, List, number_at};
use super::{data, device, id, reply};
use crate::bytes::Bytes;
use crate::error::Result;
use crate::gl::Handle;
use crate::host::{self, context};
use crate::resource::{Answer, ArrayUpdate, Feed, Force, Generic, Id, Input, Interface, Key, Setting};

/// `[key, kind, value, accessor]`, with the `Change` kinds of `pkg-template/attributes.ts`.
fn setting(change: &JsValue) -> Result<Setting> {
    let (value, accessor) = (host::item(change, 2), host::item(change, 3));
    Ok(match number_at(change, 1) as u32 {
        0 => Setting::Unset,
        1 => Setting::Buffer(id(number_at(change, 2)), values::accessor(&accessor)?),
        2 => Setting::Constant(data::constant(&value, &accessor)?),
        3 => Setting::Enable(
            value.is_truthy(),
            [Force::Never, Force::Always, Force::IfNative][number_at(change, 3) as usize % 3],
        ),
        _ => Setting::Divisor(values::number("divisor", &value)?),
    })
}

/// `names` is a program's id, a list of `[name, location]`, or undefined to keep the names that the array has.
/// A change with no key is to the element buffer, or gives a geometry for its range.
fn update(context: f64, names: &JsValue, changes: &JsValue) -> Result<ArrayUpdate> {
    let mut update = ArrayUpdate::default();
    for change in values::items(changes) {
        let key = host::item(&change, 0);
        if number_at(&change, 1) == 5.0 {
            update.range = Some(data::draw_range(&host::item(&change, 2))?);
        } else if key.is_undefined() {
            update.elements = Some(setting(&change)?);
        } else {
            let setting =
                setting(&change).map_err(|error| error.about(format_args!("attribute {}", host::show(&key))))?;
            update.settings.push((values::key(&key)?, setting));
        }
    }
    if let Some(program) = names.as_f64() {
        update.names = Some((id(program), device(context)?.programs.get(id(program))?.interface.clone()));
    } else if !names.is_undefined() {
        let mut interface = Interface::default();
        for pair in values::items(names) {
            let name = values::text("a name", &host::item(&pair, 0))?;
            // -1 is what `getAttribLocation` gives for an input that was dropped.
            if host::item(&pair, 1).as_f64() != Some(-1.0) {
                let location = values::number(&name, &host::item(&pair, 1))?;
                device(context)?.caps.check_location(location).map_err(|error| error.in_attribute(&name))?;
                interface.inputs.push(Input { name, location, ty: None });
            }
        }
        update.names = Some((Id::NONE, Rc::new(interface)));
    }
    Ok(update)
}

#[wasm_bindgen]
pub fn array_create(context: f64, label: &str, names: &JsValue, changes: &JsValue, adopt: u32) -> f64 {
    reply(|| {
        let update = update(context, names, changes)?;
        Ok(device(context)?.create_array(label, update, Handle(adopt))?.to_number())
    })
}

#[wasm_bindgen]
pub fn array_default(context: f64) -> f64 {
    reply(|| Ok(device(context)?.default_array().to_number()))
}

/// `mode` is the `UpdateMode` of `pkg-template/vertex-array.ts`. Tells whether the earlier settings were cleared.
#[wasm_bindgen]
pub fn array_update(context: f64, array: f64, mode: u32, names: &JsValue, changes: &JsValue) -> bool {
    reply(|| {
        let mut update = update(context, names, changes)?;
        match mode {
            1 => update.clear_settings = true,
            2 => update.start_over(),
            _ => {}
        }
        let cleared = update.clear_settings;
        device(context)?.update_array(id(array), update).map(|()| cleared)
    })
}

/// Whether the array still needs a buffer, which its JS object then has to keep alive.
#[wasm_bindgen]
pub fn array_uses(context: f64, array: f64, buffer: f64) -> bool {
    reply(|| device(context)?.array_uses(id(array), id(buffer)))
}

#[wasm_bindgen]
pub fn array_slot(context: f64, array: f64) -> u32 {
    reply(|| Ok(device(context)?.expose_array(id(array))?.0))
}

/// Binds it, for a draw if `vertices` is given. Returns what to pass to `array_rebind` afterwards.
#[wasm_bindgen]
pub fn array_bind(context: f64, array: f64, vertices: &JsValue) -> f64 {
    reply(|| {
        let vertices = if vertices.is_undefined() { None } else { Some(values::number("vertexCount", vertices)?) };
        Ok(device(context)?.bind_array(id(array), vertices)?.to_number())
    })
}

/// With 0, unbinds.
#[wasm_bindgen]
pub fn array_rebind(context: f64, array: f64) {
    reply(|| device(context)?.rebind_array(id(array)));
}

#[wasm_bindgen]
pub fn array_set_default(context: f64, location: &JsValue, value: &JsValue) {
    reply(|| {
        let Key::Location(location) = values::key(location)? else {
            return Err(values::expected("location", "a number", location));
        };
        let constant = data::constant(value, &JsValue::UNDEFINED)?;
        device(context)?.set_default(location, constant)
    });
}

fn generic_to_js(generic: &Generic, components: u32) -> Result<JsValue> {
    let bytes = Bytes::zeroed(generic.base.storage(), components)?;
    bytes.write(0, bytemuck::cast_slice(&generic.words[..components as usize]));
    Ok(bytes.array)
}

#[wasm_bindgen]
pub fn array_parameter(context: f64, array: f64, key: &JsValue, name: &JsValue) -> JsValue {
    reply(|| {
        let (key, name) = (values::key(key)?, values::number("pname", name)?);
        match device(context)?.array_parameter(id(array), &key, name)? {
            Answer::Flag(flag) => Ok(flag.into()),
            Answer::Number(number) => Ok(number.into()),
            Answer::Buffer(handle) => Ok(context::object(handle.0)),
            Answer::Constant(generic) => generic_to_js(&generic, 4),
            Answer::AskContext(location) => crate::gl::web::vertex_attribute(location, name),
        }
    })
}

/// For each location and last for the elements: null, or a buffer's id or a constant, with its accessor.
#[wasm_bindgen]
pub fn array_contents(context: f64, array: f64) -> JsValue {
    reply(|| {
        let (device, array, all) = (device(context)?, id(array), List::new());
        let pair = |value: JsValue, accessor| {
            let pair = List::new();
            pair.push(value);
            pair.push(values::accessor_to_js(&accessor));
            pair.done()
        };
        for slot in &device.slots(array)? {
            all.push(match (slot.accessor(), &slot.feed, device.slot_constant(array, slot)) {
                (Some(accessor), &Feed::Constant(_, rows), Some(generic)) => {
                    pair(generic_to_js(&generic, rows)?, accessor)?
                }
                (Some(accessor), ..) => pair(slot.pointer.buffer.to_number().into(), accessor)?,
                _ => JsValue::NULL,
            });
        }
        all.push(
            device
                .element_buffer(array)?
                .map_or(Ok(JsValue::NULL), |(id, accessor)| pair(id.to_number().into(), accessor))?,
        );
        all.done()
    })
}

#[wasm_bindgen]
pub fn array_draw_params(context: f64, array: f64) -> JsValue {
    reply(|| values::serialize(&device(context)?.draw_params(id(array))?))
}

#[wasm_bindgen]
pub fn array_describe(context: f64, array: f64) -> JsValue {
    reply(|| values::serialize(&device(context)?.describe(id(array))?))
}
