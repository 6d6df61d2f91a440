//! Uniform blocks. One that was given a buffer is bound for each draw, at a point that no other block of the program reads.
//! Any other is the user's, who must have bound a buffer at its point.

use std::rc::Rc;

use super::{Block, Conflicts, block_range};
use crate::buffer::{BoundBlock, Buffer, BufferRange, Buffers};
use crate::error::Result;
use crate::gl::{BlockBinding, Encoder, Gpu};
use crate::program::Program;
use crate::protocol::Op;

impl Program {
    fn check_block_buffer(&self, gpu: &Gpu, index: u32, buffer: &Buffer, size: u32) -> Result<()> {
        let needed = self.reflection.blocks[index as usize].byte_length;
        buffer.check_contents()?;
        buffer.check_not_held(gpu)?;
        if size < needed {
            refuse!(
                BufferTooShort,
                "the block needs {needed} bytes, but buffer \"{}\" gives it {size}. Pad the data to that size, or use a UniformBlock.",
                buffer.label()
            );
        }
        Ok(())
    }

    pub(super) fn block_size(&self, gpu: &Gpu, buffers: &Buffers, index: u32, range: &BufferRange) -> Result<u32> {
        let buffer = buffers.get(range.buffer)?;
        let size = buffer.range_size(range, gpu.caps.uniform_alignment)?;
        if range.offset == 0 {
            self.check_layout(index, buffer)?;
        }
        self.check_block_buffer(gpu, index, buffer, size)?;
        Ok(size)
    }

    /// Refuses a `UniformBlock` that was laid out for a block that is not like this one.
    fn check_layout(&self, index: u32, buffer: &Buffer) -> Result<()> {
        let (Some(layout), Some(block)) = (buffer.layout()?, self.uniforms.blocks.get(index as usize)) else {
            return Ok(());
        };
        if Rc::ptr_eq(layout, &block.suited.borrow()) {
            return Ok(());
        }
        if let Some(member) = self.reflection.blocks[index as usize].first_unlike(layout) {
            refuse!(
                IncompatibleProgram,
                "UniformBlock \"{}\" does not hold \"{}\" where program \"{}\" reads it. Declare the block alike in both \
                 shaders, or make one with this program.",
                buffer.label(),
                member.name,
                self.label
            );
        }
        block.suited.replace(layout.clone());
        Ok(())
    }

    /// Lists the blocks of a newly linked program, and gives them the points that the user chose for their names.
    pub(super) fn find_blocks(&mut self, gpu: &Gpu) -> Result<()> {
        for index in 0..self.reflection.blocks.len() {
            let slot =
                self.uniform_slot(gpu, &self.reflection.blocks[index].name.clone())?.unwrap_or_default().0 as usize;
            let suited = self.reflection.blocks[index].clone().into();
            self.uniforms.blocks.push(Block { slot, point: None, users_point: Default::default(), suited });
            if let Some(binding) = self.uniforms.slots[slot].binding {
                self.set_block_binding(gpu, index as u32, binding)?;
            }
        }
        Ok(())
    }

    fn has_no_buffer(&self, block: &Block) -> bool {
        self.uniforms.slots[block.slot].values.is_empty()
    }

    /// The point that a block with no buffer reads.
    fn users_point(&self, gpu: &Gpu, index: u32) -> Result<u32> {
        let known = &self.uniforms.blocks[index as usize].users_point;
        known.get().map_or_else(|| gpu.gl.block_point(self.handle, index).inspect(|&point| known.set(Some(point))), Ok)
    }

    /// GL is asked about the block only if what was last known of it would refuse the draw.
    pub(super) fn check_users_block(
        &self,
        gpu: &Gpu,
        buffers: &Buffers,
        index: u32,
        conflicts: &Conflicts,
    ) -> Result<()> {
        let check = |point: u32, bound: Option<BoundBlock>| {
            let is_spent =
                conflicts.spent_points.contains(&point) || conflicts.lingering.iter().any(|other| other.point == point);
            match bound.filter(|_| !is_spent) {
                None => refuse!(
                    MissingBuffer,
                    "the block has no buffer. Give it one under the name that follows \"uniform\", or bind one at point {point}."
                ),
                Some(BoundBlock::Foreign) => Ok(()),
                Some(BoundBlock::Own { buffer, size }) => {
                    conflicts.check_block(gpu, buffers, buffer)?;
                    self.check_block_buffer(gpu, index, buffers.get(buffer)?, size)
                }
            }
        };
        let known = &self.uniforms.blocks[index as usize].users_point;
        if known.get().is_some_and(|point| check(point, buffers.last_at_point(gpu, point)).is_ok()) {
            return Ok(());
        }
        known.set(None);
        let point = self.users_point(gpu, index)?;
        check(point, buffers.ask_point(gpu, point)?).inspect_err(|_| buffers.forget_point(point))
    }

    /// The point of each block that has a buffer: the one that the user chose if that is free, or else the last free one.
    pub(in crate::program) fn block_points(&self, gpu: &Gpu) -> Result<Vec<Option<u32>>> {
        if self.uniforms.blocks.iter().all(|block| self.has_no_buffer(block)) {
            return Ok(Vec::new());
        }
        let (mut taken, mut points) = (Vec::new(), Vec::new());
        for (index, block) in (0..).zip(&self.uniforms.blocks) {
            if self.has_no_buffer(block) {
                taken.push(self.users_point(gpu, index)?);
            }
        }
        for block in &self.uniforms.blocks {
            let uniform = &self.uniforms.slots[block.slot];
            // Users count their points from 0, so the last are the least likely to be theirs.
            let mut choices = uniform.binding.into_iter().chain((0..gpu.caps.uniform_bindings).rev());
            let point = choices.find(|point| !taken.contains(point)).filter(|_| !uniform.values.is_empty());
            taken.extend(point);
            points.push(point);
        }
        Ok(points)
    }

    #[inline(never)]
    pub(super) fn encode_blocks(&mut self, gpu: &Gpu, buffers: &Buffers, encoder: &mut Encoder) -> Result<()> {
        let is_free = |point| self.uniforms.blocks.iter().all(|other| other.point != Some(point));
        let has_its_own_point = |block: &Block| {
            if self.has_no_buffer(block) { block.users_point.get().is_some_and(is_free) } else { block.point.is_some() }
        };
        if !self.uniforms.blocks.iter().all(has_its_own_point) {
            for (index, point) in (0..).zip(self.block_points(gpu)?) {
                let old = std::mem::replace(&mut self.uniforms.blocks[index as usize].point, point);
                if let Some(point) = point.filter(|_| old != point) {
                    encoder.push(Op::UniformBlockBinding, &[self.handle.0, index, point]);
                }
            }
        }
        for (index, block) in (0..).zip(&self.uniforms.blocks) {
            if let Some(point) = block.point {
                buffers.forget_point(point);
                encoder.bind_block(self.block_binding(gpu, buffers, index, point)?);
            }
        }
        Ok(())
    }

    fn block_binding(&self, gpu: &Gpu, buffers: &Buffers, index: u32, point: u32) -> Result<BlockBinding> {
        let range = block_range(&self.uniforms.slots[self.uniforms.blocks[index as usize].slot].values)?;
        let size = self.block_size(gpu, buffers, index, &range)?;
        Ok(BlockBinding { point, buffer: buffers.get(range.buffer)?.handle(), offset: range.offset, size })
    }

    pub fn set_block_binding(&mut self, gpu: &Gpu, index: u32, binding: u32) -> Result<()> {
        gpu.caps.require_webgl2("uniform blocks")?;
        if !self.linked && !gpu.caps.is_mock {
            refuse!(
                ContextLost,
                "the program's blocks are not known while the context is lost. Bind them once it is restored."
            );
        }
        if !self.linked {
            return Ok(());
        }
        let (count, bindings) = (self.uniforms.blocks.len(), gpu.caps.uniform_bindings);
        let Some(block) = self.uniforms.blocks.get_mut(index as usize).filter(|_| binding < bindings) else {
            refuse!(
                OutOfRange,
                "block {index} cannot go to binding {binding}: there are {count} blocks and {bindings} bindings. Both count from 0."
            )
        };
        block.point = None;
        block.users_point.set(Some(binding));
        self.uniforms.slots[block.slot].binding = Some(binding);
        gpu.run(Op::UniformBlockBinding, &[self.handle.0, index, binding])
    }
}
