//! Records the GL calls that give a program its checked uniforms, textures and blocks.

use super::samplers::Sampled;
use super::{Staged, Target, Uniform};
use crate::buffer::Buffers;
use crate::error::Result;
use crate::gl::{Base, Commands, Encoder, Glsl, Gpu};
use crate::program::Program;
use crate::protocol::{Op, UniformSetter, ValueKind};
use crate::store::Change;

impl Uniform {
    /// Records up to `count` of its stored values.
    fn send(&self, count: usize, commands: &mut Commands) {
        let Target::Value { location, ty, len, unit } = self.target else { return };
        let room = (len.max(1) * ty.components()) as usize;
        let values = &self.values[..self.values.len().min(count).min(room)];
        commands.open(Op::Uniform, 2 + values.len());
        commands.word(location.0);
        commands.word(ty.setter() as u32);
        for (unit, &value) in (unit..).zip(values) {
            commands.word(match ty.base {
                Base::Float => (value as f32).to_bits(),
                Base::Bool => (value != 0.0).into(),
                _ if self.kind == ValueKind::Textures => unit,
                _ => value as i64 as u32,
            });
        }
    }
}

impl Program {
    /// Records `useProgram` and checked values.
    pub fn record_uniforms(&mut self, gpu: &Gpu, encoder: &mut Encoder, staged: &[f64]) {
        encoder.use_program(self.handle);
        let uniforms = &mut self.uniforms;
        let in_gl = uniforms.are_in_gl(gpu);
        for (slot, kind, values) in Staged(staged) {
            let uniform = &uniforms.slots[slot];
            let is_same = uniform.holds(kind, values);
            if is_same && uniform.sent_in == encoder.serial() && !uniforms.overlapping {
                continue;
            }
            let is_bound =
                matches!(uniform.target, Target::Block(_) | Target::Value { ty: Glsl { base: Base::Sampler, .. }, .. });
            if is_bound && !is_same || uniform.values.len() < values.len() {
                uniforms.arranged = gpu.clock.note(Change::Draws);
            }
            uniforms.store(slot, kind, values);
            let uniform = &mut uniforms.slots[slot];
            if in_gl {
                uniform.send(values.len(), &mut encoder.commands);
            }
            uniform.sent_in = encoder.serial();
        }
        if !in_gl {
            for &slot in &uniforms.order {
                uniforms.slots[slot as usize].send(usize::MAX, &mut encoder.commands);
            }
            uniforms.blocks.iter_mut().for_each(|block| block.point = None);
            uniforms.arranged = gpu.clock.note(Change::Draws);
            uniforms.all_sent = gpu.clock.now();
        }
    }

    /// Records one word for a uniform that is the package's own, if the program has it. It is not stored.
    pub fn record_unstored(
        &mut self,
        gpu: &Gpu,
        encoder: &mut Encoder,
        name: &str,
        setter: UniformSetter,
        word: u32,
    ) -> Result<()> {
        let slot = self.uniform_slot(gpu, name)?.map(|(slot, _)| &self.uniforms.slots[slot as usize]);
        if let Some(Uniform { target: Target::Value { location, .. }, .. }) = slot {
            encoder.push(Op::Uniform, &[location.0, setter as u32, word]);
        }
        Ok(())
    }

    /// Records everything that a draw needs of its program: the program, its uniforms, textures and blocks.
    pub fn record(&mut self, gpu: &Gpu, buffers: &Buffers, encoder: &mut Encoder, staged: &[f64]) -> Result<()> {
        self.record_uniforms(gpu, encoder, staged);
        if self.uniforms.need_no_work(gpu) {
            return Ok(());
        }
        for (unit, sampled) in self.uniforms.sampled(true, &[]).iter().enumerate() {
            if let Sampled::Texture(texture) = *sampled {
                encoder.bind_texture(unit, Glsl::from_gl(self.uniforms.samplers[unit]).target, texture);
            }
        }
        self.record_blocks(gpu, buffers, encoder)
    }
}
