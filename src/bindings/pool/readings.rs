//! Reading back what a `MeshPool` holds.

use bytemuck::Pod;
use wasm_bindgen::prelude::*;

use super::{lock_scene, with_pool};
use crate::bindings::arguments::{Props, numbers};
use crate::bindings::core::id;
use crate::bindings::reply;
use crate::bindings::stage::{answer, staged};
use crate::bindings::structured::to_js;
use crate::bytes::Bytes;
use crate::error::Result;
use crate::format::Type;
use crate::pool::check_context;
use crate::pool::scene::meshes::layers_of;
use crate::pool::scene::space;

#[wasm_bindgen]
pub fn pool_glsl(context: f64, pool: f64) -> JsValue {
    reply(|| with_pool(context, pool, |pool, device| check_context(device).map(|()| pool.scene.glsl().into())))
}

#[wasm_bindgen]
pub fn pool_stats(context: f64, pool: f64) -> JsValue {
    reply(|| with_pool(context, pool, |pool, device| to_js(&pool.renderer.stats(device, &pool.scene))))
}

#[wasm_bindgen]
pub fn pool_describe(context: f64, pool: f64) -> JsValue {
    reply(|| with_pool(context, pool, |pool, device| to_js(&pool.renderer.describe(device, &mut pool.scene)?)))
}

/// Answers with 16 numbers.
#[wasm_bindgen]
pub fn pool_relative(context: f64, pool: f64, matrix: JsValue) -> usize {
    reply(|| {
        let matrix = space::matrix("the matrix", &numbers(&matrix))?;
        Ok(answer(&lock_scene(context, pool)?.relative(&matrix).to_cols_array()))
    })
}

/// Answers with 16 numbers.
#[wasm_bindgen]
pub fn pool_matrix(context: f64, pool: f64, mesh: f64) -> usize {
    reply(|| Ok(answer(&lock_scene(context, pool)?.matrix_of(id(mesh))?.to_cols_array())))
}

/// A list of numbers for each field.
#[wasm_bindgen]
pub fn pool_fields(context: f64, pool: f64, mesh: f64) -> JsValue {
    reply(|| to_js(&lock_scene(context, pool)?.fields_of(id(mesh))?))
}

/// Those of the meshes whose ids are staged if it `has_meshes`, or else of the visible ones. Undefined if they have no vertices.
#[wasm_bindgen]
pub fn pool_bounds(context: f64, pool: f64, options: JsValue, has_meshes: bool, start: usize, end: usize) -> JsValue {
    reply(|| {
        let layers = Props::if_object(&options).float("layers").map(layers_of).transpose()?;
        let scene = lock_scene(context, pool)?;
        let bounds = if has_meshes { scene.bounds_of(&staged(start, end)?, layers) } else { scene.bounds(layers) };
        to_js(&bounds?.corners())
    })
}

/// A `Uint32Array` of the meshes' numbers, in the order of adding.
#[wasm_bindgen]
pub fn pool_order(context: f64, pool: f64) -> JsValue {
    reply(|| typed_array(Type::U32, &lock_scene(context, pool)?.slots_in_order()?))
}

pub(super) fn typed_array<T: Pod>(ty: Type, items: &[T]) -> Result<JsValue> {
    let bytes: &[u8] = bytemuck::cast_slice(items);
    let list = Bytes::zeroed(ty, bytes.len() as u32 / ty.bytes())?;
    list.write(0, bytes);
    Ok(list.array)
}
