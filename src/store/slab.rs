//! Storage that tells a live object from one that was deleted, even after its place is reused.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::error::Result;
use crate::memory::{self, TryGrow, check_room_for_object};
use crate::protocol::integer;

/// Ids cross to JS as one double, which holds this many bits of both an index and a generation exactly.
const BITS: u32 = 26;
const MASK: u32 = (1 << BITS) - 1;

/// A generation above an index, in one word so that it travels in a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Id(u64);

impl Id {
    /// Names nothing: generations start at 1.
    pub const NONE: Self = Self(0);

    #[inline(always)]
    fn new(index: u32, generation: u32) -> Self {
        Self(u64::from(generation) << BITS | u64::from(index))
    }

    #[inline(always)]
    pub fn from_number(number: f64) -> Self {
        Self(integer(number))
    }

    #[inline(always)]
    pub fn to_number(self) -> f64 {
        self.0 as i64 as f64
    }

    #[inline(always)]
    pub fn index(self) -> u32 {
        self.0 as u32 & MASK
    }

    #[inline(always)]
    fn generation(self) -> u32 {
        (self.0 >> BITS) as u32
    }
}

pub struct Slab<T> {
    /// What the items are called in errors.
    noun: &'static str,
    places: Vec<(u32, Option<T>)>,
    /// The lowest is used first, so that the last places empty. It has room for every place, so that discarding an item
    /// never needs memory.
    free: BinaryHeap<Reverse<u32>>,
    /// The last generation of the places that `clear` has dropped.
    cleared: u32,
}

impl<T> Slab<T> {
    pub const fn new(noun: &'static str) -> Self {
        Self { noun, places: Vec::new(), free: BinaryHeap::new(), cleared: 0 }
    }

    pub fn count(&self) -> usize {
        self.places.len() - self.free.len()
    }

    /// The index that the next item will have.
    pub fn next_index(&self) -> u32 {
        self.free.peek().map_or(self.places.len() as u32, |lowest| lowest.0)
    }

    /// Makes room for one more item.
    pub fn reserve(&mut self) -> Result<()> {
        let index = self.next_index();
        if index > MASK {
            refuse!(
                LimitExceeded,
                "there is no room for another {}: the limit is {index}. Delete some first.",
                self.noun
            );
        }
        self.places.make_room(index as usize + 1)?;
        // With fewer than this, none is free.
        if self.free.capacity() <= index as usize {
            self.free = memory::with_capacity(self.places.capacity())?.into();
        }
        check_room_for_object()
    }

    pub fn insert(&mut self, item: T) -> Result<Id> {
        self.reserve()?;
        Ok(self.insert_reserved(item))
    }

    /// For an item that cannot simply be dropped if there is no room for it. `reserve` comes before it is made.
    pub fn insert_reserved(&mut self, item: T) -> Id {
        let index = self.next_index();
        if self.free.pop().is_none() {
            self.places.push((self.cleared, None));
        }
        let place = &mut self.places[index as usize];
        place.0 = place.0 % MASK + 1;
        place.1 = Some(item);
        Id::new(index, place.0)
    }

    #[inline]
    pub fn find(&self, id: Id) -> Option<&T> {
        self.places.get(id.index() as usize).filter(|place| place.0 == id.generation())?.1.as_ref()
    }

    /// Whichever item is at an index now.
    #[inline]
    pub fn at(&self, index: u32) -> Option<&T> {
        self.places.get(index as usize)?.1.as_ref()
    }

    pub fn at_mut(&mut self, index: u32) -> Option<&mut T> {
        self.places.get_mut(index as usize)?.1.as_mut()
    }

    #[inline]
    pub fn get(&self, id: Id) -> Result<&T> {
        self.find(id).ok_or_else(|| deleted(self.noun))
    }

    #[inline]
    pub fn find_mut(&mut self, id: Id) -> Option<&mut T> {
        self.places.get_mut(id.index() as usize).filter(|place| place.0 == id.generation())?.1.as_mut()
    }

    #[inline]
    pub fn get_mut(&mut self, id: Id) -> Result<&mut T> {
        let noun = self.noun;
        self.find_mut(id).ok_or_else(|| deleted(noun))
    }

    pub fn discard(&mut self, id: Id) {
        if self.find(id).is_some() {
            self.free.push(Reverse(id.index()));
            self.places[id.index() as usize].1 = None;
        }
    }

    /// Discards every item, and frees their memory. Indices then start from 0 again.
    pub fn clear(&mut self) {
        let cleared = self.places.iter().map(|&(generation, _)| generation).max().unwrap_or(self.cleared);
        *self = Self { cleared, ..Self::new(self.noun) };
    }

    pub fn iter(&self) -> impl Iterator<Item = (Id, &T)> {
        (0..)
            .zip(&self.places)
            .filter_map(|(index, (generation, item))| Some((Id::new(index, *generation), item.as_ref()?)))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (Id, &mut T)> {
        (0..)
            .zip(&mut self.places)
            .filter_map(|(index, (generation, item))| Some((Id::new(index, *generation), item.as_mut()?)))
    }
}

#[cold]
fn deleted(noun: &str) -> crate::error::Error {
    error!(Deleted, "the {noun} was deleted. Make a new one, or delete it later.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_old_id_does_not_find_the_new_occupant() {
        let mut slab = Slab::new("letter");
        let old = slab.insert('a').unwrap();
        slab.discard(old);
        slab.discard(old);
        let new = Id::from_number(slab.insert('b').unwrap().to_number());
        assert_eq!((new.index(), slab.find(old), slab.find(new)), (old.index(), None, Some(&'b')));
        slab.clear();
        assert_eq!((slab.insert('c').unwrap().index(), slab.find(old), slab.find(new)), (0, None, None));
    }
}
