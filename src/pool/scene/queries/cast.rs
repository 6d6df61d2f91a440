//! `raycast` and `pick`, for the nearest hit or for all of them.

use glam::{DMat4, DVec2, DVec3};

use super::disc::{Disc, Radius, Touch};
use super::triangle::{Crossing, crossing};
use super::{Camera, Candidate, Filter, ROUNDING, Ray};
use crate::error::{Number, Result};
use crate::memory::{self, TryGrow};
use crate::pool::scene::Scene;
use crate::pool::scene::geometry::{Asking, Primitive};
use crate::pool::scene::space::unit;
use crate::sort::ascending;

pub enum Aim {
    /// In the user's coordinates.
    Along(Ray),
    /// With a radius, points and lines are hit too.
    Through { camera: Camera, point: DVec2, radius: Option<Radius> },
}

/// The sides of a triangle that can be hit.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Both,
    Front,
    Back,
}

pub struct RayOptions {
    filter: Filter,
    side: Side,
    near: f64,
    far: f64,
}

impl RayOptions {
    pub fn new(filter: Filter, side: Side, near: Option<f64>, far: Option<f64>) -> Result<Self> {
        let (near, far) = (near.unwrap_or(0.0), far.unwrap_or(f64::INFINITY));
        if !(0.0..=far).contains(&near) {
            refuse!(
                InvalidArgument,
                "near is {} and far is {}, but they must be distances, 0 or more, and near the lesser.",
                Number(near),
                Number(far)
            );
        }
        Ok(Self { filter, side, near, far })
    }
}

/// What of a mesh was hit.
#[derive(Clone, Copy)]
pub enum Feature {
    Triangle { number: u32, corners: [DVec3; 3], barycentric: DVec3, normal: DVec3 },
    Vertex(u32),
}

/// In the user's coordinates.
#[derive(Clone, Copy)]
pub struct Hit {
    pub slot: u32,
    pub distance: f64,
    pub point: DVec3,
    pub feature: Feature,
    /// The mesh's serial number, and the primitive's number. Of hits that are as near, the least comes first.
    precedence: (u32, u32),
}

impl Hit {
    /// Distances are never negative, so their bits sort as they do.
    fn rank(&self) -> (u64, (u32, u32)) {
        (self.distance.abs().to_bits(), self.precedence)
    }
}

/// Turns what is found in one mesh into hits.
struct Target<'a> {
    mesh: &'a Candidate<'a>,
    /// The pool's.
    origin: DVec3,
}

impl Target<'_> {
    fn hit(&self, primitive: &Primitive, distance: f64, point: DVec3, feature: Feature) -> Hit {
        let Candidate { slot, serial, .. } = *self.mesh;
        Hit { slot, distance, point: point + self.origin, feature, precedence: (serial, primitive.number) }
    }

    fn cross(&self, ray: &Ray, sight: &DMat4, side: Side, primitive: &Primitive) -> Option<Hit> {
        let Candidate { matrix, is_mirrored, geometry, .. } = self.mesh;
        let Crossing { distance, barycentric, is_counter_clockwise } = crossing(sight, &primitive.corners)?;
        let unwanted = if is_counter_clockwise != *is_mirrored { Side::Back } else { Side::Front };
        if side == unwanted || !(ray.near..=ray.far).contains(&distance) {
            return None;
        }
        let [a, b, c] = primitive.corners.map(|corner| matrix.project_point3(corner));
        let normal = unit(if *is_mirrored { (c - a).cross(b - a) } else { (b - a).cross(c - a) })?;
        let (number, corners) = (geometry.first_triangle() + primitive.number, [a, b, c].map(|own| own + self.origin));
        Some(self.hit(
            primitive,
            distance,
            ray.at(distance),
            Feature::Triangle { number, corners, barycentric, normal },
        ))
    }

    fn touch(&self, disc: &Disc, options: &RayOptions, primitive: &Primitive) -> Option<Hit> {
        let Touch { distance, point, vertex } = disc.touch(&self.mesh.matrix, primitive)?;
        let is_within = (options.near..=options.far).contains(&distance);
        is_within.then(|| self.hit(primitive, distance, point, Feature::Vertex(vertex)))
    }
}

impl Scene {
    pub fn nearest_hit(&mut self, aim: &Aim, options: &RayOptions) -> Result<Option<Hit>> {
        let mut nearest = None::<Hit>;
        self.cast(aim, options, &mut |hit| {
            Ok(match &mut nearest {
                Some(other) if other.rank() < hit.rank() => other.distance,
                nearest => nearest.insert(hit).distance,
            })
        })?;
        Ok(nearest)
    }

    /// The nearest is first.
    pub fn all_hits(&mut self, aim: &Aim, options: &RayOptions) -> Result<Vec<Hit>> {
        let mut hits = Vec::new();
        self.cast(aim, options, &mut |hit| hits.try_push(hit).map(|()| options.far))?;
        let ranks = memory::collected(hits.iter().enumerate().map(|(place, hit)| (hit.rank(), place)))?;
        memory::collected(ascending(ranks).into_iter().map(|(_, place)| hits[place]))
    }

    /// `found` returns the distance beyond which no more hits are wanted.
    fn cast(&mut self, aim: &Aim, options: &RayOptions, found: &mut dyn FnMut(Hit) -> Result<f64>) -> Result<()> {
        let origin = self.records.origin();
        let mut ray = match *aim {
            Aim::Along(ray) => Ray { origin: ray.origin - origin, ..ray },
            Aim::Through { camera, point, .. } => camera.ray_through(point)?,
        };
        let cuts = options.filter.cuts(origin, ray.origin);
        (ray.near, ray.far) = (ray.near.max(options.near), ray.far.min(options.far));
        cuts.iter().for_each(|&plane| ray.clip(plane, ROUNDING));
        let disc = match *aim {
            Aim::Through { camera, point, radius: Some(radius) } => Some(Disc::new(camera, point, radius, ray, &cuts)),
            _ => None,
        };
        let (line, mut reach) = (ray.volume(), options.far);
        let sieve = disc.as_ref().map_or(&line, |disc| &disc.volume).sieve_under(&DMat4::IDENTITY);
        self.walk(options.filter.layers, &sieve, &mut |mesh| {
            let (target, before) = (Target { mesh, origin }, reach);
            let mut take = |hit: Option<Hit>| {
                reach = hit.map_or(Ok(reach), &mut *found)?;
                Ok(reach)
            };
            if mesh.geometry.is_of_triangles() {
                let (sieve, sight) = (line.sieve_under(&mesh.matrix), ray.sight(&mesh.matrix));
                mesh.walk(Asking::Often, before, &sieve, &mut |own| {
                    take(target.cross(&ray, &sight, options.side, own))
                })?;
            } else if let Some(disc) = &disc {
                let sieve = disc.volume.sieve_under(&mesh.matrix);
                mesh.walk(Asking::Often, before, &sieve, &mut |own| take(target.touch(disc, options, own)))?;
            }
            Ok(reach)
        })
    }
}
