//! Rays and rectangles. They read the pool's own copies of its data, and make no GL call.
//!
//! Each is a `Volume`, which some planes mark out. One walk finds the meshes whose boxes that enters, and then,
//! with the planes taken back through a mesh's matrix, the primitives. Only those are tested exactly, in doubles.

mod camera;
mod cast;
mod disc;
mod ray;
mod select;
mod triangle;
mod volume;

use glam::{DMat4, DVec3, DVec4};
use kernels::boxes::Aabb;

pub use self::camera::Camera;
pub use self::cast::{Aim, Feature, Hit, RayOptions, Side};
pub use self::disc::Radius;
pub use self::ray::Ray;
use self::volume::Sieve;
use super::Scene;
use super::geometry::{Asking, Geometries, Geometry, Primitive};
use super::space::{finite, mirrors};
use crate::error::Result;

/// Far more than any shader clips by.
const MOST_PLANES: usize = 256;
/// The share of its terms by which a sum of doubles may be out: some tens of roundings.
const ROUNDING: f64 = 1.0 / (1u64 << 46) as f64;

/// What every query leaves out.
pub struct Filter {
    layers: u32,
    /// In the user's coordinates, with normals that are 1 long. What is behind any of them is cut away.
    planes: Vec<DVec4>,
}

impl Filter {
    pub fn new<'a>(layers: u32, planes: impl Iterator<Item = &'a [f64]>) -> Result<Self> {
        let plane = |(place, numbers): (usize, &[f64])| {
            if place == MOST_PLANES {
                refuse!(LimitExceeded, "there are more than {MOST_PLANES} planes, which is the limit.");
            }
            let plane = finite("a plane", numbers).map_err(|error| error.about(format_args!("planes[{place}]")))?;
            let plane = DVec4::from_array(plane);
            let scaled = plane / plane.truncate().abs().max_element();
            if !scaled.is_finite() {
                refuse!(InvalidArgument, "planes[{place}] has no normal: a, b and c are all 0. Give it a direction.");
            }
            Ok(scaled / scaled.truncate().length())
        };
        Ok(Self { layers, planes: planes.enumerate().map(plane).collect::<Result<_>>()? })
    }

    /// The planes in a pool's coordinates, each moved back so that rounding cuts away nothing that lies in it.
    fn cuts(&self, origin: DVec3, eye: DVec3) -> Vec<DVec4> {
        let cut = |plane: &DVec4| {
            let doubt = ROUNDING * (plane.w.abs() + eye.abs().element_sum());
            plane.with_w(plane.dot(origin.extend(1.0)) + doubt)
        };
        self.planes.iter().map(cut).collect()
    }
}

/// A mesh whose box a query enters.
struct Candidate<'a> {
    slot: u32,
    serial: u32,
    aabb: &'a Aabb,
    geometry: &'a Geometry,
    geometries: &'a Geometries,
    /// From its stored positions to the pool's coordinates.
    matrix: DMat4,
    /// Whether the mesh's own matrix mirrors.
    is_mirrored: bool,
}

impl Candidate<'_> {
    /// `Tree::walk`, over its primitives. `sieve` has been taken back through its matrix.
    fn walk(
        &self,
        asking: Asking,
        reach: f64,
        sieve: &Sieve,
        visit: &mut dyn FnMut(&Primitive) -> Result<f64>,
    ) -> Result<()> {
        self.geometries.walk(self.geometry, asking, reach, sieve, visit)
    }
}

impl Scene {
    /// `Tree::walk`, over the visible meshes.
    fn walk(&mut self, layers: u32, sieve: &Sieve, visit: &mut dyn FnMut(&Candidate) -> Result<f64>) -> Result<()> {
        self.geometries.require_position("a query")?;
        self.measure_moved();
        let (Self { geometries, meshes, records, spatial, .. }, mut reach) = (self, f64::INFINITY);
        spatial.cast(layers, sieve, &mut |slot, aabb| {
            if let Some(mesh) = meshes.at(slot)
                && let Some(geometry) = geometries.find(mesh.geometry)
                && let own = records.exact_matrix(slot, &geometry.fit)
                // Under a matrix of zeros, it is nowhere.
                && own.row(3) != DVec4::ZERO
            {
                let (matrix, is_mirrored) = (geometries.decoded_under(&own), mirrors(&own));
                reach =
                    visit(&Candidate { slot, serial: mesh.serial, aabb, geometry, geometries, matrix, is_mirrored })?;
            }
            Ok(reach)
        })
    }
}
