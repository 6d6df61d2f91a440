//! A geometry's positions, and the box around them.

use glam::{DMat4, DVec3};
use kernels::boxes::Bounds;
use kernels::load::{Extent, Lanes};

use super::{Geometries, Geometry};
use crate::data::Source;
use crate::error::Result;
use crate::format::{Elements, Reading};
use crate::layout::{Attribute, Decoding};
use crate::memory;
use crate::pool::scene::space::Box3;

/// What decodes a geometry's positions, in a pool that fits them to their format.
#[derive(Clone, Copy, PartialEq)]
pub struct Fit {
    pub origin: DVec3,
    pub scale: f64,
}

impl Default for Fit {
    fn default() -> Self {
        Self { origin: DVec3::ZERO, scale: 1.0 }
    }
}

impl Fit {
    /// A mesh's matrix times this decoding.
    pub fn under(&self, matrix: &DMat4) -> DMat4 {
        let [x, y, z] = [0, 1, 2].map(|index| matrix.col(index) * self.scale);
        DMat4::from_cols(x, y, z, *matrix * self.origin.extend(1.0))
    }
}

pub fn check_fitted_position(position: Option<&Attribute>) -> Result<()> {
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

impl Geometries {
    pub fn position(&self) -> Option<&Attribute> {
        self.props.position.map(|place| &self.props.layout.attributes[place])
    }

    /// `feature` is what the user has asked for.
    pub fn require_position(&self, feature: &str) -> Result<&Attribute> {
        self.position().ok_or_else(|| {
            error!(
                InvalidArgument,
                "{feature} needs positions, but the layout has no \"position\". Give the pool a positionAttribute."
            )
        })
    }

    fn stored_positions(&self, position: &Attribute, geometry: &Geometry) -> Source {
        let (stride, bytes) = (self.props.layout.stride, self.vertices.bytes_of(geometry.vertices));
        Source { stride, offset: position.offset, ..Source::new(bytes, position.format.ty) }
    }

    /// A geometry's positions as a shader's `vec3` receives them, which is before any decoding.
    pub(super) fn positions(&self, geometry: &Geometry) -> Result<Vec<[f32; 3]>> {
        let position @ &Attribute { format, .. } = self.require_position("a query")?;
        let reading = Reading::plain(format.normalized, Lanes::Singles);
        let mut positions = memory::with_capacity(geometry.vertices.len as usize)?;
        let source = self.stored_positions(position, geometry);
        source.for_each_tile(format.rows, size_of::<[f32; 4]>() as u32, &mut |_, mut stored, spare| {
            let (Elements { bytes, step, count, .. }, _) = stored.load(&reading, spare);
            let numbers: &[f32] = bytemuck::cast_slice(&bytes[..(count * step) as usize]);
            let component = |row: &[f32], axis: u32| if axis < format.rows { row[axis as usize] } else { 0.0 };
            let rows = numbers.chunks_exact(step as usize / 4);
            positions.extend(rows.map(|row| [row[0], component(row, 1), component(row, 2)]));
            Ok(())
        })?;
        Ok(positions)
    }

    /// A matrix times the layout's decoding of `positions`.
    pub fn decoded_under(&self, matrix: &DMat4) -> DMat4 {
        let mut decoded = *matrix;
        if let Some(Attribute { format, decoding, .. }) = self.position().filter(|own| own.decoding.is_given()) {
            for axis in 0..format.rows.min(3) as usize {
                decoded.w_axis += matrix.col(axis) * decoding.origin[axis];
                *decoded.col_mut(axis) *= decoding.scale[axis];
            }
        }
        decoded
    }

    /// In the geometry's own units. It is the user's `bounds`, if there are any.
    #[inline]
    pub fn bounds(&self, geometry: &Geometry) -> Box3 {
        geometry.bounds.get().unwrap_or_else(|| self.measure(geometry))
    }

    /// The same box, as its meshes' records multiply it.
    #[inline]
    pub fn stored_bounds(&self, geometry: &Geometry) -> Bounds {
        let Box3 { min, max } = self.bounds(geometry);
        let (mut centre, mut reach) = (min * 0.5 + max * 0.5, max * 0.5 - min * 0.5);
        if self.props.fits {
            centre = (centre - geometry.fit.origin) / geometry.fit.scale;
            reach /= geometry.fit.scale;
        }
        Bounds { centre: centre.as_vec3().extend(0.0).to_array(), reach: reach.as_vec3().extend(0.0).to_array() }
    }

    #[inline(never)]
    fn measure(&self, geometry: &Geometry) -> Box3 {
        let Some(position) = self.position().filter(|_| geometry.vertices.len > 0) else { return Box3::EMPTY };
        let Attribute { format, decoding, .. } = position;
        let source = self.stored_positions(position, geometry);
        let Extent { low, high, .. } = source.extent(format.rows, format.normalized).unwrap_or(Extent::EMPTY);
        let ends = |axis: usize| [low[axis], high[axis]].map(|end| decoding.origin[axis] + decoding.scale[axis] * end);
        let has_weights = format.rows == 4 && ends(3).iter().all(|&w| w > 0.0);
        let (mut min, mut max) = (DVec3::ZERO, DVec3::ZERO);
        for axis in 0..format.rows.min(3) as usize {
            let [first, second] = ends(axis);
            min[axis] = first.min(second);
            max[axis] = first.max(second);
            // A shader may take a fourth component for w, or may not, so the box holds both readings.
            for w in if has_weights { ends(3) } else { [1.0; 2] } {
                min[axis] = min[axis].min(first / w).min(second / w);
                max[axis] = max[axis].max(first / w).max(second / w);
            }
        }
        let Fit { origin, scale } = geometry.fit;
        // With nothing but NaN along an axis, no vertex is anywhere.
        let is_nowhere = (0..format.rows.min(3) as usize).any(|axis| low[axis] > high[axis]);
        let bounds =
            if is_nowhere { Box3::EMPTY } else { Box3 { min: origin + scale * min, max: origin + scale * max } };
        geometry.bounds.set(Some(bounds));
        bounds
    }
}
