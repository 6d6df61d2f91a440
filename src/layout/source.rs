//! Data as a user holds it.

use super::Accessor;
use crate::bytes::{Bytes, TILE};
use crate::error::{Error, Number, Result};
use crate::format::Type;
use crate::protocol::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A typed array, whose type says something about the data.
    Typed,
    /// JS numbers, gathered into doubles.
    Plain,
    /// An `ArrayBuffer` or `DataView`: bytes of no type.
    Raw,
}

#[derive(Clone)]
pub struct Source {
    pub bytes: Bytes,
    pub ty: Type,
    pub origin: Origin,
    /// Components per vertex, where the data says.
    pub size: Option<u32>,
    /// Bytes from vertex to vertex; 0 means tightly packed.
    pub stride: u32,
    pub offset: u32,
    /// What the numbers stand for, where the data says: `normalized`, `integer` and `divisor`.
    pub meaning: Accessor,
    pub role: Role,
}

impl Source {
    pub fn new(bytes: Bytes, ty: Type) -> Self {
        Self {
            bytes,
            ty,
            origin: Origin::Typed,
            size: None,
            stride: 0,
            offset: 0,
            meaning: Accessor::default(),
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
            refuse!(CountMismatch, "{numbers} numbers are not whole vertices of {size}: vertex {last} is incomplete.");
        }
        Ok(Accessor::count(self.bytes.len, self.offset, self.stride, element))
    }

    /// Leaves out any whole vertices after the first `count`.
    pub fn truncate(&mut self, size: u32, count: u32) {
        let element = self.ty.element_bytes(size);
        if count < Accessor::count(self.bytes.len, self.offset, self.stride, element) {
            self.bytes.len = count.checked_sub(1).map_or(0, |last| self.offset + last * self.step(size) + element);
        }
    }

    /// `count` numbers of a tight source, from number `first` on.
    pub fn slice(&self, first: u32, count: u32) -> Self {
        Self { bytes: self.bytes.slice(first * self.ty.bytes(), count * self.ty.bytes()), ..*self }
    }

    /// Copies `count` vertices, from `first` on and with the gaps between them, to the start of `tile`.
    pub fn read(&self, size: u32, first: u32, count: u32, tile: &mut [u8]) {
        let len = (count - 1) * self.step(size) + self.ty.element_bytes(size);
        self.bytes.read(self.offset + first * self.step(size), &mut tile[..len as usize]);
    }

    /// The same vertices with no gaps.
    pub fn tight(self) -> Result<Self> {
        if !self.is_interleaved() {
            return Ok(self);
        }
        let Some(size) = self.size else { refuse!(InvalidData, "data with a stride or offset needs a size.") };
        let (count, element, step) = (self.vertices(size)?, self.ty.element_bytes(size), self.step(size));
        let bytes = Bytes::zeroed(self.ty, count.saturating_mul(element / self.ty.bytes()))?;
        let batch = (TILE / step.max(element)).clamp(1, count.max(1));
        let (mut tile, mut packed) = (vec![0; ((batch - 1) * step + element) as usize], Vec::new());
        let mut first = 0;
        while first < count {
            let batch = batch.min(count - first);
            self.read(size, first, batch, &mut tile);
            packed.clear();
            (0..batch).for_each(|index| packed.extend_from_slice(&tile[(index * step) as usize..][..element as usize]));
            bytes.write(first * element, &packed);
            first += batch;
        }
        Ok(Self { bytes, stride: 0, offset: 0, ..self })
    }

    /// Shows each number of a tight source to `visit`, with its position.
    pub fn for_each_number(&self, visit: &mut dyn FnMut(u32, f64) -> Result<()>) -> Result<()> {
        let mut position = 0;
        self.bytes.for_each_tile(&mut |tile| {
            for index in 0..tile.len() / self.ty.bytes() as usize {
                visit(position, self.ty.load(tile, index, false))?;
                position += 1;
            }
            Ok(())
        })
    }

    /// The same numbers, in a new array of another type.
    pub fn converted(&self, ty: Type) -> Result<Self> {
        self.mapped(ty, false, None)
    }

    /// `converted`, reading integers as fractions if `normalized`, and storing `restart` as the top value of `ty`.
    pub fn mapped(&self, ty: Type, normalized: bool, restart: Option<f64>) -> Result<Self> {
        let bytes = Bytes::zeroed(ty, self.numbers())?;
        let mut out = vec![0; bytes.len.min(TILE / self.ty.bytes() * ty.bytes()) as usize];
        let mut done = 0;
        self.bytes.for_each_tile(&mut |tile| {
            let count = tile.len() / self.ty.bytes() as usize;
            for index in 0..count {
                let value = self.ty.load(tile, index, normalized);
                let bits = match restart {
                    Some(restart) if value == restart => Some(ty.max(0)),
                    Some(_) => ty.bits_of(value).filter(|&index| index != ty.max(0)),
                    None => ty.bits_of(value),
                };
                ty.store(bits.ok_or_else(|| misfit(value, done + index as u32, ty))?, &mut out, index);
            }
            bytes.write(done * ty.bytes(), &out[..count * ty.bytes() as usize]);
            done += count as u32;
            Ok(())
        })?;
        Ok(Self { bytes, ty, origin: Origin::Typed, ..*self })
    }

    /// The data as a vertex buffer stores it. Doubles and plain numbers take the declared type, or `FLOAT`.
    /// Other arrays stay as they are, whatever is declared: that is how halves and interleaved bytes are passed.
    pub fn stored(self, declared: Option<Type>) -> Result<Self> {
        let tight = self.tight()?;
        if tight.ty == Type::F64 { tight.converted(declared.unwrap_or(Type::F32)) } else { Ok(tight) }
    }

    /// What the data itself says about how to read it.
    pub fn accessor(&self) -> Accessor {
        let ty = (self.origin != Origin::Raw).then_some(self.ty);
        Accessor { ty, size: self.size, ..self.meaning }
    }
}

fn misfit(value: f64, position: u32, ty: Type) -> Error {
    error!(
        InvalidData,
        "{} at position {position} does not fit {ty}. Use a wider type, or Layout to quantise fractions.",
        Number(value)
    )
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
        Self { origin: Origin::Plain, ..Self::of(Type::F64, values) }
    }
}
