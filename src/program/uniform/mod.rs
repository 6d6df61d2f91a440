//! Uniforms, samplers and uniform blocks.
//!
//! JS asks once for the slot of each name, and from then on stages values as numbers: for each uniform its slot,
//! a `ValueKind`, a count, and that many values. The last value of each is kept, so that it is not sent to GL again
//! while GL has it, and is sent again after a loss.

mod blocks;
mod check;
mod encode;
mod members;
mod review;
mod samplers;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub use check::Conflicts;
pub use members::UniformBlocks;

use self::review::Review;
use self::samplers::Sampled;
use super::Program;
use super::link::decimal;
use crate::buffer::BufferRange;
use crate::error::{Result, whole};
use crate::gl::{Active, Base, BlockLayout, Glsl, Gpu, Handle};
use crate::protocol::{Takes, UniformSetter, ValueKind, integer};
use crate::store::{Id, Reach, Stamp};

#[derive(Clone, Copy, Default)]
enum Target {
    /// Inactive, or a struct, or not known until the program is linked.
    #[default]
    Nothing,
    /// `len` is the array elements from this one on, and 0 if it is no array.
    Value {
        location: Handle,
        ty: Glsl,
        setter: UniformSetter,
        len: u32,
        unit: u32,
    },
    Block(u32),
}

#[derive(Clone, Default)]
struct Uniform {
    name: String,
    target: Target,
    kind: ValueKind,
    values: Vec<f64>,
    /// How many of them were last given. Any others are the later elements of an array.
    given: usize,
    /// The encoder's `program_era` when `values` was last sent.
    sent_in: u64,
    /// What `values` was checked against: `Nothing` if the program was not linked then.
    checked_as: Target,
    /// The point that the user gave a block.
    binding: Option<u32>,
}

impl Uniform {
    /// Whether it holds as many values as these, and of their kind.
    #[inline(always)]
    fn is_like(&self, kind: ValueKind, values: &[f64]) -> bool {
        self.kind == kind && self.values.len() == values.len()
    }

    /// Takes values that it has room for, and tells whether they differ from the last.
    #[inline(always)]
    fn overwrite(&mut self, values: &[f64]) -> bool {
        self.given = values.len();
        self.checked_as = self.target;
        kernels::uniforms::overwrite(&mut self.values, values)
    }

    fn is_sampler(&self) -> bool {
        matches!(self.target, Target::Value { ty: Glsl { base: Base::Sampler, .. }, .. })
    }
}

#[derive(Clone)]
struct Block {
    slot: usize,
    /// The point that GL was last told to read its buffer from.
    point: Option<u32>,
    /// While it has no buffer of its own: the point that it reads, if that is known.
    users_point: Cell<Option<u32>>,
    /// The layout of the last `UniformBlock` that was found to suit it.
    suited: RefCell<Rc<BlockLayout>>,
}

#[derive(Clone, Default)]
pub struct Uniforms {
    slots: Vec<Uniform>,
    /// The slots that have values, oldest first, since an array and its elements overwrite each other.
    order: Vec<u32>,
    /// Whether any slot is a later element of an array.
    overlapping: bool,
    /// The GL type of each sampler, counting every element. One that is given a texture reads the unit of its place here.
    samplers: Vec<u32>,
    /// What each sampler has been given.
    sampled: Vec<Sampled>,
    /// For each that has been given nothing, the unit that GL has said it reads.
    asked_units: Vec<Cell<Option<u32>>>,
    /// Whether the samplers are of more than one type.
    has_mixed_samplers: bool,
    blocks: Vec<Block>,
    /// Whether it holds values that a list's earlier items will set, for as long as the list is being checked.
    is_rehearsed: bool,
    /// When GL was last given every stored value.
    all_sent: Stamp,
    /// Whether the user can reach the GL program, and so may have changed its uniforms between any two calls.
    pub(super) is_exposed: bool,
    review: Review,
}

impl Uniforms {
    pub(super) fn are_in_gl(&self, gpu: &Gpu) -> bool {
        gpu.clock.is_fresh(self.all_sent, Reach::Gl)
    }

    /// Has GL asked again for what the user's own calls may have changed.
    pub(super) fn forget_answers(&self) {
        self.blocks.iter().for_each(|block| block.users_point.set(None));
        self.asked_units.iter().for_each(|unit| unit.set(None));
    }

    pub(super) fn release_locations(&mut self, gpu: &Gpu) {
        for uniform in &mut self.slots {
            if let Target::Value { location, .. } = std::mem::take(&mut uniform.target) {
                gpu.gl.release(location);
            }
        }
    }

    pub(super) fn rehearse(&mut self, staged: &[f64]) {
        self.is_rehearsed = true;
        self.store_all(staged);
    }

    fn store_all(&mut self, staged: &[f64]) {
        for (slot, kind, values) in Staged(staged) {
            self.store(slot, kind, values);
        }
        self.find_sampled();
    }

    /// A slot's value once `staged` has been set.
    fn value_with<'a>(&'a self, slot: usize, staged: &'a [f64]) -> (ValueKind, &'a [f64]) {
        let uniform = &self.slots[slot];
        let replacement = Staged(staged).filter(|(replaced, ..)| *replaced == slot).last();
        replacement.map_or((uniform.kind, &uniform.values), |(_, kind, values)| (kind, values))
    }

    #[inline(never)]
    fn store(&mut self, slot: usize, kind: ValueKind, values: &[f64]) {
        let uniform = &mut self.slots[slot];
        self.review.is_due |= uniform.values.is_empty() && kind == ValueKind::Textures && self.samplers.len() > 1;
        if uniform.values.is_empty() || self.overlapping {
            self.order.retain(|&other| other != slot as u32);
            self.order.push(slot as u32);
        }
        // A short array leaves the later elements as they were.
        if uniform.kind != kind || uniform.values.len() < values.len() {
            uniform.values.resize(values.len(), 0.0);
        }
        uniform.kind = kind;
        uniform.overwrite(values);
        if self.overlapping {
            self.share_with_overlaps(slot, values);
        }
    }

    /// Shares each slot's last values again, oldest first, since some may have been set while their types were not known.
    fn share_again(&mut self) {
        let slots = if self.overlapping { self.slots.clone() } else { Vec::new() };
        for turn in 0..self.order.len() {
            let slot = self.order[turn] as usize;
            if let Some(Uniform { values, given, .. }) = slots.get(slot) {
                self.share_with_overlaps(slot, &values[..*given]);
            }
        }
    }

    /// Writes a slot's new values into the slots that name the same elements, such as `w` and `w[1]`.
    /// A later, shorter value for one of those then does not bring back the older elements after it.
    #[inline(never)]
    fn share_with_overlaps(&mut self, slot: usize, values: &[f64]) {
        let Uniform { ref name, target: Target::Value { ty, .. }, kind, .. } = self.slots[slot] else { return };
        let name = name.clone();
        let (stem, element) = split_element(name.as_bytes());
        let first_number = |element: Option<u32>| element.unwrap_or(0) as usize * numbers_in(kind, ty);
        for other in &mut self.slots {
            let (other_stem, other_element) = split_element(other.name.as_bytes());
            for (number, old) in (first_number(other_element)..).zip(&mut other.values) {
                let new = values.get(number.wrapping_sub(first_number(element)));
                *old = *new.filter(|_| other_stem == stem && other.kind == kind).unwrap_or(old);
            }
        }
    }
}

struct Staged<'a>(&'a [f64]);

impl<'a> Iterator for Staged<'a> {
    type Item = (usize, ValueKind, &'a [f64]);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (&[slot, kind, count], rest) = self.0.split_first_chunk()?;
        let (values, later) = rest.split_at_checked(integer(count) as usize)?;
        self.0 = later;
        Some((integer(slot) as usize, (integer(kind) as u32).into(), values))
    }
}

/// How many numbers are staged for one element of a type.
#[inline(always)]
fn numbers_in(kind: ValueKind, ty: Glsl) -> usize {
    if kind == ValueKind::Textures { 2 } else { ty.components() as usize }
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

/// Whether a uniform is a member or an element of `outer`.
fn is_within(uniform: &str, outer: &str) -> bool {
    matches!(uniform.as_bytes().strip_prefix(outer.as_bytes()), Some([b'.' | b'[', ..]))
}

fn block_range(values: &[f64]) -> Result<BufferRange> {
    let &[buffer, offset, size] = values else {
        refuse!(
            InvalidUniform,
            "a uniform block takes a Buffer, or {{buffer, offset, size}}. To give its members by name, put them in a \
             new UniformBlock(gl, {{program, name, uniforms}})."
        )
    };
    if buffer < 0.0 {
        refuse!(WrongContext, "the buffer belongs to another context. Make one on this context.");
    }
    let size = Some(whole("size", size)?).filter(|&size| size > 0);
    Ok(BufferRange { buffer: Id::from_number(buffer), offset: whole("offset", offset)?, size })
}

impl Program {
    fn locate(&self, gpu: &Gpu, name: &str) -> Result<Target> {
        if let Some(index) = self.reflection.blocks.iter().position(|block| block.name == name) {
            return Ok(Target::Block(index as u32));
        }
        let (stem, element) = split_element(name.as_bytes());
        let first = element.unwrap_or(0);
        let mut unit = 0;
        for active in &self.reflection.uniforms {
            let ty = Glsl::from_gl(active.ty);
            let (active_stem, active_element) = split_element(active.name.as_bytes());
            if active_stem == stem && first < active.size && !active.is_member {
                let location = gpu.gl.uniform_location(self.handle, name)?;
                if location == Handle::NULL {
                    gpu.gl.has_died()?;
                    break;
                }
                let len = if active_element.is_some() { active.size - first } else { 0 };
                return Ok(Target::Value { location, ty, setter: ty.setter(), len, unit: unit + first });
            }
            if ty.base == Base::Sampler {
                unit += active.size;
            }
        }
        Ok(Target::Nothing)
    }

    /// Each uniform that has a value, with its numbers unless that is a texture or a buffer.
    pub fn uniform_values(&self) -> impl Iterator<Item = (&str, &[f64])> {
        let set = self.uniforms.slots.iter().filter(|uniform| !uniform.values.is_empty());
        set.map(|uniform| {
            (uniform.name.as_str(), if uniform.kind == ValueKind::Numbers { &uniform.values[..] } else { &[] })
        })
    }

    /// The slot of a name, and what it takes. `None` if the program has no such name. Until it is linked, it may have any.
    pub fn uniform_slot(&mut self, gpu: &Gpu, name: &str) -> Result<Option<(u32, Takes)>> {
        let known = self.uniforms.slots.iter().position(|uniform| uniform.name == name);
        let target = match known {
            Some(slot) => self.uniforms.slots[slot].target,
            None if self.is_live(gpu) => self.locate(gpu, name)?,
            None => Target::Nothing,
        };
        let is_member = |active: &Active| !active.is_member && is_within(&active.name, name);
        let has_parts = || {
            self.reflection.uniforms.iter().any(is_member)
                || self.reflection.blocks.iter().any(|block| is_within(&block.name, name))
        };
        let takes = match target {
            Target::Value { ty: Glsl { base: Base::Sampler, .. }, .. } | Target::Block(_) => Takes::Objects,
            Target::Value { .. } => Takes::Numbers,
            Target::Nothing if !self.is_live(gpu) => Takes::Either,
            Target::Nothing if has_parts() => Takes::Members,
            Target::Nothing => {
                self.uniforms.review.note_unknown(name);
                return Ok(None);
            }
        };
        let slot = known.unwrap_or(self.uniforms.slots.len());
        if known.is_none() {
            let is_element = split_element(name.as_bytes()).1.is_some();
            self.uniforms.overlapping |= is_element && takes != Takes::Members && !matches!(target, Target::Block(_));
            self.uniforms.slots.push(Uniform { name: name.into(), target, ..Uniform::default() });
        }
        Ok(Some((slot as u32, takes)))
    }

    /// Finds every slot again in a newly linked program. Values carry over by name, where they still fit.
    pub(super) fn relocate_uniforms(&mut self, gpu: &Gpu) -> Result<()> {
        self.uniforms.release_locations(gpu);
        self.uniforms.all_sent = Stamp::NEVER;
        self.uniforms.review.is_due = true;
        self.uniforms.samplers.clear();
        self.uniforms.sampled.clear();
        self.uniforms.has_mixed_samplers = false;
        self.uniforms.blocks.clear();
        if !self.linked {
            return Ok(());
        }
        for slot in 0..self.uniforms.slots.len() {
            let target = self.locate(gpu, &self.uniforms.slots[slot].name)?;
            let uniform = &mut self.uniforms.slots[slot];
            if !uniform.carry_over(gpu, target) {
                uniform.values.clear();
                self.uniforms.order.retain(|&other| other != slot as u32);
            }
        }
        self.uniforms.share_again();
        self.find_blocks(gpu)?;
        self.find_samplers(gpu)
    }
}
