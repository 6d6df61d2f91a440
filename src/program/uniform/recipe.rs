//! A program's part in a compiled draw. The TypeScript writes each new value over the stored one, so only uniforms
//! that have a value of that length already are compiled.

use super::samplers::Sampled;
use super::{Conflicts, Target, Uniform, split_element};
use crate::buffer::Buffers;
use crate::error::Result;
use crate::gl::{Base, Glsl, Gpu};
use crate::program::Program;
use crate::protocol::{Accepts, BlockField, ProgramField, SetterField, UnitField, ValueKind, append};
use crate::store::{Id, Stamp};

impl Uniform {
    fn setter(&self, slot: u32) -> Option<SetterField> {
        let address = (self.values.as_ptr().expose_provenance() / size_of::<f64>()) as f64;
        let stored =
            SetterField { slot: slot.into(), address, count: self.values.len() as f64, ..SetterField::default() };
        let Target::Value { location, ty, len, unit } = self.target else {
            return matches!(self.target, Target::Block(_)).then_some(stored);
        };
        let (accepts, method) = match ty.base {
            Base::Float => (Accepts::Floats, ty.setter() as u32),
            Base::Int => (Accepts::Ints, ty.setter() as u32),
            Base::Uint => (Accepts::Uints, ty.setter() as u32),
            Base::Bool => (Accepts::Flags, ty.setter() as u32),
            Base::Sampler if self.kind == ValueKind::Numbers => (Accepts::Same, ty.setter() as u32),
            Base::Sampler if self.values.len() as u32 <= len.max(1) => (Accepts::Textures, unit),
            Base::Sampler => return None,
        };
        Some(SetterField {
            accepts: (accepts as u32).into(),
            location: location.0.into(),
            method: method.into(),
            ..stored
        })
    }
}

impl Program {
    fn reads_users_blocks(&self) -> bool {
        self.uniforms.blocks.iter().any(|block| self.uniforms.slots[block.slot].values.is_empty())
    }

    /// Whether a draw would pass the checks of the stored values, and have none of them to send.
    fn is_settled(&self, gpu: &Gpu, buffers: &Buffers) -> Result<bool> {
        self.check_for_draw(gpu, buffers, &[], &Conflicts::default())?;
        let has_its_points = self.block_points(gpu)?.iter().eq(self.uniforms.blocks.iter().map(|block| &block.point));
        Ok(has_its_points && self.uniforms.are_in_gl(gpu) && !self.is_colorless)
    }

    /// Whether what `compile` wrote at a time is still right.
    pub fn is_unchanged_since(&self, gpu: &Gpu, buffers: &Buffers, made: Stamp) -> Result<bool> {
        let uniforms = &self.uniforms;
        let is_unchanged =
            |values: &[f64]| values.first().is_none_or(|&id| buffers.is_unchanged_since(Id::from_number(id), made));
        let is_same = made.is_after(uniforms.arranged)
            && uniforms.are_in_gl(gpu)
            && uniforms.blocks.iter().all(|block| is_unchanged(&uniforms.slots[block.slot].values));
        Ok(is_same && (!self.reads_users_blocks() || self.is_settled(gpu, buffers)?))
    }

    /// Writes a `ProgramField` and what follows it. Tells whether the program can be replayed.
    pub fn compile(&self, gpu: &Gpu, buffers: &Buffers, out: &mut Vec<f64>) -> Result<bool> {
        if !self.is_settled(gpu, buffers)? {
            return Ok(false);
        }
        let uniforms = &self.uniforms;
        let reads_users_blocks = u8::from(self.reads_users_blocks()).into();
        let mut head =
            ProgramField { made: gpu.clock.now().to_number(), reads_users_blocks, ..ProgramField::default() };
        append(out, &head);
        let stem = |slot: u32| split_element(uniforms.slots[slot as usize].name.as_bytes()).0;
        for &slot in &uniforms.order {
            let overlaps =
                uniforms.overlapping && uniforms.order.iter().any(|&other| other != slot && stem(other) == stem(slot));
            if let Some(setter) = uniforms.slots[slot as usize].setter(slot).filter(|_| !overlaps) {
                append(out, &setter);
                head.setters += 1.0;
            }
        }
        for (unit, sampled) in (0u32..).zip(&uniforms.sampled(true, &[])) {
            if let Sampled::Texture(texture) = *sampled {
                let target = Glsl::from_gl(uniforms.samplers[unit as usize]).target;
                append(out, &UnitField { unit: unit.into(), target: target.into(), texture: texture.into() });
                head.units += 1.0;
            }
        }
        for (index, block) in (0..).zip(&uniforms.blocks) {
            let Some(point) = block.point else { continue };
            let bound = self.block_binding(gpu, buffers, index, point)?;
            let (buffer, offset, size) = (bound.buffer.0.into(), bound.offset.into(), bound.size.into());
            append(out, &BlockField { point: point.into(), buffer, offset, size });
            head.blocks += 1.0;
        }
        let numbers = bytemuck::cast_slice(bytemuck::bytes_of(&head));
        out[..numbers.len()].copy_from_slice(numbers);
        Ok(true)
    }
}
