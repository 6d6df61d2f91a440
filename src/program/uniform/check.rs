//! Checks uniform values against the types that the program declares.

use super::{Staged, Target, Uniform, block_range};
use crate::buffer::Buffers;
use crate::error::{Counted, Error, Number, Result};
use crate::gl::{Base, BlockBinding, Borrowed, Glsl, Gpu};
use crate::program::Program;
use crate::protocol::ValueKind;
use crate::store::Id;

/// What a draw's blocks and samplers may clash with.
#[derive(Default)]
pub struct Conflicts<'a> {
    /// The buffers that it captures into.
    pub outputs: &'a [Id],
    /// The points that a list's earlier items will have unbound.
    pub spent_points: &'a [u32],
    /// What the pass's earlier draws have bound, and will unbind.
    pub lingering: &'a [BlockBinding],
    /// As in `DrawOptions`.
    pub own_sampler: Option<&'static str>,
}

impl Conflicts<'_> {
    pub(super) fn check_block(&self, gpu: &Gpu, buffers: &Buffers, buffer: Id) -> Result<()> {
        if self.outputs.iter().any(|&output| buffers.are_same(gpu, output, buffer)) {
            refuse!(FeedbackConflict, "feedback writes to its buffer. Capture into another.");
        }
        Ok(())
    }
}

pub(super) fn blame(name: &str, error: Error) -> Error {
    error.about(format_args!("uniform \"{name}\""))
}

pub(super) fn not_its_parts() -> Error {
    error!(
        InvalidUniform,
        "a struct takes an object, and an array of structs or blocks takes an array. Give its parts in one."
    )
}

#[cold]
fn wrong_kind(ty: Glsl, kind: ValueKind, values: &[f64]) -> Error {
    let given: String = match kind {
        ValueKind::Textures => "a texture, or null".into(),
        ValueKind::Buffer => "a buffer".into(),
        _ if values.is_empty() => "something else".into(),
        _ => values.iter().filter_map(|&code| char::from_u32(code as u32)).collect(),
    };
    if ty.base == Base::Sampler {
        return error!(
            InvalidUniform,
            "a {ty} takes a WebGLTexture, {{texture, sampler}} or a unit number, but was given {given}. To use an image, a canvas \
             or a video, first make a texture of it with gl.texImage2D."
        );
    }
    error!(
        InvalidUniform,
        "a {ty} takes numbers, but was given {given}. Give a number, an array, or a vector or matrix object."
    )
}

/// `len` is as in `Target::Value`.
#[inline(always)]
pub(super) fn check_shape(gpu: &Gpu, ty: Glsl, len: u32, kind: ValueKind, values: &[f64]) -> Result<()> {
    let count = (if kind == ValueKind::Textures { values.len() / 2 } else { values.len() }) as u32;
    let components = ty.components();
    if kind != ValueKind::Numbers && (kind, ty.base) != (ValueKind::Textures, Base::Sampler) {
        return Err(wrong_kind(ty, kind, values));
    }
    // An array may be given too much: compilers drop the elements after the last that is used.
    if count != components && (len == 0 || count == 0 || !count.is_multiple_of(components)) {
        refuse!(
            InvalidUniform,
            "a {ty} takes {}, but got {count}. Match the value to the shader's type.",
            Counted(components, "value")
        );
    }
    if matches!(ty.base, Base::Float | Base::Bool) || kind == ValueKind::Textures {
        return Ok(());
    }
    for &value in values {
        let is_no_unit = ty.base == Base::Sampler && !(0.0..gpu.caps.texture_units.into()).contains(&value);
        if is_no_unit || ty.base.storage().bits_of(value).is_none() {
            refuse!(
                InvalidUniform,
                "{} does not fit a {ty}. Give a whole number that is within its range.",
                Number(value)
            );
        }
    }
    Ok(())
}

impl Uniform {
    /// Gives it a new target, and tells whether its value stays. One that was right for earlier shaders goes unless
    /// it suits these. One that has never been right is kept, so that a draw can say what is wrong with it.
    pub(super) fn carry_over(&mut self, gpu: &Gpu, target: Target) -> bool {
        self.target = target;
        let is_unchecked = matches!(self.checked_as, Target::Nothing);
        let fits = match target {
            Target::Nothing => return true,
            Target::Block(_) => self.kind == ValueKind::Buffer,
            Target::Value { ty, len, .. } => {
                // It was set before it was known to be no array.
                if is_unchecked && len == 0 {
                    self.values.truncate(self.given);
                }
                let has_other_target =
                    matches!(self.checked_as, Target::Value { ty: old, .. } if old.target != ty.target);
                let is_other_texture = self.kind == ValueKind::Textures && has_other_target;
                !is_other_texture && check_shape(gpu, ty, len, self.kind, &self.values).is_ok()
            }
        };
        if fits {
            self.checked_as = target;
        }
        fits || is_unchecked
    }
}

impl Program {
    #[inline(never)]
    fn check_value(
        &self,
        gpu: &Gpu,
        buffers: &Buffers,
        uniform: &Uniform,
        kind: ValueKind,
        values: &[f64],
    ) -> Result<()> {
        self.check_target(gpu, buffers, uniform.target, kind, values).map_err(|error| blame(&uniform.name, error))
    }

    fn check_target(
        &self,
        gpu: &Gpu,
        buffers: &Buffers,
        target: Target,
        kind: ValueKind,
        values: &[f64],
    ) -> Result<()> {
        match target {
            Target::Nothing if self.is_live(gpu) => Err(not_its_parts()),
            Target::Nothing => Ok(()),
            Target::Block(index) => {
                let range = block_range(if kind == ValueKind::Buffer { values } else { &[] })?;
                self.block_size(gpu, buffers, index, &range).map(drop)
            }
            Target::Value { ty, len, .. } => {
                check_shape(gpu, ty, len, kind, values)?;
                let textures = if kind == ValueKind::Textures { values } else { &[] };
                textures.iter().try_for_each(|&texture| gpu.check_borrowed(texture as Borrowed))
            }
        }
    }

    #[inline(never)]
    pub fn check_uniforms(&self, gpu: &Gpu, buffers: &Buffers, staged: &[f64]) -> Result<()> {
        for (slot, kind, values) in Staged(staged) {
            let uniform = &self.uniforms.slots[slot];
            // Any numbers will do for a float type, and nearly every value is one of those.
            let is_plain = |ty: Glsl| ty.base == Base::Float && ty.components() as usize == values.len();
            if !(kind == ValueKind::Numbers && matches!(uniform.target, Target::Value { ty, .. } if is_plain(ty))) {
                self.check_value(gpu, buffers, uniform, kind, values)?;
            }
        }
        Ok(())
    }

    /// Checks the stored values that `staged`, which has been checked, does not replace. Of those that GL has been
    /// given, only a block's buffer can have gone bad.
    pub(in crate::program) fn check_stored(&self, gpu: &Gpu, buffers: &Buffers, staged: &[f64]) -> Result<()> {
        let are_in_gl = self.uniforms.are_in_gl(gpu);
        for &slot in &self.uniforms.order {
            let (slot, uniform) = (slot as usize, &self.uniforms.slots[slot as usize]);
            if matches!(uniform.target, Target::Nothing) || are_in_gl && uniform.kind != ValueKind::Buffer {
                continue;
            }
            if Staged(staged).all(|(replaced, ..)| replaced != slot) {
                self.check_value(gpu, buffers, uniform, uniform.kind, &uniform.values)?;
            }
        }
        Ok(())
    }

    /// Whether `check_for_draw` is sure to pass.
    pub fn needs_no_check(&self, gpu: &Gpu) -> bool {
        self.uniforms.are_in_gl(gpu) && !self.uniforms.has_mixed_samplers && self.uniforms.blocks.is_empty()
    }

    /// Checks all that a draw needs of the uniforms, but for `staged` itself.
    #[inline(never)]
    pub fn check_for_draw(&self, gpu: &Gpu, buffers: &Buffers, staged: &[f64], conflicts: &Conflicts) -> Result<()> {
        self.check_stored(gpu, buffers, staged)?;
        for (index, block) in (0..).zip(&self.uniforms.blocks) {
            let checked = match self.uniforms.value_with(block.slot, staged) {
                (_, &[buffer, ..]) => conflicts.check_block(gpu, buffers, Id::from_number(buffer)),
                _ => self.check_users_block(gpu, buffers, index, conflicts),
            };
            checked.map_err(|error| blame(&self.uniforms.slots[block.slot].name, error))?;
        }
        self.check_units(gpu, staged, conflicts.own_sampler)
    }
}
