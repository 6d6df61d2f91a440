//! The pieces of GL state that a draw's parameters can set: what each takes, and how it is read and set.

use crate::error::Result;
use crate::gl::{GL, Gpu};
use crate::protocol::StateSetter;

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
    /// Whole numbers of 32 bits, signed or not.
    Masks,
    /// A comparison, a reference and a mask.
    StencilTest,
}
use Values::*;

impl Values {
    fn has(self, value: f64) -> bool {
        match self {
            Positive => value.is_finite() && value as f32 > 0.0,
            Rectangle => value.abs() <= i32::MAX.into(),
            Enums(ranges, _) => {
                f64::from(value as u16) == value
                    && ranges.iter().any(|&(low, high)| (low..=high).contains(&(value as u16)))
            }
            Masks => value.fract() == 0.0 && (i32::MIN.into()..=u32::MAX.into()).contains(&value),
            _ => value.is_finite(),
        }
    }
}

pub(super) struct Parameter {
    pub name: &'static str,
    pub setter: StateSetter,
    /// What `getParameter` calls its numbers. One key may stand for them all.
    pub keys: &'static [u16],
    /// How many numbers it has.
    pub arity: u8,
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
const STENCIL_OPERATIONS: Values = Enums(
    &[(0, 0), (0x150A, 0x150A), (0x1E00, 0x1E03), (0x8507, 0x8508)],
    "three operations or six, such as [gl.KEEP, gl.KEEP, gl.REPLACE]",
);

pub(super) const PARAMETERS: [Parameter; 25] = [
    switch("blend", &[0x0BE2]),
    switch("cull", &[0x0B44]),
    switch("depthTest", &[0x0B71]),
    switch("dither", &[0x0BD0]),
    switch("polygonOffsetFill", &[0x8037]),
    switch("scissorTest", &[0x0C11]),
    switch("stencilTest", &[0x0B90]),
    switch("rasterizerDiscard", &[0x8C89]),
    switch("sampleAlphaToCoverage", &[0x809E]),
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
    parameter(
        "stencilFunc",
        StateSetter::StencilFuncSeparate,
        &[0x0B92, 0x0B97, 0x0B93, 0x8800, 0x8CA3, 0x8CA4],
        6,
        StencilTest,
    ),
    parameter("stencilMask", StateSetter::StencilMaskSeparate, &[0x0B98, 0x8CA5], 2, Masks),
    parameter(
        "stencilOp",
        StateSetter::StencilOpSeparate,
        &[0x0B94, 0x0B95, 0x0B96, 0x8801, 0x8802, 0x8803],
        6,
        STENCIL_OPERATIONS,
    ),
    parameter("viewport", StateSetter::Viewport, &[0x0BA2], 4, Rectangle),
];

/// Every name that `parameters` takes.
pub fn parameter_names() -> impl Iterator<Item = &'static str> {
    PARAMETERS.iter().map(|parameter| parameter.name).chain(["depthWrite", "framebuffer"])
}

impl Parameter {
    /// What it takes, where that is `count` values.
    pub fn wanted(&self, count: usize) -> String {
        match (self.values, self.setter) {
            (Switch, _) | (_, StateSetter::DepthMask) => "true or false".into(),
            (_, StateSetter::ColorMask) => "four booleans".into(),
            (Positive, _) => "a number above 0".into(),
            (Rectangle, _) => "[x, y, width, height], whose width and height are 0 or more".into(),
            (Ascending, _) => "[near, far], with the lesser first".into(),
            (Enums(_, described), _) => described.into(),
            (Masks, _) => "a whole number of 32 bits, or one for the front and one for the back".into(),
            (StencilTest, _) => "[comparison, reference, mask], such as [gl.EQUAL, 1, 0xff], or six values".into(),
            (Any, _) if count == 1 => "a finite number".into(),
            (Any, _) => format!("{count} finite numbers"),
        }
    }

    /// Whether it has one half for colour and one for alpha, or for front and back faces. One may be given for both.
    pub fn has_halves(&self) -> bool {
        matches!(self.setter, StateSetter::BlendEquationSeparate | StateSetter::BlendFuncSeparate) || self.has_faces()
    }

    fn has_faces(&self) -> bool {
        use StateSetter::*;
        matches!(self.setter, StencilFuncSeparate | StencilMaskSeparate | StencilOpSeparate)
    }

    /// `values` are its numbers from `first` on.
    pub fn allows(&self, first: usize, values: &[f64]) -> bool {
        let is_allowed = |(place, &value): (usize, &f64)| match self.values {
            StencilTest if place % 3 == 0 => COMPARISONS.has(value),
            StencilTest => Masks.has(value),
            kind => kind.has(value),
        };
        (first..).zip(values).all(is_allowed)
            && match (self.values, values) {
                (Rectangle, &[_, _, width, height]) => width >= 0.0 && height >= 0.0,
                (Ascending, &[near, far]) => near <= far,
                _ => true,
            }
    }

    pub fn get(&self, gpu: &Gpu) -> Result<Numbers> {
        let mut values = Numbers::default();
        let per_key = usize::from(self.arity) / self.keys.len();
        for (index, &key) in self.keys.iter().enumerate() {
            match self.values {
                Switch => values[0] = u8::from(gpu.gl.is_enabled(key.into())?).into(),
                _ => gpu.gl.state(key.into(), &mut values[index..index + per_key])?,
            }
        }
        Ok(values)
    }

    pub fn set(&self, gpu: &Gpu, values: &Numbers) -> Result<()> {
        let set_face = |face: u32, first: usize| {
            gpu.gl.set_state(self.setter, &[face.into(), values[first], values[first + 1], values[first + 2]])
        };
        match self.values {
            Switch if values[0] == 0.0 => gpu.gl.set_state(StateSetter::Disable, &[self.keys[0].into(); 4]),
            Switch => gpu.gl.set_state(StateSetter::Enable, &[self.keys[0].into(); 4]),
            _ if self.has_faces() => set_face(GL::FRONT, 0).and(set_face(GL::BACK, usize::from(self.arity) / 2)),
            _ => gpu.gl.set_state(self.setter, &[values[0], values[1], values[2], values[3]]),
        }
    }
}

pub(super) const MOST_NUMBERS: usize = 6;

/// A parameter's numbers. Those that it does not have are 0.
pub(super) type Numbers = [f64; MOST_NUMBERS];

pub(super) fn place_of(name: &str) -> usize {
    PARAMETERS.iter().position(|parameter| parameter.name == name).unwrap_or_default()
}
