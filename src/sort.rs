//! Two sorts, which need far less code than the standard library's does.

use crate::error::Result;
use crate::memory::{self, TryGrow};

/// For a list that is usually short, since `Sort` has thousands of buckets to clear.
#[cfg(feature = "pool")]
pub fn ascending<T: Ord>(list: Vec<T>) -> Vec<T> {
    std::collections::BinaryHeap::from(list).into_sorted_vec()
}

/// The places in some list, sorted stably by whole numbers. One that is used again allocates nothing.
#[derive(Default)]
pub struct Sort {
    /// A key, and a place.
    pairs: Vec<[u32; 2]>,
    spare: Vec<[u32; 2]>,
}

impl Sort {
    /// Starts over with the places of a list of this length, in their own order.
    pub fn start(&mut self, len: usize) -> Result<()> {
        self.pairs.clear();
        self.pairs.make_room(len)?;
        self.pairs.extend((0..len as u32).map(|place| [0, place]));
        Ok(())
    }

    /// Places that have equal keys stay in the order that they had.
    pub fn by(&mut self, key_of: impl Fn(u32) -> u32) -> Result<()> {
        for [key, place] in &mut self.pairs {
            *key = key_of(*place);
        }
        if !self.pairs.is_sorted_by_key(|[key, _]| key) {
            self.spare.make_room(self.pairs.len())?;
            kernels::sort::by_key(&mut self.pairs, &mut self.spare);
        }
        Ok(())
    }

    pub fn places(&self) -> impl ExactSizeIterator<Item = u32> {
        self.pairs.iter().map(|&[_, place]| place)
    }

    pub fn to_vec(&self) -> Result<Vec<u32>> {
        memory::collected(self.places())
    }
}
