//! Checks uniform values against the types that the program declares.

use super::{Staged, Target, block_range};
use crate::buffer::{BufferRange, Buffers};
use crate::error::{Error, Number, Result};
use crate::gl::{Base, Borrowed, Gpu};
use crate::program::Program;
use crate::protocol::ValueKind;
use crate::store::Id;

fn blame(name: &str, error: Error) -> Error {
    error.about(format_args!("uniform \"{name}\""))
}

impl Program {
    fn check_value(&self, gpu: &Gpu, buffers: &Buffers, target: Target, kind: ValueKind, values: &[f64]) -> Result<()> {
        match target {
            Target::Nothing if self.is_live(gpu) => {
                refuse!(InvalidUniform, "a struct takes an object, and an array of structs an array of objects.")
            }
            Target::Nothing => Ok(()),
            Target::Block(index) => {
                let range = block_range(if kind == ValueKind::Buffer { values } else { &[] })?;
                self.block_size(gpu, buffers, index, &range).map(drop)
            }
            Target::Value { ty, len, .. } => {
                let (count, components) = (values.len() as u32, ty.components());
                if kind != ValueKind::Numbers && (kind, ty.base) != (ValueKind::Textures, Base::Sampler) {
                    let takes = if ty.base == Base::Sampler { "a WebGLTexture or a unit number" } else { "numbers" };
                    refuse!(InvalidUniform, "a {ty} takes {takes}.");
                }
                // An array may be given too much: compilers drop the elements after the last that is used.
                if count != components && (len == 0 || count == 0 || !count.is_multiple_of(components)) {
                    refuse!(InvalidUniform, "a {ty} takes {components} values, but got {count}.");
                }
                if matches!(ty.base, Base::Float | Base::Bool) {
                    return Ok(());
                }
                for &value in values {
                    if kind == ValueKind::Textures {
                        gpu.check_borrowed(value as Borrowed)?;
                    } else if ty.base.storage().bits_of(value).is_none()
                        || ty.base == Base::Sampler && !(0.0..gpu.caps.texture_units.into()).contains(&value)
                    {
                        refuse!(InvalidUniform, "{} does not fit a {ty}.", Number(value));
                    }
                }
                Ok(())
            }
        }
    }

    pub(super) fn block_size(&self, gpu: &Gpu, buffers: &Buffers, index: u32, range: &BufferRange) -> Result<u32> {
        let buffer = buffers.get(range.buffer)?;
        let size = buffer.range_size(range, gpu.caps.uniform_alignment)?;
        let needed = self.reflection.blocks[index as usize].size;
        buffer.check_contents()?;
        buffer.check_not_captured()?;
        if size < needed {
            refuse!(
                BufferTooShort,
                "the block needs {needed} bytes, but buffer \"{}\" gives it {size}.",
                buffer.label()
            );
        }
        Ok(size)
    }

    pub fn check_uniforms(&self, gpu: &Gpu, buffers: &Buffers, staged: &[f64]) -> Result<()> {
        for (slot, kind, values) in Staged(staged) {
            let uniform = &self.uniforms.slots[slot];
            self.check_value(gpu, buffers, uniform.target, kind, values)
                .map_err(|error| blame(&uniform.name, error))?;
        }
        Ok(())
    }

    /// Checks the stored values that `staged` does not replace, where they can have gone bad: textures, buffers,
    /// and anything given before the program was linked. `is_output` tells the buffers that feedback will write to.
    pub fn check_stored_uniforms(
        &self,
        gpu: &Gpu,
        buffers: &Buffers,
        staged: &[f64],
        is_output: &dyn Fn(Id) -> bool,
    ) -> Result<()> {
        if self.uniforms.need_no_work(gpu) {
            return Ok(());
        }
        let numbers_are_checked = self.uniforms.are_in_gl(gpu);
        for (slot, uniform) in self.uniforms.slots.iter().enumerate() {
            let replacement = Staged(staged).find(|(replaced, ..)| *replaced == slot);
            let (_, kind, values) = replacement.unwrap_or((slot, uniform.kind, &uniform.values));
            let is_unused = values.is_empty() || matches!(uniform.target, Target::Nothing);
            if is_unused || numbers_are_checked && kind == ValueKind::Numbers {
                continue;
            }
            let checked = if kind == ValueKind::Buffer && is_output(Id::from_number(values[0])) {
                Err(error!(FeedbackConflict, "feedback writes to its buffer. Capture into another."))
            } else {
                self.check_value(gpu, buffers, uniform.target, kind, values)
            };
            checked.map_err(|error| blame(&uniform.name, error))?;
        }
        Ok(())
    }
}
