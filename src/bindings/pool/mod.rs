//! Making, editing and drawing a `MeshPool`.

mod queries;
mod readings;

use std::cell::RefMut;

use wasm_bindgen::prelude::*;

use super::arguments::{Props, checked, float, items, numbers, text};
use super::core::changes::constant;
use super::core::{Instance, id, lock_instance};
use super::pack::layout;
use super::stage::staged;
use super::{data, reply};
use crate::device::Device;
use crate::error::Result;
use crate::gl::Disposal;
use crate::host;
use crate::pool::MeshPool;
use crate::pool::scene::batches::{Order, Selection};
use crate::pool::scene::geometry::{Edit, GeometryDraw, GivenLevel, MeshData, Subject};
use crate::pool::scene::space::{Box3, camera, vector};
use crate::pool::scene::{Constants, Scene, SceneProps};
use crate::protocol::PoolEdit;
use crate::store::Id;

/// For the calls that make no GL call. It is refused if any argument that has been read so far was wrong.
#[inline]
fn lock_scene(context: f64, pool: f64) -> Result<RefMut<'static, Scene>> {
    checked()?;
    let instance = lock_instance(context)?;
    instance.pools.get(id(pool))?;
    Ok(RefMut::map(instance, |instance| &mut instance.pools.find_mut(id(pool)).expect("it has just been found").scene))
}

/// The same, for those that may.
fn with_pool<T>(context: f64, pool: f64, work: impl FnOnce(&mut MeshPool, &mut Device) -> Result<T>) -> Result<T> {
    checked()?;
    let Instance { context, pools, .. } = &mut *lock_instance(context)?;
    work(pools.get_mut(id(pool))?, &mut Device::new(&mut context.owners)?)
}

/// `list` holds `[name, value, accessor]` for each.
fn constants(list: &JsValue) -> Result<Constants> {
    let mut constants = Vec::new();
    for entry in items(list) {
        let name = text("a name", &host::item(&entry, 0));
        let constant = constant(&host::item(&entry, 1), &host::item(&entry, 2));
        constants.push((name.as_str().into(), constant.map_err(|error| error.in_attribute(&name))?));
    }
    Ok(constants)
}

/// `lists` has the `origin`, `fields` and `constants` of the user's `props`, as arrays.
#[wasm_bindgen]
pub fn pool_create(
    context: f64,
    label: String,
    program: f64,
    serial: u32,
    json: JsValue,
    props: JsValue,
    lists: JsValue,
) -> f64 {
    reply(|| {
        let (layout, props, lists) =
            (layout::cached(serial, &json)?, Props::if_object(&props), Props::if_object(&lists));
        let name_in = |key| props.optional(key).map(|name| text(key, &name));
        let field = |pair| (text("a name", &host::item(&pair, 0)), text("a field's type", &host::item(&pair, 1)));
        let props = SceneProps {
            label,
            defaults: constants(&lists.get("constants"))?,
            mode: props.number("drawMode"),
            id_name: name_in("idAttribute").unwrap_or("meshId".into()),
            position_name: name_in("positionAttribute"),
            fits: props.flag("fit") == Some(true),
            keeps_winding: props.flag("keepWinding") == Some(true),
            origin: lists.optional("origin").map(|origin| vector("origin", &numbers(&origin))).transpose()?,
            fields: items(&lists.get("fields")).map(field).collect(),
        };
        checked()?;
        let Instance { context, pools, .. } = &mut *lock_instance(context)?;
        pools.reserve()?;
        let pool = MeshPool::new(&mut Device::new(&mut context.owners)?, layout, id(program), props)?;
        Ok(pools.insert_reserved(pool).to_number())
    })
}

/// Without `delete`, its GL objects are only let go.
#[wasm_bindgen]
pub fn pool_dispose(context: f64, pool: f64, delete: bool) {
    reply(|| {
        let Instance { context, pools, .. } = &mut *lock_instance(context)?;
        let (device, disposal) =
            (&mut Device::new(&mut context.owners)?, if delete { Disposal::Delete } else { Disposal::Release });
        let deleted = pools.find_mut(id(pool)).map_or(Ok(()), |pool| pool.renderer.delete(device, disposal));
        pools.discard(id(pool));
        deleted
    });
}

fn geometry_draw(geometry: &JsValue) -> Result<Option<GeometryDraw>> {
    let props = Props::if_object(geometry);
    if !props.is_given() {
        return Ok(None);
    }
    Ok(Some(GeometryDraw { mode: props.number("mode"), range: data::draw_range(props)? }))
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
fn bounds(corners: &JsValue) -> Result<Box3> {
    let corners = Props::if_object(corners);
    Box3::new(&numbers(&corners.get("min")), &numbers(&corners.get("max")))
}

/// Reads a field that is undefined to leave something as it is, and null to take it away.
fn edit_of<T>(value: &JsValue, read: fn(&JsValue) -> Result<T>) -> Result<Edit<T>> {
    Ok(match value {
        _ if value.is_undefined() => Edit::Keep,
        _ if value.is_null() => Edit::Remove,
        _ => Edit::Set(read(value)?),
    })
}

/// Makes a `PoolEdit` of `subject`, and returns the id of what was added or changed. A mesh's values are staged.
/// `given` is an `EditData` of `pkg-template/pool/mesh-data.ts`.
#[wasm_bindgen]
pub fn pool_edit(context: f64, pool: f64, edit: u32, subject: f64, given: JsValue, start: usize, end: usize) -> f64 {
    reply(|| {
        let (edit, subject) = (PoolEdit::from(edit), id(subject));
        let (mut data, given) = (MeshData::default(), Props::if_object(&given));
        if given.is_given() {
            data.indices =
                edit_of(&given.get("indices"), data::source).map_err(|error| error.about(format_args!("indices")))?;
            data.levels =
                Some(given.get("levels")).filter(|list| !list.is_undefined()).as_ref().map(levels).transpose()?;
            data.bounds = edit_of(&given.get("bounds"), bounds)?;
            data.constants = constants(&given.get("constants"))?;
            data.mode = given.number("drawMode");
            data.packed = data::optional_source(&given.get("packed"))?.map(|source| source.bytes);
        }
        if given.is_given() && edit != PoolEdit::Place && data.packed.is_none() {
            let layout = lock_scene(context, pool)?.layout().clone();
            data.geometry = geometry_draw(&given.get("geometry"))?;
            let subject = if subject == Id::NONE { Subject::New } else { Subject::Existing };
            let is_wanted = |name: &str| Ok(lock_scene(context, pool)?.looks_for_synonym(&data, subject, name));
            data.sources = layout::sources(&layout, &given.get("listed"), &given.get("named"), &is_wanted)?;
        }
        with_pool(context, pool, |pool, device| pool.edit(device, edit, subject, data, &staged(start, end)?))
            .map(Id::to_number)
    })
}

#[wasm_bindgen]
pub fn pool_set_values(context: f64, pool: f64, mesh: f64, start: usize, end: usize) {
    reply(|| lock_scene(context, pool)?.set_values(id(mesh), &staged(start, end)?));
}

/// Sets the matrix or a field of the meshes whose ids are staged.
#[wasm_bindgen]
pub fn pool_set_many(context: f64, pool: f64, which: u32, values: JsValue, start: usize, end: usize) {
    reply(|| {
        let values = data::source(&values)?;
        lock_scene(context, pool)?.set_many(&staged(start, end)?, which, values)
    });
}

/// The number that shaders see as the mesh's id.
#[wasm_bindgen]
pub fn pool_mesh_number(mesh: f64) -> u32 {
    id(mesh).index()
}

#[wasm_bindgen]
pub fn pool_set_visible(context: f64, pool: f64, mesh: f64, visible: bool) {
    reply(|| lock_scene(context, pool)?.set_visible(id(mesh), visible));
}

#[wasm_bindgen]
pub fn pool_remove(context: f64, pool: f64, subject: f64, is_geometry: bool) {
    reply(|| {
        let mut scene = lock_scene(context, pool)?;
        if is_geometry {
            return scene.remove_geometry(id(subject));
        }
        scene.remove(id(subject));
        Ok(())
    });
}

#[wasm_bindgen]
pub fn pool_clear(context: f64, pool: f64) {
    reply(|| lock_scene(context, pool).map(|mut scene| scene.clear()));
}

#[wasm_bindgen]
pub fn pool_set_geometry(context: f64, pool: f64, mesh: f64, geometry: f64) {
    reply(|| lock_scene(context, pool)?.set_geometry(id(mesh), id(geometry)));
}

/// `given` is read for the options that only a pool's draw has. `culls` is the count of the numbers of `cull`, which are
/// staged before the uniforms.
#[wasm_bindgen]
#[expect(clippy::too_many_arguments, reason = "they cross as numbers, which an object would not")]
pub fn pool_draw(
    context: f64,
    pool: f64,
    given: JsValue,
    culls: Option<u32>,
    buffer_height: f64,
    waiting: bool,
    start: usize,
    end: usize,
) -> bool {
    reply(|| {
        const ORDERS: [Order; 4] = [Order::Added, Order::Any, Order::FrontToBack, Order::BackToFront];
        let given = Props::if_object(&given);
        let names = ["added", "any", "front-to-back", "back-to-front"];
        let order = given.choice("order", &names, "'added', 'any', 'front-to-back' or 'back-to-front'");
        let layers = given.float("layers");
        let is_depth_reversed = given.flag("reversedDepth").unwrap_or(false);
        let is_zero_to_one = given.flag("zeroToOneDepth").unwrap_or(false);
        let (max_error, viewport_height) = (given.float("maxError"), given.float("viewportHeight"));
        checked()?;
        let instance = &mut *lock_instance(context)?;
        let staged = staged(start, end)?;
        let (cull, uniforms) = instance.read_request(&staged)?.split_at(culls.unwrap_or(0) as usize);
        let cull = culls.map(|_| camera("cull", cull, is_zero_to_one)).transpose()?;
        let selection = Selection::new(cull, layers, ORDERS[order.unwrap_or(0)])?;
        let selection =
            Selection { is_depth_reversed, ..selection }.with_detail(max_error, viewport_height, buffer_height)?;
        let MeshPool { scene, renderer } = instance.pools.get_mut(id(pool))?;
        renderer.draw(
            &mut Device::new(&mut instance.context.owners)?,
            scene,
            waiting,
            &instance.options,
            selection,
            uniforms,
        )
    })
}
