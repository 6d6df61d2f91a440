//! `UniformBlock`, which is known by the id of its buffer.

use wasm_bindgen::prelude::*;

use super::{id, lock, lock_instance};
use crate::bindings::arguments::text;
use crate::bindings::reply;
use crate::bindings::stage::staged;
use crate::bindings::structured::to_js;
use crate::context::Context;
use crate::draw::Owners;

/// Refuses what `block_create` would, before there is a buffer.
#[wasm_bindgen]
pub fn block_check(context: f64, program: f64, name: JsValue) {
    reply(|| {
        let name = text("name", &name);
        let Owners { gpu, programs, .. } = &lock(context)?.owners;
        gpu.caps.require_webgl2("a uniform block")?;
        programs.get(id(program))?.layout_of(&name).map(drop)
    });
}

#[wasm_bindgen]
pub fn block_create(context: f64, buffer: f64, program: f64, name: JsValue) {
    reply(|| {
        let name = text("name", &name);
        let Context { owners: Owners { gpu, buffers, programs, .. }, blocks, .. } = &mut *lock(context)?;
        blocks.create(gpu, buffers, id(buffer), programs.get(id(program))?, &name)
    });
}

/// `[slot, Takes]`, or undefined if the block has no such name.
#[wasm_bindgen]
pub fn block_slot(context: f64, buffer: f64, name: &str) -> JsValue {
    reply(|| {
        to_js(&lock_instance(context)?.context.blocks.slot(id(buffer), name)?.map(|(slot, takes)| (slot, takes as u32)))
    })
}

#[wasm_bindgen]
pub fn block_set_uniforms(context: f64, buffer: f64, start: usize, end: usize) {
    reply(|| {
        let Context { owners: Owners { gpu, buffers, encoder, .. }, blocks, .. } = &mut lock_instance(context)?.context;
        blocks.set(gpu, buffers, encoder, id(buffer), &staged(start, end)?)
    });
}
