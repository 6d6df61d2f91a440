//! Bytes that live outside wasm memory, in a JS typed array.
//!
//! Wasm memory never shrinks, so mesh data stays on the JS side and passes through in small tiles.

use bytemuck::Pod;

use crate::error::{Result, byte_length};
use crate::format::Type;
#[cfg(target_arch = "wasm32")]
use crate::host::array::{self, Array};
#[cfg(not(target_arch = "wasm32"))]
use native::{self as array, Array};

/// The bytes moved through wasm memory at a time, where nothing else sets the amount.
pub const TILE: u32 = 32 * 1024;

/// A range of a typed array, or of a long plain one that is read as doubles. Clones share the array.
#[derive(Clone)]
pub struct Bytes {
    pub array: Array,
    pub offset: u32,
    pub len: u32,
}

impl Bytes {
    /// A new array of `count` zeros.
    pub fn zeroed(ty: Type, count: u32) -> Result<Self> {
        let len = byte_length(count, ty.bytes())?;
        match array::allocate(ty, count) {
            Some(array) => Ok(Self { array, offset: 0, len }),
            None => refuse!(LimitExceeded, "there is not enough memory for {len} bytes. Split the data into parts."),
        }
    }

    /// The whole of an array of bytes, followed by zeros up to `len`. A long one is not copied, but has another joined to it.
    pub fn extended(&self, len: u32) -> Result<Self> {
        const MOST_COPIED: u32 = 1 << 20;
        if self.len <= MOST_COPIED {
            return Self::zeroed(Type::U8, len).inspect(|longer| longer.copy_from(0, self));
        }
        let rest = Self::zeroed(Type::U8, byte_length(len, 1)? - self.len)?;
        Ok(Self { array: array::join(&self.array, &rest.array), offset: 0, len })
    }

    #[cfg(test)]
    pub fn from_slice(bytes: &[u8]) -> Result<Self> {
        let copy = Self::zeroed(Type::U8, bytes.len() as u32)?;
        copy.write(0, bytes);
        Ok(copy)
    }

    pub fn slice(&self, offset: u32, len: u32) -> Self {
        debug_assert!(offset + len <= self.len);
        Self { array: self.array.clone(), offset: self.offset + offset, len }
    }

    pub fn read(&self, offset: u32, into: &mut [u8]) {
        debug_assert!(offset + into.len() as u32 <= self.len);
        array::read(&self.array, self.offset + offset, into);
    }

    pub fn write(&self, offset: u32, from: &[u8]) {
        debug_assert!(offset + from.len() as u32 <= self.len);
        array::write(&self.array, self.offset + offset, from);
    }

    /// Copies all of `from` to `offset`. The two may overlap.
    pub fn copy_from(&self, offset: u32, from: &Self) {
        debug_assert!(offset + from.len <= self.len);
        array::copy(&self.array, self.offset + offset, &from.array, from.offset, from.len);
    }

    /// Repeats the first `len` bytes to the end, doubling the part that is done.
    pub fn repeat(&self, mut len: u32) {
        while len < self.len {
            let step = len.min(self.len - len);
            self.copy_from(len, &self.slice(0, step));
            len += step;
        }
    }

    /// Shows `visit` the numbers a tile at a time, in whole rows of `size`, with the place of each tile's first row.
    pub fn for_each_tile<T: Pod>(&self, size: usize, mut visit: impl FnMut(usize, &[T]) -> Result<()>) -> Result<()> {
        let row_bytes = size * size_of::<T>();
        let rows = self.len as usize / row_bytes;
        let rows_in_tile = rows.min(TILE as usize / row_bytes);
        let mut tile = vec![T::zeroed(); rows_in_tile * size];
        for first in (0..rows).step_by(rows_in_tile.max(1)) {
            let tile = &mut tile[..rows_in_tile.min(rows - first) * size];
            self.read((first * row_bytes) as u32, bytemuck::cast_slice_mut(tile));
            visit(first, tile)?;
        }
        Ok(())
    }

    pub fn to_vec(&self) -> Vec<u8> {
        let mut bytes = vec![0; self.len as usize];
        self.read(0, &mut bytes);
        bytes
    }
}

/// Stands in for typed arrays in native tests.
#[cfg(not(target_arch = "wasm32"))]
mod native {
    use std::cell::RefCell;
    use std::rc::Rc;

    use crate::format::Type;

    pub type Array = Rc<RefCell<Vec<u8>>>;

    pub fn allocate(ty: Type, count: u32) -> Option<Array> {
        Some(Rc::new(RefCell::new(vec![0; (ty.bytes() * count) as usize])))
    }

    pub fn join(first: &Array, second: &Array) -> Array {
        Rc::new(RefCell::new([&first.borrow()[..], &second.borrow()[..]].concat()))
    }

    pub fn read(array: &Array, offset: u32, into: &mut [u8]) {
        into.copy_from_slice(&array.borrow()[offset as usize..][..into.len()]);
    }

    pub fn write(array: &Array, offset: u32, from: &[u8]) {
        array.borrow_mut()[offset as usize..][..from.len()].copy_from_slice(from);
    }

    pub fn copy(to: &Array, to_offset: u32, from: &Array, from_offset: u32, len: u32) {
        let bytes = from.borrow()[from_offset as usize..][..len as usize].to_vec();
        write(to, to_offset, &bytes);
    }
}
