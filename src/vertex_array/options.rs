//! The choices that hold for all of a context's arrays.

use super::Constant;
use crate::error::Result;
use crate::gl::{Base, Capabilities, Encoder, Gpu};
use crate::store::Reach;

/// How a constant reaches location 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ConstantZero {
    #[default]
    Auto,
    Buffer,
    Native,
}

#[derive(Default)]
pub struct Options {
    constant_zero: ConstantZero,
    strict: bool,
    /// What unset inputs read, by location, where it is not (0, 0, 0, 1).
    defaults: Vec<(u32, Constant)>,
}

impl Options {
    pub fn configure(&mut self, gpu: &Gpu, constant_zero: Option<ConstantZero>, strict: Option<bool>) {
        self.constant_zero = constant_zero.unwrap_or(self.constant_zero);
        self.strict = strict.unwrap_or(self.strict);
        gpu.clock.note(Reach::Plans);
    }

    pub fn is_strict(&self) -> bool {
        self.strict
    }

    pub fn needs_zero_buffer(&self, caps: &Capabilities) -> bool {
        match self.constant_zero {
            ConstantZero::Auto => !caps.webgl2,
            chosen => chosen == ConstantZero::Buffer,
        }
    }

    pub(super) fn default_at(&self, location: u32) -> Option<&Constant> {
        self.defaults.iter().find(|(at, _)| *at == location).map(|(_, constant)| constant)
    }

    /// Replaces what unset inputs read at a location, and sets it on the context for draws made without us.
    pub fn set_default(&mut self, gpu: &Gpu, encoder: &mut Encoder, location: u32, constant: Constant) -> Result<()> {
        gpu.caps.check_location(location)?;
        if !(1..=4).contains(&constant.len) {
            refuse!(InvalidSize, "a location takes 1 to 4 values, but the constant has {}.", constant.len);
        }
        let base = constant.own_base(gpu.caps.webgl2);
        if base != Base::Float {
            gpu.caps.require_webgl2("integer attributes")?;
        }
        let value = constant.column(base, 0, 4)?;
        encoder.begin();
        encoder.set_constant(location, &value);
        encoder.submit(gpu)?;
        match self.defaults.iter_mut().find(|(at, _)| *at == location) {
            Some((_, old)) => *old = constant,
            None => self.defaults.push((location, constant)),
        }
        gpu.clock.note(Reach::Plans);
        Ok(())
    }
}
