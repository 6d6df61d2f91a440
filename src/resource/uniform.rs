//! Uniforms, samplers and uniform blocks.
//!
//! JS asks once for the slot of each name, and from then on stages values as numbers: for each uniform its slot,
//! a `ValueKind`, a count, and that many values. The last value of each is kept, to be set again after a loss.

use super::{BufferRange, Device, Id, Program};
use crate::error::{Error, Number, Result, whole};
use crate::gl::{Active, Base, Borrowed, Commands, Gl, Glsl, Handle, Op, enums};

/// The numbers must match `ValueKind` in `pkg-template/uniforms.ts`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ValueKind {
    #[default]
    Numbers = 0,
    Textures = 1,
    /// A buffer's id (negative if it is another context's), a byte offset, and a size or 0.
    Buffer = 2,
    Invalid = 3,
}

#[derive(Clone, Copy, Default)]
enum Target {
    /// Inactive, or a struct, or not known until the program is linked.
    #[default]
    Nothing,
    /// `len` is the array elements from this one on, and 0 if it is no array.
    Value {
        location: Handle,
        ty: Glsl,
        len: u32,
        unit: u32,
    },
    Block(u32),
}

#[derive(Default)]
struct Uniform {
    name: String,
    target: Target,
    kind: ValueKind,
    values: Vec<f64>,
    /// The recording in which GL was last given `values`.
    sent_in: u64,
}

#[derive(Clone, Default)]
struct Block {
    /// Set by the user; otherwise the block's index, once it has a buffer.
    binding: Option<u32>,
    range: Option<BufferRange>,
}

#[derive(Default)]
pub struct Uniforms {
    slots: Vec<Uniform>,
    /// The slots that have values, oldest first, since an array and its elements overwrite each other.
    order: Vec<u32>,
    /// Whether any slot is a later element of an array.
    overlapping: bool,
    /// The target and texture for each unit, where the sampler was given a texture.
    units: Vec<Option<(u32, Borrowed)>>,
    blocks: Vec<Block>,
    /// Equals `Device::trust` when GL has every stored value.
    trust: u32,
}

impl Uniforms {
    pub fn release_locations(&mut self, gl: &dyn Gl) {
        for uniform in &mut self.slots {
            if let Target::Value { location, .. } = std::mem::take(&mut uniform.target) {
                gl.release(location);
            }
        }
    }
}

struct Staged<'a>(&'a [f64]);

impl<'a> Iterator for Staged<'a> {
    type Item = (usize, ValueKind, &'a [f64]);

    fn next(&mut self) -> Option<Self::Item> {
        let (&[slot, kind, count], rest) = self.0.split_first_chunk()?;
        let values;
        (values, self.0) = rest.split_at_checked(count as usize)?;
        let kinds = [ValueKind::Numbers, ValueKind::Textures, ValueKind::Buffer, ValueKind::Invalid];
        Some((slot as usize, kinds[kind as usize % 4], values))
    }
}

/// Splits `lights[2]` into `lights` and 2.
fn split_element(name: &[u8]) -> (&[u8], Option<u32>) {
    let parsed = name.strip_suffix(b"]").and_then(|open| {
        let at = open.iter().rposition(|&byte| byte == b'[')?;
        let digits = open[at + 1..]
            .iter()
            .try_fold(0u32, |number, digit| number.checked_mul(10)?.checked_add(char::from(*digit).to_digit(10)?));
        Some((&open[..at], Some(digits?)))
    });
    parsed.unwrap_or((name, None))
}

fn block_range(values: &[f64]) -> Result<BufferRange> {
    let &[buffer, offset, size] = values else {
        refuse!(InvalidUniform, "a uniform block takes a Buffer, or {{buffer, offset, size}}.")
    };
    if buffer < 0.0 {
        refuse!(WrongContext, "the buffer belongs to another context.");
    }
    let size = Some(whole("size", size)?).filter(|&size| size > 0);
    Ok(BufferRange { buffer: Id::from_number(buffer), offset: whole("offset", offset)?, size })
}

fn blame(name: &str, error: Error) -> Error {
    error.about(format_args!("uniform \"{name}\""))
}

impl Program {
    fn locate(&self, gl: &dyn Gl, name: &str) -> Result<Target> {
        if let Some(index) = self.reflection.blocks.iter().position(|block| block.name == name) {
            return Ok(Target::Block(index as u32));
        }
        let ((stem, element), mut unit) = (split_element(name.as_bytes()), 0);
        for active in &self.reflection.uniforms {
            let (ty, (active_stem, is_array)) = (Glsl::from_gl(active.ty), split_element(active.name.as_bytes()));
            let first = element.unwrap_or(0);
            if active_stem == stem && first < active.size {
                let (location, len) =
                    (gl.uniform_location(self.handle, name)?, is_array.map_or(0, |_| active.size - first));
                return Ok(if location == Handle::NULL {
                    Target::Nothing
                } else {
                    Target::Value { location, ty, len, unit: unit + first }
                });
            }
            unit += if ty.base == Base::Sampler { active.size } else { 0 };
        }
        Ok(Target::Nothing)
    }

    /// The stored value of each uniform that was given numbers.
    pub fn uniform_values(&self) -> impl Iterator<Item = (&str, &[f64])> {
        let given = self
            .uniforms
            .slots
            .iter()
            .filter(|uniform| uniform.kind == ValueKind::Numbers && !uniform.values.is_empty());
        given.map(|uniform| (uniform.name.as_str(), uniform.values.as_slice()))
    }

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

    fn store(&mut self, slot: usize, kind: ValueKind, values: &[f64]) {
        let Uniforms { slots, order, overlapping, .. } = &mut self.uniforms;
        let uniform = &mut slots[slot];
        if uniform.values.is_empty() || *overlapping {
            order.retain(|&other| other != slot as u32);
            order.push(slot as u32);
        }
        // A short array leaves the later elements as they were.
        if uniform.kind != kind || uniform.values.len() < values.len() {
            uniform.values.resize(values.len(), 0.0);
        }
        uniform.kind = kind;
        uniform.values[..values.len()].copy_from_slice(values);
    }
}

impl Device {
    /// The slot of a name, and whether it takes a value itself rather than having members.
    /// `None` if the program has no such name. Until it is linked, it may have any.
    pub fn uniform_slot(&mut self, id: Id, name: &str) -> Result<Option<(u32, bool)>> {
        let program = self.programs.get_mut(id)?;
        let live = program.linked && !self.gl.is_lost() && program.fault.is_none();
        let known = program.uniforms.slots.iter().position(|uniform| uniform.name == name);
        let target = match known {
            Some(slot) => program.uniforms.slots[slot].target,
            None if live => program.locate(&*self.gl, name)?,
            None => Target::Nothing,
        };
        let takes_value = !matches!(target, Target::Nothing);
        let is_inside =
            |active: &Active| matches!(active.name.as_bytes().strip_prefix(name.as_bytes()), Some([b'.' | b'[', ..]));
        if live && !takes_value && !program.reflection.uniforms.iter().any(is_inside) {
            return Ok(None);
        }
        if known.is_none() {
            program.uniforms.overlapping |= split_element(name.as_bytes()).1.is_some() && (takes_value || !live);
            program.uniforms.slots.push(Uniform { name: name.into(), target, ..Uniform::default() });
        }
        Ok(Some((known.unwrap_or(program.uniforms.slots.len() - 1) as u32, takes_value)))
    }

    /// Finds every slot again in a newly linked program.
    pub(super) fn relocate_uniforms(&mut self, id: Id) -> Result<()> {
        let program = self.programs.get_mut(id)?;
        program.uniforms.release_locations(&*self.gl);
        if !program.linked {
            return Ok(());
        }
        let samplers: Vec<_> = program
            .reflection
            .uniforms
            .iter()
            .filter(|active| Glsl::from_gl(active.ty).base == Base::Sampler)
            .cloned()
            .collect();
        program.uniforms.units = vec![None; samplers.iter().map(|active| active.size as usize).sum()];
        program.uniforms.blocks.resize(program.reflection.blocks.len(), Block::default());
        program.uniforms.blocks.iter_mut().for_each(|block| block.range = None);
        program.uniforms.trust = 0;
        for slot in 0..program.uniforms.slots.len() {
            program.uniforms.slots[slot].target = program.locate(&*self.gl, &program.uniforms.slots[slot].name)?;
        }
        if samplers.iter().any(|sampler| sampler.ty != samplers[0].ty) {
            self.spread_samplers(id, &samplers)
        } else {
            Ok(())
        }
    }

    /// Samplers all start on unit 0, and a draw fails while two of different types share a unit.
    /// So each gets its own, unless the owner of a wrapped program has seen to that.
    fn spread_samplers(&mut self, id: Id, samplers: &[Active]) -> Result<()> {
        let mut unset = Vec::new();
        for sampler in samplers {
            let stem = str::from_utf8(split_element(sampler.name.as_bytes()).0).unwrap_or_default();
            let Some((slot, _)) = self.uniform_slot(id, stem)? else { continue };
            let program = self.programs.get(id)?;
            let uniform = &program.uniforms.slots[slot as usize];
            match uniform.target {
                Target::Value { location, .. } if self.gl.sampler_unit(program.handle, location)? != 0 => return Ok(()),
                Target::Value { unit, .. } if uniform.values.is_empty() => {
                    unset.push((slot, unit..unit + sampler.size))
                }
                _ => {}
            }
        }
        for (slot, units) in unset {
            self.programs.get_mut(id)?.store(
                slot as usize,
                ValueKind::Numbers,
                &units.map(f64::from).collect::<Vec<_>>(),
            );
        }
        Ok(())
    }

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

    fn block_size(&self, program: &Program, index: u32, range: BufferRange) -> Result<u32> {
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
        if uniforms.trust == self.trust && uniforms.units.is_empty() && uniforms.blocks.is_empty() {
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
