//! Storage that tells a live object from one that was deleted, even after its place is reused.

use crate::error::Result;

/// Ids cross to JS as one double, which holds 26 bits of each field exactly.
const FIELD: u64 = 1 << 26;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Id {
    pub index: u32,
    generation: u32,
}

impl Id {
    /// Names nothing: generations start at 1.
    pub const NONE: Self = Self { index: 0, generation: 0 };

    #[inline(always)]
    pub fn from_number(number: f64) -> Self {
        let bits = number as i64 as u64;
        Self { index: (bits % FIELD) as u32, generation: (bits / FIELD) as u32 }
    }

    pub fn to_number(self) -> f64 {
        (i64::from(self.generation) * FIELD as i64 + i64::from(self.index)) as f64
    }
}

pub struct Slab<T> {
    /// What the items are called in errors.
    noun: &'static str,
    places: Vec<(u32, Option<T>)>,
    free: Vec<u32>,
}

impl<T> Slab<T> {
    pub const fn new(noun: &'static str) -> Self {
        Self { noun, places: Vec::new(), free: Vec::new() }
    }

    pub fn insert(&mut self, item: T) -> Id {
        let index = self.free.pop().unwrap_or_else(|| {
            self.places.push((0, None));
            self.places.len() as u32 - 1
        });
        let place = &mut self.places[index as usize];
        *place = (place.0 % (FIELD as u32 - 1) + 1, Some(item));
        Id { index, generation: place.0 }
    }

    pub fn remove(&mut self, id: Id) -> Option<T> {
        self.find(id)?;
        self.free.push(id.index);
        self.places[id.index as usize].1.take()
    }

    #[inline]
    pub fn find(&self, id: Id) -> Option<&T> {
        self.places.get(id.index as usize).filter(|place| place.0 == id.generation)?.1.as_ref()
    }

    pub fn get(&self, id: Id) -> Result<&T> {
        self.find(id).ok_or_else(|| deleted(self.noun))
    }

    #[inline]
    pub fn find_mut(&mut self, id: Id) -> Option<&mut T> {
        self.places.get_mut(id.index as usize).filter(|place| place.0 == id.generation)?.1.as_mut()
    }

    pub fn get_mut(&mut self, id: Id) -> Result<&mut T> {
        let noun = self.noun;
        self.find_mut(id).ok_or_else(|| deleted(noun))
    }

    pub fn ids(&self) -> Vec<Id> {
        let mut ids = Vec::new();
        for (index, (generation, item)) in self.places.iter().enumerate() {
            if item.is_some() {
                ids.push(Id { index: index as u32, generation: *generation });
            }
        }
        ids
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
        let old = slab.insert('a');
        assert_eq!((slab.remove(old), slab.remove(old)), (Some('a'), None));
        let new = Id::from_number(slab.insert('b').to_number());
        assert_eq!((new.index, slab.find(old), slab.find(new)), (old.index, None, Some(&'b')));
    }
}
