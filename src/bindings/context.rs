//! Contexts, and the disposal of their objects.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::values::{self, Props, expected};
use super::{Context, contexts, device, id, lock, reply};
use crate::gl::web::WebGl;
use crate::resource::{ConstantZero, Device, Id, Slab};

#[wasm_bindgen]
pub fn context_create(webgl2: bool) -> f64 {
    reply(|| {
        let mut contexts = contexts()?;
        let device = Device::new(Box::new(WebGl { webgl2 }))?;
        let (lists, pools) = (Slab::new("draw list"), Slab::new("mesh pool"));
        Ok(contexts
            .insert(Box::new(Context {
                device,
                lists,
                pools,
                empty_array: Id::NONE,
                options: Default::default(),
                staged: Vec::new(),
            }))
            .to_number())
    })
}

#[wasm_bindgen]
pub fn context_drop(context: f64) {
    reply(|| contexts().map(|mut contexts| drop(contexts.remove(id(context)))));
}

#[wasm_bindgen]
pub fn context_restore(context: f64, first_live: u32) {
    reply(|| device(context)?.restore(first_live));
}

#[wasm_bindgen]
pub fn context_configure(context: f64, options: &JsValue) {
    reply(|| {
        let props = Props::new("options", options)?;
        let (mode, strict) = (props.get("constantAttributeZero")?, props.flag("strict")?);
        let constant_zero = match mode.as_string().as_deref() {
            Some("auto") => Some(ConstantZero::Auto),
            Some("buffer") => Some(ConstantZero::Buffer),
            Some("native") => Some(ConstantZero::Native),
            _ if values::is_absent(&mode) => None,
            _ => return Err(expected("constantAttributeZero", "'auto', 'buffer' or 'native'", &mode)),
        };
        device(context)?.configure(constant_zero, strict);
        Ok(())
    });
}

#[wasm_bindgen]
pub fn context_capabilities(context: f64) -> JsValue {
    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Report {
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
    reply(|| {
        let device = device(context)?;
        let caps = &device.caps;
        values::serialize(&Report {
            webgl2: caps.webgl2,
            vertex_array_objects: caps.vertex_arrays,
            instancing: caps.instancing,
            uint32_indices: caps.uint32_indices,
            multi_draw: caps.multi_draw,
            integer_attributes: caps.webgl2,
            transform_feedback: caps.webgl2,
            readback: caps.webgl2,
            native_constant_zero: !device.buffers_constant_zero(),
            max_attributes: caps.locations,
        })
    })
}

/// Frees an object, of the `Kind` in `pkg-template/resource.ts`. Without `delete`, its GL objects are only let go.
#[wasm_bindgen]
pub fn dispose(context: f64, kind: u32, object: f64, delete: bool) {
    reply(|| {
        let (Context { device, lists, pools, .. }, object) = (&mut *lock(context)?, id(object));
        match kind {
            0 => device.delete_buffer(object, delete),
            1 => device.delete_program(object, delete),
            2 => device.delete_array(object, delete),
            3 => device.delete_feedback(object, delete),
            4 => pools.remove(object).map_or(Ok(()), |pool| pool.delete(device, delete)),
            _ => {
                lists.remove(object);
                Ok(())
            }
        }
    });
}
