//! What the user has bound at each uniform block point.
//!
//! Asking GL may wait for the GPU, so the last answer is kept, and so is what `bind` has put there. The user's own GL
//! calls can make that untrue. It is therefore trusted to let a draw through, and never to refuse one.

use super::{BufferRange, Buffers};
use crate::error::Result;
use crate::gl::{GL, Gpu, Handle};
use crate::store::{Id, Reach, Stamp};

#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    /// `Id::NONE` for a buffer that is not one of the package's.
    buffer: Id,
    handle: Handle,
    start: u32,
    /// 0 for the whole buffer.
    size: u32,
    seen: Stamp,
}

/// What a block at a point would read.
pub enum BoundBlock {
    /// A buffer that is GL's to check.
    Foreign,
    Own {
        buffer: Id,
        size: u32,
    },
}

impl Buffers {
    fn note_point(&self, point: u32, found: Point) {
        let mut points = self.block_points.borrow_mut();
        let len = points.len().max(point as usize + 1);
        points.resize(len, Point::default());
        points[point as usize] = found;
    }

    pub fn forget_point(&self, point: u32) {
        if let Some(known) = self.block_points.borrow_mut().get_mut(point as usize) {
            known.seen = Stamp::NEVER;
        }
    }

    /// What was last known to be at a point, if anything is.
    pub fn last_at_point(&self, gpu: &Gpu, point: u32) -> Option<BoundBlock> {
        let Point { buffer, handle, start, size, seen } = *self.block_points.borrow().get(point as usize)?;
        gpu.clock.is_fresh(seen, Reach::Gl).then_some(())?;
        if buffer == Id::NONE {
            return Some(BoundBlock::Foreign);
        }
        let rest = self.find(buffer)?.len_in(handle)?.saturating_sub(start);
        Some(BoundBlock::Own { buffer, size: if size == 0 { rest } else { rest.min(size) } })
    }

    /// What GL says is at a point. `None` if nothing is.
    pub fn ask_point(&self, gpu: &Gpu, point: u32) -> Result<Option<BoundBlock>> {
        self.forget_point(point);
        let Some(handle) = gpu.gl.binding(GL::UNIFORM_BUFFER_BINDING, Some(point))? else { return Ok(None) };
        let mut buffers = self.buffers.iter().filter(|_| handle != Handle::NULL);
        let buffer = buffers.find(|(_, buffer)| buffer.len_in(handle).is_some()).map_or(Id::NONE, |(id, _)| id);
        let (start, size) = if buffer == Id::NONE { (0, 0) } else { gpu.gl.block_range(point)? };
        self.note_point(point, Point { buffer, handle, start, size, seen: gpu.clock.now() });
        Ok(self.last_at_point(gpu, point))
    }

    /// Binds a range for the user, or unless it `binds`, null in its place.
    pub fn bind(
        &mut self,
        gpu: &Gpu,
        range: BufferRange,
        binds: bool,
        target: Option<u32>,
        index: Option<u32>,
    ) -> Result<()> {
        let buffer = self.get_mut(range.buffer)?;
        let (target, point) = (target.unwrap_or(buffer.target), index.or(buffer.declared.index).unwrap_or(0));
        let (handle, (start, size)) = (buffer.handle(), buffer.bind(gpu, binds.then_some(&range), target, point)?);
        if target == GL::UNIFORM_BUFFER {
            let seen = if binds { gpu.clock.now() } else { Stamp::NEVER };
            self.note_point(point, Point { buffer: range.buffer, handle, start, size, seen });
        }
        Ok(())
    }

    /// False if the user cannot have left a buffer at any binding.
    pub fn may_be_bound(&self, gpu: &Gpu, id: Id) -> bool {
        self.find(id).is_some_and(|buffer| buffer.adopted || gpu.gl.is_handed_out(buffer.handle()))
    }
}
