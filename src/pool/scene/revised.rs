//! Tells a view that what it was made from has changed, with no edit having to remember to.

use std::ops::{Deref, DerefMut};

/// A value whose revision grows each time that it is borrowed to be changed.
pub struct Revised<T> {
    value: T,
    revision: u64,
}

impl<T> Revised<T> {
    pub fn new(value: T) -> Self {
        Self { value, revision: 0 }
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Leaves the revision as it is. An upload changes only the marks on what has yet to be sent.
    pub fn for_upload(&mut self) -> &mut T {
        &mut self.value
    }
}

impl<T> Deref for Revised<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Revised<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.revision += 1;
        &mut self.value
    }
}
