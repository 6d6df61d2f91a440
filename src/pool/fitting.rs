//! A pool that fits each geometry's positions to their format. A mesh's record then has its matrix times the decoding,
//! so shaders and bounds need know nothing of it.

use super::MeshPool;
use crate::error::Result;
use crate::layout::{Attribute, Decoding};
use crate::protocol::MeshValue;

pub const IDENTITY: [f64; 16] = [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

pub fn check_position(position: Option<&Attribute>) -> Result<()> {
    let Some(Attribute { name, format, decoding, .. }) = position else {
        refuse!(InvalidArgument, "fit needs positions, but the layout has no \"position\". Give positionAttribute.")
    };
    if !Decoding::can_fit(*format) || format.rows > 3 || decoding.is_given() {
        let error = error!(
            InvalidLayout,
            "to be fitted by a pool it needs a format such as snorm16x3, with at most three components, and no origin or scale."
        );
        return Err(error.in_attribute(name));
    }
    Ok(())
}

impl MeshPool {
    /// `None` writes the matrix that it has again, for a geometry that has changed.
    pub(super) fn write_fitted(&mut self, slot: u32, given: Option<&[f64]>) {
        let Some((_, geometry)) = self.contents.mesh_at(slot) else { return };
        if slot as usize == self.matrices.len() {
            self.matrices.push(IDENTITY);
        }
        let own = &mut self.matrices[slot as usize];
        given.inspect(|given| own.copy_from_slice(given));
        let (mut folded, [.., scale]) = (*own, geometry.fit);
        for at in 0..12 {
            folded[12 + at % 4] += own[at] * geometry.fit[at / 4];
            folded[at] *= scale;
        }
        self.records.write(slot, MeshValue::Matrix as u32, &folded);
    }
}
