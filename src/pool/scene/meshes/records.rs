//! Each mesh's matrix and fields, which together are its record. A column of either takes one texel of four floats.

use glam::{DMat4, DVec3, Mat4};

use super::glsl;
use crate::error::{self, Error, Result};
use crate::gl::{Base, GL, Glsl};
use crate::memory::TryGrow;
use crate::pool::scene::geometry::Fit;
use crate::pool::scene::space::moved;
use crate::pool::scene::storage::Marks;
use crate::protocol::MeshValue;

pub const IDENTITY: [f64; 16] = [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

const MOST_TEXELS: u32 = 64;
/// The widest texture that every WebGL 2 context has.
const TEXTURE_WIDTH: u32 = 2048;

/// Floats or doubles, as the user gave them.
pub trait Float: bytemuck::Pod + Into<f64> {}
impl Float for f32 {}
impl Float for f64 {}

pub struct Field {
    /// Empty for the matrix.
    pub(super) name: String,
    pub(super) ty: Glsl,
    pub(super) texel: u32,
}

impl Field {
    fn blame(&self, error: Error) -> Error {
        match self.name.as_str() {
            "" => error.about(format_args!("matrix")),
            name => error.about(format_args!("field \"{name}\"")),
        }
    }

    /// Returns how many numbers each mesh takes.
    pub fn check_count(&self, len: usize, meshes: usize) -> Result<usize> {
        let (ty, each) = (self.ty, self.ty.components() as usize);
        if len != each * meshes {
            let count = if meshes == 1 { String::new() } else { format!(" for {meshes} meshes") };
            return Err(self.blame(error!(
                InvalidSize,
                "a {ty} takes {each} numbers for each mesh, but got {len}{count}. Check the array's length."
            )));
        }
        Ok(each)
    }

    /// `first` is the position of the first of them, for the error.
    pub fn check<T: Float>(&self, numbers: &[T], first: usize) -> Result<()> {
        let ty = self.ty;
        let is_finite = |number: T| (number.into() as f32).is_finite();
        // With no branch, the loop runs on vectors.
        if ty.base == Base::Float && numbers.iter().fold(true, |all, &number| all & is_finite(number)) {
            return Ok(());
        }
        let is_exact = |number: T| ty.base == Base::Float || f64::from(number.into() as f32 as i32) == number.into();
        let Some(place) = numbers.iter().position(|&number| !is_finite(number) || !is_exact(number)) else {
            return Ok(());
        };
        Err(self.blame(error!(
            InvalidData,
            "{} at position {} does not fit the type {ty}, which is stored as 32-bit floats. Give finite numbers, and whole ones for an int.",
            error::Number(numbers[place].into()),
            first + place
        )))
    }
}

pub struct Records {
    /// The matrix, and then the user's.
    fields: Vec<Field>,
    /// The texels in a record.
    pub stride: u32,
    /// Every record, in whole rows of a texture.
    pub texels: Vec<[f32; 4]>,
    /// The slots of the records that have yet to be uploaded.
    pub unsent: Marks,
    /// The name of the shaders' sampler, which tells one set of fields from another.
    sampler: String,
    /// In a pool that fits, the matrices as they were given. A record then has its matrix times the geometry's decoding,
    /// so shaders and bounds need know nothing of that.
    unfitted: Option<Vec<DMat4>>,
    /// The point of the user's that is zero to the records, and so to shaders.
    origin: Option<DVec3>,
}

impl Records {
    /// `declared` has the name and the GLSL type of each field.
    pub fn new(declared: &[(String, String)], fits: bool, origin: Option<DVec3>) -> Result<Self> {
        let mut fields = vec![Field { name: String::new(), ty: Glsl::from_gl(GL::FLOAT_MAT4), texel: 0 }];
        let mut stride = 4;
        for (name, spelled) in declared {
            let ty = glsl::field_type(name, spelled)?;
            fields.push(Field { name: name.clone(), ty, texel: stride });
            stride += ty.columns;
        }
        if stride > MOST_TEXELS {
            refuse!(
                LimitExceeded,
                "the fields come to more than {} vectors, which is the limit. Keep the rest in a texture of your own.",
                MOST_TEXELS - 4
            );
        }
        let (sampler, unfitted) = (glsl::sampler_name(&fields), fits.then(Vec::new));
        Ok(Self { fields, stride, texels: Vec::new(), unsent: Marks::default(), sampler, unfitted, origin })
    }

    /// The records in a row of the texture: a power of two, which floats divide by exactly.
    pub fn per_row(&self) -> u32 {
        TEXTURE_WIDTH / self.stride.next_power_of_two()
    }

    /// Declarations for a vertex shader whose input `id` has each mesh's slot.
    pub fn glsl(&self, id: &str) -> String {
        glsl::declarations(&self.fields, self.stride, self.per_row(), id)
    }

    pub fn sampler(&self) -> &str {
        &self.sampler
    }

    /// `which` is `MeshValue::Matrix`, or a field's place after it.
    pub fn field(&self, which: u32) -> &Field {
        &self.fields[(which - MeshValue::Matrix as u32) as usize]
    }

    pub fn make_room(&mut self, slots: usize) -> Result<()> {
        let in_whole_rows = slots.next_multiple_of(self.per_row() as usize);
        let len = in_whole_rows.saturating_mul(self.stride as usize);
        self.unsent.make_room(in_whole_rows)?;
        if len > self.texels.len() {
            self.texels.make_room(len)?;
            self.texels.resize(len, [0.0; 4]);
        }
        if let Some(matrices) = self.unfitted.as_mut().filter(|matrices| slots > matrices.len()) {
            matrices.try_push(DMat4::IDENTITY)?;
        }
        Ok(())
    }

    pub fn clear(&mut self) {
        self.texels = Vec::new();
        self.unsent = Marks::default();
        self.unfitted = self.fits().then(Vec::new);
    }

    #[inline(always)]
    fn edit(&mut self, slot: u32) -> &mut [[f32; 4]] {
        self.unsent.mark(slot);
        &mut self.texels[(self.stride * slot) as usize..][..self.stride as usize]
    }

    /// Gives a new mesh zeros.
    pub fn reset(&mut self, slot: u32) {
        self.edit(slot).fill([0.0; 4]);
    }

    /// `numbers` have been checked.
    pub fn set_field<T: Float>(&mut self, slot: u32, which: u32, numbers: &[T]) {
        let &Field { ty, texel, .. } = self.field(which);
        for (texel, column) in self.edit(slot)[texel as usize..].iter_mut().zip(numbers.chunks(ty.rows as usize)) {
            for (float, &number) in texel.iter_mut().zip(column) {
                *float = number.into() as f32;
            }
        }
    }

    pub fn fits(&self) -> bool {
        self.unfitted.is_some()
    }

    pub fn has_origin(&self) -> bool {
        self.origin.is_some()
    }

    pub fn origin(&self) -> DVec3 {
        self.origin.unwrap_or_default()
    }

    /// Takes a matrix of the user's. `fit_of` gives the mesh's geometry's decoding.
    /// If the mesh is now at another place, it returns by how much its record misses that.
    #[inline(always)]
    pub fn set_matrix<T: Float>(&mut self, slot: u32, matrix: &[T; 16], fit_of: impl FnOnce() -> Fit) -> f64 {
        if self.unfitted.is_none() && self.origin.is_none() {
            return self.store_matrix(slot, matrix);
        }
        let mut matrix = DMat4::from_cols_array(&matrix.map(Into::into));
        if let Some(matrices) = &mut self.unfitted {
            matrices[slot as usize] = matrix;
            matrix = fit_of().under(&matrix);
        }
        self.store_matrix(slot, &moved(&matrix, -self.origin()).to_cols_array())
    }

    #[inline(always)]
    fn store_matrix<T: Float>(&mut self, slot: u32, matrix: &[T; 16]) -> f64 {
        let floats = &mut self.edit(slot).as_flattened_mut()[..16];
        let old_place = [floats[12], floats[13], floats[14]];
        for (float, &number) in floats.iter_mut().zip(matrix) {
            *float = number.into() as f32;
        }
        if size_of::<T>() == size_of::<f32>() || floats[12..15] == old_place {
            return 0.0;
        }
        DVec3::from_array([12, 13, 14].map(|at| f64::from(floats[at]) - matrix[at].into())).abs().max_element()
    }

    /// As shaders read it.
    #[inline(always)]
    pub fn matrix(&self, slot: u32) -> &[[f32; 4]; 4] {
        &self.texels[(self.stride * slot) as usize..][..4].as_chunks().0[0]
    }

    /// The same numbers, to work with in doubles.
    #[inline]
    pub fn stored_matrix(&self, slot: u32) -> DMat4 {
        Mat4::from_cols_array_2d(self.matrix(slot)).as_dmat4()
    }

    /// The same matrix, but before it was rounded, where that is known.
    pub fn exact_matrix(&self, slot: u32, fit: &Fit) -> DMat4 {
        match &self.unfitted {
            Some(matrices) => moved(&fit.under(&matrices[slot as usize]), -self.origin()),
            None => self.stored_matrix(slot),
        }
    }

    /// In the user's coordinates, and with no decoding in it.
    pub fn users_matrix(&self, slot: u32) -> DMat4 {
        match &self.unfitted {
            Some(matrices) => matrices[slot as usize],
            None => moved(&self.stored_matrix(slot), self.origin()),
        }
    }

    /// The numbers of each of the user's fields.
    pub fn fields_of(&self, slot: u32) -> Vec<Vec<f32>> {
        let numbers_of = |&Field { ty, texel, .. }| {
            let columns = &self.texels[(self.stride * slot + texel) as usize..][..ty.columns as usize];
            columns.iter().flat_map(|column| &column[..ty.rows as usize]).copied().collect()
        };
        self.fields[1..].iter().map(numbers_of).collect()
    }
}
