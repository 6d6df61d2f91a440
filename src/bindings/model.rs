//! The decisions of `Model`.

use js_sys::{Object, Reflect};
use wasm_bindgen::prelude::*;

use super::accessor::accessor;
use super::arguments::{Props, checked};
use super::stage::{answer, key_at};
use super::{data, id, lock_instance, owners, reply};
use crate::draw::Count;
use crate::error::Result;
use crate::format::Type;
use crate::layout::Description;
use crate::program::{Key, Offer, Placement};
use crate::protocol::{ABSENT, GivenAs, PlacementField};
use crate::vertex_array::check_mode;

fn answer_placement(placement: &Placement, is_renamed: bool) -> usize {
    answer(&PlacementField {
        is_renamed: is_renamed.into(),
        is_indices: placement.is_indices.into(),
        upload: placement.upload.into(),
        component_type: placement.ty.map(Type::gl).map_or(ABSENT, f64::from),
        provisional: placement.provisional.into(),
        is_skipped: placement.is_skipped.into(),
    })
}

/// `model_place`, for an attribute that is a bare array of `count` numbers. That may come before every draw.
#[wasm_bindgen]
pub fn model_place_numbers(context: f64, program: f64, key: f64, held_as: u32, count: u32) -> usize {
    reply(|| {
        let data = Some(Description::of_numbers(Type::of_array(held_as).unwrap_or(Type::F64), count));
        let offer = Offer {
            key: key_at(key)?,
            given_as: GivenAs::Attribute,
            data,
            own_name: None,
            is_column: false,
            is_taken: &|_| false,
        };
        let instance = lock_instance(context)?;
        let program = instance.context.owners.programs.get(id(program))?;
        Ok(answer_placement(&offer.place(program.interface(), program.is_linked()), false))
    })
}

/// Returns the address of a `PlacementField`. `key` is the number of the value's key, and `given` is an `OfferDetails`
/// of `pkg-template/classes/model-placement.ts`. If the value is renamed, that is given its `newName`.
#[wasm_bindgen]
pub fn model_place(context: f64, program: f64, key: f64, given_as: u32, given: Object) -> usize {
    reply(|| {
        let (key, details) = (key_at(key)?, Props::if_object(&given));
        let is_column = details.flag("isColumn") == Some(true);
        let described = describe(&key, details);
        let is_taken = &|name: &str| Props::if_object(&details.get("taken")).named(name).is_truthy();
        let (data, own_name) = (described.clone().unwrap_or_default(), details.get("ownName").as_string());
        let offer = Offer { key, given_as: given_as.into(), data, own_name, is_column, is_taken };
        let owners = owners(context)?;
        let program = owners.programs.get(id(program))?;
        let mut placement = offer.place(program.interface(), program.is_linked());
        checked()?;
        // A table may have strings and nulls in the columns that are not drawn, and until the link that may be any.
        placement.is_skipped |= is_column && placement.provisional && described.is_err();
        if !placement.is_skipped {
            described?;
        }
        let is_renamed = placement.key != offer.key;
        if let (true, Key::Name(name)) = (is_renamed, &placement.key) {
            Reflect::set(&given, &"newName".into(), &JsValue::from_str(name))?;
        }
        Ok(answer_placement(&placement, is_renamed))
    })
}

fn describe(key: &Key, details: Props) -> Result<Option<Description>> {
    let value = details.get("data");
    if value.is_undefined() {
        return Ok(None);
    }
    let (mut description, _) = data::describe(&value).map_err(|error| key.blame(error))?;
    let beside = accessor(&details.get("accessor"));
    description.said.normalized = beside.normalized.or(description.said.normalized);
    Ok(Some(description))
}

/// Checks the `drawMode`, `vertexCount` and `instanceCount` that a model is to keep for its draws.
#[wasm_bindgen]
pub fn model_check(context: f64, settings: JsValue) {
    reply(|| {
        let settings = Props::new("props", &settings);
        settings.number("drawMode").map_or(Ok(()), check_mode)?;
        for &count in &[Count::Vertices, Count::Instances] {
            let value = settings.float(count.name());
            checked()?;
            if let Some(value) = value {
                lock_instance(context)?.read_count(count, value)?;
            }
        }
        Ok(())
    });
}
