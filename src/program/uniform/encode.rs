//! Encodes the GL calls that give a program its checked uniforms, textures and blocks.

use super::samplers::Sampled;
use super::{Staged, Target, Uniform, Uniforms, numbers_in};
use crate::buffer::Buffers;
use crate::error::Result;
use crate::gl::{Base, Commands, Encoder, Glsl, Gpu};
use crate::program::Program;
use crate::protocol::{Op, UniformSetter, ValueKind};
use crate::store::Stamp;

/// A checked number as GL holds it.
#[inline(always)]
pub(super) fn word_of(base: Base, value: f64) -> u32 {
    match base {
        Base::Float => (value as f32).to_bits(),
        Base::Bool => (value != 0.0).into(),
        _ => value as i64 as u32,
    }
}

impl Uniform {
    /// Encodes up to `count` of its stored values.
    #[inline(always)]
    fn send(&self, count: usize, commands: &mut Commands) {
        let Target::Value { location, ty, setter, len, unit } = self.target else { return };
        let room = len.max(1) as usize * numbers_in(self.kind, ty);
        let values = &self.values[..self.values.len().min(count).min(room)];
        let call = [location.0, setter as u32];
        if ty.base == Base::Float {
            commands.push_with(Op::Uniform, &call, values.len(), |words| kernels::uniforms::narrow(values, words));
        } else {
            self.send_integers(&call, ty.base, unit, values, commands);
        }
    }

    /// Textures are sent as their units, from `unit` on.
    #[inline(never)]
    fn send_integers(&self, call: &[u32; 2], base: Base, unit: u32, values: &[f64], commands: &mut Commands) {
        if self.kind == ValueKind::Textures {
            return commands.push_all(Op::Uniform, call, unit..unit + values.len() as u32 / 2);
        }
        commands.push_all(Op::Uniform, call, values.iter().map(|&value| word_of(base, value)));
    }
}

impl Uniforms {
    /// Stores a value, and encodes it unless GL has it. Tells whether a sampler has changed.
    #[inline(never)]
    fn encode_value(
        &mut self,
        slot: usize,
        kind: ValueKind,
        values: &[f64],
        era: u64,
        commands: &mut Commands,
    ) -> bool {
        let uniform = &mut self.slots[slot];
        if !uniform.is_like(kind, values) || self.overlapping {
            return self.encode_other_shape(slot, kind, values, era, commands);
        }
        let may_be_changed_in_gl = self.is_exposed && std::mem::replace(&mut uniform.sent_in, era) != era;
        let is_changed = uniform.overwrite(values);
        let is_new_sampler = is_changed && uniform.is_sampler();
        // All that GL is told of a texture is its unit, which stays the same.
        if is_changed && kind != ValueKind::Textures || may_be_changed_in_gl {
            uniform.send(values.len(), commands);
        }
        is_new_sampler
    }

    /// `encode_value`, for a value that cannot be compared with the stored one, and so is always sent.
    #[inline(never)]
    fn encode_other_shape(
        &mut self,
        slot: usize,
        kind: ValueKind,
        values: &[f64],
        era: u64,
        commands: &mut Commands,
    ) -> bool {
        self.store(slot, kind, values);
        let uniform = &mut self.slots[slot];
        uniform.sent_in = era;
        uniform.send(values.len(), commands);
        uniform.is_sampler()
    }
}

impl Program {
    /// Whether checked values can go to GL without a draw. Any stored values that GL lacks go too, so must be right.
    pub fn can_send(&self, gpu: &Gpu, buffers: &Buffers, staged: &[f64]) -> bool {
        self.is_live(gpu) && (self.uniforms.are_in_gl(gpu) || self.check_stored(gpu, buffers, staged).is_ok())
    }

    /// Stores checked values that GL cannot be given now.
    pub fn keep_for_later(&mut self, staged: &[f64]) {
        self.uniforms.store_all(staged);
        self.uniforms.all_sent = Stamp::NEVER;
    }

    /// Stores checked values, and encodes `useProgram` and the calls for those that GL does not have.
    #[inline(always)]
    pub fn encode_uniforms(&mut self, gpu: &Gpu, encoder: &mut Encoder, staged: &[f64]) {
        encoder.use_program(self.handle);
        let (uniforms, era) = (&mut self.uniforms, encoder.program_era());
        if !uniforms.are_in_gl(gpu) {
            return self.encode_stored(gpu, encoder, staged);
        }
        let mut has_new_samplers = false;
        for (slot, kind, values) in Staged(staged) {
            has_new_samplers |= uniforms.encode_value(slot, kind, values, era, &mut encoder.commands);
        }
        if has_new_samplers {
            uniforms.find_sampled();
        }
    }

    /// Stores `staged`, and gives GL every stored value. That follows a link or a loss.
    #[cold]
    #[inline(never)]
    fn encode_stored(&mut self, gpu: &Gpu, encoder: &mut Encoder, staged: &[f64]) {
        let uniforms = &mut self.uniforms;
        uniforms.store_all(staged);
        for &slot in &uniforms.order {
            let uniform = &mut uniforms.slots[slot as usize];
            uniform.sent_in = encoder.program_era();
            uniform.send(usize::MAX, &mut encoder.commands);
        }
        for block in &mut uniforms.blocks {
            block.point = None;
        }
        uniforms.is_rehearsed = false;
        uniforms.all_sent = gpu.clock.now();
    }

    /// Encodes one word for a uniform that is the package's own, if the program has it. It is not stored.
    pub fn encode_unstored(
        &mut self,
        gpu: &Gpu,
        encoder: &mut Encoder,
        name: &str,
        setter: UniformSetter,
        word: u32,
    ) -> Result<()> {
        if self.reflection.uniforms.iter().all(|active| active.name != name) {
            return Ok(());
        }
        let slot = self.uniform_slot(gpu, name)?.map(|(slot, _)| &self.uniforms.slots[slot as usize]);
        if let Some(Uniform { target: Target::Value { location, .. }, .. }) = slot {
            encoder.push(Op::Uniform, &[location.0, setter as u32, word]);
        }
        Ok(())
    }

    /// Encodes everything that a draw needs of its program: the program, its uniforms, textures and blocks.
    #[inline(always)]
    pub fn encode(&mut self, gpu: &Gpu, buffers: &Buffers, encoder: &mut Encoder, staged: &[f64]) -> Result<()> {
        self.encode_uniforms(gpu, encoder, staged);
        if !self.uniforms.sampled.is_empty() {
            self.encode_textures(encoder);
        }
        if self.uniforms.blocks.is_empty() { Ok(()) } else { self.encode_blocks(gpu, buffers, encoder) }
    }

    #[inline(never)]
    fn encode_textures(&self, encoder: &mut Encoder) {
        for (unit, sampled) in self.uniforms.sampled.iter().enumerate() {
            match *sampled {
                Sampled::Texture { texture, sampler } => {
                    encoder.bind_texture(unit, Glsl::from_gl(self.uniforms.samplers[unit]).target, texture);
                    encoder.bind_sampler(unit, sampler);
                }
                _ => encoder.bind_sampler(unit, 0),
            }
        }
        encoder.unbind_samplers_from(self.uniforms.sampled.len());
    }
}
