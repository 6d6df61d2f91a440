//! Reads JS values as Rust types.
//!
//! Reading does not fail. The first wrong value is noted and a stand-in returned, and `checked` then refuses the call.
//! So an export reads all of its arguments in plain lines, and checks once. After a fault, no more getters are run.

use std::cell::Cell;

use wasm_bindgen::JsValue;

use crate::error::{Error, Result, whole};
use crate::host;
use crate::protocol::ABSENT;

thread_local! {
    static FIRST_FAULT: Cell<Option<Error>> = const { Cell::new(None) };
}

impl From<JsValue> for Error {
    #[cold]
    fn from(exception: JsValue) -> Self {
        host::hold(&exception);
        error!(Thrown, "")
    }
}

#[cold]
pub fn note(error: Error) {
    let first = FIRST_FAULT.take().unwrap_or(error);
    FIRST_FAULT.set(Some(first));
}

/// Takes the first fault that was noted, if any.
pub fn checked() -> Result<()> {
    FIRST_FAULT.take().map_or(Ok(()), Err)
}

fn has_fault() -> bool {
    checked().map_err(note).is_err()
}

/// The value, or a stand-in once its error has been noted.
pub fn or_note<T: Default>(result: Result<T>) -> T {
    result.map_err(note).unwrap_or_default()
}

#[cold]
pub fn note_expected(what: &str, kind: &str, value: &JsValue) {
    note(error!(InvalidArgument, "{what} must be {kind}, but is {}.", host::show(value)));
}

pub fn is_absent(value: &JsValue) -> bool {
    value.is_null_or_undefined()
}

/// Any number.
pub fn float(what: &str, value: &JsValue) -> f64 {
    value.as_f64().unwrap_or_else(|| {
        note_expected(what, "a number", value);
        0.0
    })
}

/// A count, an offset or an enum.
pub fn number(what: &str, value: &JsValue) -> u32 {
    or_note(whole(what, float(what, value)))
}

/// A number that the TypeScript wrote to a struct of the protocol.
#[inline]
pub fn written(what: &str, value: f64) -> Result<Option<u32>> {
    if value == ABSENT { Ok(None) } else { whole(what, value).map(Some) }
}

/// A flag that the TypeScript wrote to a struct of the protocol.
pub fn written_flag(value: f64) -> Option<bool> {
    (value != ABSENT).then_some(value != 0.0)
}

pub fn text(what: &str, value: &JsValue) -> String {
    value.as_string().unwrap_or_else(|| {
        note_expected(what, "a string", value);
        String::new()
    })
}

pub fn flag(what: &str, value: &JsValue) -> bool {
    if value.as_bool().is_none() && !matches!(value.as_f64(), Some(0.0 | 1.0)) {
        note_expected(what, "true or false", value);
    }
    value.is_truthy()
}

/// A short array of numbers that the TypeScript made.
pub fn numbers(list: &JsValue) -> Vec<f64> {
    (0..host::length(list)).map(|index| host::number_at(list, index)).collect()
}

/// The same, for one of strings.
pub fn texts(what: &str, list: &JsValue) -> Vec<String> {
    items(list).map(|item| text(what, &item)).collect()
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

/// A user's object of options. Null and undefined count as not given, for it and for each of its fields.
#[derive(Clone, Copy)]
pub struct Props<'a>(Option<&'a JsValue>);

impl<'a> Props<'a> {
    pub fn new(what: &str, value: &'a JsValue) -> Self {
        if !value.is_object() && !is_absent(value) {
            note_expected(what, "an object", value);
        }
        Self::if_object(value)
    }

    /// For what the TypeScript has found to be an object.
    pub fn of(object: &'a Option<js_sys::Object>) -> Self {
        Self(object.as_deref())
    }

    /// Anything else counts as not given.
    pub fn if_object(value: &'a JsValue) -> Self {
        Self(value.is_object().then_some(value))
    }

    pub fn is_given(self) -> bool {
        self.0.is_some()
    }

    fn read(self, read: &dyn Fn(&JsValue) -> std::result::Result<JsValue, JsValue>) -> JsValue {
        match self.0 {
            Some(object) if !has_fault() => or_note(read(object).map_err(Error::from)),
            _ => JsValue::UNDEFINED,
        }
    }

    pub fn get(self, key: &'static str) -> JsValue {
        self.read(&|object| host::get_field(object, key.as_ptr(), key.len()))
    }

    /// `get`, for a name of the user's.
    pub fn named(self, name: &str) -> JsValue {
        self.read(&|object| host::get(object, name))
    }

    pub fn optional(self, key: &'static str) -> Option<JsValue> {
        Some(self.get(key)).filter(|value| !is_absent(value))
    }

    pub fn float(self, key: &'static str) -> Option<f64> {
        self.checked_float(key, host::get_number(self.object()?, key.as_ptr(), key.len()))
    }

    /// A field that the TypeScript has read as a number. If it was none, it is read again to say what it is.
    #[inline]
    pub fn checked_float(self, key: &'static str, value: f64) -> Option<f64> {
        (value != ABSENT).then(|| if value.is_nan() { float(key, &self.get(key)) } else { value })
    }

    /// The same, for a flag.
    #[inline]
    pub fn checked_flag(self, key: &'static str, value: f64) -> Option<bool> {
        (value != ABSENT).then(|| value == 1.0 || value != 0.0 && flag(key, &self.get(key)))
    }

    /// `None` if it was not given, or after a fault.
    pub fn object(self) -> Option<&'a JsValue> {
        self.0.filter(|_| !has_fault())
    }

    pub fn number(self, key: &'static str) -> Option<u32> {
        self.float(key).map(|value| or_note(whole(key, value)))
    }

    pub fn number_or_zero(self, key: &'static str) -> u32 {
        self.number(key).unwrap_or(0)
    }

    pub fn flag(self, key: &'static str) -> Option<bool> {
        self.checked_flag(key, host::get_number(self.object()?, key.as_ptr(), key.len()))
    }

    pub fn text(self, key: &'static str) -> String {
        text(key, &self.get(key))
    }

    /// The place of a field's value among `words`, which `listed` spells out for the error.
    pub fn choice(self, key: &'static str, words: &[&str], listed: &str) -> Option<usize> {
        let value = self.optional(key)?;
        let place = value.as_string().and_then(|given| words.iter().position(|word| *word == given));
        if place.is_none() {
            note_expected(key, listed, &value);
        }
        place
    }
}
