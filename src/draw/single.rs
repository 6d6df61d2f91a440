//! `program.draw`.

use super::call::finish;
use super::check::check_afresh;
use super::{DrawOptions, Owners};
use crate::error::Result;
use crate::store::Id;

/// Tells whether it drew. The uniforms stay set even when there was nothing to draw.
/// `waiting` is for a lost context or a texture that is still loading, which the caller finds out without crossing to JS.
pub fn draw(owners: &mut Owners, waiting: bool, options: &DrawOptions, uniforms: &[f64]) -> Result<bool> {
    let checked = if waiting { None } else { check_afresh(owners, options, uniforms, &[])? };
    let Some(call) = checked else { return draw_nothing(owners, options.program, uniforms) };
    owners.arrays.begin_draws(&owners.gpu, &mut owners.encoder);
    let recorded = call.record(owners, options, uniforms);
    finish(owners, recorded, options)?;
    owners.feedbacks.advance(call.captured);
    Ok(true)
}

/// Sets the uniforms of a draw that is not made.
pub fn draw_nothing(owners: &mut Owners, program: Id, uniforms: &[f64]) -> Result<bool> {
    owners.programs.set_uniforms(&owners.gpu, &owners.buffers, &mut owners.encoder, program, uniforms)?;
    Ok(false)
}
