//! Puts parameters in force, and puts back what was there. A draw that has parameters is a pass of its own.
//!
//! While a pass is open no one else changes the context, so each parameter is read at most once.
//!
//! A stack overflow can cut any call short. So a pass is listed as open before it changes anything, and stays listed
//! until it has put everything back. If an overflow leaves it listed, the next call closes it.

use super::Parameters;
use super::state::{Numbers, PARAMETERS, place_of};
use crate::error::Result;
use crate::gl::{GL, Gpu, Handle};
use crate::protocol::StateSetter;

/// Whether the user is told of passes, if draws that are in none wait for long.
#[derive(Clone, Copy, PartialEq)]
pub enum Advice {
    Given,
    Withheld,
}

/// What a pass has to put back.
#[derive(Clone, Copy)]
struct Pass {
    /// Where its part of `Passes::replaced` starts.
    first_replaced: usize,
    framebuffer: Option<Handle>,
}

#[derive(Default)]
pub struct Passes {
    open: Vec<Pass>,
    /// The parameters that the open passes have changed, with the numbers that they had.
    replaced: Vec<(usize, Numbers)>,
    /// A bit for each parameter for which `numbers` is what GL has.
    known: u32,
    numbers: [Numbers; PARAMETERS.len()],
}

fn bind_framebuffer(gpu: &Gpu, slot: Handle, borrowed: u32) -> Result<()> {
    let target = if gpu.caps.webgl2 { GL::DRAW_FRAMEBUFFER } else { GL::FRAMEBUFFER };
    gpu.gl.set_state(StateSetter::BindFramebuffer, &[target, slot.0, borrowed, 0].map(f64::from))
}

impl Passes {
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// The numbers that GL has.
    pub(super) fn get(&mut self, gpu: &Gpu, parameter: usize) -> Result<Numbers> {
        if self.known >> parameter & 1 == 0 || !self.is_open() {
            self.numbers[parameter] = PARAMETERS[parameter].get(gpu)?;
            self.known |= 1 << parameter;
        }
        Ok(self.numbers[parameter])
    }

    /// The winding of front faces that a draw with these parameters will have.
    pub fn front_face(&mut self, gpu: &Gpu, parameters: Option<&Parameters>) -> Result<u32> {
        let parameter = place_of("frontFace");
        let mut current = || self.get(gpu, parameter);
        let given = parameters.and_then(|given| given.changes.iter().find(|change| change.parameter == parameter));
        let [winding, ..] = match given {
            Some(change) => change.over(&mut current)?,
            None => current()?,
        };
        Ok(winding as u32)
    }

    fn set(&mut self, gpu: &Gpu, parameter: usize, numbers: &Numbers) -> Result<()> {
        if self.known >> parameter & 1 == 0 || self.numbers[parameter] != *numbers {
            self.known &= !(1 << parameter);
            PARAMETERS[parameter].set(gpu, numbers)?;
            self.numbers[parameter] = *numbers;
            self.known |= 1 << parameter;
        }
        Ok(())
    }

    /// Sets the parameters of the innermost pass.
    fn apply(&mut self, gpu: &Gpu, parameters: &Parameters, restore: bool) -> Result<()> {
        if let Some(framebuffer) = parameters.framebuffer {
            if restore && let Some(pass) = self.open.last_mut() {
                pass.framebuffer = Some(gpu.gl.keep_binding(GL::FRAMEBUFFER_BINDING)?);
            }
            bind_framebuffer(gpu, Handle::NULL, framebuffer)?;
        }
        for change in &parameters.changes {
            if restore {
                let old = self.get(gpu, change.parameter)?;
                self.replaced.push((change.parameter, old));
            }
            let numbers = change.over(&mut || self.get(gpu, change.parameter))?;
            self.set(gpu, change.parameter, &numbers)?;
        }
        Ok(())
    }

    /// Opens a pass with checked parameters. Without `restore`, what they replace is neither read nor put back.
    pub fn begin(&mut self, gpu: &Gpu, parameters: &Parameters, restore: bool) -> Result<()> {
        if self.open.is_empty() {
            self.known = 0;
            self.replaced.clear();
        }
        self.open.push(Pass { first_replaced: self.replaced.len(), framebuffer: None });
        let applied = self.apply(gpu, parameters, restore);
        if applied.is_err() {
            _ = self.end(gpu);
        }
        applied
    }

    /// Closes the innermost pass. It puts back all that it can, even if the context throws.
    pub fn end(&mut self, gpu: &Gpu) -> Result<()> {
        let Some(&pass) = self.open.last() else { return Ok(()) };
        let mut result = Ok(());
        for place in pass.first_replaced..self.replaced.len() {
            let (parameter, numbers) = self.replaced[place];
            result = result.and(self.set(gpu, parameter, &numbers));
        }
        if let Some(slot) = pass.framebuffer {
            result = result.and(bind_framebuffer(gpu, slot, 0));
        }
        self.replaced.truncate(pass.first_replaced);
        self.open.pop();
        if let Some(slot) = pass.framebuffer {
            gpu.gl.release(slot);
        }
        result
    }

    /// Forgets what GL has, after a call that was cut short.
    pub fn drop_caches(&mut self) {
        self.known = 0;
    }

    /// Closes every pass but the outermost `kept`. A call that was cut short may have left several to close.
    pub fn end_all_but(&mut self, gpu: &Gpu, kept: usize) -> Result<()> {
        while self.open.len() > kept {
            self.end(gpu)?;
        }
        Ok(())
    }

    /// Plays commands with any parameters in force.
    #[inline(always)]
    pub fn play(&mut self, gpu: &Gpu, parameters: Option<&Parameters>, advice: Advice, words: &[u32]) -> Result<()> {
        match parameters {
            Some(parameters) => self.play_within(gpu, parameters, advice, words),
            None => gpu.gl.play(words),
        }
    }

    #[inline(never)]
    fn play_within(&mut self, gpu: &Gpu, parameters: &Parameters, advice: Advice, words: &[u32]) -> Result<()> {
        let is_timed = advice == Advice::Given && !self.is_open();
        let mut begin = || self.begin(gpu, parameters, true);
        if is_timed { gpu.gl.time_reads(&mut begin) } else { begin() }?;
        gpu.gl.play(words).and(self.end(gpu))
    }
}
