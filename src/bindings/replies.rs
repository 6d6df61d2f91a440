//! Makes JS values of Rust types.

use js_sys::{Array, Object};
use wasm_bindgen::JsValue;

use crate::host;
use crate::program::Key;
use crate::spelling::words;

/// Builds a JS array.
pub struct List(Array);

impl List {
    pub fn new() -> Self {
        Self(Array::new())
    }

    #[inline(never)]
    pub fn push(&self, value: JsValue) {
        self.0.push(&value);
    }

    pub fn done(self) -> JsValue {
        self.0.into()
    }
}

pub fn pair(first: JsValue, second: JsValue) -> JsValue {
    Array::of2(&first, &second).into()
}

/// Builds a JS object. A field that is `None` is left out.
pub struct Record(JsValue);

impl Record {
    pub fn new() -> Self {
        Self(Object::new().into())
    }

    #[inline(never)]
    pub fn set(&self, key: &str, value: JsValue) {
        host::put(&self.0, key, &value);
    }

    #[inline(never)]
    pub fn set_number(&self, key: &str, value: Option<u32>) {
        if let Some(number) = value {
            self.set(key, number.into());
        }
    }

    #[inline(never)]
    pub fn set_flag(&self, key: &str, value: Option<bool>) {
        if let Some(flag) = value {
            self.set(key, flag.into());
        }
    }

    #[inline(never)]
    pub fn set_text(&self, key: &str, value: Option<&str>) {
        if let Some(text) = value {
            self.set(key, text.into());
        }
    }

    /// Makes fields that are there even if nothing is set in them, in this order.
    pub fn with(keys: &'static str) -> Self {
        let record = Self::new();
        words(keys).for_each(|key| record.set(key, JsValue::UNDEFINED));
        record
    }

    pub fn done(self) -> JsValue {
        self.0
    }
}

pub fn key_to_js(key: &Key) -> JsValue {
    match key {
        Key::Location(location) => (*location).into(),
        Key::Name(name) => name.into(),
    }
}
