//! One draw: its options, and the GL calls that they come to.

use super::Parameters;
use super::check::check;
use crate::error::{Code, Result};
use crate::format::Type;
use crate::gl::{Commands, Op};
use crate::resource::{Capture, Device, DrawKey, Id, Variation};

/// The options of `program.draw`. Those that are `None` are inferred.
#[derive(Clone, Debug, Default)]
pub struct DrawOptions {
    pub program: Id,
    pub array: Id,
    pub feedback: Id,
    pub mode: Option<u32>,
    pub count: Option<u32>,
    /// The first vertex, or for an indexed draw the byte of the first index.
    pub offset: Option<u32>,
    pub first_index: Option<u32>,
    pub instances: Option<u32>,
    pub index_type: Option<u32>,
    pub indexed: Option<bool>,
    pub instanced: Option<bool>,
    /// The smallest and largest index, as a hint to the driver.
    pub start: Option<u32>,
    pub end: Option<u32>,
}

impl DrawOptions {
    #[inline(always)]
    fn key(&self) -> DrawKey {
        // No option can be this large.
        const ABSENT: u32 = u32::MAX;
        let flag = |flag: Option<bool>| flag.map_or(2, u32::from);
        [
            self.mode.unwrap_or(ABSENT),
            self.count.unwrap_or(ABSENT),
            self.offset.unwrap_or(ABSENT),
            self.first_index.unwrap_or(ABSENT),
            self.instances.unwrap_or(ABSENT),
            self.index_type.unwrap_or(ABSENT),
            self.start.unwrap_or(ABSENT),
            self.end.unwrap_or(ABSENT),
            flag(self.indexed) * 3 + flag(self.instanced),
        ]
    }
}

/// A draw that has passed every check.
#[derive(Default)]
pub struct Call {
    pub mode: u32,
    pub offset: u32,
    pub count: u32,
    pub instances: Option<u32>,
    pub index_type: Option<Type>,
    pub hint: Option<(u32, u32)>,
    /// No vertex at or past this one is fetched.
    pub vertices: u32,
    /// Feedback to begin before the draw and end after it.
    pub capture: Option<Box<Capture>>,
    /// The vertices that any feedback will be given.
    pub captured: u64,
    pub variation: Variation,
}

impl Call {
    #[inline]
    pub fn emit(&self, commands: &mut Commands) {
        let Self { mode, offset, count, .. } = *self;
        match (self.index_type.map(Type::gl), self.instances, self.hint) {
            (None, None, _) => commands.push(Op::DrawArrays, &[mode, offset, count]),
            (None, Some(instances), _) => commands.push(Op::DrawArraysInstanced, &[mode, offset, count, instances]),
            (Some(ty), None, None) => commands.push(Op::DrawElements, &[mode, count, ty, offset]),
            (Some(ty), None, Some((start, end))) => {
                commands.push(Op::DrawRangeElements, &[mode, start, end, count, ty, offset])
            }
            (Some(ty), Some(instances), _) => {
                commands.push(Op::DrawElementsInstanced, &[mode, count, ty, offset, instances])
            }
        }
    }

    /// Records the whole draw, and returns where the program's part ends. The array's last plan must be the one that it was checked with.
    #[inline]
    pub fn record(&self, device: &mut Device, options: &DrawOptions, uniforms: &[f64]) -> Result<usize> {
        if self.capture.is_some() {
            device.encoder.unbind_buffers();
        }
        device.record_program(options.program, uniforms)?;
        let array_part = device.encoder.commands.words.len();
        device.record_array(options.array, self.vertices, self.variation)?;
        if let Some(capture) = &self.capture {
            device.record_capture_start(capture)?;
            self.emit(&mut device.encoder.commands);
            device.record_capture_end(capture);
        } else {
            self.emit(&mut device.encoder.commands);
        }
        Ok(array_part)
    }
}

/// `check`, tried again if the fault may only be that an adopted buffer has changed since it was measured.
#[inline]
pub fn check_afresh(device: &mut Device, options: &DrawOptions, uniforms: &[f64]) -> Result<Option<Call>> {
    let mut retried = false;
    loop {
        match check(device, options, uniforms) {
            Err(error)
                if !retried
                    && matches!(error.code(), Code::BufferTooShort | Code::OutOfRange)
                    && device.remeasure_adopted()? =>
            {
                retried = true
            }
            checked => return checked,
        }
    }
}

/// Ends a recording and plays it, with `parameters` in force meanwhile.
#[inline]
pub fn finish(device: &mut Device, recorded: Result<()>, parameters: Option<&Parameters>) -> Result<()> {
    let played = recorded.and_then(|()| device.end_draws()).and_then(|()| match parameters {
        Some(parameters) => parameters.play(device, &device.encoder.commands.words),
        None => device.gl.play(&device.encoder.commands.words),
    });
    device.settle(played)
}

/// Tells whether it drew. The uniforms stay set even when there was nothing to draw.
/// `waiting` is for a lost context or a texture that is still loading, which the caller finds out without crossing to JS.
pub fn draw(
    device: &mut Device,
    waiting: bool,
    options: &DrawOptions,
    uniforms: &[f64],
    parameters: Option<&Parameters>,
) -> Result<bool> {
    if waiting {
        return device.set_uniforms(options.program, uniforms).map(|()| false);
    }
    let key = options.key();
    if options.feedback != Id::NONE || !device.has_shortcut(options.array, options.program, &key)? {
        return draw_afresh(device, options, &key, uniforms, parameters);
    }
    let program = device.check_program(options.program)?;
    device.check_uniforms(program, uniforms)?;
    device.check_stored_uniforms(program, uniforms, &|_| false)?;
    device.begin_draws();
    let recorded =
        device.record_program(options.program, uniforms).and_then(|()| device.record_shortcut(options.array));
    finish(device, recorded, parameters).map(|()| true)
}

#[inline(never)]
fn draw_afresh(
    device: &mut Device,
    options: &DrawOptions,
    key: &DrawKey,
    uniforms: &[f64],
    parameters: Option<&Parameters>,
) -> Result<bool> {
    let Some(call) = &check_afresh(device, options, uniforms)? else {
        return device.set_uniforms(options.program, uniforms).map(|()| false);
    };
    let epoch = device.epoch;
    device.begin_draws();
    let recorded = call.record(device, options, uniforms).and_then(|array_part| {
        let repeatable = device.epoch == epoch && !device.would_capture(options.feedback);
        if repeatable { device.keep_shortcut(options.array, key, array_part) } else { Ok(()) }
    });
    finish(device, recorded, parameters)?;
    device.advance_capture(call.captured);
    Ok(true)
}
