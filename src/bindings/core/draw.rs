//! Draws, lists and passes. These run every frame, so they cross with numbers alone, staged between a `start` and an `end`.

use wasm_bindgen::prelude::*;

use super::{id, lock_instance};
use crate::bindings::arguments::written;
use crate::bindings::reply;
use crate::bindings::stage::staged;
use crate::bindings::structured::to_js;
use crate::draw::{self, DrawList, Owners, ParameterKey};

/// The number to stage for a key of `parameters`, or -1 if that key is ignored.
#[wasm_bindgen]
pub fn parameter_key(name: &str) -> i32 {
    reply(|| Ok(ParameterKey::find(name)?.map_or(-1, |key| key.to_number() as i32)))
}

/// Only the parameters are staged.
#[wasm_bindgen]
pub fn pass_begin(context: f64, start: usize, end: usize, framebuffer: f64, restore: bool) {
    reply(|| {
        let instance = &mut *lock_instance(context)?;
        instance.read_parameters(&staged(start, end)?, written("framebuffer", framebuffer)?)?;
        let Owners { gpu, encoder, passes, .. } = &mut instance.context.owners;
        encoder.settle(gpu)?;
        passes.begin(gpu, &instance.parameters, restore)
    });
}

#[wasm_bindgen]
pub fn draw(context: f64, waiting: bool, start: usize, end: usize) -> bool {
    reply(|| {
        let instance = &mut *lock_instance(context)?;
        let staged = staged(start, end)?;
        let uniforms = instance.read_draw(&staged)?;
        draw::draw(&mut instance.context.owners, waiting, &instance.options, uniforms)
    })
}

#[wasm_bindgen]
pub fn list_create(context: f64, sorted: bool) -> f64 {
    reply(|| Ok(lock_instance(context)?.context.lists.insert(DrawList::new(sorted))?.to_number()))
}

/// Adds an item, or replaces `item` if that is not 0.
#[wasm_bindgen]
pub fn list_set(context: f64, list: f64, item: f64, start: usize, end: usize) -> f64 {
    reply(|| {
        let instance = &mut *lock_instance(context)?;
        let staged = staged(start, end)?;
        let uniforms = instance.read_draw(&staged)?;
        let list = instance.context.lists.get_mut(id(list))?;
        Ok(list.set(&mut instance.context.owners, id(item), instance.options.clone(), uniforms)?.to_number())
    })
}

/// The items' ids are staged in the order of adding. Returns their places among those, in the order of drawing.
#[wasm_bindgen]
pub fn list_order(context: f64, list: f64, start: usize, end: usize) -> JsValue {
    reply(|| to_js(&lock_instance(context)?.context.lists.get(id(list))?.order(&staged(start, end)?)?))
}

#[wasm_bindgen]
pub fn list_read_ranges(context: f64, list: f64, item: f64, position: usize, start: usize, end: usize) {
    reply(|| {
        let instance = &mut *lock_instance(context)?;
        instance.context.lists.get_mut(id(list))?.read_ranges(id(item), position, &staged(start, end)?)
    });
}

#[wasm_bindgen]
pub fn list_remove(context: f64, list: f64, item: f64) {
    reply(|| lock_instance(context)?.context.lists.get_mut(id(list)).map(|list| list.remove(id(item))));
}

#[wasm_bindgen]
pub fn list_draw(context: f64, list: f64, start: usize, end: usize) -> bool {
    reply(|| {
        let instance = &mut *lock_instance(context)?;
        instance.context.lists.get(id(list))?.draw(&mut instance.context.owners, &staged(start, end)?)
    })
}
