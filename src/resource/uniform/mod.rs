//! Uniforms, samplers and uniform blocks.
//!
//! JS asks once for the slot of each name, and from then on stages values as numbers: for each uniform its slot,
//! a `ValueKind`, a count, and that many values. The last value of each is kept, to be set again after a loss.

mod check;
mod record;

use super::program::decimal;
use super::{BufferRange, Device, Id, Program};
use crate::error::{Result, whole};
use crate::gl::{Active, Base, Borrowed, Gl, Glsl, Handle};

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

/// The numbers must match `Takes` in `pkg-template/uniforms.ts`.
#[derive(Clone, Copy)]
pub enum Takes {
    Value,
    /// It is a struct, or an array of them.
    Members,
    /// There is no live program to ask.
    Either,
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
    /// Whether GL has every value, and there is nothing to bind for each draw.
    #[inline(always)]
    fn is_settled(&self, trust: u32) -> bool {
        self.trust == trust && self.units.is_empty() && self.blocks.is_empty()
    }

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
        let digits = decimal(&open[at + 1..]);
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
    /// The slot of a name, and what it takes. `None` if the program has no such name. Until it is linked, it may have any.
    pub fn uniform_slot(&mut self, id: Id, name: &str) -> Result<Option<(u32, Takes)>> {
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
        let takes = match (takes_value, live) {
            (true, _) => Takes::Value,
            (false, true) => Takes::Members,
            (false, false) => Takes::Either,
        };
        Ok(Some((known.unwrap_or(program.uniforms.slots.len() - 1) as u32, takes)))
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
}
