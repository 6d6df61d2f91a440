//! Making, editing and drawing a `MeshPool`.

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::arguments::{Props, float, is_absent, items, numbers, text};
use super::stage::staged;
use super::structured::{Given, Opaque, from_js};
use super::{checked, data, id, layout, lock, lock_instance, reply};
use crate::context::Context;
use crate::error::Result;
use crate::host;
use crate::pool::space::{Box3, vector};
use crate::pool::{Constants, GeometryShape, GivenLevel, MeshData, MeshPool, Order, PoolProps, Selection};
use crate::protocol::PoolEdit;
use crate::store::Id;

/// `list` holds `[name, value, accessor]` for each.
fn constants(list: &JsValue) -> Result<Constants> {
    let mut constants = Vec::new();
    for entry in items(list) {
        let name = text("a name", &host::item(&entry, 0));
        let constant = data::constant(&host::item(&entry, 1), &host::item(&entry, 2));
        constants.push((name.as_str().into(), constant.map_err(|error| error.in_attribute(&name))?));
    }
    Ok(constants)
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct GivenProps {
    id: String,
    draw_mode: Given<u32>,
    id_attribute: Given<String>,
    position_attribute: Given<String>,
    fit: Given<bool>,
    keep_winding: Given<bool>,
    /// A list of numbers.
    origin: Opaque,
    /// The name and the GLSL type of each.
    fields: Vec<(String, Given<String>)>,
    /// A list for `constants` to read.
    constants: Opaque,
}

#[wasm_bindgen]
pub fn pool_create(context: f64, program: f64, serial: u32, json: JsValue, props: JsValue) -> f64 {
    reply(|| {
        let layout = layout::cached(serial, &json)?;
        let given: GivenProps = from_js(&props)?;
        let props = PoolProps {
            defaults: constants(&given.constants.0)?,
            label: given.id,
            program: id(program),
            mode: given.draw_mode.optional("drawMode"),
            id_name: given.id_attribute.required("idAttribute"),
            position_name: given.position_attribute.optional("positionAttribute"),
            fits: given.fit.optional("fit").unwrap_or(false),
            keeps_winding: given.keep_winding.optional("keepWinding").unwrap_or(false),
            origin: if is_absent(&given.origin.0) { None } else { Some(vector("origin", &numbers(&given.origin.0))?) },
            fields: given.fields.into_iter().map(|(name, ty)| (name, ty.required("a field's type"))).collect(),
        };
        let Context { owners, pools, .. } = &mut *lock(context)?;
        pools.reserve()?;
        Ok(pools.insert_reserved(MeshPool::new(owners, layout, props)?).to_number())
    })
}

#[wasm_bindgen]
pub fn pool_glsl(context: f64, pool: f64) -> JsValue {
    reply(|| {
        let Context { owners, pools, .. } = &*lock(context)?;
        Ok(pools.get(id(pool))?.glsl(&owners.gpu)?.into())
    })
}

fn geometry_shape(geometry: &JsValue) -> Result<Option<GeometryShape>> {
    let props = Props::if_object(geometry);
    if !props.is_given() {
        return Ok(None);
    }
    Ok(Some(GeometryShape { mode: props.number("mode"), range: data::draw_range(props)? }))
}

/// `list` holds `{indices, error}` for each.
fn levels(list: &JsValue) -> Result<Vec<GivenLevel>> {
    let level = |(place, level): (usize, JsValue)| {
        let level = Props::if_object(&level);
        let error = float(&format!("levels[{place}].error"), &level.get("error"));
        checked()?;
        let indices = data::source(&level.get("indices"));
        Ok(GivenLevel {
            error,
            indices: indices.map_err(|error| error.about(format_args!("levels[{place}].indices")))?,
        })
    };
    items(list).enumerate().map(level).collect()
}

/// `corners` has a list of numbers as `min` and as `max`.
fn bounds(corners: &JsValue) -> Result<Option<Box3>> {
    let corners = Props::if_object(corners);
    corners.is_given().then(|| Box3::new(&numbers(&corners.get("min")), &numbers(&corners.get("max")))).transpose()
}

/// Reads a field that is undefined to leave things as they are, and may be null to take something away.
fn change<T>(value: &JsValue, read: impl FnOnce(&JsValue) -> Result<T>) -> Result<Option<T>> {
    (!value.is_undefined()).then(|| read(value)).transpose()
}

/// Makes a `PoolEdit` of `subject`, and returns the id of what was added or changed. A mesh's values are staged.
/// `given` is an `EditData` of `pkg-template/classes/mesh-data.ts`.
#[wasm_bindgen]
pub fn pool_edit(context: f64, pool: f64, edit: u32, subject: f64, given: JsValue, start: usize, end: usize) -> f64 {
    reply(|| {
        let (pool, edit, subject) = (id(pool), PoolEdit::from(edit), id(subject));
        let (mut data, given) = (MeshData::default(), Props::if_object(&given));
        if given.is_given() {
            let indices = change(&given.get("indices"), data::optional_source);
            data.indices = indices.map_err(|error| error.about(format_args!("indices")))?;
            data.levels = change(&given.get("levels"), levels)?;
            data.bounds = change(&given.get("bounds"), bounds)?;
            data.constants = constants(&given.get("constants"))?;
        }
        if given.is_given() && edit != PoolEdit::Place {
            let layout = lock(context)?.pools.get(pool)?.layout().clone();
            data.geometry = geometry_shape(&given.get("geometry"))?;
            let is_new = subject == Id::NONE;
            let is_wanted = |name: &str| Ok(lock(context)?.pools.get(pool)?.looks_for_synonym(&data, is_new, name));
            data.sources = layout::sources(&layout, &given.get("listed"), &given.get("named"), &is_wanted)?;
        }
        checked()?;
        let Context { owners, pools, .. } = &mut *lock(context)?;
        let staged = &staged(start, end)?;
        let pool = pools.get_mut(pool)?;
        let done = match edit {
            PoolEdit::Add => pool.add(owners, data, staged),
            PoolEdit::Update => pool.update(owners, subject, data, staged).map(|()| subject),
            PoolEdit::AddGeometry => pool.add_geometry(owners, data),
            PoolEdit::UpdateGeometry => pool.update_geometry(owners, subject, data).map(|()| subject),
            PoolEdit::Place => pool.place(owners, subject, data, staged),
        };
        done.map(Id::to_number)
    })
}

#[wasm_bindgen]
pub fn pool_set_values(context: f64, pool: f64, mesh: f64, start: usize, end: usize) {
    reply(|| {
        let instance = &mut *lock_instance(context)?;
        instance.context.pools.get_mut(id(pool))?.set_values(id(mesh), &staged(start, end)?)
    });
}

/// Sets the matrix or a field of the meshes whose ids are staged.
#[wasm_bindgen]
pub fn pool_set_many(context: f64, pool: f64, which: u32, values: JsValue, start: usize, end: usize) {
    reply(|| {
        let values = data::source(&values)?;
        let instance = &mut *lock_instance(context)?;
        instance.context.pools.get_mut(id(pool))?.set_many(&staged(start, end)?, which, values)
    });
}

/// The number that shaders see as the mesh's id.
#[wasm_bindgen]
pub fn pool_mesh_number(mesh: f64) -> u32 {
    id(mesh).index()
}

#[wasm_bindgen]
pub fn pool_set_visible(context: f64, pool: f64, mesh: f64, visible: bool) {
    reply(|| lock_instance(context)?.context.pools.get_mut(id(pool))?.set_visible(id(mesh), visible));
}

#[wasm_bindgen]
pub fn pool_remove(context: f64, pool: f64, subject: f64, is_geometry: bool) {
    reply(|| {
        let context = &mut *lock(context)?;
        let pool = context.pools.get_mut(id(pool))?;
        if is_geometry {
            return pool.remove_geometry(id(subject));
        }
        pool.remove(id(subject));
        Ok(())
    });
}

#[wasm_bindgen]
pub fn pool_clear(context: f64, pool: f64) {
    reply(|| lock(context)?.pools.get_mut(id(pool)).map(MeshPool::clear));
}

#[wasm_bindgen]
pub fn pool_set_geometry(context: f64, pool: f64, mesh: f64, geometry: f64) {
    reply(|| lock_instance(context)?.context.pools.get_mut(id(pool))?.set_geometry(id(mesh), id(geometry)));
}

/// `given` has the options that only a pool's draw has, and `bufferHeight`. As `cull` it has the count of that matrix's
/// numbers, which are staged before the uniforms.
#[wasm_bindgen]
pub fn pool_draw(context: f64, pool: f64, given: JsValue, waiting: bool, start: usize, end: usize) -> bool {
    reply(|| {
        const ORDERS: [Order; 4] = [Order::Added, Order::Any, Order::FrontToBack, Order::BackToFront];
        let given = Props::if_object(&given);
        let names = ["added", "any", "front-to-back", "back-to-front"];
        let order = given.choice("order", &names, "'added', 'any', 'front-to-back' or 'back-to-front'");
        let (layers, culls) = (given.float("layers"), given.number("cull"));
        let is_depth_reversed = given.flag("reversedDepth").unwrap_or(false);
        let (max_error, viewport_height) = (given.float("maxError"), given.float("viewportHeight"));
        let buffer_height = given.float("bufferHeight").unwrap_or_default();
        checked()?;
        let instance = &mut *lock_instance(context)?;
        let staged = staged(start, end)?;
        let (cull, uniforms) = instance.read_request(&staged)?.split_at(culls.unwrap_or(0) as usize);
        let selection = Selection::new(culls.map(|_| cull), layers, ORDERS[order.unwrap_or(0)])?;
        let selection =
            Selection { is_depth_reversed, ..selection }.with_detail(max_error, viewport_height, buffer_height)?;
        let Context { owners, pools, .. } = &mut instance.context;
        pools.get_mut(id(pool))?.draw(owners, waiting, &instance.options, selection, uniforms)
    })
}

/// The id of the pool's own vertex array, brought up to date.
#[wasm_bindgen]
pub fn pool_array(context: f64, pool: f64) -> f64 {
    reply(|| {
        let Context { owners, pools, .. } = &mut *lock(context)?;
        Ok(pools.get_mut(id(pool))?.feed(owners, Id::NONE)?.to_number())
    })
}
