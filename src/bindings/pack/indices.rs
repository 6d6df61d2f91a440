//! The index utilities.

use wasm_bindgen::prelude::*;

use crate::bindings::arguments::{Props, checked, is_absent, note_expected, number};
use crate::bindings::data::source;
use crate::bindings::reply;
use crate::bindings::structured::to_js;
use crate::data::indices::TopValue;
use crate::data::{ArrayKind, Source, indices};
use crate::error::Result;
use crate::format::Type;

fn index_source(value: &JsValue) -> Result<Source> {
    let source = source(value)?;
    if source.kind == ArrayKind::Raw {
        note_expected("indices", "an array of numbers", value);
    }
    checked().map(|()| source)
}

#[wasm_bindgen]
pub fn indices_narrow(value: JsValue, options: JsValue) -> JsValue {
    reply(|| {
        let options = Props::new("options", &options);
        let at_least = if options.flag("bytes") == Some(false) { Type::U16 } else { Type::U8 };
        let top = if options.flag("restart") == Some(true) { TopValue::Restart } else { TopValue::Unused };
        Ok(indices::narrowed(index_source(&value)?, at_least, top)?.bytes.array)
    })
}

/// The smallest and the largest, or undefined.
#[wasm_bindgen]
pub fn indices_range(value: JsValue, options: JsValue) -> JsValue {
    reply(|| {
        let restart = Props::new("options", &options).flag("restart") != Some(false);
        let source = indices::stored(index_source(&value)?, None, TopValue::Unused)?;
        to_js(&indices::range(source.ty, &source.bytes, restart)?)
    })
}

#[wasm_bindgen]
pub fn indices_expand(vertices: JsValue, value: JsValue, size: JsValue) -> JsValue {
    reply(|| {
        let data = source(&vertices)?;
        let indices = indices::stored(index_source(&value)?, None, TopValue::Unused)?;
        let size = data.size.filter(|_| is_absent(&size)).unwrap_or_else(|| number("size", &size));
        checked()?;
        Ok(indices::expand(data, size, &indices)?.array)
    })
}
