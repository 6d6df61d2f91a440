//! Draws, lists and pools. These run every frame, so they cross with numbers alone: the TypeScript writes a draw's
//! options to `REQUEST`, and stages its uniforms between a `start` and an `end`.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::values::{self, number_at, option};
use super::{Context, data, id, layout, lock, reply};
use crate::draw::{self, Constants, Count, DrawList, GeometryShape, Item, MeshData, MeshPool, Parameters};
use crate::error::{MAX_SIZE, Result};
use crate::gl::Handle;
use crate::host;
use crate::resource::{ArrayUpdate, Id, Key};

thread_local! {
    /// In the order that `pkg-template/request.ts` writes. An option that was left out is minus infinity,
    /// and the last number is 1 if all after the first three were.
    static REQUEST: [Cell<f64>; 14] = const { [const { Cell::new(0.0) }; 14] };
}

#[wasm_bindgen]
pub fn request_address() -> *const f64 {
    REQUEST.with(|request| request.as_ptr().cast())
}

impl Context {
    #[inline]
    pub(super) fn stage(&mut self, start: u32, end: u32) -> Result<()> {
        self.staged.clear();
        if end > start {
            let count = end - start;
            if count > MAX_SIZE / 8 || self.staged.try_reserve(count as usize).is_err() {
                refuse!(LimitExceeded, "there is no room for {count} uniform values.");
            }
            self.staged.resize(count as usize, 0.0);
            host::read_stage(start, self.staged.as_mut_ptr(), count);
        }
        Ok(())
    }

    /// Reads everything that was passed for a draw. The options are filled in place: engines make a call of a copy.
    #[inline(never)]
    fn request(&mut self, start: u32, end: u32, parameters: Option<Array>) -> Result<Option<Rc<Parameters>>> {
        let (options, device) = (&mut self.options, &mut self.device);
        let mut count = |count: Count, value: f64| {
            if value == f64::NEG_INFINITY { Ok(None) } else { count.read(device, value).map(Some) }
        };
        REQUEST.with(|request| {
            let flag = |value: f64| (value >= 0.0).then_some(value > 0.0);
            options.program = id(request[0].get());
            options.array = id(request[1].get());
            options.feedback = id(request[2].get());
            if request[13].get() > 0.0 {
                (options.mode, options.count, options.offset, options.first_index) = (None, None, None, None);
                (options.instances, options.index_type, options.start, options.end) = (None, None, None, None);
                (options.indexed, options.instanced) = (None, None);
                return Ok(());
            }
            options.mode = option("drawMode", request[3].get())?;
            options.count = count(Count::Vertices, request[4].get())?;
            options.offset = option("offset", request[5].get())?;
            options.first_index = option("firstIndex", request[6].get())?;
            options.instances = count(Count::Instances, request[7].get())?;
            options.index_type = option("indexType", request[8].get())?;
            options.start = option("start", request[9].get())?;
            options.end = option("end", request[10].get())?;
            (options.indexed, options.instanced) = (flag(request[11].get()), flag(request[12].get()));
            // Only a plain 0 can mean "not instanced".
            if options.instances == Some(0) && request[7].get() != 0.0 {
                options.instanced.get_or_insert(true);
            }
            Ok(())
        })?;
        if options.array == Id::NONE && options.program != Id::NONE {
            if self.empty_array == Id::NONE {
                self.empty_array = self.device.create_array("none", ArrayUpdate::default(), Handle::NULL)?;
            }
            options.array = self.empty_array;
        }
        self.stage(start, end)?;
        parameters.map(|list| self.parameters(&list)).transpose()
    }

    /// `list` holds `[key, ...numbers]` for each parameter. The framebuffer's number is its serial.
    #[inline(never)]
    fn parameters(&self, list: &JsValue) -> Result<Rc<Parameters>> {
        let mut parameters = Parameters::default();
        for entry in values::items(list) {
            let name = values::text("a parameter", &host::item(&entry, 0))?;
            let mut numbers = Vec::new();
            (1..host::length(&entry)).for_each(|index| numbers.push(number_at(&entry, index)));
            match values::key(&host::item(&entry, 0)) {
                Ok(Key::Location(key)) => parameters.add(&name, key, numbers)?,
                _ if name == "framebuffer" => parameters.framebuffer = Some(number_at(&entry, 1) as u32),
                _ => parameters.add(&name, 0, numbers)?,
            }
        }
        parameters.check(&self.device)?;
        Ok(Rc::new(parameters))
    }
}

#[wasm_bindgen]
pub fn draw(context: f64, waiting: bool, start: u32, end: u32, parameters: Option<Array>) -> bool {
    reply(|| {
        let context = &mut *lock(context)?;
        let parameters = context.request(start, end, parameters)?;
        draw::draw(&mut context.device, waiting, &context.options, &context.staged, parameters.as_deref())
    })
}

#[wasm_bindgen]
pub fn list_create(context: f64, sorted: bool) -> f64 {
    reply(|| Ok(lock(context)?.lists.insert(DrawList::new(sorted)).to_number()))
}

/// Adds an item, or replaces `item` if that is not 0.
#[wasm_bindgen]
pub fn list_set(context: f64, list: f64, item: f64, start: u32, end: u32, parameters: Option<Array>) -> f64 {
    reply(|| {
        let context = &mut *lock(context)?;
        let parameters = context.request(start, end, parameters)?;
        let new = Item { options: context.options.clone(), parameters, ..Item::default() };
        Ok(context.lists.get_mut(id(list))?.set(&mut context.device, id(item), new, &context.staged)?.to_number())
    })
}

#[wasm_bindgen]
pub fn list_set_visible(context: f64, list: f64, item: f64, visible: bool) {
    reply(|| lock(context)?.lists.get_mut(id(list))?.set_visible(id(item), visible));
}

#[wasm_bindgen]
pub fn list_remove(context: f64, list: f64, item: f64) {
    reply(|| lock(context)?.lists.get_mut(id(list)).map(|list| list.remove(id(item))));
}

#[wasm_bindgen]
pub fn list_draw(context: f64, list: f64, start: u32, end: u32) -> bool {
    reply(|| {
        let context = &mut *lock(context)?;
        context.stage(start, end)?;
        context.lists.get_mut(id(list))?.draw(&mut context.device, &context.staged)
    })
}

/// `list` holds `[name, value, accessor]` for each.
fn constants(list: &JsValue) -> Result<Constants> {
    let mut constants = Vec::new();
    for entry in values::items(list) {
        let name = values::text("a name", &host::item(&entry, 0))?;
        let constant = data::constant(&host::item(&entry, 1), &host::item(&entry, 2))
            .map_err(|error| error.in_attribute(&name))?;
        constants.push((name.as_str().into(), constant));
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
        let (props, layout, defaults) =
            (values::Props::new("props", props)?, layout::cached(serial, json)?, constants(defaults)?);
        let (mode, id_name) = (props.number("drawMode")?, props.text("idAttribute")?);
        let Context { device, pools, .. } = &mut *lock(context)?;
        Ok(pools.insert(MeshPool::new(device, label, id(program), layout, mode, &id_name, defaults)?).to_number())
    })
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
        let layout = lock(context)?.pools.get(id(pool))?.layout.clone();
        let read = data::optional_source(indices).map_err(|error| error.about(format_args!("indices")))?;
        let indices = (!indices.is_undefined()).then_some(read);
        let (constants, geometry) = (constants(own_constants)?, host::item(given, 2));
        let geometry = if geometry.is_undefined() {
            None
        } else {
            let mode = values::Props::new("geometry", &geometry)?.number("mode")?;
            Some(GeometryShape { mode, range: data::draw_range(&geometry)? })
        };
        // A geometry is all meant for the mesh. Among loose sources, another name only stands in for what is missing.
        let has_default = |name: &str| {
            lock(context).is_ok_and(|context| context.pools.find(id(pool)).is_some_and(|pool| pool.has_default(name)))
        };
        let is_wanted = |name: &str| {
            constants.iter().all(|(own, _)| **own != *name)
                && (geometry.is_some() || id(mesh) == Id::NONE && !has_default(name))
        };
        let sources = layout::sources(&layout, &host::item(given, 0), &host::item(given, 1), &is_wanted)?;
        let data = MeshData { sources, indices, constants, geometry };
        let Context { device, pools, .. } = &mut *lock(context)?;
        let pool = pools.get_mut(id(pool))?;
        if id(mesh) == Id::NONE {
            pool.add(device, data).map(Id::to_number)
        } else {
            pool.update(device, id(mesh), data).map(|()| mesh)
        }
    })
}

/// The number that shaders see as the mesh's id.
#[wasm_bindgen]
pub fn pool_mesh_number(mesh: f64) -> u32 {
    id(mesh).index()
}

#[wasm_bindgen]
pub fn pool_set_visible(context: f64, pool: f64, mesh: f64, visible: bool) {
    reply(|| lock(context)?.pools.get_mut(id(pool))?.set_visible(id(mesh), visible));
}

#[wasm_bindgen]
pub fn pool_remove(context: f64, pool: f64, mesh: f64) {
    reply(|| lock(context)?.pools.get_mut(id(pool)).map(|pool| pool.remove(id(mesh))));
}

#[wasm_bindgen]
pub fn pool_draw(context: f64, pool: f64, waiting: bool, start: u32, end: u32, parameters: Option<Array>) -> bool {
    reply(|| {
        let context = &mut *lock(context)?;
        let parameters = context.request(start, end, parameters)?;
        context.pools.get_mut(id(pool))?.draw(
            &mut context.device,
            waiting,
            &context.options,
            &context.staged,
            parameters.as_deref(),
        )
    })
}

#[wasm_bindgen]
pub fn pool_stats(context: f64, pool: f64) -> JsValue {
    reply(|| values::serialize(&lock(context)?.pools.get(id(pool))?.stats()))
}

/// The id of the pool's own vertex array, brought up to date.
#[wasm_bindgen]
pub fn pool_array(context: f64, pool: f64) -> f64 {
    reply(|| {
        let Context { device, pools, .. } = &mut *lock(context)?;
        Ok(pools.get_mut(id(pool))?.array(device)?.to_number())
    })
}
