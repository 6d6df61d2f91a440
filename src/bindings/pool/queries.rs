//! What a `MeshPool` is asked.

use wasm_bindgen::prelude::*;

use super::{lock_scene, with_pool};
use crate::bindings::arguments::{Props, numbers};
use crate::bindings::core::id;
use crate::bindings::reply;
use crate::bindings::stage::answer;
use crate::bindings::structured::to_js;
use crate::bytes::Bytes;
use crate::error::Result;
use crate::format::Type;
use crate::pool::check_context;
use crate::pool::scene::meshes::layers_of;
use crate::pool::scene::rays::{Hit, Ray};
use crate::pool::scene::space;
use crate::protocol::HitField;
use crate::store::Id;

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

/// Those of a mesh, or with none, of the visible ones. Undefined if they have no vertices.
#[wasm_bindgen]
pub fn pool_bounds(context: f64, pool: f64, mesh: f64) -> JsValue {
    reply(|| {
        let scene = lock_scene(context, pool)?;
        to_js(&if id(mesh) == Id::NONE { scene.bounds() } else { scene.bounds_of(id(mesh)) }?.corners())
    })
}

/// A `Uint32Array` of the meshes' numbers, in the order of adding.
#[wasm_bindgen]
pub fn pool_order(context: f64, pool: f64) -> JsValue {
    reply(|| {
        let slots = lock_scene(context, pool)?.slots_in_order()?;
        let list = Bytes::zeroed(Type::U32, slots.len() as u32)?;
        list.write(0, bytemuck::cast_slice(&slots));
        Ok(list.array)
    })
}

/// The address of a `HitField`, or 0 for a miss.
fn answer_hit(hit: Option<Hit>) -> usize {
    hit.map_or(0, |Hit { slot, distance, point, triangle }| {
        answer(&HitField { mesh: slot.into(), distance, x: point.x, y: point.y, z: point.z, triangle: triangle.into() })
    })
}

fn layers(options: Props) -> Result<u32> {
    layers_of(options.float("layers").unwrap_or(-1.0))
}

#[wasm_bindgen]
pub fn pool_raycast(context: f64, pool: f64, origin: JsValue, direction: JsValue, options: JsValue) -> usize {
    reply(|| {
        let (ray, layers) = (Ray::new(&numbers(&origin), &numbers(&direction))?, layers(Props::if_object(&options))?);
        lock_scene(context, pool)?.raycast(ray, layers).map(answer_hit)
    })
}

#[wasm_bindgen]
pub fn pool_pick(context: f64, pool: f64, point: JsValue, camera: JsValue, options: JsValue) -> usize {
    reply(|| {
        let (options, camera) = (Props::if_object(&options), space::matrix("the camera", &numbers(&camera))?);
        let ray = Ray::through(&numbers(&point), &camera, options.flag("reversedDepth").unwrap_or(false))?;
        let layers = layers(options)?;
        lock_scene(context, pool)?.pick(ray, layers).map(answer_hit)
    })
}
