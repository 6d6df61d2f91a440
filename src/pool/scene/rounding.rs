//! Tells the user when 32-bit floats are too coarse for where their meshes are.

use glam::DVec3;
use kernels::load::Extent;

use super::Scene;
use super::geometry::MeshData;
use super::space::{Box3, stretch};
use crate::error::Number;
use crate::format::Type;

/// The share of its own length by which a mesh has to move for that to show: a pixel or two, if it fills the screen.
const VISIBLE_SHARE: f64 = 1.0 / 512.0;

fn is_visible(rounding: f64, length: f64) -> bool {
    length > 0.0 && rounding > VISIBLE_SHARE * length
}

/// To two figures.
fn roughly(number: f64) -> Number {
    let scale = 10f64.powi(1 - number.log10().floor() as i32);
    Number((number * scale).round() / scale)
}

impl Scene {
    /// A mesh is at a new place, which its record misses by `rounding`.
    #[inline(never)]
    pub(super) fn judge_translation(&mut self, slot: u32, rounding: f64) {
        let Some(geometry) = self.meshes.at(slot).and_then(|mesh| self.geometries.find(mesh.geometry)) else { return };
        let scale = stretch(&self.records.stored_matrix(slot)) / geometry.fit.scale;
        let length = scale * self.geometries.bounds(geometry).longest_side();
        if is_visible(rounding, length) {
            self.has_warned_of_rounding = true;
            warn!(
                PrecisionLost,
                "mesh {slot} of pool \"{}\" is so far from zero that rounding to 32-bit floats moves it by {}, \
                 and it is only {} long. Give the pool an origin near its meshes, and draw with pool.relative(camera).",
                self.label,
                roughly(rounding),
                roughly(length)
            );
        }
    }

    /// A geometry has been given this data.
    pub(super) fn judge_positions(&mut self, data: &MeshData) {
        let Some(position) = self.geometries.position() else { return };
        let is_stored_as_given =
            !self.records.fits() && !position.decoding.is_given() && position.format.ty == Type::F32;
        if self.has_warned_of_rounding || !is_stored_as_given {
            return;
        }
        let place = self.layout().parts().iter().position(|part| part.name == position.name);
        let Some(source) =
            place.and_then(|place| data.sources.get(place)?.as_ref()).filter(|source| source.ty == Type::F64)
        else {
            return;
        };
        let size = source.size.unwrap_or(position.format.rows);
        let Ok(Extent { low, high, .. }) = source.extent(size, false) else { return };
        let [min, max] =
            [low, high].map(|end| DVec3::from_array([0, 1, 2].map(|axis| end[axis.min(size as usize - 1)])));
        let miss = |corner: DVec3| (corner.as_vec3().as_dvec3() - corner).abs().max_element();
        let (rounding, length) = (miss(min).max(miss(max)), Box3 { min, max }.longest_side());
        if is_visible(rounding, length) {
            warn!(
                PrecisionLost,
                "a geometry of pool \"{}\" is so far from zero that rounding \"{}\" to 32-bit floats moves its \
                 vertices by {}, and it is only {} long. Give the pool fit: true and an origin near its meshes, and draw \
                 with pool.relative(camera).",
                self.label,
                position.name,
                roughly(rounding),
                roughly(length)
            );
            self.has_warned_of_rounding = true;
        }
    }
}
