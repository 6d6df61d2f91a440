//! Where a point or a segment comes within some pixels of a point of the screen.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::volume::Volume;
use super::{Camera, Ray};
use crate::error::{Number, Result};
use crate::pool::scene::geometry::Primitive;
use crate::pool::scene::space::viewport_side;

/// How near counts, in pixels.
#[derive(Clone, Copy)]
pub struct Radius {
    pixels: f64,
    /// Half of the viewport's width and height.
    half_size: DVec2,
}

impl Radius {
    /// A side of the viewport that is not given follows from the shape of the drawing buffer.
    pub fn new(pixels: f64, [width, height]: [Option<f64>; 2], buffer: [f64; 2]) -> Result<Self> {
        if !(pixels.is_finite() && pixels >= 0.0) {
            refuse!(InvalidArgument, "radius is {}, but must be a count of pixels, 0 or more.", Number(pixels));
        }
        let buffer = DVec2::from_array(buffer).max(DVec2::ONE);
        let size = match [viewport_side("viewportWidth", width)?, viewport_side("viewportHeight", height)?] {
            [Some(width), Some(height)] => DVec2::new(width, height),
            [Some(width), None] => buffer * (width / buffer.x),
            [None, height] => buffer * height.map_or(1.0, |height| height / buffer.y),
        };
        Ok(Self { pixels, half_size: size / 2.0 })
    }
}

pub struct Disc {
    camera: Camera,
    centre: DVec2,
    radius: Radius,
    /// Through its centre.
    ray: Ray,
    /// The four sides of the square around it, and then the planes that cut.
    pub volume: Volume,
}

pub struct Touch {
    pub distance: f64,
    pub point: DVec3,
    /// Of a segment, the nearer end.
    pub vertex: u32,
}

impl Disc {
    pub fn new(camera: Camera, centre: DVec2, radius: Radius, ray: Ray, cuts: &[DVec4]) -> Self {
        let reach = radius.pixels / radius.half_size;
        let planes = [&camera.sides(centre - reach, centre + reach)[..], &camera.ends(), cuts].concat();
        Self { camera, centre, radius, ray, volume: Volume { start: ray.start(), ..Volume::in_front_of(planes) } }
    }

    /// The point of it that is nearest to the centre on the screen. `matrix` takes it to the pool's coordinates.
    pub fn touch(&self, matrix: &DMat4, Primitive { vertices, corners, .. }: &Primitive) -> Option<Touch> {
        let ends = (*matrix * corners[0].extend(1.0), *matrix * corners[1].extend(1.0));
        // The shares of the way along it between which it is not cut away.
        let (mut from, mut to) = (0.0f64, 1.0f64);
        for plane in &self.volume.planes[4..] {
            let (first, second) = (plane.dot(ends.0), plane.dot(ends.1));
            match (first < 0.0, second < 0.0) {
                (true, true) => return None,
                (true, false) => from = from.max(first / (first - second)),
                (false, true) => to = to.min(first / (first - second)),
                (false, false) => {}
            }
        }
        let at = |share: f64| ends.0 + (ends.1 - ends.0) * share;
        let (first, second) = (self.camera.matrix * at(from), self.camera.matrix * at(to));
        let pixel = |clip: DVec4| (clip.xy() / clip.w - self.centre) * self.radius.half_size;
        let (start, along) = (pixel(first), pixel(second) - pixel(first));
        let is_end_on = along.length_squared() < 1e-12;
        let on_screen = match is_end_on {
            true => f64::from(self.ray.direction.dot((ends.1 - ends.0).truncate()) < 0.0),
            false => (-start.dot(along) / along.length_squared()).clamp(0.0, 1.0),
        };
        let is_near = from <= to && (start + along * on_screen).length() <= self.radius.pixels;
        // A perspective foreshortens it.
        let share = from + (to - from) * on_screen * first.w / (on_screen * first.w + (1.0 - on_screen) * second.w);
        let point = at(share).truncate() / at(share).w;
        let from_eye = point - self.ray.origin;
        let distance = if self.camera.is_perspective() { from_eye.length() } else { from_eye.dot(self.ray.direction) };
        is_near.then_some(Touch { distance, point, vertex: vertices[usize::from(share > 0.5)] })
    }
}
