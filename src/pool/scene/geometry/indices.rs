//! The index buffer, in which each geometry has a lasting range. Its indices there count from the pool's first vertex.

use super::Geometry;
use crate::data::indices::type_for;
use crate::error::{Result, byte_length};
use crate::format::Type;
use crate::gl::Capabilities;
use crate::pool::scene::storage::{BufferName, Contents, Marks, Range, Ranges, Uploader, WordBuffer};
use crate::store::{Id, Slab};

/// The vertices that 16-bit indices reach in WebGL 1.
pub const WINDOW: u32 = 1 << 16;

/// A buffer of fewer indices is not worth compacting.
const FEW_INDICES: u32 = 4096;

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
    pub(super) fn new(vertices: u32, caps: &Capabilities) -> Self {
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
    buffer: WordBuffer,
    ranges: Ranges,
    pub(super) format: IndexFormat,
    /// The geometries whose indices GL lacks.
    unsent: Marks,
    slots: u32,
}

impl Default for Indices {
    fn default() -> Self {
        Self {
            buffer: WordBuffer::new(BufferName::Indices),
            ranges: Ranges::default(),
            format: IndexFormat::default(),
            unsent: Marks::default(),
            slots: 0,
        }
    }
}

impl Indices {
    /// Makes room for this many geometries.
    pub(super) fn make_room(&mut self, slots: usize) -> Result<()> {
        self.unsent.make_room(slots)?;
        self.slots = self.slots.max(slots as u32);
        Ok(())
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
        self.unsent.mark(geometry.index());
    }

    pub(super) fn is_sparse(&self) -> bool {
        self.ranges.end() > FEW_INDICES && self.ranges.used() < self.ranges.end() / 4
    }

    pub(super) fn compact(&mut self, geometries: &mut Slab<Geometry>) -> Result<()> {
        self.ranges.clear();
        self.resend();
        for (_, geometry) in geometries.iter_mut() {
            geometry.index_range = self.ranges.take(geometry.index_range.len)?;
        }
        Ok(())
    }

    pub(super) fn resend(&mut self) {
        self.buffer.resend();
    }

    pub(super) fn upload(
        &mut self,
        uploader: &mut Uploader,
        geometries: &Slab<Geometry>,
        format: IndexFormat,
    ) -> Result<()> {
        if std::mem::replace(&mut self.format, format) != format {
            self.resend();
        }
        self.buffer.write(uploader, format.ty(), self.ranges.end(), &mut |writer| {
            if writer.contents == Contents::Blank {
                self.unsent.mark_all(self.slots);
            }
            for geometry in self.unsent.drain().filter_map(|slot| geometries.at(slot)) {
                let Some(base_vertex) = format.base_vertex(geometry) else { continue };
                for list in geometry.lists().filter(|list| list.count > 0) {
                    let words = writer.at(geometry.index_range.start + list.offset, list.count + 1)?;
                    list.append_to(words, geometry.vertices.start - base_vertex, list.count, list.is_separated);
                }
            }
            Ok(())
        })
    }
}
