//! GL state that is in force for one draw and then put back: luma.gl's `parameters` and `framebuffer`.

use crate::error::{Number, Result};
use crate::gl::{Borrowed, Gpu, Handle, enums};
use crate::protocol::{Op, StateSetter};

/// What the numbers of a setting may be.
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
    /// Enums within these inclusive ranges.
    Enums(&'static [(u16, u16)]),
}
use Values::*;

struct Setting {
    name: &'static str,
    setter: StateSetter,
    /// What `getParameter` calls its numbers. One key may stand for them all.
    keys: &'static [u16],
    /// How many numbers it has.
    arity: u8,
    values: Values,
}

const fn switch(name: &'static str, key: &'static [u16; 1]) -> Setting {
    Setting { name, setter: StateSetter::Enable, keys: key, arity: 1, values: Switch }
}

const fn setting(name: &'static str, setter: StateSetter, keys: &'static [u16], arity: u8, values: Values) -> Setting {
    Setting { name, setter, keys, arity, values }
}

const BLEND_EQUATIONS: Values = Enums(&[(0x8006, 0x8008), (0x800A, 0x800B)]);
const BLEND_FACTORS: Values = Enums(&[(0, 1), (0x300, 0x308), (0x8001, 0x8004)]);
const FACES: Values = Enums(&[(0x404, 0x405), (0x408, 0x408)]);
const WINDINGS: Values = Enums(&[(0x900, 0x901)]);
const COMPARISONS: Values = Enums(&[(0x200, 0x207)]);

const SETTINGS: [Setting; 21] = [
    switch("blend", &[0x0BE2]),
    switch("cull", &[0x0B44]),
    switch("depthTest", &[0x0B71]),
    switch("dither", &[0x0BD0]),
    switch("polygonOffsetFill", &[0x8037]),
    switch("scissorTest", &[0x0C11]),
    switch("stencilTest", &[0x0B90]),
    switch("rasterizerDiscard", &[0x8C89]),
    setting("blendColor", StateSetter::BlendColor, &[0x8005], 4, Any),
    setting("blendEquation", StateSetter::BlendEquationSeparate, &[0x8009, 0x883D], 2, BLEND_EQUATIONS),
    setting("blendFunc", StateSetter::BlendFuncSeparate, &[0x80C9, 0x80C8, 0x80CB, 0x80CA], 4, BLEND_FACTORS),
    setting("colorMask", StateSetter::ColorMask, &[0x0C23], 4, Any),
    setting("cullFace", StateSetter::CullFace, &[0x0B45], 1, FACES),
    setting("frontFace", StateSetter::FrontFace, &[0x0B46], 1, WINDINGS),
    setting("depthFunc", StateSetter::DepthFunc, &[0x0B74], 1, COMPARISONS),
    setting("depthMask", StateSetter::DepthMask, &[0x0B72], 1, Any),
    setting("depthRange", StateSetter::DepthRange, &[0x0B70], 2, Ascending),
    setting("lineWidth", StateSetter::LineWidth, &[0x0B21], 1, Positive),
    setting("polygonOffset", StateSetter::PolygonOffset, &[0x8038, 0x2A00], 2, Any),
    setting("scissor", StateSetter::Scissor, &[0x0C10], 4, Rectangle),
    setting("viewport", StateSetter::Viewport, &[0x0BA2], 4, Rectangle),
];

impl Setting {
    fn allows(&self, values: &[f64]) -> bool {
        values.iter().all(|value| value.is_finite())
            && match (self.values, values) {
                (Positive, &[width]) => width > 0.0,
                (Rectangle, &[_, _, width, height]) => width >= 0.0 && height >= 0.0,
                (Ascending, &[near, far]) => near <= far,
                (Enums(ranges), _) => values.iter().all(|&value| {
                    f64::from(value as u16) == value
                        && ranges.iter().any(|&(low, high)| (low..=high).contains(&(value as u16)))
                }),
                _ => true,
            }
    }

    fn get(&self, gpu: &Gpu) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        for &key in self.keys {
            match self.values {
                Switch => values.push(u8::from(gpu.gl.is_enabled(key.into())?).into()),
                _ => gpu.gl.state(key.into(), &mut values)?,
            }
        }
        Ok(values)
    }

    fn set(&self, gpu: &Gpu, values: &[f64]) -> Result<()> {
        match self.values {
            Switch if values[0] == 0.0 => gpu.gl.set_state(StateSetter::Disable, &[self.keys[0].into()]),
            Switch => gpu.gl.set_state(StateSetter::Enable, &[self.keys[0].into()]),
            _ => gpu.gl.set_state(self.setter, values),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
struct Change {
    setting: usize,
    /// The first of the setting's numbers that `values` replaces.
    first: usize,
    values: Vec<f64>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameters {
    changes: Vec<Change>,
    pub framebuffer: Option<Borrowed>,
}

impl Parameters {
    /// Adds one entry, keyed by luma.gl's name or, if `key` is not 0, by that GL enum.
    pub fn add(&mut self, name: &str, key: u32, mut values: Vec<f64>) -> Result<()> {
        let name = match name {
            // deck.gl's spelling.
            "depthWrite" => "depthMask",
            // luma.gl's clients pass these with the rest. They make no difference to a draw.
            "clearColor" | "clearDepth" | "clearStencil" | "nocatch" => return Ok(()),
            name => name,
        };
        let position = |setting: &Setting| setting.keys.iter().position(|&own| u32::from(own) == key);
        let Some(index) = SETTINGS.iter().position(|setting| setting.name == name || position(setting).is_some())
        else {
            refuse!(InvalidArgument, "parameters: \"{name}\" is not offered. Set it on the context around the draw.")
        };
        let setting = &SETTINGS[index];
        let expected = if key != 0 && setting.keys.len() > 1 { 1 } else { setting.arity.into() };
        // One blend equation or pair of factors serves for both colour and alpha.
        let is_separate = matches!(setting.setter, StateSetter::BlendEquationSeparate | StateSetter::BlendFuncSeparate);
        if is_separate && values.len() * 2 == expected {
            (0..values.len()).for_each(|index| values.push(values[index]));
        }
        if values.len() != expected || !setting.allows(&values) {
            let (name, count) = (setting.name, values.len());
            let first = Number(values.first().copied().unwrap_or(f64::NAN));
            refuse!(
                InvalidArgument,
                "parameters: {name} takes {expected} valid values, which the {count} from {first} are not."
            );
        }
        self.changes.push(Change { setting: index, first: position(setting).unwrap_or(0), values });
        Ok(())
    }

    pub fn check(&self, gpu: &Gpu) -> Result<()> {
        if self.changes.iter().any(|change| SETTINGS[change.setting].name == "rasterizerDiscard") {
            gpu.caps.require_webgl2("rasterizer discard")?;
        }
        gpu.check_borrowed(self.framebuffer.unwrap_or(0)).map_err(|error| error.about(format_args!("draw")))
    }

    /// Plays commands with any parameters in force, and puts back what was there even if the context throws.
    pub fn play(parameters: Option<&Self>, gpu: &Gpu, words: &[u32]) -> Result<()> {
        let Some(Self { changes, framebuffer }) = parameters else { return gpu.gl.play(words) };
        let Some(framebuffer) = *framebuffer else { return play_within(changes, gpu, words) };
        let target = if gpu.caps.webgl2 { enums::DRAW_FRAMEBUFFER } else { enums::FRAMEBUFFER };
        let played = gpu
            .run(Op::Save, &[enums::FRAMEBUFFER_BINDING, Handle::SAVED_FRAMEBUFFER.0])
            .and_then(|()| gpu.run(Op::BindFramebuffer, &[target, Handle::NULL.0, framebuffer]))
            .and_then(|()| play_within(changes, gpu, words));
        played.and(gpu.run(Op::BindFramebuffer, &[target, Handle::SAVED_FRAMEBUFFER.0, 0]))
    }
}

fn play_within(changes: &[Change], gpu: &Gpu, words: &[u32]) -> Result<()> {
    let Some((change, rest)) = changes.split_first() else { return gpu.gl.play(words) };
    let setting = &SETTINGS[change.setting];
    let saved = setting.get(gpu)?;
    let mut wanted = saved.clone();
    for (old, new) in wanted.iter_mut().skip(change.first).zip(&change.values) {
        *old = *new;
    }
    if wanted == saved {
        return play_within(rest, gpu, words);
    }
    let played = setting.set(gpu, &wanted).and_then(|()| play_within(rest, gpu, words));
    played.and(setting.set(gpu, &saved))
}
