//! The decisions of `Model`.

use js_sys::Object;
use wasm_bindgen::prelude::*;

use super::values::{self, Props};
use super::{data, device, id, reply};
use crate::draw::{Count, check_mode};
use crate::host;
use crate::resource::{GivenAs, Offer};

/// Returns the `Placement` of `pkg-template/model-inputs.ts`. `value` is undefined unless it may be data,
/// and `taken` has a truthy value under each name that is set otherwise.
#[wasm_bindgen]
pub fn model_place(
    context: f64,
    program: f64,
    key: &JsValue,
    given_as: usize,
    value: &JsValue,
    own_name: &JsValue,
    taken: &JsValue,
) -> JsValue {
    reply(|| {
        let described = (!value.is_undefined()).then(|| data::describe(value)).transpose();
        let taken = Props::new("taken", taken)?;
        let offer = Offer {
            key: values::key(key)?,
            given_as: [GivenAs::Attribute, GivenAs::GeometryAttribute, GivenAs::Indices][given_as % 3],
            data: described
                .map_err(|error| error.about(format_args!("attribute {}", host::show(key))))?
                .map(|(description, _)| description),
            own_name: own_name.as_string(),
            is_taken: &|name| taken.get(name).is_ok_and(|value| value.is_truthy()),
        };
        let device = device(context)?;
        let program = device.programs.get(id(program))?;
        let (placement, object) = (offer.place(&program.interface), Object::new().into());
        host::put(&object, "key", &values::key_to_js(&placement.key));
        host::put(&object, "isIndices", &placement.is_indices.into());
        host::put(&object, "upload", &placement.upload.into());
        host::put(&object, "type", &placement.ty.map(|ty| ty.gl()).into());
        host::put(&object, "provisional", &(!program.linked).into());
        Ok(object)
    })
}

/// Checks the `drawMode`, `vertexCount` and `instanceCount` that a model is to keep for its draws.
#[wasm_bindgen]
pub fn model_check(context: f64, settings: &JsValue) {
    reply(|| {
        let settings = Props::new("props", settings)?;
        settings.number("drawMode")?.map_or(Ok(()), check_mode)?;
        for count in [Count::Vertices, Count::Instances] {
            let value = settings.get(count.name())?;
            if !values::is_absent(&value) {
                let number = value.as_f64().ok_or_else(|| values::expected(count.name(), "a number", &value))?;
                count.read(&mut *device(context)?, number)?;
            }
        }
        Ok(())
    });
}
