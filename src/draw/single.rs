//! `program.draw`.

use super::call::{Call, Ending, finish};
use super::check::check_afresh;
use super::{DrawOptions, Owners};
use crate::error::Result;
use crate::store::Id;

/// Tells whether it drew. The uniforms stay set even when there was nothing to draw.
/// `waiting` is for a lost context or a texture that is still loading, which the caller finds out without crossing to JS.
pub fn draw(owners: &mut Owners, waiting: bool, options: &DrawOptions, uniforms: &[f64]) -> Result<bool> {
    let ending = prepare_encoder(owners, options)?;
    let mut call = Call::default();
    if !waiting {
        check_afresh(owners, options, uniforms, &[], &mut call)?;
    }
    if call.fetch.is_empty() {
        return draw_nothing(owners, options.program, uniforms);
    }
    owners.arrays.begin_draws(&owners.gpu, &mut owners.encoder);
    let encoded = call.encode(owners, options, uniforms);
    finish(owners, encoded, options, ending)?;
    if let Some(feedback) = call.feedback {
        owners.feedbacks.advance(feedback.captured);
    }
    Ok(true)
}

/// Has the encoder settle, unless the draw can go on from the bindings that the last one left.
fn prepare_encoder(owners: &mut Owners, options: &DrawOptions) -> Result<Ending> {
    let Owners { gpu, encoder, arrays, feedbacks, passes, .. } = owners;
    let can_linger =
        passes.is_open() && options.feedback == Id::NONE && !feedbacks.is_running() && arrays.can_stay_bound(gpu);
    if !can_linger {
        encoder.settle(gpu)?;
    }
    Ok(if can_linger { Ending::Linger } else { Ending::Unbind })
}

/// Sets the uniforms of a draw that is not made.
#[inline(never)]
pub fn draw_nothing(owners: &mut Owners, program: Id, uniforms: &[f64]) -> Result<bool> {
    owners.programs.set_uniforms(&owners.gpu, &owners.buffers, &mut owners.encoder, program, uniforms)?;
    Ok(false)
}
