//! `UniformBlock`: a buffer that is laid out as a program's block, and whose members are set by name.
//!
//! Its values are staged and checked as a program's are. They are kept in the buffer alone, once its layout is known.

use std::ops::Range;
use std::rc::Rc;

use super::check::{blame, check_shape, not_its_parts};
use super::encode::word_of;
use super::review::{is_meant_for, without_elements};
use super::{Staged, is_within, split_element};
use crate::buffer::Buffers;
use crate::error::{Code, Result};
use crate::gl::{Base, BlockLayout, Encoder, Glsl, Gpu, Place};
use crate::memory::TryGrow;
use crate::program::{Program, Programs};
use crate::protocol::{Takes, ValueKind};
use crate::spelling::is_slip;
use crate::store::Id;

/// Where a name's values go. Offsets and steps are in words.
#[derive(Clone, Copy)]
struct Destination {
    ty: Glsl,
    /// The array elements from this one on, and 0 if it is no array.
    len: u32,
    offset: usize,
    element_step: usize,
    column_step: usize,
    row_step: usize,
}

impl Destination {
    fn find(layout: &BlockLayout, name: &str) -> Option<Self> {
        let (stem, element) = split_element(name.as_bytes());
        layout.members.iter().find_map(|member| {
            let (own_stem, own_element) = split_element(member.name.as_bytes());
            let Place { ty, elements, offset, array_stride, matrix_stride, is_row_major } = member.place;
            let first = Some(element.unwrap_or(0)).filter(|&first| own_stem == stem && first < elements)?;
            let [offset, element_step, matrix_step] =
                [offset + first * array_stride, array_stride, matrix_stride].map(|bytes| bytes as usize / 4);
            let (column_step, row_step) = if is_row_major { (1, matrix_step) } else { (matrix_step, 1) };
            let len = own_element.map_or(0, |_| elements - first);
            Some(Self { ty: Glsl::from_gl(ty), len, offset, element_step, column_step, row_step })
        })
    }

    /// Those of some checked values that it has room for.
    fn fitting<'a>(&self, values: &'a [f64]) -> &'a [f64] {
        &values[..values.len().min((self.len.max(1) * self.ty.components()) as usize)]
    }

    /// The words from the first that some checked values are written to, to the last.
    fn span(&self, values: &[f64]) -> Range<usize> {
        let elements = if self.len == 0 { 1 } else { self.fitting(values).len() / self.ty.components() as usize };
        let last = (elements - 1) * self.element_step
            + (self.ty.columns as usize - 1) * self.column_step
            + (self.ty.rows as usize - 1) * self.row_step;
        self.offset..self.offset + last + 1
    }

    fn write(&self, values: &[f64], words: &mut [u32]) {
        let words = &mut words[self.offset..];
        // Vectors and the usual matrices have no gaps.
        let is_tight =
            self.len == 0 && self.row_step == 1 && (self.ty.columns == 1 || self.column_step == self.ty.rows as usize);
        if is_tight && self.ty.base == Base::Float {
            return kernels::uniforms::narrow(values, &mut words[..values.len()]);
        }
        for (element, values) in self.fitting(values).chunks(self.ty.components() as usize).enumerate() {
            for (column, values) in values.chunks(self.ty.rows as usize).enumerate() {
                let first = element * self.element_step + column * self.column_step;
                for (row, &value) in values.iter().enumerate() {
                    words[first + row * self.row_step] = word_of(self.ty.base, value);
                }
            }
        }
    }
}

/// A name that a block has been given.
struct Slot {
    name: String,
    /// `None` for a struct, and while the layout is not known.
    destination: Option<Destination>,
}

#[derive(Default)]
struct UniformBlock {
    buffer: Id,
    program: Id,
    name: String,
    /// `None` until its program has been linked on a live context.
    layout: Option<Rc<BlockLayout>>,
    slots: Vec<Slot>,
    /// The last value of each slot until then, oldest first.
    waiting: Vec<(usize, ValueKind, Vec<f64>)>,
    /// The names that it lacks, and has been given since it was last set.
    unknown_names: Vec<String>,
}

impl Program {
    /// `None` until it has been linked.
    pub fn layout_of(&self, name: &str) -> Result<Option<Rc<BlockLayout>>> {
        self.fault.clone().map_or(Ok(()), Err)?;
        let blocks = &self.reflection.blocks;
        let found = blocks.iter().find(|block| block.name == name || block.stem() == name);
        if found.is_none() && self.linked {
            let names: Vec<_> = blocks.iter().map(|block| block.name.as_str()).collect();
            refuse!(
                InvalidUniform,
                "program \"{}\" has no block \"{name}\". Give the name after \"uniform\" of one that it uses: [{}].",
                self.label,
                names.join(", ")
            );
        }
        Ok(found.cloned())
    }
}

impl UniformBlock {
    /// Checks values and then writes them, in one upload.
    fn write(&self, gpu: &Gpu, buffers: &mut Buffers, encoder: &mut Encoder, staged: &[f64]) -> Result<()> {
        let (mut start, mut end) = (usize::MAX, 0);
        for (slot, kind, values) in Staged(staged) {
            let Slot { name, destination } = &self.slots[slot];
            let destination = destination.as_ref().ok_or_else(|| blame(name, not_its_parts()))?;
            check_shape(gpu, destination.ty, destination.len, kind, values).map_err(|error| blame(name, error))?;
            let span = destination.span(values);
            (start, end) = (start.min(span.start), end.max(span.end));
        }
        let buffer = buffers.get_mut(self.buffer)?;
        if start > end {
            return Ok(());
        }
        buffer.change_words(gpu, encoder, start..end, |words| {
            for (slot, _, values) in Staged(staged) {
                self.slots[slot].destination.iter().for_each(|destination| destination.write(values, words));
            }
        })
    }

    /// Warns of the names that seem to be meant for a member that has never been given.
    #[cold]
    fn review(&mut self) {
        let Some(layout) = &self.layout else { return };
        for given in self.unknown_names.drain(..) {
            let (block, given) = (&self.name, without_elements(&given));
            let is_unset = |name: &String| self.slots.iter().all(|slot| without_elements(&slot.name) != *name);
            let mut unset = layout.members.iter().map(|member| without_elements(&member.name)).filter(is_unset);
            let first = given.split('.').next().unwrap_or_default();
            let is_in_a_member = layout.members.iter().any(|member| is_within(&member.name, first));
            let advice = match unset.find(|member| is_meant_for(&given, member)) {
                Some(meant) => format!("Did you mean \"{meant}\", which has no value?"),
                None if !is_in_a_member && is_slip(first, layout.stem()) => {
                    "Give its members by their own names, without the block's.".into()
                }
                None => continue,
            };
            warn!(
                once for format!("{block} {given}"),
                UnknownUniform,
                "block \"{block}\" has no member \"{given}\", so that is ignored. {advice}"
            );
        }
    }
}

/// A context's uniform blocks.
#[derive(Default)]
pub struct UniformBlocks {
    /// By the slots of their buffers.
    blocks: Vec<Option<Box<UniformBlock>>>,
}

fn block_of(blocks: &mut [Option<Box<UniformBlock>>], buffer: Id) -> Result<&mut UniformBlock> {
    match blocks.get_mut(buffer.index() as usize) {
        Some(Some(block)) if block.buffer == buffer => Ok(block),
        _ => refuse!(Deleted, "the uniform block was deleted. Make a new one, or delete it later."),
    }
}

impl UniformBlocks {
    /// Makes a block of a new buffer.
    pub fn create(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        buffer: Id,
        program: &Program,
        name: &str,
    ) -> Result<()> {
        let layout = program.layout_of(name)?;
        if let Some(layout) = &layout {
            buffers.get_mut(buffer)?.lay_out(gpu, layout)?;
        }
        let (index, program) = (buffer.index() as usize, program.interface.program);
        self.blocks.make_room(index + 1)?;
        self.blocks.resize_with(self.blocks.len().max(index + 1), || None);
        self.blocks[index] =
            Some(Box::new(UniformBlock { buffer, program, name: name.into(), layout, ..UniformBlock::default() }));
        Ok(())
    }

    /// For any buffer that has gone.
    pub fn forget(&mut self, buffer: Id) {
        if block_of(&mut self.blocks, buffer).is_ok() {
            self.blocks[buffer.index() as usize] = None;
        }
    }

    /// As `Program::uniform_slot`.
    pub fn slot(&mut self, buffer: Id, name: &str) -> Result<Option<(u32, Takes)>> {
        let block = block_of(&mut self.blocks, buffer)?;
        let destination = block.layout.as_ref().and_then(|layout| Destination::find(layout, name));
        let takes = match &block.layout {
            None => Takes::Either,
            Some(_) if destination.is_some() => Takes::Numbers,
            Some(layout) if layout.members.iter().any(|member| is_within(&member.name, name)) => Takes::Members,
            Some(_) => {
                block.unknown_names.push(name.into());
                return Ok(None);
            }
        };
        let slot = block.slots.iter().position(|slot| slot.name == name).unwrap_or(block.slots.len());
        if slot == block.slots.len() {
            block.slots.push(Slot { name: name.into(), destination });
        }
        Ok(Some((slot as u32, takes)))
    }

    pub fn set(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        encoder: &mut Encoder,
        buffer: Id,
        staged: &[f64],
    ) -> Result<()> {
        let block = block_of(&mut self.blocks, buffer)?;
        if block.layout.is_none() {
            buffers.get(buffer)?.layout()?;
            for (slot, kind, values) in Staged(staged) {
                // A short array leaves the later elements as they were.
                block.waiting.retain(|(other, _, earlier)| *other != slot || earlier.len() > values.len());
                block.waiting.push((slot, kind, values.into()));
            }
            return Ok(());
        }
        block.write(gpu, buffers, encoder, staged)?;
        if !block.unknown_names.is_empty() {
            block.review();
        }
        Ok(())
    }

    /// Lays out the blocks that were made before their programs could be linked. If that fails, or one of their values is
    /// wrong, the draws that read them say so.
    pub fn restore(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        encoder: &mut Encoder,
        programs: &Programs,
    ) -> Result<()> {
        for block in self.blocks.iter_mut().flatten().filter(|block| block.layout.is_none()) {
            let laid_out = programs.get(block.program).and_then(|program| program.layout_of(&block.name));
            let restored = laid_out.and_then(|layout| {
                let Some(layout) = layout else { return Ok(()) };
                buffers.get_mut(block.buffer)?.lay_out(gpu, &layout)?;
                for slot in &mut block.slots {
                    slot.destination = Destination::find(&layout, &slot.name);
                }
                block.layout = Some(layout);
                let mut result = Ok(());
                for (slot, kind, values) in std::mem::take(&mut block.waiting) {
                    if block.slots[slot].destination.is_some() {
                        let staged = [&[slot as f64, (kind as u32).into(), values.len() as f64], &values[..]].concat();
                        result = result.and(block.write(gpu, buffers, encoder, &staged));
                    }
                }
                result
            });
            match restored {
                Err(error) if error.code() == Code::Thrown => return Err(error),
                Err(fault) => buffers.get_mut(block.buffer)?.set_fault(fault),
                Ok(()) => {}
            }
        }
        Ok(())
    }
}
