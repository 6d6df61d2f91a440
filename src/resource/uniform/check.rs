//! Checks uniform values against the types that the program declares.

use super::{Staged, Target, ValueKind, block_range};
use crate::error::{Error, Number, Result};
use crate::gl::{Base, Borrowed};
use crate::resource::{BufferRange, Device, Id, Program};

fn blame(name: &str, error: Error) -> Error {
    error.about(format_args!("uniform \"{name}\""))
}

impl Device {
    fn check_value(&self, program: &Program, target: Target, kind: ValueKind, values: &[f64]) -> Result<()> {
        match target {
            Target::Nothing if program.linked && program.fault.is_none() && !self.gl.is_lost() => {
                refuse!(InvalidUniform, "a struct takes an object, and an array of structs an array of objects.")
            }
            Target::Nothing => Ok(()),
            Target::Block(index) => self
                .block_size(program, index, block_range(if kind == ValueKind::Buffer { values } else { &[] })?)
                .map(drop),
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
                        self.check_borrowed(value as Borrowed)?;
                    } else if ty.base.storage().bits_of(value).is_none()
                        || ty.base == Base::Sampler && !(0.0..self.caps.texture_units.into()).contains(&value)
                    {
                        refuse!(InvalidUniform, "{} does not fit a {ty}.", Number(value));
                    }
                }
                Ok(())
            }
        }
    }

    pub(super) fn block_size(&self, program: &Program, index: u32, range: BufferRange) -> Result<u32> {
        let (size, buffer) = (self.range_size(range, self.caps.uniform_alignment)?, self.buffers.get(range.buffer)?);
        let needed = program.reflection.blocks[index as usize].size;
        buffer.check_contents()?;
        self.check_not_captured(range.buffer)?;
        if size < needed {
            refuse!(BufferTooShort, "the block needs {needed} bytes, but buffer \"{}\" gives it {size}.", buffer.label);
        }
        Ok(size)
    }

    #[inline]
    pub fn check_uniforms(&self, program: &Program, staged: &[f64]) -> Result<()> {
        for (slot, kind, values) in Staged(staged) {
            let uniform = &program.uniforms.slots[slot];
            self.check_value(program, uniform.target, kind, values).map_err(|error| blame(&uniform.name, error))?;
        }
        Ok(())
    }

    /// Checks the stored values that `staged` does not replace, where they can have gone bad: textures, buffers,
    /// and anything given before the program was linked. `written` is the buffers that feedback will write to.
    #[inline]
    pub fn check_stored_uniforms(&self, program: &Program, staged: &[f64], written: &dyn Fn(Id) -> bool) -> Result<()> {
        let uniforms = &program.uniforms;
        if uniforms.is_settled(self.trust) {
            return Ok(());
        }
        for (slot, uniform) in uniforms.slots.iter().enumerate() {
            let replacement = Staged(staged).find(|(replaced, ..)| *replaced == slot);
            let (_, kind, values) = replacement.unwrap_or((slot, uniform.kind, &uniform.values));
            if !values.is_empty()
                && !matches!(uniform.target, Target::Nothing)
                && (uniforms.trust != self.trust || kind != ValueKind::Numbers)
            {
                let mut checked = self.check_value(program, uniform.target, kind, values);
                if kind == ValueKind::Buffer && written(Id::from_number(values[0])) {
                    checked = Err(error!(FeedbackConflict, "feedback writes to its buffer. Capture into another."));
                }
                checked.map_err(|error| blame(&uniform.name, error))?;
            }
        }
        Ok(())
    }
}
