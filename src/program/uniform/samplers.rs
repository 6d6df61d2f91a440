//! Which unit each sampler reads. A draw fails while two samplers of different types share one.

use super::{Staged, Target, Uniforms, numbers_in};
use crate::error::Result;
use crate::gl::{Base, Borrowed, Glsl, Gpu, Handle};
use crate::program::Program;
use crate::protocol::ValueKind;

/// What a sampler was given.
#[derive(Clone, Copy)]
pub enum Sampled {
    Nothing,
    Unit(u32),
    Texture { texture: Borrowed, sampler: Borrowed },
}

impl Uniforms {
    /// Writes what a slot's value gives the samplers that the slot names.
    fn give(&self, sampled: &mut [Sampled], slot: usize, kind: ValueKind, values: &[f64]) {
        let Target::Value { ty: ty @ Glsl { base: Base::Sampler, .. }, len, unit, .. } = self.slots[slot].target else {
            return;
        };
        let samplers = sampled.iter_mut().skip(unit as usize).take(len.max(1) as usize);
        for (sampled, numbers) in samplers.zip(values.chunks(numbers_in(kind, ty))) {
            *sampled = match *numbers {
                [texture, sampler] => Sampled::Texture { texture: texture as u32, sampler: sampler as u32 },
                _ => Sampled::Unit(numbers[0] as u32),
            };
        }
    }

    /// Brings `sampled` up to date with the stored values.
    pub(super) fn find_sampled(&mut self) {
        let mut sampled = std::mem::take(&mut self.sampled);
        sampled.clear();
        sampled.resize(self.samplers.len(), Sampled::Nothing);
        for &slot in &self.order {
            let uniform = &self.slots[slot as usize];
            self.give(&mut sampled, slot as usize, uniform.kind, &uniform.values);
        }
        self.sampled = sampled;
    }

    /// What each sampler has once `staged` has been set over `sampled`.
    fn sampled_with(&self, mut sampled: Vec<Sampled>, staged: &[f64]) -> Vec<Sampled> {
        for (slot, kind, values) in Staged(staged) {
            self.give(&mut sampled, slot, kind, values);
        }
        sampled
    }

    /// Whether every sampler reads a unit of its own, as it does when given a texture, and will after `staged` too.
    fn have_own_units(&self, staged: &[f64]) -> bool {
        let is_own = |(place, sampled): (u32, &Sampled)| match *sampled {
            Sampled::Nothing => false,
            Sampled::Unit(unit) => unit == place,
            Sampled::Texture { .. } => true,
        };
        (0..).zip(&self.sampled).all(is_own)
            && Staged(staged).all(|(slot, kind, _)| kind == ValueKind::Textures || !self.slots[slot].is_sampler())
    }
}

/// Two samplers of different types, by their places, and the unit that both read.
struct Clash {
    first: u32,
    second: u32,
    unit: u32,
}

impl Program {
    /// The last texture unit that none of its samplers reads, but for the one named `own`.
    pub fn spare_unit(&mut self, gpu: &Gpu, own: &str) -> Result<u32> {
        let own_place = match self.uniform_slot(gpu, own)?.map(|(slot, _)| self.uniforms.slots[slot as usize].target) {
            Some(Target::Value { unit, .. }) => Some(unit),
            _ => None,
        };
        let others = (0..).zip(&self.uniforms.sampled).filter(|&(place, _)| Some(place) != own_place);
        let units = others.map(|(place, sampled)| match *sampled {
            Sampled::Nothing => 0,
            Sampled::Unit(unit) => unit,
            Sampled::Texture { .. } => place,
        });
        Ok((0..gpu.caps.texture_units).rfind(|&unit| units.clone().all(|taken| taken != unit)).unwrap_or(0))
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

    /// The units of samplers that have been given nothing are asked of GL if `ask`. `own` is as in `DrawOptions`.
    fn find_clash(&self, gpu: &Gpu, sampled: &[Sampled], ask: bool, own: Option<&str>) -> Result<Option<Clash>> {
        let (types, mut units) = (&self.uniforms.samplers, Vec::new());
        for (place, sampled) in (0..).zip(sampled) {
            let unit = match *sampled {
                _ if own.is_some_and(|own| self.sampler_name(place).starts_with(own)) => u32::MAX,
                Sampled::Unit(unit) => unit,
                Sampled::Nothing if ask => {
                    let asked = &self.uniforms.asked_units[place as usize];
                    asked
                        .get()
                        .map_or_else(|| self.unit_in_gl(gpu, place).inspect(|&unit| asked.set(Some(unit))), Ok)?
                }
                _ => place,
            };
            if let Some(other) = (0..place)
                .find(|&other| units[other as usize] == unit && types[other as usize] != types[place as usize])
            {
                return Ok(Some(Clash { first: other, second: place, unit }));
            }
            units.push(unit);
        }
        Ok(None)
    }

    pub(super) fn check_units(&self, gpu: &Gpu, staged: &[f64], own: Option<&str>) -> Result<()> {
        let uniforms = &self.uniforms;
        if !uniforms.has_mixed_samplers || uniforms.have_own_units(staged) {
            return Ok(());
        }
        let sampled = uniforms.sampled_with(uniforms.sampled.clone(), staged);
        // Asking is slow, so it is left for when the user may have set units with their own GL calls.
        let has_units = sampled.iter().any(|sampled| matches!(sampled, Sampled::Unit(_) | Sampled::Texture { .. }));
        let mut clash = self.find_clash(gpu, &sampled, has_units, own)?;
        if clash.is_some() {
            uniforms.forget_answers();
            clash = if uniforms.are_in_gl(gpu) && !uniforms.is_rehearsed {
                self.find_clash(gpu, &uniforms.sampled_with(vec![Sampled::Nothing; sampled.len()], staged), true, own)?
            } else {
                self.find_clash(gpu, &sampled, has_units, own)?
            };
        }
        let Some(Clash { first, second, unit }) = clash else { return Ok(()) };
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
                self.uniforms.samplers.extend((0..active.size).map(|_| active.ty));
                names.push(String::from(active.name.strip_suffix("[0]").unwrap_or(&active.name)));
            }
        }
        let types = &self.uniforms.samplers;
        self.uniforms.has_mixed_samplers = types.iter().any(|&ty| ty != types[0]);
        self.uniforms.asked_units = vec![Default::default(); types.len()];
        self.uniforms.find_sampled();
        let mut staged = Vec::new();
        for name in if self.uniforms.has_mixed_samplers { &names[..] } else { &[] } {
            let (slot, _) = self.uniform_slot(gpu, name)?.unwrap_or_default();
            let uniform = &self.uniforms.slots[slot as usize];
            let Target::Value { unit, len, .. } = uniform.target else { continue };
            if self.unit_in_gl(gpu, unit)? != 0 {
                return Ok(());
            }
            if uniform.values.is_empty() {
                staged.extend_from_slice(&[slot.into(), (ValueKind::Numbers as u32).into(), len.max(1).into()]);
                staged.extend((unit..unit + len.max(1)).map(f64::from));
            }
        }
        self.keep_for_later(&staged);
        Ok(())
    }
}
