//! The names and locations by which users give attributes. The TypeScript stages each as a number.

use wasm_bindgen::prelude::*;

use crate::bindings::arguments::{checked, note_expected, or_note};
use crate::bindings::lock::Lock;
use crate::bindings::reply;
use crate::error::{Result, whole};
use crate::memory::TryGrow;
use crate::program::Key;
use crate::protocol::integer;

pub static KEYS: Lock<Vec<Key>> = Lock::new(Vec::new());

/// A name, or a location as a number or as the string that an object key makes of one.
pub fn key(value: &JsValue) -> Key {
    match value.as_string() {
        Some(name) if !matches!(name.as_bytes(), [b'0'..=b'9' | b'-' | b'.', ..]) => return Key::Name(name.into()),
        None if value.as_f64().is_none() => {
            note_expected("an attribute", "a name or a location", value);
            return Key::Location(0);
        }
        _ => {}
    }
    let location = whole("a location", value.unchecked_into_f64());
    Key::Location(or_note(location.map_err(|error| error!(InvalidLocation, "{}", error.message()))))
}

pub fn key_at(number: f64) -> Result<Key> {
    Ok(KEYS.try_lock()?[integer(number) as usize].clone())
}

/// Gives a key a number, and forgets the keys that had that number or a higher one.
#[wasm_bindgen]
pub fn number_key(value: JsValue, number: usize) {
    reply(|| {
        let key = key(&value);
        checked()?;
        let keys = &mut KEYS.try_lock()?;
        keys.truncate(number);
        keys.try_push(key)
    });
}
