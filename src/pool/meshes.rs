//! Adding, changing and removing meshes.

use super::fitting::IDENTITY;
use super::mesh_constants::merge;
use super::{Constants, MeshData, MeshPool};
use crate::draw::Owners;
use crate::error::{Number, Result};
use crate::protocol::MeshValue;
use crate::store::Id;

pub struct Mesh {
    pub geometry: Id,
    /// False if the geometry is its own.
    pub is_placed: bool,
    pub visible: bool,
    pub layers: u32,
    /// Those of a placed mesh. Any other's are its geometry's.
    pub constants: Constants,
    pub revision: u32,
}

/// A bit mask, which JS's operators may have left negative.
pub(super) fn layers_of(value: f64) -> Result<u32> {
    let bits = value as i64;
    if bits as f64 != value || !(i32::MIN.into()..=u32::MAX.into()).contains(&bits) {
        refuse!(InvalidArgument, "layers must be a mask of 32 bits, but is {}.", Number(value));
    }
    Ok(bits as u32)
}

/// Takes the next of some staged values: each is its `MeshValue` or a field's place after those, a count, and the numbers.
fn next_value<'a>(staged: &mut &'a [f64]) -> Option<(u32, &'a [f64])> {
    let (&[which, count], rest) = staged.split_first_chunk()?;
    let (numbers, later) = rest.split_at_checked(count as usize)?;
    *staged = later;
    Some((which as u32, numbers))
}

const LAYERS: u32 = MeshValue::Layers as u32;
const MATRIX: u32 = MeshValue::Matrix as u32;

impl MeshPool {
    pub fn add(&mut self, owners: &Owners, data: MeshData, staged: &[f64]) -> Result<Id> {
        self.check_values(staged)?;
        let geometry = self.add_geometry(owners, data)?;
        let id = self.insert(geometry, false, staged)?;
        self.refill(id);
        Ok(id)
    }

    pub fn place(&mut self, owners: &Owners, geometry: Id, data: MeshData, staged: &[f64]) -> Result<Id> {
        self.check_values(staged)?;
        self.check_placed(owners, &data)?;
        self.contents.geometries.get_mut(geometry)?.placements += 1;
        let id = self.insert(geometry, true, staged)?;
        self.set_placed_constants(id, data.constants)?;
        Ok(id)
    }

    fn insert(&mut self, geometry: Id, is_placed: bool, staged: &[f64]) -> Result<Id> {
        let revision = self.contents.revise();
        let mesh = Mesh { geometry, is_placed, visible: true, layers: 1, constants: Vec::new(), revision };
        let id = self.contents.meshes.push(mesh);
        self.records.reset(id.index());
        self.sight.show(id.index(), 1);
        self.write(id, MATRIX, &IDENTITY);
        self.write_values(id, staged)?;
        Ok(id)
    }

    pub fn update(&mut self, owners: &Owners, id: Id, data: MeshData, staged: &[f64]) -> Result<()> {
        let &Mesh { geometry, is_placed, .. } = self.contents.meshes.get(id)?;
        self.check_values(staged)?;
        if is_placed {
            self.check_placed(owners, &data)?;
            self.set_placed_constants(id, data.constants)?;
        } else {
            if self.change(owners, geometry, data, false)? {
                self.refill(id);
            }
            if self.contents.props.fits {
                self.write_fitted(id.index(), None);
            }
            self.sight.note_move(id.index());
        }
        self.write_values(id, staged)
    }

    pub fn remove(&mut self, id: Id) {
        let Some(&Mesh { geometry, is_placed, .. }) = self.contents.meshes.find(id) else { return };
        match self.contents.geometries.find_mut(geometry) {
            Some(shared) if is_placed => shared.placements -= 1,
            _ => self.discard_geometry(geometry),
        }
        self.sight.show(id.index(), 0);
        self.contents.meshes.discard(id);
    }

    fn check_placed(&self, owners: &Owners, data: &MeshData) -> Result<()> {
        let mut given = data.indices.as_ref().map(|_| "indices");
        for (place, part) in self.contents.layout.parts().into_iter().enumerate() {
            if matches!(data.sources.get(place), Some(Some(_))) || super::find(&data.constants, &part.name).is_some() {
                given = Some(&part.name);
            }
        }
        if let Some(name) = given {
            refuse!(
                InvalidArgument,
                "a placed mesh has no \"{name}\" of its own. Update its geometry, or use a field."
            );
        }
        self.check_constants(&owners.programs, &data.constants)
    }

    fn set_placed_constants(&mut self, id: Id, constants: Constants) -> Result<()> {
        if constants.is_empty() {
            return Ok(());
        }
        let revision = self.contents.revise();
        let mesh = self.contents.meshes.get_mut(id)?;
        mesh.revision = revision;
        if merge(&mut mesh.constants, constants, &mut self.contents.varying) {
            self.unfilled = None;
        }
        Ok(())
    }

    fn refill(&mut self, id: Id) {
        match &mut self.unfilled {
            Some(unfilled) if unfilled.len() <= self.contents.meshes.len => unfilled.push(id),
            _ => self.unfilled = None,
        }
    }

    pub fn set_visible(&mut self, id: Id, visible: bool) -> Result<()> {
        let mesh = self.contents.meshes.get_mut(id)?;
        mesh.visible = visible;
        self.sight.show(id.index(), if visible { mesh.layers } else { 0 });
        Ok(())
    }

    /// Sets a mesh's layers, matrix or fields.
    pub fn set_values(&mut self, id: Id, staged: &[f64]) -> Result<()> {
        self.check_values(staged)?;
        self.write_values(id, staged)
    }

    fn check_values(&self, mut staged: &[f64]) -> Result<()> {
        while let Some((which, numbers)) = next_value(&mut staged) {
            if which == LAYERS {
                layers_of(numbers[0])?;
            } else {
                self.records.field(which).check_count(numbers.len(), 1)?;
                self.records.field(which).check(numbers, 0)?;
            }
        }
        Ok(())
    }

    fn write_values(&mut self, id: Id, mut staged: &[f64]) -> Result<()> {
        let visible = self.contents.meshes.get(id)?.visible;
        while let Some((which, numbers)) = next_value(&mut staged) {
            if which == LAYERS {
                self.contents.meshes.get_mut(id)?.layers = layers_of(numbers[0])?;
                self.set_visible(id, visible)?;
            } else {
                self.write(id, which, numbers);
            }
        }
        Ok(())
    }

    /// Sets the matrix, or one field, of several meshes. `read` gives some of the `len` numbers, from a place on.
    pub fn set_many(&mut self, ids: &[f64], which: u32, len: usize, read: &dyn Fn(usize, &mut [f64])) -> Result<()> {
        let each = self.records.field(which).check_count(len, ids.len())?;
        let numbers = &mut [0.0; 16][..each];
        for (place, &id) in ids.iter().enumerate() {
            self.contents.meshes.get(Id::from_number(id))?;
            read(place * each, numbers);
            self.records.field(which).check(numbers, place * each)?;
        }
        for (place, &id) in ids.iter().enumerate() {
            read(place * each, numbers);
            self.write(Id::from_number(id), which, numbers);
        }
        Ok(())
    }

    fn write(&mut self, id: Id, which: u32, numbers: &[f64]) {
        if which == MATRIX {
            self.sight.note_move(id.index());
            if self.contents.props.fits {
                return self.write_fitted(id.index(), Some(numbers));
            }
        }
        self.records.write(id.index(), which, numbers);
    }
}
