//! The vertex buffer, in which each geometry has a lasting range.

use super::Geometry;
use crate::bytes::Bytes;
use crate::error::{MAX_SIZE, Result, byte_length};
use crate::layout::Packing;
use crate::pool::scene::storage::{BufferName, Mirror, Range, Ranges, Sink, ample};
use crate::store::Slab;

const SMALLEST_CAPACITY: u32 = 256;

/// What a range is written from.
pub enum NewVertices<'a> {
    Sources(Packing<'a>),
    Packed(&'a Bytes),
}

impl NewVertices<'_> {
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Sources(packing) if packing.is_empty())
    }
}

pub struct Vertices {
    mirror: Mirror,
    ranges: Ranges,
    stride: u32,
    capacity: u32,
    /// The furthest that any geometry has reached since they were last compacted. The indices' format goes by this,
    /// so that meshes which come and go do not change it back and forth.
    reach: u32,
}

impl Vertices {
    pub(super) fn new(stride: u32) -> Result<Self> {
        Ok(Self {
            mirror: Mirror::with_stride(BufferName::Vertices, stride)?,
            ranges: Ranges::default(),
            stride,
            capacity: 0,
            reach: 0,
        })
    }

    pub fn used(&self) -> u32 {
        self.ranges.used()
    }

    /// Nothing at or past this is in use.
    pub fn end(&self) -> u32 {
        self.ranges.end()
    }

    pub fn capacity(&self) -> u32 {
        self.capacity
    }

    pub fn byte_length(&self) -> u32 {
        self.mirror.bytes().len
    }

    pub(super) fn reach(&self) -> u32 {
        self.reach
    }

    pub(super) fn bytes_of(&self, range: Range) -> Bytes {
        self.mirror.bytes().slice(range.start * self.stride, range.len * self.stride)
    }

    fn capacity_for(&self, needed: u32) -> u32 {
        // Growing again before the next draw uploads nothing more, so a scene that is loading grows in smaller steps.
        let capacity = if self.mirror.is_unsent() { needed.saturating_add(needed / 4) } else { ample(needed) };
        capacity.max(SMALLEST_CAPACITY).min(MAX_SIZE / self.stride)
    }

    /// Whether `len` more might pass the limit of a buffer only because of the holes in it.
    pub fn needs_compacting_for(&self, len: u32) -> bool {
        let fits = |before: u32| byte_length(before.saturating_add(len), self.stride).is_ok();
        fits(self.used()) && !fits(self.end())
    }

    pub(super) fn take(&mut self, len: u32) -> Result<Range> {
        byte_length(self.end().saturating_add(len), self.stride)?;
        let range = self.ranges.take(len)?;
        if self.end() > self.capacity {
            let capacity = self.capacity_for(self.end());
            self.mirror.grow(capacity * self.stride).inspect_err(|_| self.ranges.give_back(range))?;
            self.capacity = capacity;
        }
        Ok(range)
    }

    pub(super) fn give_back(&mut self, range: Range) {
        self.ranges.give_back(range);
    }

    pub(super) fn clear(&mut self) {
        self.ranges.clear();
    }

    /// An error leaves the range as it was.
    pub(super) fn write(&mut self, range: Range, new: &NewVertices) -> Result<()> {
        if !new.is_empty() {
            let bytes = self.mirror.edit(range.start * self.stride, range.len * self.stride);
            match new {
                NewVertices::Sources(packing) => packing.write_to(&bytes)?,
                NewVertices::Packed(packed) => bytes.copy_from(0, packed),
            }
        }
        self.reach = self.reach.max(range.start + range.len);
        Ok(())
    }

    pub fn is_sparse(&self) -> bool {
        self.capacity > SMALLEST_CAPACITY && self.used() < self.capacity / 4
    }

    pub(super) fn compact(&mut self, geometries: &mut Slab<Geometry>) -> Result<()> {
        let (stride, capacity) = (self.stride, self.capacity_for(self.used()));
        let (old, new) = (self.mirror.reset(capacity * stride)?, self.mirror.bytes());
        self.ranges.clear();
        // Neighbours that stay neighbours move as one run. Each run lands where the last one ended.
        let mut copied = 0;
        let mut copy = |run: &std::ops::Range<u32>| {
            let len = run.len() as u32;
            new.copy_from(copied * stride, &old.slice(run.start * stride, len * stride));
            copied += len;
        };
        let mut run = 0..0;
        for (_, Geometry { vertices, .. }) in geometries.iter_mut() {
            if vertices.start != run.end {
                copy(&run);
                run = vertices.start..vertices.start;
            }
            run.end += vertices.len;
            *vertices = self.ranges.take(vertices.len)?;
        }
        copy(&run);
        self.capacity = capacity;
        self.reach = self.end();
        Ok(())
    }

    pub(super) fn resend(&mut self) {
        self.mirror.resend();
    }

    pub fn upload(&mut self, sink: &mut dyn Sink) -> Result<()> {
        self.mirror.upload(sink, self.ranges.end() * self.stride)
    }
}
