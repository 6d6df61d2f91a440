//! The origin and scale that take an attribute beyond the range of its format.

use kernels::load::{Extent, Line};

use crate::error::{Number, Result};
use crate::format::{Format, Type};

/// Beyond these, a scale times a format's steps, or its reciprocal, would overflow.
const LEAST_SCALE: f64 = 1e-290;
const MOST_SCALE: f64 = f64::MAX;

/// A value is `origin + scale * what the shader reads`, component by component.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decoding {
    pub origin: [f64; 4],
    pub scale: [f64; 4],
    pub has_origin: bool,
    pub has_scale: bool,
}

impl Default for Decoding {
    fn default() -> Self {
        Self { origin: [0.0; 4], scale: [1.0; 4], has_origin: false, has_scale: false }
    }
}

#[derive(Clone, Copy)]
pub enum Term {
    Origin,
    Scale,
}

impl Decoding {
    /// Whether a format's components are coordinates, which can be moved and scaled one by one.
    pub fn suits(format: Format) -> bool {
        format.columns == 1 && !format.is_octahedral
    }

    /// Whole numbers are left as they are, since they are as often ids as coordinates.
    pub fn can_fit(format: Format) -> bool {
        Self::suits(format) && !format.is_integer()
    }

    /// Sets the origin or the scale, from a number for each component.
    pub fn set(&mut self, format: Format, term: Term, numbers: &[f64]) -> Result<()> {
        let (name, least, own, is_given) = match term {
            Term::Origin => ("origin", 0.0, &mut self.origin, &mut self.has_origin),
            Term::Scale => ("scale", LEAST_SCALE, &mut self.scale, &mut self.has_scale),
        };
        if !Self::suits(format) {
            refuse!(InvalidLayout, "{format} takes no {name}. Leave it out.");
        }
        if numbers.len() != format.rows as usize {
            refuse!(
                InvalidLayout,
                "{format} has {} components, but its {name} has {}. Give a number for each, or one for all.",
                format.rows,
                numbers.len()
            );
        }
        for (at, &number) in numbers.iter().enumerate() {
            if !(least..=MOST_SCALE).contains(&number.abs()) {
                refuse!(
                    InvalidLayout,
                    "its {name} cannot be {}. An origin must be finite, and a scale finite and not 0.",
                    Number(number)
                );
            }
            // JSON has no -0.
            own[at] = number + 0.0;
        }
        *is_given = true;
        Ok(())
    }

    /// Spans an extent: its box for a normalised format, and its centre for a float one, which is scaled only if it
    /// would overflow. With `is_uniform` every component has the same scale. One that has no numbers is left as it is.
    pub fn spanning(Extent { low, high, .. }: &Extent, format: Format, is_uniform: bool) -> Result<Self> {
        let mut decoding = Self { has_origin: true, has_scale: format.normalized, ..Self::default() };
        let is_centred = !format.normalized || format.ty.is_signed();
        let most = if format.ty == Type::F16 { 65504.0 } else { f32::MAX.into() };
        let (mut reaches, mut furthest) = ([0.0; 4], 0.0);
        for at in 0..4 {
            if low[at] <= high[at] {
                let origin = if is_centred { low[at] / 2.0 + high[at] / 2.0 } else { low[at] } + 0.0;
                decoding.origin[at] = origin;
                reaches[at] = larger(high[at] - origin, origin - low[at]);
                furthest = larger(furthest, reaches[at]);
            }
        }
        if furthest > MOST_SCALE {
            refuse!(InvalidData, "its values are too far apart to fit. Scale them down first.");
        }
        for (scale, &own) in decoding.scale.iter_mut().zip(&reaches) {
            let reach = if is_uniform { furthest } else { own };
            if reach > if format.normalized { LEAST_SCALE } else { most } {
                (*scale, decoding.has_scale) = (reach, true);
            }
        }
        Ok(decoding)
    }

    pub fn is_given(&self) -> bool {
        self.has_origin || self.has_scale
    }

    /// For the components from `first` on. `gain` takes a component's place and its scale.
    pub fn line(&self, first: u32, gain: &dyn Fn(usize, f64) -> f64) -> Option<Line> {
        let mut line = self.is_given().then_some(Line { origin: [0.0; 4], gain: [1.0; 4] })?;
        for at in first as usize..4 {
            line.origin[at - first as usize] = self.origin[at];
            line.gain[at - first as usize] = gain(at, self.scale[at]);
        }
        Some(line)
    }
}

fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
