//! A ray, and where it meets boxes.

use glam::{DMat4, DVec3, DVec4};
use kernels::boxes::Aabb;

use crate::error::{Number, Result};
use crate::pool::scene::space::{finite, moved, vector};

/// A camera whose eye is this many widths of its view away is taken to be orthographic.
const FURTHEST_EYE: f64 = 1e9;

/// A drag may take the pointer off the canvas, but not this many halves of it from its middle.
const FURTHEST_POINTER: f64 = 16.0;

#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: DVec3,
    /// It is 1 long.
    pub direction: DVec3,
    /// The distances between which it can hit.
    pub near: f64,
    pub far: f64,
}

/// Scaled first, so that the squares of its components neither overflow nor vanish.
fn unit(vector: DVec3) -> Option<DVec3> {
    (vector / vector.abs().max_element()).try_normalize()
}

/// The point that three planes share.
fn meet(planes: [DVec4; 3]) -> DVec3 {
    let [a, b, c] = planes.map(|plane| plane / plane.truncate().abs().max_element());
    let [first, second, third] = [a, b, c].map(DVec4::truncate);
    let sum = second.cross(third) * a.w + third.cross(first) * b.w + first.cross(second) * c.w;
    -sum / first.dot(second.cross(third))
}

impl Ray {
    pub fn new(origin: &[f64], direction: &[f64]) -> Result<Self> {
        let origin = vector("the ray's origin", origin)?;
        let Some(direction) = unit(vector("the ray's direction", direction)?) else {
            refuse!(InvalidArgument, "the ray's direction is (0, 0, 0). Give it a vector that points somewhere.")
        };
        Ok(Self { origin, direction, near: 0.0, far: f64::INFINITY })
    }

    /// The ray through a point of the screen, which can hit only what the camera does not clip. It starts at the eye of
    /// a perspective camera, and on the near plane of an orthographic one.
    pub fn through(point: &[f64], camera: &DMat4, is_depth_reversed: bool) -> Result<Self> {
        let [screen_x, screen_y] = finite("the point to pick", point)?;
        if screen_x.abs().max(screen_y.abs()) > FURTHEST_POINTER {
            warn!(
                once for "pick",
                OffScreen,
                "the point to pick is ({}, {}), but the screen goes from -1 to 1. For pixels, give [2 * x / width - 1, 1 - 2 * y / height].",
                Number(screen_x),
                Number(screen_y)
            );
        }
        let [x, y, z, w] = [0, 1, 2, 3].map(|index| camera.row(index));
        // The matrix is never inverted, so a far plane at infinity needs no care.
        let (across, up) = (x - screen_x * w, y - screen_y * w);
        let is_perspective = FURTHEST_EYE * w.truncate().length() > x.truncate().length();
        let start = match (is_perspective, is_depth_reversed) {
            (true, _) => w,
            (false, false) => w + z,
            (false, true) => w - z,
        };
        let origin = meet([across, up, start]);
        let Some(along) = unit(across.truncate().cross(up.truncate())).filter(|_| origin.is_finite()) else {
            refuse!(
                InvalidArgument,
                "the camera's matrix is singular, so it has no rays. Give the matrix that cull takes."
            )
        };
        let direction = along * start.truncate().dot(along).signum();
        let mut ray = Self { origin, direction, near: 0.0, far: f64::INFINITY };
        ray.clip(w + z);
        ray.clip(w - z);
        Ok(ray)
    }

    /// Keeps the part that is in front of a plane.
    fn clip(&mut self, plane: DVec4) {
        let (height, slope) = (plane.dot(self.origin.extend(1.0)), plane.truncate().dot(self.direction));
        if slope > 0.0 {
            self.near = self.near.max(-height / slope);
        } else if slope < 0.0 {
            self.far = self.far.min(-height / slope);
        }
    }

    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + distance * self.direction
    }

    /// The distance at which it enters a box, if it does.
    #[inline]
    pub fn entry(&self, aabb: &Aabb) -> Option<f64> {
        let (low, high) = aabb.outer_corners();
        let (mut near, mut far) = (self.near, self.far);
        for axis in 0..3 {
            let ends = [low[axis], high[axis]].map(|end| f64::from(end) - self.origin[axis]);
            let [first, second] = ends.map(|end| end / self.direction[axis]);
            let (nearer, further) =
                if self.direction[axis].is_sign_negative() { (second, first) } else { (first, second) };
            // Along a face of the box these are NaN, and so change nothing.
            if nearer > near {
                near = nearer;
            }
            if further < far {
                far = further;
            }
        }
        (near <= far).then_some(near)
    }

    /// A mesh's matrix, followed by the one that puts this ray on the z axis.
    pub fn sight(&self, matrix: &DMat4) -> DMat4 {
        let (x, y) = self.direction.any_orthonormal_pair();
        let turn = DMat4::from_cols(x.extend(0.0), y.extend(0.0), self.direction.extend(0.0), DVec4::W).transpose();
        turn * moved(matrix, -self.origin)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn through_the_corner(camera: [f64; 16], is_depth_reversed: bool) -> Ray {
        Ray::through(&[1.0, 0.0], &DMat4::from_cols_array(&camera), is_depth_reversed).unwrap()
    }

    #[test]
    fn a_perspective_ray_starts_at_the_eye_even_with_no_far_plane() {
        let ray = through_the_corner([1., 0., 0., 0., 0., 1., 0., 0., 0., 0., -1., -1., 0., 0., -2., 0.], false);
        assert_eq!((ray.origin, ray.far), (DVec3::ZERO, f64::INFINITY));
        assert!(ray.at(ray.near).abs_diff_eq(DVec3::new(1.0, 0.0, -1.0), 1e-12));
    }

    #[test]
    fn an_orthographic_ray_goes_the_way_that_depth_does() {
        let [usual, reversed] =
            [false, true].map(|reversed| through_the_corner(DMat4::IDENTITY.to_cols_array(), reversed));
        assert_eq!((usual.origin, usual.direction, usual.far), (DVec3::new(1.0, 0.0, -1.0), DVec3::Z, 2.0));
        assert_eq!((reversed.origin, reversed.direction), (DVec3::new(1.0, 0.0, 1.0), DVec3::NEG_Z));
    }
}
