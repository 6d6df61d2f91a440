//! A ray, and the part of it that can hit.

use glam::{DMat4, DVec3, DVec4};

use super::volume::Volume;
use crate::error::Result;
use crate::pool::scene::space::{moved, unit, vector};

#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: DVec3,
    /// It is 1 long.
    pub direction: DVec3,
    /// The distances between which it can hit.
    pub near: f64,
    pub far: f64,
}

impl Ray {
    pub fn new(origin: &[f64], direction: &[f64]) -> Result<Self> {
        let origin = vector("the ray's origin", origin)?;
        let Some(direction) = unit(vector("the ray's direction", direction)?) else {
            refuse!(InvalidArgument, "the ray's direction is (0, 0, 0). Give it a vector that points somewhere.")
        };
        Ok(Self { origin, direction, near: 0.0, far: f64::INFINITY })
    }

    /// Keeps the part that is in front of a plane, or is behind it by no more than `leeway` times its distance.
    pub(super) fn clip(&mut self, plane: DVec4, leeway: f64) {
        let (height, slope) = (plane.dot(self.origin.extend(1.0)), plane.truncate().dot(self.direction) + leeway);
        if slope > 0.0 {
            self.near = self.near.max(-height / slope);
        } else if slope < 0.0 {
            self.far = self.far.min(-height / slope);
        } else if height < 0.0 {
            self.near = f64::INFINITY;
        }
    }

    pub(super) fn at(&self, distance: f64) -> DVec3 {
        self.origin + distance * self.direction
    }

    #[inline]
    fn plane_through_origin(&self, normal: DVec3) -> DVec4 {
        normal.extend(-normal.dot(self.origin))
    }

    /// The plane that its distances are measured from.
    pub(super) fn start(&self) -> DVec4 {
        self.plane_through_origin(self.direction)
    }

    /// Each of the planes that it lies in is along an axis too, so they keep it from any upright box that it misses.
    pub(super) fn volume(&self) -> Volume {
        let plane = |axis| self.plane_through_origin(self.direction.cross(axis));
        let along = [plane(DVec3::X), plane(DVec3::Y), plane(DVec3::Z)];
        Volume { planes: Vec::new(), along, start: self.start(), near: self.near, far: self.far }
    }

    /// A mesh's matrix, followed by the one that puts this ray on the z axis.
    pub(super) fn sight(&self, matrix: &DMat4) -> DMat4 {
        let (x, y) = self.direction.any_orthonormal_pair();
        let turn = DMat4::from_cols(x.extend(0.0), y.extend(0.0), self.direction.extend(0.0), DVec4::W).transpose();
        turn * moved(matrix, -self.origin)
    }
}
