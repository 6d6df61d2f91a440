//! Records the GL calls that give a program its checked uniforms, textures and blocks.

use super::{Staged, Target, Uniform, Uniforms, block_range};
use crate::buffer::Buffers;
use crate::error::Result;
use crate::gl::{Base, BlockBinding, Borrowed, Commands, Encoder, Gpu, Handle};
use crate::program::Program;
use crate::protocol::{Op, ValueKind};
use crate::store::Change;

impl Uniforms {
    /// Records up to `count` stored values of a slot. Tells whether that changed what is bound for each draw.
    fn send(&mut self, program: Handle, slot: usize, count: usize, commands: &mut Commands) -> bool {
        let Uniform { target, kind, values, .. } = &self.slots[slot];
        let mut rebound = false;
        match *target {
            Target::Nothing => {}
            Target::Block(index) => {
                let block = &mut self.blocks[index as usize];
                let range = block_range(values).ok();
                rebound = block.range != range;
                block.range = range;
                commands.push(Op::UniformBlockBinding, &[program.0, index, block.binding.unwrap_or(index)]);
            }
            Target::Value { location, ty, len, unit } => {
                let room = (len.max(1) * ty.components()) as usize;
                let values = &values[..values.len().min(count).min(room)];
                commands.open(Op::Uniform, 2 + values.len());
                commands.word(location.0);
                commands.word(ty.setter() as u32);
                for (unit, &value) in (unit..).zip(values) {
                    commands.word(match ty.base {
                        Base::Float => (value as f32).to_bits(),
                        Base::Bool => (value != 0.0).into(),
                        Base::Sampler => {
                            let texture = (*kind == ValueKind::Textures).then_some((ty.target, value as Borrowed));
                            rebound |= std::mem::replace(&mut self.units[unit as usize], texture) != texture;
                            if texture.is_some() { unit } else { value as u32 }
                        }
                        _ => value as i64 as u32,
                    });
                }
            }
        }
        rebound
    }

    /// Records every stored value and binding.
    fn send_all(&mut self, program: Handle, commands: &mut Commands) {
        for (index, block) in (0..).zip(&self.blocks) {
            if let Some(binding) = block.binding {
                commands.push(Op::UniformBlockBinding, &[program.0, index, binding]);
            }
        }
        for turn in 0..self.order.len() {
            self.send(program, self.order[turn] as usize, usize::MAX, commands);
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
            if encoder.has_seen(uniform.sent) && !uniforms.overlapping && uniform.holds(kind, values) {
                continue;
            }
            uniforms.store(slot, kind, values);
            let rebound = in_gl && uniforms.send(self.handle, slot, values.len(), &mut encoder.commands);
            uniforms.slots[slot].sent = gpu.clock.note(if rebound { Change::Draws } else { Change::Uniforms });
        }
        if !in_gl {
            uniforms.send_all(self.handle, &mut encoder.commands);
            // That is needed only once, so no recording that has it may be kept.
            gpu.clock.note(Change::Draws);
            uniforms.all_sent = gpu.clock.now();
        }
    }

    /// Records everything that a draw needs of its program: the program, its uniforms, textures and blocks.
    pub fn record(&mut self, gpu: &Gpu, buffers: &Buffers, encoder: &mut Encoder, staged: &[f64]) -> Result<()> {
        if staged.is_empty() && self.uniforms.need_no_work(gpu) {
            encoder.use_program(self.handle);
            return Ok(());
        }
        self.record_uniforms(gpu, encoder, staged);
        for (unit, texture) in self.uniforms.units.iter().enumerate() {
            if let Some((target, texture)) = *texture {
                encoder.bind_texture(unit, target, texture);
            }
        }
        for (index, block) in (0..).zip(&self.uniforms.blocks) {
            if let Some(range) = &block.range {
                encoder.bind_block(BlockBinding {
                    point: block.binding.unwrap_or(index),
                    buffer: buffers.get(range.buffer)?.handle(),
                    offset: range.offset,
                    size: self.block_size(gpu, buffers, index, range)?,
                });
            }
        }
        Ok(())
    }

    pub fn set_block_binding(&mut self, gpu: &Gpu, index: u32, binding: u32) -> Result<()> {
        gpu.caps.require_webgl2("uniform blocks")?;
        let (count, bindings) = (self.uniforms.blocks.len(), gpu.caps.uniform_bindings);
        if index as usize >= count || binding >= bindings {
            refuse!(
                OutOfRange,
                "block {index} cannot go to binding {binding}: there are {count} blocks and {bindings} bindings."
            );
        }
        self.uniforms.blocks[index as usize].binding = Some(binding);
        gpu.clock.note(Change::Draws);
        gpu.run(Op::UniformBlockBinding, &[self.handle.0, index, binding])
    }
}
