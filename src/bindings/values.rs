//! JS values to Rust types and back.

use js_sys::{Array, Object};
use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::error::{Error, Result, whole};
use crate::format::Type;
use crate::host;
use crate::layout::Accessor;
use crate::resource::Key;

#[inline(never)]
pub fn is_absent(value: &JsValue) -> bool {
    value.is_null_or_undefined()
}

#[cold]
pub fn expected(what: &str, kind: &str, value: &JsValue) -> Error {
    error!(InvalidArgument, "{what} must be {kind}, but is {}.", host::show(value))
}

#[inline(never)]
pub fn number(what: &str, value: &JsValue) -> Result<u32> {
    whole(what, value.as_f64().ok_or_else(|| expected(what, "a number", value))?)
}

/// A number that the TypeScript wrote, as minus infinity if it was left out.
#[inline(never)]
pub fn option(what: &str, value: f64) -> Result<Option<u32>> {
    if value == f64::NEG_INFINITY { Ok(None) } else { whole(what, value).map(Some) }
}

#[inline(never)]
pub fn text(what: &str, value: &JsValue) -> Result<String> {
    value.as_string().ok_or_else(|| expected(what, "a string", value))
}

/// The items of an array that the TypeScript made.
pub struct Items<'a>(&'a JsValue, std::ops::Range<u32>);

pub fn items(list: &JsValue) -> Items<'_> {
    Items(list, 0..host::length(list))
}

impl Iterator for Items<'_> {
    type Item = JsValue;

    #[inline(never)]
    fn next(&mut self) -> Option<JsValue> {
        self.1.next().map(|index| host::item(self.0, index))
    }
}

/// The number at an index of such an array.
#[inline(never)]
pub fn number_at(list: &JsValue, index: u32) -> f64 {
    host::item(list, index).unchecked_into_f64()
}

/// A user's object of options. Null and undefined count as not given, for it and for each of its fields.
pub struct Props<'a>(Option<&'a JsValue>);

impl<'a> Props<'a> {
    #[inline(never)]
    pub fn new(what: &str, value: &'a JsValue) -> Result<Self> {
        if !is_absent(value) && !value.is_object() {
            return Err(expected(what, "an object", value));
        }
        Ok(Self(Some(value).filter(|value| !is_absent(value))))
    }

    #[inline(never)]
    pub fn get(&self, key: &str) -> Result<JsValue> {
        self.0.map_or(Ok(JsValue::UNDEFINED), |object| host::get(object, key).map_err(|_| error!(Thrown, "")))
    }

    #[inline(never)]
    pub fn number(&self, key: &str) -> Result<Option<u32>> {
        let value = self.get(key)?;
        if is_absent(&value) { Ok(None) } else { number(key, &value).map(Some) }
    }

    #[inline(never)]
    pub fn number_or_zero(&self, key: &str) -> Result<u32> {
        Ok(self.number(key)?.unwrap_or(0))
    }

    #[inline(never)]
    pub fn flag(&self, key: &str) -> Result<Option<bool>> {
        let value = self.get(key)?;
        match value.as_f64() {
            _ if is_absent(&value) => Ok(None),
            Some(0.0 | 1.0) => Ok(Some(value.is_truthy())),
            _ => value.as_bool().map(Some).ok_or_else(|| expected(key, "true or false", &value)),
        }
    }

    #[inline(never)]
    pub fn text(&self, key: &str) -> Result<String> {
        text(key, &self.get(key)?)
    }

    /// The accessor fields, in each of luma.gl's spellings.
    #[inline(never)]
    pub fn accessor(&self) -> Result<Accessor> {
        if self.0.is_none() {
            return Ok(Accessor::default());
        }
        let mut accessor = self.flat_accessor()?;
        for key in ["layout", "accessor"] {
            // Others use these keys for other things: deck.gl's `accessor` is a prop's name or a function.
            let inner = self.get(key)?;
            if inner.is_object() {
                accessor = accessor.merged(&Props(Some(&inner)).flat_accessor()?);
            }
        }
        Ok(accessor)
    }

    #[inline(never)]
    fn flat_accessor(&self) -> Result<Accessor> {
        let instanced = self.flag("isInstanced")?.or(self.flag("instanced")?);
        let index = self.get("index")?;
        Ok(Accessor {
            ty: self.number("type")?.map(Type::from_gl).transpose()?,
            size: self.number("size")?,
            offset: self.number("offset")?,
            stride: self.number("stride")?,
            divisor: self.number("divisor")?.or(instanced.map(u32::from)),
            column_stride: self.number("columnStride")?,
            index: if let Some(flag) = index.as_bool() { Some(flag.into()) } else { self.number("index")? },
            count: self.number("elementLimit")?,
            normalized: self.flag("normalized")?.or(self.flag("normalize")?),
            floats_only: self.flag("floatsOnly")? == Some(true),
            integer: self.flag("integer")?,
        })
    }
}

pub fn accessor(value: &JsValue) -> Result<Accessor> {
    Props::new("an accessor", value)?.accessor()
}

#[inline(never)]
pub fn accessor_to_js(accessor: &Accessor) -> JsValue {
    let object = Object::new().into();
    let numbers = [
        ("type", accessor.ty.map(Type::gl)),
        ("size", accessor.size),
        ("offset", accessor.offset),
        ("stride", accessor.stride),
        ("divisor", accessor.divisor),
        ("columnStride", accessor.column_stride),
        ("index", accessor.index),
    ];
    for (key, value) in &numbers {
        value.inspect(|&number| host::put(&object, key, &number.into()));
    }
    for (key, value) in &[("normalized", accessor.normalized), ("integer", accessor.integer)] {
        value.inspect(|&flag| host::put(&object, key, &flag.into()));
    }
    object
}

/// A name, or a location as a number or as the string that an object key makes of one.
#[inline(never)]
pub fn key(value: &JsValue) -> Result<Key> {
    let location = |number: f64| whole("a location", number).map(Key::Location);
    let key = match (value.as_f64(), value.as_string()) {
        (Some(number), _) => location(number),
        (_, Some(name)) if matches!(name.as_bytes(), [b'0'..=b'9' | b'-' | b'.', ..]) => {
            location(value.unchecked_into_f64())
        }
        (_, Some(name)) => return Ok(Key::Name(name)),
        _ => return Err(expected("an attribute", "a name or a location", value)),
    };
    key.map_err(|error| error!(InvalidLocation, "{}", error.message()))
}

pub fn key_to_js(key: &Key) -> JsValue {
    match key {
        Key::Location(location) => (*location).into(),
        Key::Name(name) => name.into(),
    }
}

/// Builds a JS array.
pub struct List(Array);

impl List {
    #[inline(never)]
    pub fn new() -> Self {
        Self(Array::new())
    }

    #[inline(never)]
    pub fn push(&self, value: JsValue) {
        self.0.push(&value);
    }

    pub fn done(self) -> Result<JsValue> {
        Ok(self.0.into())
    }
}

pub fn serialize(value: &impl Serialize) -> Result<JsValue> {
    // Strings, numbers and lists cannot fail to serialise.
    Ok(serde_wasm_bindgen::to_value(value).unwrap_or_default())
}
