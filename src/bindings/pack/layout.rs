//! `Layout`.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::Array;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::layout_json::{AttributeJson, LayoutJson, parse};
use crate::bindings::arguments::{Props, is_absent};
use crate::bindings::structured::to_js;
use crate::bindings::{data, reply};
use crate::data::{Accessor, Source, synonyms, warn_of_raw_colors};
use crate::error::Result;
use crate::host;
use crate::layout::{Layout, Packing};

/// The layout with this serial number. A JS `Layout` owns nothing in wasm memory, so it needs no `delete()`:
/// the last few are kept here, and any other is read again from its JSON.
pub fn cached(serial: u32, json: &JsValue) -> Result<Rc<Layout>> {
    const KEPT: usize = 16;
    thread_local! {
        static RECENT: [Cell<Option<Rc<Layout>>>; KEPT] = const { [const { Cell::new(None) }; KEPT] };
    }
    let place = serial as usize % KEPT;
    let layout = match RECENT.with(|recent| recent[place].take()) {
        Some(layout) if layout.serial == serial => layout,
        _ => Rc::new(Layout { serial, ..parse(json)? }),
    };
    RECENT.with(|recent| recent[place].set(Some(layout.clone())));
    Ok(layout)
}

#[derive(Serialize)]
struct Described<'a> {
    json: LayoutJson<'a>,
    accessors: Vec<Accessor>,
}

/// Checks a layout, and returns its complete JSON and each attribute's accessor.
#[wasm_bindgen]
pub fn layout_describe(serial: u32, json: JsValue) -> JsValue {
    reply(|| {
        let layout = cached(serial, &json)?;
        let accessors = layout.attributes.iter().map(|attribute| layout.accessor(attribute)).collect();
        to_js(&Described { json: LayoutJson::new(&layout), accessors })
    })
}

/// `list` has a value for each of the layout's parts. A part that has none, and that `is_wanted`,
/// is looked for in the object `named` under the names that other libraries give it.
pub fn sources(
    layout: &Layout,
    list: &JsValue,
    named: &JsValue,
    is_wanted: &dyn Fn(&str) -> Result<bool>,
) -> Result<Vec<Option<Source>>> {
    let (parts, by_name) = (layout.parts(), Props::if_object(named));
    let mut sources = Vec::with_capacity(parts.len());
    for (index, part) in (0..).zip(&parts) {
        let (mut value, mut given_name) = (host::item(list, index), part.name.as_str());
        let capitals;
        if is_absent(&value) && is_wanted(&part.name)? {
            capitals = part.name.to_ascii_uppercase();
            let mut names = synonyms(&part.name);
            names.push(&capitals);
            for name in &names {
                if is_absent(&value) && parts.iter().all(|other| other.name != *name) {
                    value = by_name.named(name);
                    given_name = name;
                }
            }
        }
        let source = data::optional_source(&value).map_err(|error| error.in_attribute(&part.name))?;
        if let Some(source) =
            source.as_ref().filter(|_| layout.attribute(&part.name).is_some_and(|own| own.format.ty.is_float()))
        {
            warn_of_raw_colors(given_name, source.ty, source.meaning.normalized);
        }
        sources.push(source);
    }
    Ok(sources)
}

/// Returns the JSON of the attributes, fitted to the sources.
#[wasm_bindgen]
pub fn layout_fit(serial: u32, json: JsValue, list: JsValue, named: JsValue) -> JsValue {
    reply(|| {
        let layout = cached(serial, &json)?;
        let decodings = layout.fitted(&sources(&layout, &list, &named, &|_| Ok(true))?)?;
        let fitted = layout.attributes.iter().zip(&decodings);
        to_js(&fitted.map(|(attribute, decoding)| AttributeJson::new(attribute, decoding)).collect::<Vec<_>>())
    })
}

/// Returns the new bytes, or if `out` is given, how many of its bytes were written.
#[wasm_bindgen]
pub fn layout_pack(serial: u32, json: JsValue, list: JsValue, named: JsValue, out: JsValue) -> JsValue {
    reply(|| {
        let layout = cached(serial, &json)?;
        let sources = sources(&layout, &list, &named, &|_| Ok(true))?;
        let packing = Packing::new(&layout, &sources, false)?;
        let Some(out) = data::optional_source(&out)? else { return Ok(packing.to_bytes()?.array) };
        packing.write_to(&out.bytes)?;
        Ok(packing.byte_length().into())
    })
}

#[wasm_bindgen]
pub fn layout_unpack(serial: u32, json: JsValue, bytes: JsValue) -> JsValue {
    reply(|| {
        let unpacked = cached(serial, &json)?.unpack(&data::source(&bytes)?.bytes)?;
        Ok(unpacked.iter().map(|bytes| &bytes.array).collect::<Array>().into())
    })
}
