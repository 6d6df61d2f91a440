//! What each mesh is: its geometry, its layers and its place in the order; its record; and its constants.

mod constants;
mod glsl;
mod placements;
mod records;

pub use self::constants::{MeshConstants, constant_words};
pub use self::glsl::{ROWS, SAMPLER};
use self::placements::Placements;
pub use self::records::{Float, IDENTITY, Records};
use super::Constants;
use crate::error::Result;
use crate::memory;
use crate::sort::Sort;
use crate::store::{Id, Slab};

/// Whether a mesh has a geometry of its own, or places a shared one.
#[derive(PartialEq)]
pub enum Ownership {
    Own,
    Shared,
}

pub struct Mesh {
    pub geometry: Id,
    /// Its place among the meshes that place its geometry. `None` if the geometry is its own.
    placement: Option<u32>,
    /// Grows with the order of adding.
    pub serial: u32,
    pub visible: bool,
    /// Whether its matrix mirrors. It is kept only in a pool that keeps winding.
    pub is_mirrored: bool,
    pub layers: u32,
    /// Those of a placed mesh. Any other's are its geometry's.
    pub constants: Constants,
}

impl Mesh {
    #[inline]
    pub fn is_placed(&self) -> bool {
        self.placement.is_some()
    }

    pub fn mask(&self) -> u32 {
        mask_of(self.visible, self.layers)
    }
}

/// The layers that a mesh is drawn in.
pub fn mask_of(visible: bool, layers: u32) -> u32 {
    if visible { layers } else { 0 }
}

pub fn layers_of(value: f64) -> Result<u32> {
    // JS's operators may have left the mask negative.
    let bits = value as i64;
    if bits as f64 != value || !(i32::MIN.into()..=u32::MAX.into()).contains(&bits) {
        refuse!(InvalidArgument, "layers must be a mask of 32 bits, but is {}.", crate::error::Number(value));
    }
    Ok(bits as u32)
}

/// A mesh's slot is the id that its shaders see, and its place in every list that has one for each.
pub struct Meshes {
    meshes: Slab<Mesh>,
    /// One more than the greatest slot that has a mesh.
    slots: u32,
    next_serial: u32,
    pub placements: Placements,
}

impl Default for Meshes {
    fn default() -> Self {
        Self { meshes: Slab::new("mesh"), slots: 0, next_serial: 0, placements: Placements::default() }
    }
}

impl Meshes {
    pub fn count(&self) -> u32 {
        self.meshes.count() as u32
    }

    pub fn slots(&self) -> u32 {
        self.slots
    }

    pub fn next_slot(&self) -> u32 {
        self.meshes.next_index()
    }

    #[inline]
    pub fn get(&self, id: Id) -> Result<&Mesh> {
        self.meshes.get(id)
    }

    pub fn get_mut(&mut self, id: Id) -> Result<&mut Mesh> {
        self.meshes.get_mut(id)
    }

    pub fn find(&self, id: Id) -> Option<&Mesh> {
        self.meshes.find(id)
    }

    #[inline]
    pub fn at(&self, slot: u32) -> Option<&Mesh> {
        self.meshes.at(slot)
    }

    pub fn at_mut(&mut self, slot: u32) -> Option<&mut Mesh> {
        self.meshes.at_mut(slot)
    }

    pub fn by_slot(&self) -> &Slab<Mesh> {
        &self.meshes
    }

    /// `by_slot`, beside the placements.
    pub fn with_placements(&mut self) -> (&Slab<Mesh>, &mut Placements) {
        (&self.meshes, &mut self.placements)
    }

    /// Each mesh, and its slot.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &Mesh)> {
        (0..self.slots).filter_map(|slot| Some((slot, self.at(slot)?)))
    }

    pub fn slots_in_order(&self) -> Result<Vec<u32>> {
        let mut sort = Sort::default();
        sort.start(self.slots as usize)?;
        sort.by(|slot| self.at(slot).map_or(u32::MAX, |mesh| mesh.serial))?;
        memory::collected(sort.places().take(self.meshes.count()))
    }

    /// Makes room for one more mesh, which may place a geometry.
    pub fn reserve(&mut self, placed: Option<Id>) -> Result<()> {
        if self.next_serial == u32::MAX {
            self.renumber()?;
        }
        self.meshes.reserve()?;
        placed.map_or(Ok(()), |geometry| self.placements.reserve(geometry))
    }

    /// Follows `reserve`.
    pub fn insert(&mut self, geometry: Id, ownership: Ownership) -> Id {
        let slot = self.next_slot();
        let placement = (ownership == Ownership::Shared).then(|| self.placements.push(geometry, slot));
        let serial = self.next_serial;
        self.next_serial += 1;
        self.slots = self.slots.max(slot + 1);
        self.meshes.insert_reserved(Mesh {
            geometry,
            placement,
            serial,
            visible: true,
            is_mirrored: false,
            layers: 1,
            constants: Vec::new(),
        })
    }

    pub fn remove(&mut self, id: Id) {
        self.unplace(id);
        self.meshes.discard(id);
        while self.slots > 0 && self.at(self.slots - 1).is_none() {
            self.slots -= 1;
        }
    }

    /// Takes a mesh out of those that place its geometry, if it is one.
    fn unplace(&mut self, id: Id) {
        if let Some(&Mesh { geometry, placement: Some(place), .. }) = self.meshes.find(id)
            && let Some(moved) = self.placements.swap_remove(geometry, place)
            && let Some(mesh) = self.meshes.at_mut(moved)
        {
            mesh.placement = Some(place);
        }
    }

    /// Has a placed mesh place another geometry than it does.
    pub fn set_geometry(&mut self, id: Id, geometry: Id) -> Result<()> {
        self.placements.reserve(geometry)?;
        self.unplace(id);
        let mesh = self.meshes.get_mut(id)?;
        mesh.geometry = geometry;
        mesh.placement = Some(self.placements.push(geometry, id.index()));
        Ok(())
    }

    pub fn clear(&mut self) {
        self.meshes.clear();
        self.slots = 0;
        self.placements = Placements::default();
    }

    /// Closes the gaps in the serial numbers, once they have run out.
    #[cold]
    fn renumber(&mut self) -> Result<()> {
        for (serial, slot) in (0..).zip(self.slots_in_order()?) {
            if let Some(mesh) = self.meshes.at_mut(slot) {
                mesh.serial = serial;
            }
        }
        self.next_serial = self.count();
        Ok(())
    }

    /// A placed mesh's place in the instance buffer.
    #[inline]
    pub fn instance_of(&self, mesh: &Mesh) -> Option<u32> {
        mesh.placement.map(|place| self.placements.first_instance(mesh.geometry) + place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_of_adding_outlasts_the_serial_numbers() {
        let mut meshes = Meshes { next_serial: u32::MAX - 3, ..Meshes::default() };
        let add = |meshes: &mut Meshes| meshes.reserve(None).map(|()| meshes.insert(Id::NONE, Ownership::Own)).unwrap();
        let [gone, first] = [add(&mut meshes), add(&mut meshes)];
        meshes.remove(gone);
        let later = [first, add(&mut meshes), add(&mut meshes)];
        assert_eq!(later.map(|id| meshes.get(id).unwrap().serial), [0, 1, 2]);
    }
}
