//! GL state that is in force for one draw and then put back: luma.gl's `parameters` and `framebuffer`.

use crate::error::{Number, Result};
use crate::gl::{Borrowed, Commands, Handle, Op, enums};
use crate::resource::Device;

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
    /// Its setter, where that is not `name`.
    method: &'static str,
    /// What `getParameter` calls its numbers.
    keys: &'static [u16],
    values: Values,
}

const fn setting(name: &'static str, method: &'static str, keys: &'static [u16], values: Values) -> Setting {
    Setting { name, method, keys, values }
}

const RASTERIZER_DISCARD: u16 = 0x8C89;

const SETTINGS: [Setting; 21] = [
    setting("blend", "", &[0x0BE2], Switch),
    setting("cull", "", &[0x0B44], Switch),
    setting("depthTest", "", &[0x0B71], Switch),
    setting("dither", "", &[0x0BD0], Switch),
    setting("polygonOffsetFill", "", &[0x8037], Switch),
    setting("scissorTest", "", &[0x0C11], Switch),
    setting("stencilTest", "", &[0x0B90], Switch),
    setting("rasterizerDiscard", "", &[RASTERIZER_DISCARD], Switch),
    setting("blendColor", "", &[0x8005], Any),
    setting("blendEquation", "blendEquationSeparate", &[0x8009, 0x883D], Enums(&[(0x8006, 0x8008), (0x800A, 0x800B)])),
    setting(
        "blendFunc",
        "blendFuncSeparate",
        &[0x80C9, 0x80C8, 0x80CB, 0x80CA],
        Enums(&[(0, 1), (0x300, 0x308), (0x8001, 0x8004)]),
    ),
    setting("colorMask", "", &[0x0C23], Any),
    setting("cullFace", "", &[0x0B45], Enums(&[(0x404, 0x405), (0x408, 0x408)])),
    setting("frontFace", "", &[0x0B46], Enums(&[(0x900, 0x901)])),
    setting("depthFunc", "", &[0x0B74], Enums(&[(0x200, 0x207)])),
    setting("depthMask", "", &[0x0B72], Any),
    setting("depthRange", "", &[0x0B70], Ascending),
    setting("lineWidth", "", &[0x0B21], Positive),
    setting("polygonOffset", "", &[0x8038, 0x2A00], Any),
    setting("scissor", "", &[0x0C10], Rectangle),
    setting("viewport", "", &[0x0BA2], Rectangle),
];

impl Setting {
    fn arity(&self) -> usize {
        match (self.values, self.keys) {
            (Rectangle, _) | (_, [0x8005 | 0x0C23]) => 4,
            (Ascending, _) => 2,
            _ => self.keys.len(),
        }
    }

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

    fn set(&self, device: &Device, values: &[f64]) -> Result<()> {
        match self.values {
            Switch => device.gl.set_state(if values[0] == 0.0 { "disable" } else { "enable" }, &[self.keys[0].into()]),
            _ => device.gl.set_state(if self.method.is_empty() { self.name } else { self.method }, values),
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
        let expected = if key != 0 && setting.keys.len() > 1 { 1 } else { setting.arity() };
        // One blend equation or pair of factors serves for both colour and alpha.
        if !setting.method.is_empty() && values.len() * 2 == expected {
            (0..values.len()).for_each(|index| values.push(values[index]));
        }
        if values.len() != expected || !setting.allows(&values) {
            let (name, count, first) =
                (setting.name, values.len(), Number(values.first().copied().unwrap_or(f64::NAN)));
            refuse!(
                InvalidArgument,
                "parameters: {name} takes {expected} valid values, which the {count} from {first} are not."
            );
        }
        self.changes.push(Change { setting: index, first: position(setting).unwrap_or(0), values });
        Ok(())
    }

    pub fn check(&self, device: &Device) -> Result<()> {
        if self.changes.iter().any(|change| SETTINGS[change.setting].keys == [RASTERIZER_DISCARD]) {
            device.caps.require_webgl2("rasterizer discard")?;
        }
        device.check_borrowed(self.framebuffer.unwrap_or(0)).map_err(|error| error.about(format_args!("draw")))
    }

    /// Plays commands with the parameters in force, and puts back what was there even if the context throws.
    pub fn play(&self, device: &Device, words: &[u32]) -> Result<()> {
        let Some(framebuffer) = self.framebuffer else { return play_within(&self.changes, device, words) };
        let target = if device.caps.webgl2 { enums::DRAW_FRAMEBUFFER } else { enums::FRAMEBUFFER };
        let (mut before, mut after) = (Commands::default(), Commands::default());
        before.push(Op::Save, &[enums::FRAMEBUFFER_BINDING, Handle::SAVED_FRAMEBUFFER.0]);
        before.push(Op::BindFramebuffer, &[target, 0, framebuffer]);
        after.push(Op::BindFramebuffer, &[target, Handle::SAVED_FRAMEBUFFER.0, 0]);
        let played = device.gl.play(&before.words).and_then(|()| play_within(&self.changes, device, words));
        played.and(device.gl.play(&after.words))
    }
}

fn play_within(changes: &[Change], device: &Device, words: &[u32]) -> Result<()> {
    let Some((change, rest)) = changes.split_first() else { return device.gl.play(words) };
    let (setting, mut saved) = (&SETTINGS[change.setting], Vec::new());
    for &key in setting.keys {
        match setting.values {
            Switch => saved.push(u8::from(device.gl.is_enabled(key.into())?).into()),
            _ => device.gl.state(key.into(), &mut saved)?,
        }
    }
    let mut wanted = saved.clone();
    wanted.iter_mut().skip(change.first).zip(&change.values).for_each(|(old, new)| *old = *new);
    if wanted == saved {
        return play_within(rest, device, words);
    }
    let played = setting.set(device, &wanted).and_then(|()| play_within(rest, device, words));
    played.and(setting.set(device, &saved))
}
