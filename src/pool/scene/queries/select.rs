//! `select`: the meshes in a rectangle of the screen.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::volume::{Sieve, Volume, plane_under, region_under};
use super::{Camera, Candidate, Filter};
use crate::error::Result;
use crate::memory::{self, TryGrow};
use crate::pool::scene::Scene;
use crate::pool::scene::geometry::Asking;
use crate::sort::Sort;

/// The rectangle is this much larger, so that rounding loses nothing on its edge, even if it has no width.
const MARGIN: f64 = 1e-9;

fn height(plane: DVec4, point: DVec3) -> f64 {
    plane.dot(point.extend(1.0))
}

/// What is left of a primitive. It is kept so that clipping allocates nothing.
#[derive(Default)]
struct Polygon {
    corners: Vec<DVec3>,
    spare: Vec<DVec3>,
}

impl Polygon {
    /// The corners of the part that is in front of every plane, by Sutherland and Hodgman's method.
    fn clip(&mut self, whole: &[DVec3; 3], planes: &[DVec4]) -> &[DVec3] {
        self.corners.clear();
        self.corners.extend_from_slice(whole);
        for &plane in planes {
            let Some(&(mut from)) = self.corners.last() else { break };
            self.spare.clear();
            for &to in &self.corners {
                let (first, second) = (height(plane, from), height(plane, to));
                if (first < 0.0) != (second < 0.0) {
                    self.spare.push(from + (to - from) * (first / (first - second)));
                }
                if second >= 0.0 {
                    self.spare.push(to);
                }
                from = to;
            }
            std::mem::swap(&mut self.corners, &mut self.spare);
        }
        &self.corners
    }
}

struct Band {
    /// The four sides of the rectangle, and then the planes that cut.
    volume: Volume,
    polygon: Polygon,
}

impl Band {
    /// Whether a primitive that gets through a sieve has a corner that `is_wanted`, once `planes` have clipped it.
    fn has_any(
        polygon: &mut Polygon,
        mesh: &Candidate,
        sieve: &Sieve,
        planes: &[DVec4],
        is_wanted: &dyn Fn(DVec3) -> bool,
    ) -> Result<bool> {
        let mut is_found = false;
        mesh.walk(Asking::Seldom, 0.0, sieve, &mut |primitive| {
            // A triangle that has a corner twice is never drawn. Those join one strip to the next.
            let [a, b, c] = primitive.corners;
            let is_drawn = !mesh.geometry.is_of_triangles() || (a != b && b != c && c != a);
            is_found = is_drawn && polygon.clip(&primitive.corners, planes).iter().any(|&corner| is_wanted(corner));
            Ok(if is_found { -1.0 } else { 0.0 })
        })?;
        Ok(is_found)
    }

    /// Whether some of a mesh is in the rectangle, and if it must be `inside`, none is out of it. What is cut away is neither.
    fn takes(&mut self, mesh: &Candidate, inside: bool) -> Result<bool> {
        let planes: Vec<_> = self.volume.planes.iter().map(|&plane| plane_under(plane, &mesh.matrix)).collect();
        let (sides, cuts) = planes.split_at(4);
        if inside {
            let mut sieve = Volume::in_front_of(cuts.to_vec()).sieve_under(&DMat4::IDENTITY);
            sieve.hole = Some(region_under(sides, &DMat4::IDENTITY));
            let is_out = |corner| sides.iter().any(|&side| height(side, corner) < 0.0);
            if Self::has_any(&mut self.polygon, mesh, &sieve, cuts, &is_out)? {
                return Ok(false);
            }
        }
        Self::has_any(&mut self.polygon, mesh, &self.volume.sieve_under(&mesh.matrix), &planes, &|_| true)
    }
}

impl Scene {
    /// The slots of the meshes, in the order of adding. `corners` are two opposite ones.
    pub fn select(&mut self, corners: [DVec2; 2], camera: &Camera, inside: bool, filter: &Filter) -> Result<Vec<u32>> {
        let (min, max) = (corners[0].min(corners[1]) - MARGIN, corners[0].max(corners[1]) + MARGIN);
        let cuts = filter.cuts(self.records.origin(), camera.ray_through(min)?.origin);
        let volume = Volume::in_front_of([&camera.sides(min, max)[..], &camera.ends(), &cuts].concat());
        let (sieve, mut band) = (volume.sieve_under(&DMat4::IDENTITY), Band { volume, polygon: Polygon::default() });
        let mut found = Vec::new();
        self.walk(filter.layers, &sieve, &mut |mesh @ Candidate { geometry, aabb, .. }| {
            let is_held = !geometry.has_given_bounds
                && geometry.surely_has_primitives()
                && sieve.region.as_ref().is_some_and(|region| region.holds(aabb));
            if is_held || band.takes(mesh, inside)? {
                found.try_push((mesh.serial, mesh.slot))?;
            }
            Ok(0.0)
        })?;
        let mut sort = Sort::default();
        sort.start(found.len())?;
        sort.by(|place| found[place as usize].0)?;
        memory::collected(sort.places().map(|place| found[place as usize].1))
    }
}
