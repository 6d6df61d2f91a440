//! The index buffer, in which each geometry has a lasting range. Its indices there count from the pool's first vertex.

use super::Geometry;
use crate::data::indices::type_for;
use crate::error::{Result, byte_length};
use crate::format::Type;
use crate::gl::Capabilities;
use crate::memory::TryGrow;
use crate::pool::scene::storage::{BufferName, Marks, Mirror, Range, Ranges, Sink};
use crate::store::{Id, Slab};

/// The vertices that 16-bit indices reach in WebGL 1.
pub const WINDOW: u32 = 1 << 16;

/// A buffer of fewer indices is not worth compacting.
const FEW_INDICES: u32 = 4096;
/// The indices that are gathered before they cross to the mirror.
const TILE_INDICES: usize = 1 << 14;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum IndexFormat {
    #[default]
    Short,
    Wide,
    /// 16-bit indices that have to reach further than they can. Each geometry's count from a base vertex, to which a
    /// draw moves the pointers.
    Windowed,
}

impl IndexFormat {
    fn new(vertices: u32, caps: &Capabilities) -> Self {
        match type_for(vertices.saturating_sub(1), Type::U16, caps.webgl2) {
            Type::U32 if caps.uint32_indices => Self::Wide,
            Type::U32 => Self::Windowed,
            _ => Self::Short,
        }
    }

    pub fn ty(self) -> Type {
        if self == Self::Wide { Type::U32 } else { Type::U16 }
    }

    /// The vertex that a geometry's indices count from. `None` if they cannot reach, so that it is drawn without any.
    #[inline]
    pub fn base_vertex(self, geometry: &Geometry) -> Option<u32> {
        let Range { start, len, .. } = geometry.vertices;
        match self {
            Self::Windowed if len > WINDOW && geometry.full.indices.is_none() => None,
            Self::Windowed if start % WINDOW + len > WINDOW => Some(start),
            Self::Windowed => Some(start - start % WINDOW),
            _ => Some(0),
        }
    }
}

pub struct Indices {
    mirror: Mirror,
    ranges: Ranges,
    pub(super) format: IndexFormat,
    /// The geometries whose indices the mirror lacks. It is filled only once a draw reads it.
    unfilled: Marks,
    slots: u32,
}

impl Indices {
    pub(super) fn new() -> Result<Self> {
        Ok(Self {
            mirror: Mirror::new(BufferName::Indices)?,
            ranges: Ranges::default(),
            format: IndexFormat::default(),
            unfilled: Marks::default(),
            slots: 0,
        })
    }

    /// Makes room for this many geometries.
    pub(super) fn make_room(&mut self, slots: usize) -> Result<()> {
        self.unfilled.make_room(slots)?;
        self.slots = self.slots.max(slots as u32);
        Ok(())
    }

    pub(super) fn used(&self) -> u32 {
        self.ranges.used()
    }

    pub(super) fn take(&mut self, len: u32) -> Result<Range> {
        byte_length(self.ranges.end().saturating_add(len), Type::U32.bytes())?;
        self.ranges.take(len)
    }

    pub(super) fn give_back(&mut self, range: Range) {
        self.ranges.give_back(range);
    }

    pub(super) fn clear(&mut self) {
        self.ranges.clear();
    }

    pub(super) fn note_change(&mut self, geometry: Id) {
        self.unfilled.mark(geometry.index());
    }

    pub(super) fn is_sparse(&self) -> bool {
        let (used, end) = (self.ranges.used(), self.ranges.end());
        end > FEW_INDICES && used < end / 4 || self.mirror.is_sparse_for(end.saturating_mul(self.format.ty().bytes()))
    }

    pub(super) fn compact(&mut self, geometries: &mut Slab<Geometry>) -> Result<()> {
        self.start_over()?;
        self.ranges.clear();
        for (_, geometry) in geometries.iter_mut() {
            geometry.index_range = self.ranges.take(geometry.index_range.len)?;
        }
        Ok(())
    }

    /// Empties the mirror, for the next draw that reads it to fill.
    pub(super) fn start_over(&mut self) -> Result<()> {
        self.unfilled.mark_range(0..self.slots);
        self.mirror.reset(0).map(drop)
    }

    /// Takes the format that reaches this many vertices.
    pub(super) fn reach(&mut self, vertices: u32, caps: &Capabilities) -> Result<()> {
        let format = IndexFormat::new(vertices, caps);
        if self.format != format {
            self.start_over()?;
            self.format = format;
        }
        Ok(())
    }

    pub(super) fn fill(&mut self, geometries: &Slab<Geometry>, words: &mut Vec<u32>) -> Result<()> {
        let Self { mirror, ranges, format, unfilled, slots } = self;
        mirror.make_room(ranges.end() * format.ty().bytes())?;
        // The place of the first of the words that have been gathered.
        let mut first = 0;
        words.clear();
        let filled = unfilled.drain().filter_map(|slot| geometries.at(slot)).try_for_each(|geometry| {
            let Some(base_vertex) = format.base_vertex(geometry).filter(|_| geometry.index_range.len > 0) else {
                return Ok(());
            };
            if geometry.index_range.start != first + words.len() as u32 || words.len() >= TILE_INDICES {
                mirror.write_words(format.ty(), std::mem::replace(&mut first, geometry.index_range.start), words);
            }
            // The kernels work on four indices at a time.
            words.make_room(words.len() + geometry.index_range.len as usize + 4)?;
            for list in geometry.lists() {
                list.append_to(words, geometry.vertices.start - base_vertex, list.count, list.is_separated);
            }
            Ok(())
        });
        mirror.write_words(format.ty(), first, words);
        filled.inspect_err(|_| unfilled.mark_range(0..*slots))
    }

    pub(super) fn upload(&mut self, sink: &mut dyn Sink) -> Result<()> {
        self.mirror.upload(sink, self.ranges.end() * self.format.ty().bytes())
    }
}
