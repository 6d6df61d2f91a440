//! Contexts, and the disposal of their objects.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{INSTANCES, Instance, id, lock, lock_instance, owners};
use crate::bindings::arguments::Props;
use crate::bindings::reply;
use crate::bindings::structured::to_js;
use crate::context::Context;
use crate::draw::Owners;
use crate::gl::Disposal;
use crate::gl::web::WebGl;
use crate::vertex_array::ConstantZero;

#[wasm_bindgen]
pub fn context_create(webgl2: bool, is_mock: bool) -> f64 {
    reply(|| {
        let mut instances = INSTANCES.try_lock()?;
        let instance = Instance {
            context: Context::new(Box::new(WebGl { webgl2, is_mock }))?,
            #[cfg(feature = "pool")]
            pools: crate::store::Slab::new("mesh pool"),
            options: Default::default(),
            counts: Default::default(),
            parameters: Default::default(),
            was_interrupted: false,
        };
        Ok(instances.insert(Box::new(instance))?.to_number())
    })
}

#[wasm_bindgen]
pub fn context_drop(context: f64) {
    reply(|| INSTANCES.try_lock().map(|mut instances| instances.discard(id(context))));
}

/// For when the user's code may have changed the context's bindings within a pass.
#[wasm_bindgen]
pub fn context_settle(context: f64) {
    reply(|| lock(context).map(drop));
}

/// Ends all but the first `open_passes`. If a call on the context was cut short, this first drops its caches.
#[wasm_bindgen]
pub fn context_unwind(context: f64, open_passes: usize) {
    reply(|| {
        let instance = &mut *lock_instance(context)?;
        if instance.was_interrupted {
            instance.context.drop_caches();
            #[cfg(feature = "pool")]
            instance.pools.iter_mut().for_each(|(_, pool)| pool.scene.drop_caches());
            instance.was_interrupted = false;
        }
        let Owners { gpu, encoder, passes, .. } = &mut instance.context.owners;
        encoder.settle(gpu).and(passes.end_all_but(gpu, open_passes))
    });
}

#[wasm_bindgen]
pub fn context_restore(context: f64, first_live: u32) {
    reply(|| lock(context)?.restore(first_live));
}

#[wasm_bindgen]
pub fn context_configure(context: f64, options: JsValue) {
    reply(|| {
        let props = Props::new("options", &options);
        let mode = props.choice("constantAttributeZero", &["auto", "buffer", "native"], "'auto', 'buffer' or 'native'");
        let constant_zero = mode.map(|place| [ConstantZero::Auto, ConstantZero::Buffer, ConstantZero::Native][place]);
        let strict = props.flag("strict");
        let Owners { gpu, encoder, buffers, arrays, .. } = &mut *owners(context)?;
        arrays.options_mut().configure(gpu, constant_zero, strict);
        arrays.republish(gpu, buffers, encoder, None)
    });
}

/// The `Capabilities` of `pkg-template/context/context.ts`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Capabilities {
    webgl2: bool,
    vertex_array_objects: bool,
    instancing: bool,
    uint32_indices: bool,
    multi_draw: bool,
    integer_attributes: bool,
    transform_feedback: bool,
    readback: bool,
    native_constant_zero: bool,
    max_attributes: u32,
}

#[wasm_bindgen]
pub fn context_capabilities(context: f64) -> JsValue {
    reply(|| {
        let Owners { gpu, arrays, .. } = &*owners(context)?;
        let caps = &gpu.caps;
        to_js(&Capabilities {
            webgl2: caps.webgl2,
            vertex_array_objects: caps.vertex_arrays,
            instancing: caps.instancing,
            uint32_indices: caps.uint32_indices,
            multi_draw: caps.multi_draw,
            integer_attributes: caps.webgl2,
            transform_feedback: caps.webgl2,
            readback: caps.webgl2,
            native_constant_zero: !arrays.options().needs_zero_buffer(caps),
            max_attributes: caps.locations,
        })
    })
}

/// Frees an object of an `ObjectKind`. Without `delete`, its GL objects are only let go.
#[wasm_bindgen]
pub fn dispose(context: f64, kind: u32, object: f64, delete: bool) {
    let disposal = if delete { Disposal::Delete } else { Disposal::Release };
    reply(|| lock(context)?.dispose(kind.into(), id(object), disposal));
}
