//! `TransformFeedback`.

use wasm_bindgen::prelude::*;

use super::attribute_keys::key;
use super::{id, owners};
use crate::bindings::arguments::{Props, items, number};
use crate::bindings::reply;
use crate::bindings::structured::to_js;
use crate::buffer::BufferRange;
use crate::draw::Owners;
use crate::feedback::FeedbackUpdate;
use crate::host;
use crate::protocol::FeedbackStep;
use crate::store::Id;

/// Makes a feedback object, or changes `feedback` if that is not 0. Each change is `[key, buffer id or 0, range]`.
#[wasm_bindgen]
pub fn feedback_update(context: f64, feedback: f64, clear_outputs: bool, program: f64, changes: JsValue) -> f64 {
    reply(|| {
        let mut update = FeedbackUpdate { clear_outputs, program: id(program), outputs: Vec::new() };
        for change in items(&changes) {
            let (buffer, range) = (id(host::number_at(&change, 1)), host::item(&change, 2));
            let props = Props::new("a range", &range);
            let offset = props.number("byteOffset").unwrap_or(props.number_or_zero("offset"));
            let size = props.number("byteSize").or(props.number("size")).filter(|&size| size > 0);
            let range = (buffer != Id::NONE).then_some(BufferRange { buffer, offset, size });
            update.outputs.push((key(&host::item(&change, 0)), range));
        }
        let Owners { gpu, buffers, programs, feedbacks, .. } = &mut *owners(context)?;
        if id(feedback) == Id::NONE {
            return Ok(feedbacks.create(gpu, buffers, programs, &update)?.to_number());
        }
        feedbacks.get_mut(id(feedback))?.update(gpu, buffers, programs, &update)?;
        Ok(feedback)
    })
}

#[wasm_bindgen]
pub fn feedback_slot(context: f64, feedback: f64) -> u32 {
    reply(|| Ok(owners(context)?.feedbacks.get(id(feedback))?.handle().0))
}

/// For each key that is set, a list of the key and, if the program has one for it, its binding point.
#[wasm_bindgen]
pub fn feedback_keys(context: f64, feedback: f64) -> JsValue {
    reply(|| {
        let Owners { programs, feedbacks, .. } = &*owners(context)?;
        to_js(&feedbacks.get(id(feedback))?.keys(programs).collect::<Vec<_>>())
    })
}

#[wasm_bindgen]
pub fn feedback_step(context: f64, feedback: f64, step: u32, mode: JsValue) {
    reply(|| {
        let (step, feedback) = (FeedbackStep::from(step), id(feedback));
        let mode = if step == FeedbackStep::Begin { number("primitiveMode", &mode) } else { 0 };
        let Owners { gpu, encoder, buffers, programs, feedbacks, .. } = &mut *owners(context)?;
        match step {
            FeedbackStep::Begin => feedbacks.begin(gpu, buffers, programs, encoder, feedback, mode),
            FeedbackStep::Pause => feedbacks.pause(gpu, programs, encoder, feedback),
            FeedbackStep::Resume => feedbacks.resume(gpu, buffers, programs, encoder, feedback),
            FeedbackStep::End => feedbacks.end(gpu, buffers, programs, encoder, feedback),
        }
    });
}
