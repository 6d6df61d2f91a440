//! Which unit each sampler reads. A draw fails while two samplers of different types share one.

use super::{Staged, Target, Uniforms};
use crate::error::Result;
use crate::gl::{Base, Borrowed, Glsl, Gpu, Handle};
use crate::program::Program;
use crate::protocol::ValueKind;

/// What a sampler was given.
#[derive(Clone, Copy)]
pub enum Sampled {
    Nothing,
    Unit(u32),
    Texture(Borrowed),
}

impl Uniforms {
    /// What each sampler has once `staged` has been set. With `stored` false, only what that gives it.
    pub(super) fn sampled(&self, stored: bool, staged: &[f64]) -> Vec<Sampled> {
        let mut sampled = vec![Sampled::Nothing; self.samplers.len()];
        let mut give = |slot: usize, kind, values: &[f64]| {
            let Target::Value { ty: Glsl { base: Base::Sampler, .. }, len, unit, .. } = self.slots[slot].target else {
                return;
            };
            for (place, &value) in (unit..unit + len.max(1)).zip(values) {
                let is_texture = kind == ValueKind::Textures;
                sampled[place as usize] =
                    if is_texture { Sampled::Texture(value as u32) } else { Sampled::Unit(value as u32) };
            }
        };
        for &slot in if stored { &self.order[..] } else { &[] } {
            let uniform = &self.slots[slot as usize];
            give(slot as usize, uniform.kind, &uniform.values);
        }
        for (slot, kind, values) in Staged(staged) {
            give(slot, kind, values);
        }
        sampled
    }

    pub(super) fn has_mixed_samplers(&self) -> bool {
        self.samplers.iter().any(|&ty| ty != self.samplers[0])
    }
}

impl Program {
    /// The last texture unit that none of its samplers has been given.
    pub fn spare_unit(&self, gpu: &Gpu) -> u32 {
        let sampled = self.uniforms.sampled(true, &[]);
        let is_taken = |unit| sampled.iter().any(|sampled| matches!(sampled, Sampled::Unit(own) if *own == unit));
        (0..gpu.caps.texture_units).rfind(|&unit| !is_taken(unit)).unwrap_or(0)
    }

    /// The name of the sampler at a place, with its element.
    fn sampler_name(&self, mut place: u32) -> String {
        for active in self.reflection.uniforms.iter().filter(|active| Glsl::from_gl(active.ty).base == Base::Sampler) {
            if place < active.size {
                return active.name.strip_suffix("[0]").map_or(active.name.clone(), |stem| format!("{stem}[{place}]"));
            }
            place -= active.size;
        }
        String::new()
    }

    fn unit_in_gl(&self, gpu: &Gpu, place: u32) -> Result<u32> {
        let location = gpu.gl.uniform_location(self.handle, &self.sampler_name(place))?;
        let unit = if location == Handle::NULL { Ok(place) } else { gpu.gl.sampler_unit(self.handle, location) };
        gpu.gl.release(location);
        unit
    }

    /// Two samplers of different types on one unit, and that unit. Those that have nothing are asked of GL if `ask`.
    fn find_clash(&self, gpu: &Gpu, sampled: &[Sampled], ask: bool) -> Result<Option<[u32; 3]>> {
        let (types, mut units) = (&self.uniforms.samplers, Vec::new());
        for (place, sampled) in (0..).zip(sampled) {
            let unit = match *sampled {
                Sampled::Unit(unit) => unit,
                Sampled::Nothing if ask => self.unit_in_gl(gpu, place)?,
                _ => place,
            };
            if let Some(other) = (0..place)
                .find(|&other| units[other as usize] == unit && types[other as usize] != types[place as usize])
            {
                return Ok(Some([other, place, unit]));
            }
            units.push(unit);
        }
        Ok(None)
    }

    pub(super) fn check_units(&self, gpu: &Gpu, staged: &[f64]) -> Result<()> {
        let uniforms = &self.uniforms;
        if !uniforms.has_mixed_samplers() {
            return Ok(());
        }
        let sampled = uniforms.sampled(true, staged);
        // Asking is slow, so it is left for when the user may have set units with their own GL calls.
        let has_units = sampled.iter().any(|sampled| matches!(sampled, Sampled::Unit(_) | Sampled::Texture(_)));
        let mut clash = self.find_clash(gpu, &sampled, has_units)?;
        if clash.is_some() && uniforms.are_in_gl(gpu) && !uniforms.is_rehearsed {
            clash = self.find_clash(gpu, &uniforms.sampled(false, staged), true)?;
        }
        let Some([first, second, unit]) = clash else { return Ok(()) };
        refuse!(
            InvalidUniform,
            "samplers \"{}\" and \"{}\" are of different types, and both read unit {unit}. Give each its own.",
            self.sampler_name(first),
            self.sampler_name(second)
        )
    }

    /// Lists the samplers of a newly linked program. They all start on unit 0, so if their types differ each is given
    /// a unit of its own, unless the owner of a wrapped program has seen to that.
    pub(super) fn find_samplers(&mut self, gpu: &Gpu) -> Result<()> {
        let mut names = Vec::new();
        for active in &self.reflection.uniforms {
            if Glsl::from_gl(active.ty).base == Base::Sampler {
                (0..active.size).for_each(|_| self.uniforms.samplers.push(active.ty));
                names.push(String::from(active.name.strip_suffix("[0]").unwrap_or(&active.name)));
            }
        }
        let mut staged = Vec::new();
        for name in if self.uniforms.has_mixed_samplers() { &names[..] } else { &[] } {
            let (slot, _) = self.uniform_slot(gpu, name)?.unwrap_or_default();
            let uniform = &self.uniforms.slots[slot as usize];
            let Target::Value { unit, len, .. } = uniform.target else { continue };
            if self.unit_in_gl(gpu, unit)? != 0 {
                return Ok(());
            }
            if uniform.values.is_empty() {
                staged.extend_from_slice(&[slot.into(), (ValueKind::Numbers as u32).into(), len.max(1).into()]);
                (unit..unit + len.max(1)).for_each(|unit| staged.push(unit.into()));
            }
        }
        self.uniforms.keep_for_later(gpu, &staged);
        Ok(())
    }
}
