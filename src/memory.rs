//! Growing lists without trapping when the wasm memory is full.
//!
//! Whatever grows with the user's data grows through this module, and is refused unless some memory is left over.
//! That headroom serves the small, short-lived allocations which every call makes, and which have no way to fail.

use std::hint::black_box;

use crate::error::{Error, Result};

/// What must be left after a long list has grown.
const HEADROOM: usize = 1 << 20;

/// A list of fewer bytes may grow into the headroom, so that other objects still work once one has filled the memory.
const SHORT_LIST: usize = 16 << 10;

#[cold]
pub fn out_of_memory() -> Error {
    error!(LimitExceeded, "the wasm memory is full and cannot grow. Remove some meshes, or delete some objects.")
}

/// Keeps some bytes from other uses until the result is dropped.
fn set_aside(bytes: usize) -> Result<Vec<u8>> {
    let mut block = Vec::new();
    block.try_reserve_exact(bytes).map_err(|_| out_of_memory())?;
    // The optimiser would otherwise remove an allocation that is never used.
    Ok(black_box(block))
}

/// Refuses a new object, whose many small parts would in the end use up the headroom.
pub fn check_room_for_object() -> Result<()> {
    set_aside(HEADROOM / 2).map(drop)
}

/// The same, for one whose lists will later have to grow by some bytes.
pub fn check_room(bytes: usize) -> Result<()> {
    set_aside(bytes.saturating_add(HEADROOM)).map(drop)
}

#[cold]
fn grow<T>(list: &mut Vec<T>, capacity: usize) -> Result<()> {
    let is_short = capacity.saturating_mul(size_of::<T>()) < SHORT_LIST;
    let _headroom = set_aside(if is_short { 0 } else { HEADROOM })?;
    list.try_reserve_exact(capacity - list.len()).map_err(|_| out_of_memory())
}

/// `Vec`'s methods, failing with `LIMIT_EXCEEDED` and leaving the list as it was.
pub trait TryGrow<T> {
    /// Makes room for `len` items in all, at least doubling the capacity if it has to grow.
    fn make_room(&mut self, len: usize) -> Result<()>;

    /// The same, for a list that is not expected to grow again.
    fn make_exact_room(&mut self, len: usize) -> Result<()>;

    fn try_push(&mut self, item: T) -> Result<()>;
}

impl<T> TryGrow<T> for Vec<T> {
    #[inline]
    fn make_room(&mut self, len: usize) -> Result<()> {
        if len <= self.capacity() { Ok(()) } else { grow(self, len.max(2 * self.capacity()).max(4)) }
    }

    fn make_exact_room(&mut self, len: usize) -> Result<()> {
        if len <= self.capacity() { Ok(()) } else { grow(self, len) }
    }

    #[inline]
    fn try_push(&mut self, item: T) -> Result<()> {
        self.make_room(self.len() + 1)?;
        self.push(item);
        Ok(())
    }
}

pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut list = Vec::new();
    list.make_exact_room(capacity)?;
    Ok(list)
}

/// `items.collect()`.
pub fn collected<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut list = with_capacity(items.len())?;
    list.extend(items);
    Ok(list)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Code;

    #[test]
    fn a_list_that_cannot_grow_is_left_as_it_was() {
        let mut list = vec![7u64; 3];
        assert_eq!(list.make_room(usize::MAX / 8).unwrap_err().code(), Code::LimitExceeded);
        assert_eq!(list, [7; 3]);
    }
}
