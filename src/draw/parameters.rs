//! GL state for one draw or pass, and its checks: luma.gl's `parameters` and `framebuffer`.

use std::rc::Rc;

use super::Passes;
use super::state::{MOST_NUMBERS, Numbers, PARAMETERS, Parameter, parameter_names, place_of};
use crate::error::{Number, Result};
use crate::gl::{Borrowed, Gpu};
use crate::program::Program;
use crate::protocol::StateSetter;
use crate::spelling::is_slip;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct NewValue {
    pub parameter: usize,
    /// `None` for those that stay as they are.
    values: [Option<f64>; MOST_NUMBERS],
}

impl NewValue {
    /// The parameter's new numbers. `old` is called only if some stay.
    pub fn over(&self, old: &mut dyn FnMut() -> Result<Numbers>) -> Result<Numbers> {
        let is_whole = self.values[..PARAMETERS[self.parameter].arity.into()].iter().all(Option::is_some);
        let mut numbers = if is_whole { Numbers::default() } else { old()? };
        for (number, new) in numbers.iter_mut().zip(&self.values) {
            *number = new.unwrap_or(*number);
        }
        Ok(numbers)
    }

    /// Refuses what this context lacks, and values that are only wrong together.
    fn check(&self, gpu: &Gpu, passes: &mut Passes) -> Result<()> {
        const MIN_AND_MAX: [Option<f64>; 2] = [Some(0x8007 as f64), Some(0x8008 as f64)];
        const SRC_ALPHA_SATURATE: Option<f64> = Some(0x308 as f64);
        let parameter = &PARAMETERS[self.parameter];
        match parameter.setter {
            StateSetter::Enable if parameter.name == "rasterizerDiscard" => {
                gpu.caps.require_webgl2("rasterizer discard")?
            }
            StateSetter::BlendEquationSeparate => {
                let needs_extension = !gpu.caps.webgl2 && self.values.iter().any(|value| MIN_AND_MAX.contains(value));
                if needs_extension && !gpu.gl.has_extension("EXT_blend_minmax")? && !gpu.gl.has_died()? {
                    refuse!(Unsupported, "blendEquation MIN and MAX need WebGL2 or the EXT_blend_minmax extension.");
                }
            }
            StateSetter::BlendFuncSeparate => {
                if self.values[1] == SRC_ALPHA_SATURATE || self.values[3] == SRC_ALPHA_SATURATE {
                    gpu.caps.require_webgl2("SRC_ALPHA_SATURATE as a destination in blendFunc")?;
                }
                let [source, destination, ..] = self.over(&mut || passes.get(gpu, self.parameter))?;
                let (low, high) = ((source as u32).min(destination as u32), (source as u32).max(destination as u32));
                if matches!((low, high), (0x8001 | 0x8002, 0x8003 | 0x8004)) {
                    refuse!(
                        InvalidArgument,
                        "parameters: blendFunc cannot mix a constant colour with a constant alpha, as WebGL forbids it. Use one kind for both factors."
                    );
                }
            }
            StateSetter::StencilFuncSeparate | StateSetter::StencilMaskSeparate => {
                let numbers = self.over(&mut || passes.get(gpu, self.parameter))?;
                let (references, masks) = match parameter.arity {
                    2 => ([0.0; 2], [numbers[0], numbers[1]]),
                    _ => ([numbers[1], numbers[4]], [numbers[2], numbers[5]]),
                };
                // Only what bears on the stencil's eight bits has to be alike.
                let face = |face: usize| (references[face] as u8, masks[face] as i64 as u8);
                if face(0) != face(1) {
                    refuse!(
                        InvalidArgument,
                        "parameters: {} cannot give front and back faces different references or masks, as WebGL forbids it. Give both the same.",
                        parameter.name
                    );
                }
            }
            _ => {}
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameters {
    pub(super) changes: Vec<NewValue>,
    pub framebuffer: Option<Borrowed>,
}

/// What a key of `parameters` sets. It crosses to JS as one number.
#[derive(Clone, Copy)]
pub struct ParameterKey {
    parameter: usize,
    /// Which of the parameter's numbers, if the key stands for just one of several.
    part: Option<usize>,
}

impl ParameterKey {
    /// Finds luma.gl's name, or a GL enum as the string that an object key makes of one. `None` for those that are ignored.
    pub fn find(name: &str) -> Result<Option<Self>> {
        let name = match name {
            // deck.gl's spelling.
            "depthWrite" => "depthMask",
            "SAMPLE_ALPHA_TO_COVERAGE" => "sampleAlphaToCoverage",
            // luma.gl's clients pass these with the rest. They make no difference to a draw.
            "clearColor" | "clearDepth" | "clearStencil" | "nocatch" => return Ok(None),
            name => name,
        };
        let key = name.parse::<u16>().ok();
        for (parameter, Parameter { name: own_name, keys, .. }) in PARAMETERS.iter().enumerate() {
            let part = keys.iter().position(|&own| Some(own) == key);
            if *own_name == name || part.is_some() {
                return Ok(Some(Self { parameter, part: part.filter(|_| keys.len() > 1) }));
            }
        }
        match parameter_names().find(|known| is_slip(name, known)) {
            Some(meant) => refuse!(InvalidArgument, "parameters: \"{name}\" is not offered. Did you mean \"{meant}\"?"),
            None => refuse!(
                InvalidArgument,
                "parameters: \"{name}\" is not offered. Set it on the context around the draw."
            ),
        }
    }

    pub fn to_number(self) -> usize {
        self.parameter + PARAMETERS.len() * self.part.map_or(0, |part| part + 1)
    }

    fn from_number(number: usize) -> Self {
        Self { parameter: number % PARAMETERS.len(), part: (number / PARAMETERS.len()).checked_sub(1) }
    }
}

impl Parameters {
    /// Reads them over what it held. `staged` has for each a `ParameterKey`, a count, and that many values.
    pub fn read(&mut self, mut staged: &[f64], framebuffer: Option<Borrowed>) -> Result<()> {
        self.changes.clear();
        self.framebuffer = framebuffer;
        while let Some((&[key, count], rest)) = staged.split_first_chunk() {
            let (values, later) = rest.split_at(count as usize);
            self.add(ParameterKey::from_number(key as usize), values)?;
            staged = later;
        }
        Ok(())
    }

    pub fn add(&mut self, key: ParameterKey, given: &[f64]) -> Result<()> {
        let parameter = &PARAMETERS[key.parameter];
        let expected = if key.part.is_some() { 1 } else { parameter.arity.into() };
        let is_half = parameter.has_halves() && 2 * given.len() == expected;
        let first = key.part.unwrap_or(0);
        if given.len() != expected && !is_half || !parameter.allows(first, given) {
            let show = |&value: &f64| if value.is_finite() { Number(value).to_string() } else { "no number".into() };
            let shown = given.iter().take(MOST_NUMBERS).map(show).collect::<Vec<_>>().join(", ");
            let (name, wanted) = (parameter.name, parameter.wanted(expected));
            let more = if given.len() > MOST_NUMBERS { ", …" } else { "" };
            let is_camera = name == "cull" && given.len() == 16;
            let advice = if is_camera { " A pool's cull matrix goes beside parameters, not in it." } else { "" };
            refuse!(InvalidArgument, "parameters: {name} takes {wanted}, but was given [{shown}{more}].{advice}");
        }
        self.change(key.parameter, first, given);
        if is_half {
            self.change(key.parameter, given.len(), given);
        }
        Ok(())
    }

    /// Gives a parameter's numbers from `first` on.
    fn change(&mut self, parameter: usize, first: usize, values: &[f64]) {
        let place = self.changes.iter().position(|change| change.parameter == parameter).unwrap_or(self.changes.len());
        if place == self.changes.len() {
            self.changes.push(NewValue { parameter, values: [None; MOST_NUMBERS] });
        }
        for (old, &new) in self.changes[place].values[first..].iter_mut().zip(values) {
            *old = Some(new);
        }
    }

    pub fn check(&self, gpu: &Gpu, passes: &mut Passes) -> Result<()> {
        self.changes.iter().try_for_each(|change| change.check(gpu, passes))?;
        gpu.check_borrowed(self.framebuffer.unwrap_or(0)).map_err(|error| error.about(format_args!("draw")))
    }

    /// The parameters to draw a program with. WebGL fails a draw that has colours to write and a fragment shader that
    /// gives none, so those are masked, unless no fragment is made.
    #[inline(always)]
    pub fn for_program(
        given: Option<&Rc<Self>>,
        gpu: &Gpu,
        passes: &mut Passes,
        program: &Program,
    ) -> Result<Option<Rc<Self>>> {
        if program.is_colorless() {
            Self::without_colors(given, gpu, passes, program).map(Some)
        } else {
            Ok(given.cloned())
        }
    }

    #[cold]
    fn without_colors(given: Option<&Rc<Self>>, gpu: &Gpu, passes: &mut Passes, program: &Program) -> Result<Rc<Self>> {
        let (mut parameters, discard) =
            (given.map(|given| Self::clone(given)).unwrap_or_default(), place_of("rasterizerDiscard"));
        let discards = match parameters.changes.iter().find(|change| change.parameter == discard) {
            Some(change) => change.values[0] != Some(0.0),
            // Only a program that captures is likely to be drawn so, and asking is quicker than masking.
            None => !program.reflection().varyings.is_empty() && passes.get(gpu, discard)?[0] != 0.0,
        };
        if !discards {
            parameters.change(place_of("colorMask"), 0, &[0.0; 4]);
        }
        Ok(Rc::new(parameters))
    }
}
