//! What a camera sees through a point or a rectangle of the screen.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::Ray;
use crate::error::{Number, Result};
use crate::pool::scene::space::{finite, unit};

/// A camera whose eye is this many widths of its view away is taken to be orthographic.
const FURTHEST_EYE: f64 = 1e9;

/// A drag may take the pointer off the canvas, but not this many halves of it from its middle.
const FURTHEST_POINTER: f64 = 16.0;

/// The point that three planes share.
fn meet(planes: [DVec4; 3]) -> DVec3 {
    let [a, b, c] = planes.map(|plane| plane / plane.truncate().abs().max_element());
    let [first, second, third] = [a, b, c].map(DVec4::truncate);
    let sum = second.cross(third) * a.w + third.cross(first) * b.w + first.cross(second) * c.w;
    -sum / first.dot(second.cross(third))
}

/// It is never inverted, so a far plane at infinity needs no care.
#[derive(Clone, Copy)]
pub struct Camera {
    /// From the pool's coordinates to GL's clip space.
    pub matrix: DMat4,
    pub is_depth_reversed: bool,
}

impl Camera {
    /// Checks a point of the screen that the user gave.
    pub fn point(what: &str, numbers: &[f64]) -> Result<DVec2> {
        let point = DVec2::from_array(finite(what, numbers)?);
        if point.abs().max_element() > FURTHEST_POINTER {
            warn!(
                once for what,
                OffScreen,
                "{what} is ({}, {}), but the screen goes from -1 to 1. For pixels, give [2 * x / width - 1, 1 - 2 * y / height].",
                Number(point.x),
                Number(point.y)
            );
        }
        Ok(point)
    }

    pub(super) fn is_perspective(&self) -> bool {
        FURTHEST_EYE * self.matrix.row(3).truncate().length() > self.matrix.row(0).truncate().length()
    }

    /// Its near and its far plane, in either order.
    pub(super) fn ends(&self) -> [DVec4; 2] {
        let (z, w) = (self.matrix.row(2), self.matrix.row(3));
        [w + z, w - z]
    }

    /// The planes around a rectangle of the screen.
    pub(super) fn sides(&self, min: DVec2, max: DVec2) -> [DVec4; 4] {
        let (x, y, w) = (self.matrix.row(0), self.matrix.row(1), self.matrix.row(3));
        [x - min.x * w, max.x * w - x, y - min.y * w, max.y * w - y]
    }

    /// It can hit only what the camera does not clip. It starts at the eye of a perspective camera, and on the near
    /// plane of an orthographic one.
    pub(super) fn ray_through(&self, point: DVec2) -> Result<Ray> {
        let ([across, _, up, _], ends) = (self.sides(point, point), self.ends());
        let start = if self.is_perspective() { self.matrix.row(3) } else { ends[usize::from(self.is_depth_reversed)] };
        let origin = meet([across, up, start]);
        let Some(along) = unit(across.truncate().cross(up.truncate())).filter(|_| origin.is_finite()) else {
            refuse!(
                InvalidArgument,
                "the camera's matrix is singular, so it has no rays. Give the matrix that cull takes."
            )
        };
        let direction = along * start.truncate().dot(along).signum();
        let mut ray = Ray { origin, direction, near: 0.0, far: f64::INFINITY };
        ends.into_iter().for_each(|end| ray.clip(end, 0.0));
        Ok(ray)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn through_the_corner(camera: [f64; 16], is_depth_reversed: bool) -> Ray {
        Camera { matrix: DMat4::from_cols_array(&camera), is_depth_reversed }.ray_through(DVec2::X).unwrap()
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
