//! Data as a user holds it.

use kernels::load::Extent;
use kernels::moves;

use super::{Accessor, Meaning};
use crate::bytes::{Bytes, TILE};
use crate::error::Result;
use crate::format::{Elements, Scratch, Type};
use crate::protocol::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArrayKind {
    /// A typed array, whose type says something about the data.
    Typed,
    /// JS numbers, which are read as doubles.
    Plain,
    /// An `ArrayBuffer` or `DataView`: bytes of no type.
    Raw,
}

type Visit<'a> = dyn FnMut(u32, Elements, &mut [u8]) -> Result<()> + 'a;

#[derive(Clone)]
pub struct Source {
    pub bytes: Bytes,
    pub ty: Type,
    pub kind: ArrayKind,
    /// Components per vertex, where the data says.
    pub size: Option<u32>,
    /// Bytes from vertex to vertex; 0 means tightly packed.
    pub stride: u32,
    pub offset: u32,
    /// What the numbers stand for, where the data says.
    pub meaning: Meaning,
    pub role: Role,
}

impl Source {
    pub fn new(bytes: Bytes, ty: Type) -> Self {
        Self {
            bytes,
            ty,
            kind: ArrayKind::Typed,
            size: None,
            stride: 0,
            offset: 0,
            meaning: Meaning::default(),
            role: Role::PerVertex,
        }
    }

    /// The count of stored numbers.
    pub fn numbers(&self) -> u32 {
        self.bytes.len / self.ty.bytes()
    }

    pub fn is_interleaved(&self) -> bool {
        self.stride != 0 || self.offset != 0
    }

    /// Bytes from one vertex of `size` components to the next.
    pub fn step(&self, size: u32) -> u32 {
        if self.stride == 0 { self.ty.element_bytes(size) } else { self.stride }
    }

    pub fn vertices(&self, size: u32) -> Result<u32> {
        let element = self.ty.element_bytes(size);
        if !self.is_interleaved() && !self.bytes.len.is_multiple_of(element) {
            let (numbers, last) = (self.numbers(), self.bytes.len / element);
            refuse!(
                CountMismatch,
                "{numbers} numbers are not whole vertices of {size}: vertex {last} is incomplete. Check the size and the length."
            );
        }
        Ok(Accessor::count(self.bytes.len, self.offset, self.stride, element))
    }

    /// Leaves out any whole vertices after the first `count`.
    pub fn truncate(&mut self, size: u32, count: u32) {
        let element = self.ty.element_bytes(size);
        if count < Accessor::count(self.bytes.len, self.offset, self.stride, element) {
            self.bytes.len = if count == 0 { 0 } else { self.offset + self.span(size, count) };
        }
    }

    /// `count` numbers of a tight source, from number `first` on.
    pub fn slice(&self, first: u32, count: u32) -> Self {
        self.clone().into_slice(first, count)
    }

    pub fn into_slice(mut self, first: u32, count: u32) -> Self {
        self.bytes.offset += first * self.ty.bytes();
        self.bytes.len = count * self.ty.bytes();
        Self { stride: 0, offset: 0, ..self }
    }

    /// The bytes from the start of one vertex to the end of the last of `count`.
    pub fn span(&self, size: u32, count: u32) -> u32 {
        count.checked_sub(1).map_or(0, |last| last * self.step(size) + self.ty.element_bytes(size))
    }

    /// Copies `count` vertices, from `first` on and with the gaps between them, to the start of `tile`.
    pub fn read<'a>(&self, size: u32, first: u32, count: u32, tile: &'a mut [u8]) -> Elements<'a> {
        self.bytes.read(self.offset + first * self.step(size), &mut tile[..self.span(size, count) as usize]);
        Elements { bytes: tile, ty: self.ty, size, step: self.step(size), count }
    }

    /// Shows `visit` the vertices a tile at a time, with the place of the first and `spare` bytes for each.
    pub fn for_each_tile(&self, size: u32, spare: u32, visit: &mut Visit) -> Result<()> {
        let (vertices, mut scratch) = (self.vertices(size)?, Scratch::default());
        let per_tile = (TILE / self.step(size).max(spare)).max(1).min(vertices);
        let [tile, spare, ..] = scratch.tiles([self.span(size, per_tile), per_tile * spare, 0, 0]);
        let mut first = 0;
        while first < vertices {
            visit(first, self.read(size, first, per_tile.min(vertices - first), tile), spare)?;
            first += per_tile;
        }
        Ok(())
    }

    /// The count of numbers that `tight` would leave.
    pub fn tight_numbers(&self) -> Result<u32> {
        if !self.is_interleaved() {
            return Ok(self.numbers());
        }
        let Some(size) = self.size else {
            refuse!(InvalidData, "data with a stride or offset needs a size: the count of numbers in each vertex.")
        };
        Ok(self.vertices(size)?.saturating_mul(self.ty.element_bytes(size) / self.ty.bytes()))
    }

    /// The same vertices with no gaps.
    #[inline]
    pub fn tight(self) -> Result<Self> {
        if self.is_interleaved() { self.without_gaps() } else { Ok(self) }
    }

    #[inline(never)]
    fn without_gaps(self) -> Result<Self> {
        let bytes = Bytes::zeroed(self.ty, self.tight_numbers()?)?;
        let size = self.size.unwrap_or(1);
        let element = self.ty.element_bytes(size);
        self.for_each_tile(size, element, &mut |first, elements, tight| {
            moves::tighten(elements.onto(tight, element));
            bytes.write(first * element, &tight[..(elements.count * element) as usize]);
            Ok(())
        })?;
        Ok(Self { bytes, stride: 0, offset: 0, ..self })
    }

    /// The least and greatest of each of the first four components.
    pub fn extent(&self, size: u32, normalized: bool) -> Result<Extent> {
        let mut extent = Extent::EMPTY;
        self.for_each_tile(size, 0, &mut |_, Elements { bytes, step, count, .. }, _| {
            extent.include(bytes, step as usize, count as usize, self.ty.stored(normalized));
            Ok(())
        })?;
        Ok(extent)
    }

    /// What the data itself says about how to read it.
    pub fn accessor(&self) -> Accessor {
        let ty = (self.kind != ArrayKind::Raw).then_some(self.ty);
        Accessor { ty, size: self.size, ..self.meaning.into() }
    }
}

#[cfg(test)]
impl Source {
    pub fn of<T: bytemuck::Pod>(ty: Type, values: &[T]) -> Self {
        Self::new(Bytes::from_slice(bytemuck::cast_slice(values)).unwrap(), ty)
    }

    pub fn values(&self) -> Vec<f64> {
        let bytes = self.bytes.to_vec();
        (0..self.numbers() as usize).map(|index| self.ty.load(&bytes, index, false)).collect()
    }

    pub fn plain(values: &[f64]) -> Self {
        Self { kind: ArrayKind::Plain, ..Self::of(Type::F64, values) }
    }
}
