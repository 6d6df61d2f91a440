//! The smallest and largest of a buffer's indices. They are kept for each block, so an edit costs only the blocks that it touches.

use std::ops::Range;

use super::Buffer;
use crate::bytes::Bytes;
use crate::data::indices;
use crate::error::Result;
use crate::format::Type;
use crate::gl::Gpu;
use crate::memory::TryGrow;

const BLOCK_BYTES: u32 = 8 * 1024;
/// Enough for a buffer drawn as many ranges, and still quick to search.
const REMEMBERED_RANGES: usize = 64;

/// `None` for no indices, or only restarts.
type MinMax = Option<(u32, u32)>;

#[derive(Default)]
pub(super) struct Extremes {
    /// Those of the last ranges that were asked for, by their type and their bytes.
    ranges: Vec<(Type, Range<u32>, MinMax)>,
    /// The type that the blocks were read as.
    ty: Option<Type>,
    /// `None` for a block that has not been read since it changed.
    blocks: Vec<Option<MinMax>>,
    /// The bytes of a buffer that has no CPU copy, as they were read back.
    read: Option<Bytes>,
}

impl Extremes {
    pub fn clear(&mut self) {
        self.ranges.clear();
        self.blocks.clear();
        self.read = None;
    }

    /// Some bytes have been written from `start` on. Without `data`, any may have.
    pub fn note_write(&mut self, start: u32, data: Option<&Bytes>) {
        let Some(data) = data else { return self.clear() };
        let end = start + data.len;
        self.read.take_if(|read| read.len < end);
        self.read.iter().for_each(|read| read.copy_from(start, data));
        self.ranges.retain(|(_, known, _)| known.end <= start || end <= known.start);
        let blocks = self.blocks.iter_mut().take(end.div_ceil(BLOCK_BYTES) as usize);
        blocks.skip((start / BLOCK_BYTES) as usize).for_each(|block| *block = None);
    }

    /// `bytes` are those of the buffer from `offset` on.
    fn find(&mut self, ty: Type, bytes: &Bytes, offset: u32, restart: bool) -> Result<MinMax> {
        let (end, mut start, mut found) = (offset + bytes.len, offset, MinMax::None);
        if self.ty.replace(ty) != Some(ty) {
            self.blocks.clear();
        }
        let blocks = self.blocks.len().max((end / BLOCK_BYTES) as usize);
        self.blocks.make_room(blocks)?;
        self.blocks.resize(blocks, None);
        while start < end {
            let len = (BLOCK_BYTES - start % BLOCK_BYTES).min(end - start);
            let mut part = None;
            let known = if len == BLOCK_BYTES { &mut self.blocks[(start / BLOCK_BYTES) as usize] } else { &mut part };
            if known.is_none() {
                *known = Some(indices::range(ty, &bytes.slice(start - offset, len), restart)?);
            }
            if let Some(Some((min, max))) = *known {
                found = Some(found.map_or((min, max), |(least, most)| (least.min(min), most.max(max))));
            }
            start += len;
        }
        Ok(found)
    }
}

impl Buffer {
    pub fn can_be_read(&self, gpu: &Gpu) -> bool {
        gpu.caps.webgl2 || self.cpu_copy.is_some()
    }

    /// The smallest and largest of `count` indices. `None` if all are restarts, or if WebGL 1 cannot show them.
    pub fn index_range(&mut self, gpu: &Gpu, ty: Type, offset: u32, count: u32) -> Result<MinMax> {
        let wanted = offset..offset + count * ty.bytes();
        if let Some((.., known)) = self.extremes.ranges.iter().find(|known| known.0 == ty && known.1 == wanted) {
            return Ok(*known);
        }
        // Reading an adopted buffer waits for the GPU, so all of it is read, once.
        if self.cpu_copy.is_none() && self.extremes.read.is_none() {
            self.extremes.read = self.bytes(gpu, 0, self.len)?;
        }
        let Some(bytes) = self.cpu_copy.as_ref().or(self.extremes.read.as_ref()) else { return Ok(None) };
        let bytes = bytes.slice(offset, wanted.len() as u32);
        let found = self.extremes.find(ty, &bytes, offset, gpu.caps.webgl2)?;
        self.extremes.ranges.truncate(REMEMBERED_RANGES - 1);
        self.extremes.ranges.push((ty, wanted, found));
        Ok(found)
    }
}
