//! `program.draw`.

use super::call::{Call, finish};
use super::check::check_afresh;
use super::{DrawOptions, Owners, Parameters};
use crate::error::Result;
use crate::store::{Change, Id};
use crate::vertex_array::DrawKey;

/// Tells whether it drew. The uniforms stay set even when there was nothing to draw.
/// `waiting` is for a lost context or a texture that is still loading, which the caller finds out without crossing to JS.
pub fn draw(
    owners: &mut Owners,
    waiting: bool,
    options: &DrawOptions,
    uniforms: &[f64],
    parameters: Option<&Parameters>,
) -> Result<bool> {
    if waiting {
        return draw_nothing(owners, options.program, uniforms);
    }
    let Owners { gpu, encoder, buffers, programs, arrays, feedbacks } = owners;
    let key = options.key();
    let program = programs.usable(options.program)?;
    let involves_feedback = options.feedback != Id::NONE || feedbacks.is_running();
    if involves_feedback || !arrays.can_repeat(gpu, buffers, options.array, program.interface(), &key)? {
        return draw_afresh(owners, options, &key, uniforms, parameters);
    }
    program.check_uniforms(gpu, buffers, uniforms)?;
    program.check_stored_uniforms(gpu, buffers, uniforms, &|_| false)?;
    arrays.begin_draws(gpu, encoder);
    let recorded = programs.get_mut(options.program)?.record(gpu, buffers, encoder, uniforms);
    arrays.get(options.array)?.repeat_last_draw(encoder);
    finish(owners, recorded, parameters)?;
    Ok(true)
}

/// Sets the uniforms of a draw that is not made.
pub fn draw_nothing(owners: &mut Owners, program: Id, uniforms: &[f64]) -> Result<bool> {
    owners.programs.set_uniforms(&owners.gpu, &owners.buffers, &mut owners.encoder, program, uniforms)?;
    Ok(false)
}

#[inline(never)]
fn draw_afresh(
    owners: &mut Owners,
    options: &DrawOptions,
    key: &DrawKey,
    uniforms: &[f64],
    parameters: Option<&Parameters>,
) -> Result<bool> {
    let Some(call) = &check_afresh(owners, options, uniforms)? else {
        return draw_nothing(owners, options.program, uniforms);
    };
    owners.arrays.begin_draws(&owners.gpu, &mut owners.encoder);
    let recorded = record_and_keep(owners, call, options, key, uniforms);
    finish(owners, recorded, parameters)?;
    owners.feedbacks.advance(call.captured);
    Ok(true)
}

fn record_and_keep(
    owners: &mut Owners,
    call: &Call,
    options: &DrawOptions,
    key: &DrawKey,
    uniforms: &[f64],
) -> Result<()> {
    let began = owners.gpu.clock.now();
    let array_part = call.record(owners, options, uniforms)?;
    // Work that is only needed once, such as pointing a VAO, is a change. So it is not kept.
    if owners.gpu.clock.is_fresh(began, Change::Draws) && !owners.feedbacks.would_capture(options.feedback) {
        owners.arrays.keep_last_draw(options.array, key, &owners.encoder.words()[array_part..])?;
    }
    Ok(())
}
