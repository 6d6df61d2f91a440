//! A checked draw, and the GL calls that it comes to.

use super::pass::Advice;
use super::{DrawOptions, Owners, Parameters};
use crate::error::Result;
use crate::feedback::Capture;
use crate::vertex_array::{Fetch, PointerOverrides};

/// A draw that has passed every check.
#[derive(Default)]
pub struct Call {
    pub fetch: Fetch,
    /// `None` for a draw that feedback has nothing to do with.
    pub feedback: Option<Box<FeedbackUse>>,
}

#[derive(Default)]
pub struct FeedbackUse {
    /// Feedback to begin before the draw and end after it.
    pub capture: Option<Capture>,
    /// The vertices that any feedback will be given.
    pub captured: u64,
    /// As in `PointerOverrides`.
    pub detached: u32,
}

impl Call {
    pub fn capture(&self) -> Option<&Capture> {
        self.feedback.as_ref()?.capture.as_ref()
    }

    /// Encodes the whole draw. The array's last plan must be the one that it was checked with.
    #[inline(always)]
    pub fn encode(&self, owners: &mut Owners, options: &DrawOptions, uniforms: &[f64]) -> Result<()> {
        let Owners { gpu, encoder, buffers, programs, arrays, .. } = owners;
        let (capture, detached) = (self.capture(), self.feedback.as_ref().map_or(0, |feedback| feedback.detached));
        let Fetch { base_vertex, first_instance: base_instance, .. } = self.fetch;
        let overrides = PointerOverrides { detached, base_vertex, base_instance };
        if let Some(capture) = capture {
            capture.encode_unbinding(gpu, buffers, encoder)?;
        }
        let program = programs.get_mut(options.program)?;
        program.encode(gpu, buffers, encoder, uniforms)?;
        program.review_uniforms(None);
        arrays.encode(gpu, buffers, encoder, options.array, self.fetch.vertices, overrides)?;
        if let Some(capture) = capture {
            capture.encode_start(gpu, buffers, encoder)?;
        }
        match &options.ranges {
            None => self.fetch.emit(&mut encoder.commands),
            Some(ranges) => ranges.emit(&gpu.caps, &mut encoder.commands, &self.fetch),
        }
        if let Some(capture) = capture {
            capture.encode_end(encoder);
        }
        if overrides != PointerOverrides::default() || options.by_name {
            arrays.encode_as_planned(gpu, buffers, encoder, options.array)?;
        }
        Ok(())
    }
}

/// What becomes of a draw's bindings.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Unbind,
    /// They stay for the next draw of the pass.
    Linger,
}

/// Ends the command list of a draw and plays it, with its parameters in force meanwhile.
#[inline(always)]
pub fn finish(owners: &mut Owners, encoded: Result<()>, options: &DrawOptions, ending: Ending) -> Result<()> {
    let played = match encoded {
        Ok(()) => play(owners, options, ending),
        failed => failed,
    };
    owners.encoder.recover(&owners.gpu, played)
}

#[inline(always)]
fn play(owners: &mut Owners, options: &DrawOptions, ending: Ending) -> Result<()> {
    let Owners { gpu, encoder, buffers, programs, arrays, passes, .. } = owners;
    match ending {
        Ending::Unbind => {
            encoder.unbind_samplers();
            arrays.end_draws(gpu, buffers, encoder)?
        }
        Ending::Linger => encoder.linger(),
    }
    let program = programs.get(options.program)?;
    let parameters = Parameters::for_program(options.parameters.as_ref(), gpu, passes, program)?;
    // The users of luma.gl's clients, such as deck.gl, do not make these draws themselves.
    let advice = if program.is_assembled() { Advice::Withheld } else { Advice::Given };
    passes.play(gpu, parameters.as_deref(), advice, encoder.commands.words()?)
}
