//! `MeshPool`.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::arguments::{Props, items, text};
use super::replies::serialize;
use super::{data, id, layout, lock, lock_instance, reply};
use crate::context::Context;
use crate::error::Result;
use crate::host;
use crate::pool::{Constants, GeometryShape, MeshData, MeshPool};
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

#[wasm_bindgen]
pub fn pool_create(
    context: f64,
    label: &str,
    program: f64,
    serial: u32,
    json: &JsValue,
    props: &JsValue,
    defaults: &JsValue,
) -> f64 {
    reply(|| {
        let (layout, defaults) = (layout::cached(serial, json)?, constants(defaults)?);
        let props = Props::new("props", props);
        let (mode, id_name) = (props.number("drawMode"), props.text("idAttribute"));
        let Context { owners, pools, .. } = &mut *lock(context)?;
        Ok(pools.insert(MeshPool::new(owners, label, id(program), layout, mode, &id_name, defaults)?).to_number())
    })
}

fn geometry_shape(geometry: &JsValue) -> Result<Option<GeometryShape>> {
    let props = Props::if_object(geometry);
    if !props.is_given() {
        return Ok(None);
    }
    Ok(Some(GeometryShape { mode: props.number("mode"), range: data::draw_range(props)? }))
}

/// Adds a mesh, or updates `mesh` if that is not 0. Null `indices` takes a mesh's away.
/// `given` is `[list of sources, sources by name, geometry if they are from one]`.
#[wasm_bindgen]
pub fn pool_set(
    context: f64,
    pool: f64,
    mesh: f64,
    given: &JsValue,
    indices: &JsValue,
    own_constants: &JsValue,
) -> f64 {
    reply(|| {
        let (pool, mesh) = (id(pool), id(mesh));
        let layout = lock(context)?.pools.get(pool)?.layout().clone();
        let mut data = MeshData::default();
        if !indices.is_undefined() {
            data.indices = Some(data::optional_source(indices).map_err(|error| error.about(format_args!("indices")))?);
        }
        data.constants = constants(own_constants)?;
        data.geometry = geometry_shape(&host::item(given, 2))?;
        let is_wanted = |name: &str| Ok(lock(context)?.pools.get(pool)?.looks_for_synonym(&data, mesh, name));
        data.sources = layout::sources(&layout, &host::item(given, 0), &host::item(given, 1), &is_wanted)?;

        let Context { owners, pools, .. } = &mut *lock(context)?;
        let pool = pools.get_mut(pool)?;
        if mesh == Id::NONE {
            return Ok(pool.add(&owners.gpu.caps, &owners.programs, data)?.to_number());
        }
        pool.update(&owners.gpu.caps, &owners.programs, mesh, data)?;
        Ok(mesh.to_number())
    })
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
pub fn pool_remove(context: f64, pool: f64, mesh: f64) {
    reply(|| lock(context)?.pools.get_mut(id(pool)).map(|pool| pool.remove(id(mesh))));
}

#[wasm_bindgen]
pub fn pool_draw(context: f64, pool: f64, waiting: bool, start: u32, end: u32, parameters: Option<Array>) -> bool {
    reply(|| {
        let instance = &mut *lock_instance(context)?;
        instance.read_draw(start, end, parameters)?;
        let Context { owners, pools, .. } = &mut instance.context;
        pools.get_mut(id(pool))?.draw(owners, waiting, &instance.options, &instance.uniforms)
    })
}

#[wasm_bindgen]
pub fn pool_stats(context: f64, pool: f64) -> JsValue {
    reply(|| Ok(serialize(&lock(context)?.pools.get(id(pool))?.stats())))
}

/// The id of the pool's own vertex array, brought up to date.
#[wasm_bindgen]
pub fn pool_array(context: f64, pool: f64) -> f64 {
    reply(|| {
        let Context { owners, pools, .. } = &mut *lock(context)?;
        Ok(pools.get_mut(id(pool))?.array(owners)?.to_number())
    })
}
