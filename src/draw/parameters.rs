//! GL state for one draw or pass, and its checks: luma.gl's `parameters` and `framebuffer`.

use std::rc::Rc;

use super::Passes;
use crate::error::{Number, Result};
use crate::gl::{Borrowed, Gpu};
use crate::program::Program;
use crate::protocol::StateSetter;
use crate::spelling::is_slip;

/// What the numbers of a parameter may be.
#[derive(Clone, Copy)]
enum Values {
    /// A capability for `enable` and `disable`.
    Switch,
    Any,
    Positive,
    /// x, y, width and height.
    Rectangle,
    /// Two numbers in order.
    Ascending,
    /// Enums within these inclusive ranges, and how to describe them.
    Enums(&'static [(u16, u16)], &'static str),
}
use Values::*;

pub(super) struct Parameter {
    name: &'static str,
    setter: StateSetter,
    /// What `getParameter` calls its numbers. One key may stand for them all.
    keys: &'static [u16],
    /// How many numbers it has.
    arity: u8,
    values: Values,
}

const fn switch(name: &'static str, key: &'static [u16; 1]) -> Parameter {
    Parameter { name, setter: StateSetter::Enable, keys: key, arity: 1, values: Switch }
}

const fn parameter(
    name: &'static str,
    setter: StateSetter,
    keys: &'static [u16],
    arity: u8,
    values: Values,
) -> Parameter {
    Parameter { name, setter, keys, arity, values }
}

const BLEND_EQUATIONS: Values =
    Enums(&[(0x8006, 0x8008), (0x800A, 0x800B)], "one or two equations, such as gl.FUNC_ADD");
const BLEND_FACTORS: Values =
    Enums(&[(0, 1), (0x300, 0x308), (0x8001, 0x8004)], "two or four factors, such as [gl.ONE, gl.ONE_MINUS_SRC_ALPHA]");
const FACES: Values =
    Enums(&[(0x404, 0x405), (0x408, 0x408)], "gl.FRONT, gl.BACK or gl.FRONT_AND_BACK (cull: true turns culling on)");
const WINDINGS: Values = Enums(&[(0x900, 0x901)], "gl.CW or gl.CCW");
const COMPARISONS: Values = Enums(&[(0x200, 0x207)], "a comparison, such as gl.LESS or gl.LEQUAL");

pub(super) const PARAMETERS: [Parameter; 21] = [
    switch("blend", &[0x0BE2]),
    switch("cull", &[0x0B44]),
    switch("depthTest", &[0x0B71]),
    switch("dither", &[0x0BD0]),
    switch("polygonOffsetFill", &[0x8037]),
    switch("scissorTest", &[0x0C11]),
    switch("stencilTest", &[0x0B90]),
    switch("rasterizerDiscard", &[0x8C89]),
    parameter("blendColor", StateSetter::BlendColor, &[0x8005], 4, Any),
    parameter("blendEquation", StateSetter::BlendEquationSeparate, &[0x8009, 0x883D], 2, BLEND_EQUATIONS),
    parameter("blendFunc", StateSetter::BlendFuncSeparate, &[0x80C9, 0x80C8, 0x80CB, 0x80CA], 4, BLEND_FACTORS),
    parameter("colorMask", StateSetter::ColorMask, &[0x0C23], 4, Any),
    parameter("cullFace", StateSetter::CullFace, &[0x0B45], 1, FACES),
    parameter("frontFace", StateSetter::FrontFace, &[0x0B46], 1, WINDINGS),
    parameter("depthFunc", StateSetter::DepthFunc, &[0x0B74], 1, COMPARISONS),
    parameter("depthMask", StateSetter::DepthMask, &[0x0B72], 1, Any),
    parameter("depthRange", StateSetter::DepthRange, &[0x0B70], 2, Ascending),
    parameter("lineWidth", StateSetter::LineWidth, &[0x0B21], 1, Positive),
    parameter("polygonOffset", StateSetter::PolygonOffset, &[0x8038, 0x2A00], 2, Any),
    parameter("scissor", StateSetter::Scissor, &[0x0C10], 4, Rectangle),
    parameter("viewport", StateSetter::Viewport, &[0x0BA2], 4, Rectangle),
];

/// Every name that `parameters` takes.
pub fn parameter_names() -> impl Iterator<Item = &'static str> {
    PARAMETERS.iter().map(|parameter| parameter.name).chain(["depthWrite", "framebuffer"])
}

impl Parameter {
    /// What it takes, where that is `count` values.
    fn wanted(&self, count: usize) -> String {
        match (self.values, self.setter) {
            (Switch, _) | (_, StateSetter::DepthMask) => "true or false".into(),
            (_, StateSetter::ColorMask) => "four booleans".into(),
            (Positive, _) => "a number above 0".into(),
            (Rectangle, _) => "[x, y, width, height], whose width and height are 0 or more".into(),
            (Ascending, _) => "[near, far], with the lesser first".into(),
            (Enums(_, described), _) => described.into(),
            (Any, _) if count == 1 => "a finite number".into(),
            (Any, _) => format!("{count} finite numbers"),
        }
    }

    fn allows(&self, values: &[f64]) -> bool {
        values.iter().all(|value| value.is_finite())
            && match (self.values, values) {
                (Positive, &[width]) => width as f32 > 0.0,
                (Rectangle, &[_, _, width, height]) => {
                    width >= 0.0 && height >= 0.0 && values.iter().all(|value| value.abs() <= i32::MAX.into())
                }
                (Ascending, &[near, far]) => near <= far,
                (Enums(ranges, _), _) => values.iter().all(|&value| {
                    f64::from(value as u16) == value
                        && ranges.iter().any(|&(low, high)| (low..=high).contains(&(value as u16)))
                }),
                _ => true,
            }
    }

    pub(super) fn get(&self, gpu: &Gpu) -> Result<Numbers> {
        let mut values = [0.0; 4];
        let per_key = usize::from(self.arity) / self.keys.len();
        for (index, &key) in self.keys.iter().enumerate() {
            match self.values {
                Switch => values[0] = u8::from(gpu.gl.is_enabled(key.into())?).into(),
                _ => gpu.gl.state(key.into(), &mut values[index..index + per_key])?,
            }
        }
        Ok(values)
    }

    pub(super) fn set(&self, gpu: &Gpu, values: &Numbers) -> Result<()> {
        match self.values {
            Switch if values[0] == 0.0 => gpu.gl.set_state(StateSetter::Disable, &[self.keys[0].into(); 4]),
            Switch => gpu.gl.set_state(StateSetter::Enable, &[self.keys[0].into(); 4]),
            _ => gpu.gl.set_state(self.setter, values),
        }
    }
}

/// A parameter's numbers. Those that it does not have are 0.
pub(super) type Numbers = [f64; 4];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct NewValue {
    pub parameter: usize,
    /// `None` for those that stay as they are.
    values: [Option<f64>; 4],
}

impl NewValue {
    /// The parameter's new numbers. `old` is called only if some stay.
    pub fn over(&self, old: &mut dyn FnMut() -> Result<Numbers>) -> Result<Numbers> {
        let is_whole = self.values[..PARAMETERS[self.parameter].arity.into()].iter().all(Option::is_some);
        let mut numbers = if is_whole { [0.0; 4] } else { old()? };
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
            _ => {}
        }
        Ok(())
    }
}

pub(super) fn place_of(name: &str) -> usize {
    PARAMETERS.iter().position(|parameter| parameter.name == name).unwrap_or_default()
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
        let is_separate =
            matches!(parameter.setter, StateSetter::BlendEquationSeparate | StateSetter::BlendFuncSeparate);
        // One blend equation or pair of factors serves for both colour and alpha.
        let values = match *given {
            [equation] if is_separate && expected == 2 => &[equation; 2][..],
            [source, destination] if is_separate && expected == 4 => &[source, destination, source, destination],
            _ => given,
        };
        if values.len() != expected || !parameter.allows(values) {
            let show = |&value: &f64| if value.is_finite() { Number(value).to_string() } else { "no number".into() };
            let shown = given.iter().take(5).map(show).collect::<Vec<_>>().join(", ");
            let (name, wanted) = (parameter.name, parameter.wanted(expected));
            let more = if given.len() > 5 { ", …" } else { "" };
            let is_camera = name == "cull" && given.len() == 16;
            let advice = if is_camera { " A pool's cull matrix goes beside parameters, not in it." } else { "" };
            refuse!(InvalidArgument, "parameters: {name} takes {wanted}, but was given [{shown}{more}].{advice}");
        }
        self.change(key.parameter, key.part.unwrap_or(0), values);
        Ok(())
    }

    /// Gives a parameter's numbers from `first` on.
    fn change(&mut self, parameter: usize, first: usize, values: &[f64]) {
        let place = self.changes.iter().position(|change| change.parameter == parameter).unwrap_or(self.changes.len());
        if place == self.changes.len() {
            self.changes.push(NewValue { parameter, values: [None; 4] });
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
