//! `TransformFeedback`.

use wasm_bindgen::prelude::*;

use super::values::{self, List, Props, number_at};
use super::{device, id, reply};
use crate::error::Result;
use crate::host;
use crate::resource::{BufferRange, FeedbackUpdate, Id};

/// Each change is `[key, buffer id or 0, range]`.
fn update(clear_settings: bool, program: f64, changes: &JsValue) -> Result<FeedbackUpdate> {
    let mut update = FeedbackUpdate { clear_settings, program: id(program), settings: Vec::new() };
    for change in values::items(changes) {
        let (buffer, range) = (id(number_at(&change, 1)), host::item(&change, 2));
        let props = Props::new("a range", &range)?;
        let offset = props.number("byteOffset")?.unwrap_or(props.number_or_zero("offset")?);
        let size = props.number("byteSize")?.or(props.number("size")?).filter(|&size| size > 0);
        let range = (buffer != Id::NONE).then_some(BufferRange { buffer, offset, size });
        update.settings.push((values::key(&host::item(&change, 0))?, range));
    }
    Ok(update)
}

/// Makes a feedback object, or changes `feedback` if that is not 0.
#[wasm_bindgen]
pub fn feedback_update(context: f64, feedback: f64, clear_settings: bool, program: f64, changes: &JsValue) -> f64 {
    reply(|| {
        let (update, mut device) = (update(clear_settings, program, changes)?, device(context)?);
        if id(feedback) == Id::NONE {
            return Ok(device.create_feedback(update)?.to_number());
        }
        device.update_feedback(id(feedback), update).map(|()| feedback)
    })
}

#[wasm_bindgen]
pub fn feedback_slot(context: f64, feedback: f64) -> u32 {
    reply(|| Ok(device(context)?.feedbacks.get(id(feedback))?.handle.0))
}

/// For each key that is set, a list of the key and, if the program has one for it, its binding point.
#[wasm_bindgen]
pub fn feedback_keys(context: f64, feedback: f64) -> JsValue {
    reply(|| {
        let all = List::new();
        for (key, binding) in device(context)?.feedback_keys(id(feedback))? {
            let pair = List::new();
            pair.push(values::key_to_js(key));
            pair.push(binding.into());
            all.push(pair.done()?);
        }
        all.done()
    })
}

/// Step 0 is begin, 1 pause, 2 resume and 3 end.
#[wasm_bindgen]
pub fn feedback_step(context: f64, feedback: f64, step: u32, mode: &JsValue) {
    reply(|| {
        let (mut device, feedback) = (device(context)?, id(feedback));
        match step {
            0 => device.begin_feedback(feedback, values::number("primitiveMode", mode)?),
            1 | 2 => device.pause_feedback(feedback, step == 1),
            _ => device.end_feedback(feedback),
        }
    });
}
