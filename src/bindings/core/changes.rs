//! Reads the changes to a vertex array that `pkg-template/staging/changes.ts` has staged.

use js_sys::Array;
use wasm_bindgen::JsValue;

use super::attribute_keys::key_at;
use super::id;
use crate::bindings::accessor::accessor;
use crate::bindings::arguments::{Props, checked, number};
use crate::bindings::data;
use crate::bindings::stage::staged;
use crate::data::Accessor;
use crate::error::Result;
use crate::format::Type;
use crate::host;
use crate::protocol::{ABSENT, ChangeField, ChangeKind, integer};
use crate::vertex_array::{ArrayUpdate, Constant, Setting};

const FIELDS: usize = size_of::<ChangeField>() / size_of::<f64>();

pub fn constant(value: &JsValue, options: &JsValue) -> Result<Constant> {
    let accessor = accessor(options);
    Constant::new(data::source(value)?, &accessor)
}

/// `objects` has the values that are more than numbers. Reading them may run the user's getters.
pub fn read_changes(update: &mut ArrayUpdate, mut at: usize, end: usize, objects: Option<&Array>) -> Result<()> {
    let object_at = |place: f64| match objects {
        Some(objects) if place != ABSENT => host::item(objects, place as u32),
        _ => JsValue::UNDEFINED,
    };
    while at < end {
        let change: ChangeField = *bytemuck::from_bytes(bytemuck::cast_slice(&staged(at, at + FIELDS)?));
        at += FIELDS;
        let setting = match ChangeKind::from(integer(change.kind) as u32) {
            ChangeKind::Unset => Ok(Setting::Unset),
            ChangeKind::Buffer if change.option == ABSENT => Ok(Setting::Buffer(id(change.value), Accessor::default())),
            ChangeKind::Buffer => Ok(Setting::Buffer(id(change.value), accessor(&object_at(change.option)))),
            ChangeKind::Numbers => {
                let numbers = staged(at, at + integer(change.value) as usize)?;
                at += numbers.len();
                let ty = Type::of_array(integer(change.option) as u32).filter(|&ty| ty != Type::F64);
                Ok(Setting::Constant(Constant::of_numbers(&numbers, ty)))
            }
            ChangeKind::Constant => {
                constant(&object_at(change.value), &object_at(change.option)).map(Setting::Constant)
            }
            ChangeKind::Enable => Ok(Setting::Enable(change.value != 0.0, (change.option as u32).into())),
            ChangeKind::Divisor => Ok(Setting::Divisor(number("divisor", &object_at(change.value)))),
            ChangeKind::Range => {
                update.range = Some(data::draw_range(Props::if_object(&object_at(change.value)))?);
                continue;
            }
        };
        let setting = checked().and(setting);
        if change.key == ABSENT {
            update.elements = Some(setting?);
            continue;
        }
        let key = key_at(change.key)?;
        let setting = setting.map_err(|error| key.blame(error))?;
        update.settings.push((key, setting));
    }
    Ok(())
}
