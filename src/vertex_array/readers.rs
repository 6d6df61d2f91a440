//! The exposed arrays that read each buffer, so that a change to one visits only those.

use super::VertexArray;
use crate::error::Result;
use crate::memory::TryGrow;
use crate::store::Id;

/// By the buffer's slot.
#[derive(Default)]
pub struct Readers(Vec<Vec<Id>>);

impl Readers {
    pub fn of(&self, buffer: Id) -> &[Id] {
        self.0.get(buffer.index() as usize).map_or(&[], Vec::as_slice)
    }

    /// Lists an array under the buffers that it now has, and no others.
    pub fn follow(&mut self, id: Id, array: &mut VertexArray) -> Result<()> {
        let VertexArray { settings, listed_under, .. } = array;
        self.unlist(id, listed_under, |slot| settings.buffers().all(|buffer| buffer.index() != slot));
        for slot in settings.buffers().map(Id::index) {
            if !listed_under.contains(&slot) {
                self.0.make_room(slot as usize + 1)?;
                self.0.resize(self.0.len().max(slot as usize + 1), Vec::new());
                self.0[slot as usize].try_push(id)?;
                listed_under.push(slot);
            }
        }
        Ok(())
    }

    /// Takes an array off the lists of the slots for which `is_gone` is true.
    pub fn unlist(&mut self, id: Id, listed_under: &mut Vec<u32>, is_gone: impl Fn(u32) -> bool) {
        for slot in listed_under.extract_if(.., |slot| is_gone(*slot)) {
            self.0[slot as usize].retain(|&other| other != id);
        }
    }
}
