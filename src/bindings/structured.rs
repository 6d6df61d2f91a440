//! Replies that are more than numbers, which cross through serde. Nothing that runs for every draw has one.

use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::error::Result;

pub fn to_js(value: &impl Serialize) -> Result<JsValue> {
    // serde-wasm-bindgen holds a lock while it has JS make a field's name. Nothing could open that after an overflow.
    crate::host::check_stack_for_cold_js();
    serde_wasm_bindgen::to_value(value).map_err(|error| error!(Internal, "a reply could not be written: {error}"))
}
