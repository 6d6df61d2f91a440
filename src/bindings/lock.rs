//! The lock that keeps a call from changing the wasm's state while another is doing so.

use std::cell::{RefCell, RefMut, UnsafeCell};

use crate::error::{Error, Result};

#[cold]
fn reentrant_call() -> Error {
    error!(
        ReentrantCall,
        "stridegl was called from inside one of its own GL calls. Make this call once that has returned."
    )
}

/// A `RefCell` that can be opened again after a trap, which skips the destructor of its guard.
pub struct Lock<T>(UnsafeCell<RefCell<T>>);

// SAFETY: the wasm is built without threads, so there is only one.
unsafe impl<T> Sync for Lock<T> {}

impl<T> Lock<T> {
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(RefCell::new(value)))
    }

    #[inline]
    pub fn try_lock(&self) -> Result<RefMut<'_, T>> {
        // SAFETY: only `force_open` writes to the cell, and its caller promises that no guard is in use.
        unsafe { &*self.0.get() }.try_borrow_mut().map_err(|_| reentrant_call())
    }

    /// # Safety
    ///
    /// No guard that `try_lock` has returned may be used or dropped afterwards.
    pub unsafe fn force_open(&self) {
        let cell = self.0.get();
        // SAFETY: nothing else refers to the cell, and its value is moved out and back in without being dropped.
        unsafe { cell.write(RefCell::new(cell.read().into_inner())) }
    }
}
