//! Refuses a draw wherever GL would fail or fetch out of range.

use super::call::{Call, FeedbackUse};
use super::counts_review::warn_of_counts;
use super::{DrawOptions, Owners};
use crate::buffer::Buffers;
use crate::error::{Code, Error, Result};
use crate::feedback::{Capture, Feedbacks};
use crate::gl::Gpu;
use crate::program::{Conflicts, Interface, Program};
use crate::store::Id;
use crate::vertex_array::Plan;

/// `check`, tried again if the fault may only be that an adopted buffer has changed since it was measured.
#[inline(always)]
pub fn check_afresh(
    owners: &mut Owners,
    options: &DrawOptions,
    uniforms: &[f64],
    spent_points: &[u32],
    call: &mut Call,
) -> Result<()> {
    if let Err(error) = check(owners, options, uniforms, spent_points, call) {
        check_again(owners, options, uniforms, spent_points, call, error)?;
    }
    if call.fetch.is_empty() { Ok(()) } else { owners.gpu.caps.check_draw_count(call.fetch.count) }
}

#[cold]
#[inline(never)]
fn check_again(
    owners: &mut Owners,
    options: &DrawOptions,
    uniforms: &[f64],
    spent_points: &[u32],
    call: &mut Call,
    error: Error,
) -> Result<()> {
    let may_be_stale = matches!(error.code(), Code::BufferTooShort | Code::OutOfRange);
    if may_be_stale && owners.buffers.remeasure_adopted(&owners.gpu)? {
        let checked = check(owners, options, uniforms, spent_points, call);
        return checked.or_else(|error| excuse_if_dead(&owners.gpu, call, error));
    }
    excuse_if_dead(&owners.gpu, call, error)
}

/// A check may have failed for what a dead context answered. The draw then comes to nothing, as on a lost one.
#[cold]
pub fn excuse_if_dead(gpu: &Gpu, call: &mut Call, error: Error) -> Result<()> {
    if error.code() == Code::Thrown || !gpu.gl.is_lost() {
        return Err(error);
    }
    *call = Call::default();
    Ok(())
}

/// Fills in a new `call`, whose fetch is empty if the draw is valid but has nothing to draw.
/// `spent_points` is as in `Conflicts`.
#[inline(always)]
pub fn check(
    owners: &mut Owners,
    options: &DrawOptions,
    uniforms: &[f64],
    spent_points: &[u32],
    call: &mut Call,
) -> Result<()> {
    let Owners { gpu, buffers, programs, arrays, feedbacks, encoder, .. } = owners;
    let program = programs.usable(options.program)?;
    program.check_uniforms(gpu, buffers, uniforms)?;
    let plan = arrays.plan_for(gpu, buffers, options.array, program.interface(), options.by_name)?;
    call.fetch = match &options.ranges {
        None => plan.fetch(gpu, buffers, program, &options.fetch)?,
        Some(ranges) => ranges.fetch(gpu, buffers, program, plan, &options.fetch)?,
    };
    if plan.take_review() {
        program.warn_of_nan(uniforms);
        if options.own_sampler.is_none() {
            let whole =
                options.ranges.as_ref().map_or(options.fetch, |ranges| ranges.hull_options(plan, &options.fetch));
            warn_of_counts(buffers, program, plan, &whole);
        }
    }
    let meets_feedback = options.feedback != Id::NONE || feedbacks.is_running() || plan.may_be_held;
    if !meets_feedback && program.needs_no_check(gpu) || call.fetch.is_empty() {
        return Ok(());
    }
    let outputs = if meets_feedback {
        check_feedback(gpu, buffers, program, feedbacks, plan, options, call)?
    } else {
        Vec::new()
    };
    let conflicts = Conflicts {
        outputs: &outputs,
        spent_points,
        lingering: encoder.lingering_blocks(),
        own_sampler: options.own_sampler,
    };
    program.check_for_draw(gpu, buffers, uniforms, &conflicts).map_err(|error| doubt(gpu, error))
}

/// For a check that asks GL about blocks and samplers. It finds out whether a dead context has answered.
#[cold]
fn doubt(gpu: &Gpu, error: Error) -> Error {
    if error.code() == Code::Thrown { error } else { gpu.gl.has_died().err().unwrap_or(error) }
}

/// Returns the buffers that the draw captures into.
#[inline(never)]
fn check_feedback(
    gpu: &Gpu,
    buffers: &Buffers,
    program: &Program,
    feedbacks: &Feedbacks,
    plan: &Plan,
    options: &DrawOptions,
    Call { fetch, feedback }: &mut Call,
) -> Result<Vec<Id>> {
    let (mut found, mut outputs) = (FeedbackUse::default(), Vec::new());
    if options.feedback != Id::NONE || feedbacks.is_running() {
        found.captured = options.ranges.as_ref().map_or(fetch.captured(), |ranges| ranges.captured(fetch));
        if fetch.index_type.is_some() && feedbacks.would_capture(options.feedback) {
            refuse!(
                FeedbackState,
                "feedback cannot capture an indexed draw. Pass isIndexed: false, or use expandIndexed()."
            );
        }
        found.capture = feedbacks.check_draw(gpu, buffers, options.feedback, program, fetch.mode, found.captured)?;
        outputs = found.capture.as_ref().or(feedbacks.running_capture()).map(Capture::buffers).unwrap_or_default();
    }
    if plan.may_be_held || !outputs.is_empty() {
        found.detached = held_inputs(gpu, buffers, program.interface(), plan, &outputs)?;
    }
    *feedback = Some(Box::new(found));
    Ok(outputs)
}

/// A buffer that feedback holds cannot be read, nor even attached where the program does not read it.
/// Returns the locations to detach.
fn held_inputs(gpu: &Gpu, buffers: &Buffers, interface: &Interface, plan: &Plan, outputs: &[Id]) -> Result<u32> {
    let mut detached = 0;
    for pointer in &plan.pointers {
        let Some(buffer) = buffers.find(pointer.buffer) else { continue };
        let is_output = outputs.iter().any(|&output| buffers.are_same(gpu, output, pointer.buffer));
        if !is_output && (!buffer.may_be_held() || buffer.check_not_held(gpu).is_ok()) {
            continue;
        }
        if plan.reads(pointer.location) {
            let label = buffer.label();
            let error = error!(
                FeedbackConflict,
                "feedback writes to its buffer \"{label}\". Capture into a second buffer and swap them."
            );
            return Err(interface.attribute_at(pointer.location).blame(error));
        }
        detached |= 1 << pointer.location;
    }
    Ok(detached)
}
