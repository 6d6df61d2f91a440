//! Records the GL calls that give a program its checked uniforms, textures and blocks.

use super::{Staged, Target, Uniform, Uniforms, ValueKind, block_range};
use crate::error::Result;
use crate::gl::{Base, Borrowed, Commands, Op, enums};
use crate::resource::{Device, Id, Program};

impl Program {
    /// Records up to `count` stored values of a slot. Tells whether that changed what is bound for each draw.
    fn send(&mut self, slot: usize, count: usize, commands: &mut Commands) -> bool {
        let Uniforms { slots, units, blocks, .. } = &mut self.uniforms;
        let Uniform { target, kind, values, .. } = &slots[slot];
        let mut rebound = false;
        match *target {
            Target::Nothing => {}
            Target::Block(index) => {
                let (block, range) = (&mut blocks[index as usize], block_range(values).ok());
                rebound = std::mem::replace(&mut block.range, range) != range;
                commands.push(Op::UniformBlockBinding, &[self.handle.0, index, block.binding.unwrap_or(index)]);
            }
            Target::Value { location, ty, len, unit } => {
                let values = &values[..values.len().min(count).min((len.max(1) * ty.components()) as usize)];
                commands.open(Op::Uniform, 2 + values.len());
                commands.word(location.0);
                commands.word(ty.setter());
                for (unit, &value) in (unit..).zip(values) {
                    let texture = (*kind == ValueKind::Textures).then_some((ty.target, value as Borrowed));
                    commands.word(match ty.base {
                        Base::Float => (value as f32).to_bits(),
                        Base::Bool => (value != 0.0).into(),
                        Base::Sampler => {
                            rebound |= std::mem::replace(&mut units[unit as usize], texture) != texture;
                            if texture.is_some() { unit } else { value as u32 }
                        }
                        _ => value as i64 as u32,
                    });
                }
            }
        }
        rebound
    }
}

impl Device {
    pub fn set_uniforms(&mut self, id: Id, staged: &[f64]) -> Result<()> {
        self.check_uniforms(self.programs.get(id)?, staged)?;
        let usable = self.check_program(id).is_ok_and(|program| {
            program.linked
                && (program.uniforms.trust == self.trust
                    || self.check_stored_uniforms(program, staged, &|_| false).is_ok())
        });
        if usable && !self.gl.is_lost() {
            self.begin();
            self.record_uniforms(id, staged)?;
            return self.submit();
        }
        let program = self.programs.get_mut(id)?;
        Staged(staged).for_each(|(slot, kind, values)| program.store(slot, kind, values));
        program.uniforms.trust = 0;
        self.touch();
        Ok(())
    }

    /// Records `useProgram` and checked values.
    #[inline]
    pub fn record_uniforms(&mut self, id: Id, staged: &[f64]) -> Result<()> {
        let (program, encoder) = (self.programs.get_mut(id)?, &mut self.encoder);
        encoder.use_program(program.handle);
        let stale = program.uniforms.trust != self.trust;
        let mut changed = stale;
        for (slot, kind, values) in Staged(staged) {
            let uniform = &mut program.uniforms.slots[slot];
            let same = uniform.kind == kind
                && bytemuck::cast_slice::<_, u64>(&uniform.values) == bytemuck::cast_slice::<_, u64>(values);
            if std::mem::replace(&mut uniform.sent_in, encoder.serial) != encoder.serial
                || !same
                || program.uniforms.overlapping
            {
                program.store(slot, kind, values);
                changed |= !stale && program.send(slot, values.len(), &mut encoder.commands);
                self.uniform_epoch += 1;
            }
        }
        if stale {
            program.uniforms.trust = self.trust;
            for (index, block) in (0..).zip(&program.uniforms.blocks) {
                if let Some(binding) = block.binding {
                    encoder.commands.push(Op::UniformBlockBinding, &[program.handle.0, index, binding]);
                }
            }
            for slot in program.uniforms.order.clone() {
                program.send(slot as usize, usize::MAX, &mut encoder.commands);
            }
        }
        self.epoch += u64::from(changed);
        Ok(())
    }

    /// Records everything that a draw needs of its program: the program, its uniforms, textures and blocks.
    #[inline]
    pub fn record_program(&mut self, id: Id, staged: &[f64]) -> Result<()> {
        let Program { handle, uniforms, .. } = self.programs.get(id)?;
        if staged.is_empty() && uniforms.is_settled(self.trust) {
            self.encoder.use_program(*handle);
            return Ok(());
        }
        self.record_uniforms(id, staged)?;
        let program = self.programs.get(id)?;
        for (unit, texture) in program.uniforms.units.iter().enumerate() {
            if let Some((target, texture)) = *texture {
                self.encoder.bind_texture(unit, target, texture);
            }
        }
        for (index, block) in (0..).zip(&program.uniforms.blocks) {
            if let Some(range) = block.range {
                let (handle, size) =
                    (self.buffers.get(range.buffer)?.handle(), self.block_size(program, index, range)?);
                self.encoder.bind_block([
                    enums::UNIFORM_BUFFER,
                    block.binding.unwrap_or(index),
                    handle.0,
                    range.offset,
                    size,
                ]);
            }
        }
        Ok(())
    }

    pub fn set_block_binding(&mut self, id: Id, index: u32, binding: u32) -> Result<()> {
        self.caps.require_webgl2("uniform blocks")?;
        let (program, bindings) = (self.programs.get_mut(id)?, self.caps.uniform_bindings);
        let (handle, count) = (program.handle, program.uniforms.blocks.len());
        let Some(block) = program.uniforms.blocks.get_mut(index as usize).filter(|_| binding < bindings) else {
            refuse!(
                OutOfRange,
                "block {index} cannot go to binding {binding}: there are {count} blocks and {bindings} bindings."
            )
        };
        block.binding = Some(binding);
        self.touch();
        self.run(&[(Op::UniformBlockBinding, &[handle.0, index, binding])])
    }
}
