//! Setting a mesh's matrix, fields, layers and visibility. These may run for every mesh in every frame.

use super::Scene;
use super::meshes::{Float, IDENTITY, layers_of, mask_of};
use super::space::mirrors;
use crate::data::Source;
use crate::error::Result;
use crate::format::Type;
use crate::protocol::MeshValue;
use crate::store::Id;

const LAYERS: u32 = MeshValue::Layers as u32;
const MATRIX: u32 = MeshValue::Matrix as u32;

/// Takes the next of some staged values: each is its `MeshValue` or a field's place after those, a count, and the numbers.
fn next_value<'a>(staged: &mut &'a [f64]) -> Option<(u32, &'a [f64])> {
    let (&[which, count], rest) = staged.split_first_chunk()?;
    let (numbers, later) = rest.split_at_checked(count as usize)?;
    *staged = later;
    Some((which as u32, numbers))
}

pub(super) fn has_matrix(mut staged: &[f64]) -> bool {
    std::iter::from_fn(|| next_value(&mut staged)).any(|(which, _)| which == MATRIX)
}

impl Scene {
    pub fn set_visible(&mut self, id: Id, visible: bool) -> Result<()> {
        self.set_mask(id, visible, self.meshes.get(id)?.layers)
    }

    /// The mesh itself changes last. If a stack overflow comes before that, `drop_caches` undoes the rest.
    fn set_mask(&mut self, id: Id, visible: bool, layers: u32) -> Result<()> {
        let mesh = self.meshes.get_mut(id)?;
        self.spatial.set_mask(id.index(), mask_of(visible, layers));
        (mesh.visible, mesh.layers) = (visible, layers);
        Ok(())
    }

    /// Sets a mesh's layers, matrix or fields.
    pub fn set_values(&mut self, id: Id, staged: &[f64]) -> Result<()> {
        self.meshes.get(id)?;
        self.check_values(staged)?;
        self.write_values(id, staged)
    }

    pub(super) fn check_values(&self, mut staged: &[f64]) -> Result<()> {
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

    pub(super) fn write_values(&mut self, id: Id, mut staged: &[f64]) -> Result<()> {
        while let Some((which, numbers)) = next_value(&mut staged) {
            if which == LAYERS {
                self.set_mask(id, self.meshes.get(id)?.visible, layers_of(numbers[0])?)?;
            } else {
                self.write(id.index(), which, numbers);
            }
        }
        Ok(())
    }

    /// Gives a new mesh its values, and the identity and zeros for those that it lacks.
    pub(super) fn write_first_values(&mut self, id: Id, staged: &[f64]) -> Result<()> {
        self.records.reset(id.index());
        if !has_matrix(staged) {
            self.write_matrix(id.index(), &IDENTITY);
        }
        self.write_values(id, staged)
    }

    /// Sets the matrix, or one field, of several meshes.
    pub fn set_many(&mut self, ids: &[f64], which: u32, values: Source) -> Result<()> {
        let size = self.records.field(which).check_count(values.tight_numbers()? as usize, ids.len())?;
        let values = values.tight()?;
        match values.ty {
            Type::F64 => self.set_rows::<f64>(ids, which, &values, size),
            Type::F32 => self.set_rows::<f32>(ids, which, &values, size),
            _ => self.set_rows::<f64>(
                ids,
                which,
                &values.mapped(Type::F64, values.meaning.normalized == Some(true))?,
                size,
            ),
        }
    }

    fn set_rows<T: Float>(&mut self, ids: &[f64], which: u32, values: &Source, size: usize) -> Result<()> {
        ids.iter().try_for_each(|&id| self.meshes.get(Id::from_number(id)).map(drop))?;
        values.bytes.for_each_tile::<T>(size, |first, tile| self.records.field(which).check(tile, first * size))?;
        values.bytes.for_each_tile::<T>(size, |first, tile| {
            for (&id, numbers) in ids[first..].iter().zip(tile.chunks_exact(size)) {
                self.write(Id::from_number(id).index(), which, numbers);
            }
            Ok(())
        })
    }

    /// `numbers` have been checked.
    #[inline(always)]
    fn write<T: Float>(&mut self, slot: u32, which: u32, numbers: &[T]) {
        match numbers.first_chunk() {
            Some(matrix) if which == MATRIX => self.write_matrix(slot, matrix),
            _ => self.records.set_field(slot, which, numbers),
        }
    }

    #[inline(always)]
    fn write_matrix<T: Float>(&mut self, slot: u32, matrix: &[T; 16]) {
        let Self { geometries, meshes, records, .. } = self;
        let geometry_of = || geometries.find(meshes.at(slot)?.geometry);
        let rounding =
            records.set_matrix(slot, matrix, || geometry_of().map(|geometry| geometry.fit).unwrap_or_default());
        self.spatial.note_move(slot);
        if rounding > 0.0 && !self.has_warned_of_rounding && !self.records.has_origin() {
            self.judge_translation(slot, rounding);
        }
        if self.keeps_winding {
            self.note_winding(slot);
        }
    }

    fn note_winding(&mut self, slot: u32) {
        let is_mirrored = mirrors(&self.records.stored_matrix(slot));
        if self.meshes.at(slot).is_some_and(|mesh| mesh.is_mirrored != is_mirrored)
            && let Some(mesh) = self.meshes.at_mut(slot)
        {
            mesh.is_mirrored = is_mirrored;
        }
    }

    /// A mesh has another geometry, or its geometry has other bounds or another fit.
    pub(super) fn note_new_bounds(&mut self, slot: u32) {
        self.spatial.note_move(slot);
        if self.records.fits() {
            self.write_matrix(slot, &self.records.users_matrix(slot).to_cols_array());
        }
    }

    /// Brings the boxes of the meshes that have moved up to date.
    pub(super) fn measure_moved(&mut self) {
        let Self { geometries, meshes, records, spatial, .. } = self;
        spatial.measure(|slot| {
            let geometry = geometries.find(meshes.at(slot)?.geometry)?;
            Some(geometries.stored_bounds(geometry).transformed(records.matrix(slot)))
        });
    }
}
