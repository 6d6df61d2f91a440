//! The rays and rectangles that a `MeshPool` is asked about.
//!
//! A query stages two lists of numbers, and then one for each of its `planes`. Each list follows its length.

use bytemuck::{Pod, Zeroable};
use wasm_bindgen::prelude::*;

use super::lock_scene;
use super::readings::typed_array;
use crate::bindings::arguments::{Props, checked};
use crate::bindings::reply;
use crate::bindings::stage::{answer, staged};
use crate::error::Result;
use crate::format::Type;
use crate::memory;
use crate::pool::scene::meshes::layers_of;
use crate::pool::scene::queries::{Aim, Camera, Feature, Filter, Hit, Radius, Ray, RayOptions, Side};
use crate::pool::scene::space;
use crate::protocol::{ABSENT, HitField, HitVector, next_list};

/// The options of any query, as the user gave them. A getter may call back in, so they are read before the stage is.
struct Given {
    layers: Option<f64>,
    is_depth_reversed: bool,
    is_zero_to_one: bool,
}

impl Given {
    fn read(options: Props) -> Self {
        let flag = |key| options.flag(key).unwrap_or(false);
        Self {
            layers: options.float("layers"),
            is_depth_reversed: flag("reversedDepth"),
            is_zero_to_one: flag("zeroToOneDepth"),
        }
    }

    fn camera(&self, numbers: &[f64]) -> Result<Camera> {
        let matrix = space::camera("the camera", numbers, self.is_zero_to_one)?;
        Ok(Camera { matrix, is_depth_reversed: self.is_depth_reversed })
    }

    fn filter(&self, mut planes: &[f64]) -> Result<Filter> {
        Filter::new(layers_of(self.layers.unwrap_or(-1.0))?, std::iter::from_fn(|| next_list(&mut planes)))
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct HitRecord {
    field: HitField,
    vectors: [[f64; 3]; 6],
}

fn record_of(&Hit { slot, distance, point, feature, .. }: &Hit) -> HitRecord {
    let mut field = HitField { mesh: slot.into(), distance, triangle: ABSENT, vertex: ABSENT };
    let mut vectors = [[0.0; 3]; 6];
    // Adding zero turns -0 into 0.
    let mut set = |which: HitVector, vector: glam::DVec3| vectors[which as usize] = (vector + 0.0).to_array();
    set(HitVector::Point, point);
    match feature {
        Feature::Vertex(vertex) => field.vertex = vertex.into(),
        Feature::Triangle { number, corners: [first, second, third], barycentric, normal } => {
            field.triangle = number.into();
            set(HitVector::Normal, normal);
            set(HitVector::Barycentric, barycentric);
            set(HitVector::FirstCorner, first);
            set(HitVector::SecondCorner, second);
            set(HitVector::ThirdCorner, third);
        }
    }
    HitRecord { field, vectors }
}

/// The lists are a ray's origin and direction, or if there is a `screen`, a point and a camera. That is the width and
/// height of the drawing buffer.
fn read_ray(options: Props, screen: Option<[f64; 2]>, start: usize, end: usize) -> Result<(Aim, RayOptions)> {
    let (given, near, far) = (Given::read(options), options.float("near"), options.float("far"));
    let side = options.choice("side", &["both", "front", "back"], "'both', 'front' or 'back'").unwrap_or(0);
    let radius = screen.and_then(|screen| {
        let pixels = options.float("radius")?;
        Some(Radius::new(pixels, [options.float("viewportWidth"), options.float("viewportHeight")], screen))
    });
    checked()?;
    let staged = staged(start, end)?;
    let mut lists = &staged[..];
    let (first, second) = (next_list(&mut lists).unwrap_or_default(), next_list(&mut lists).unwrap_or_default());
    let aim = match screen {
        None => Aim::Along(Ray::new(first, second)?),
        Some(_) => Aim::Through {
            point: Camera::point("the point to pick", first)?,
            camera: given.camera(second)?,
            radius: radius.transpose()?,
        },
    };
    Ok((aim, RayOptions::new(given.filter(lists)?, [Side::Both, Side::Front, Side::Back][side], near, far)?))
}

fn screen_of(width: f64, height: f64) -> Option<[f64; 2]> {
    (width != ABSENT).then_some([width, height])
}

/// The address of the nearest hit's record, or 0 for a miss. For `raycast`, the screen's size is `ABSENT`.
#[wasm_bindgen]
pub fn pool_hit(context: f64, pool: f64, options: JsValue, width: f64, height: f64, start: usize, end: usize) -> usize {
    reply(|| {
        let (aim, options) = read_ray(Props::if_object(&options), screen_of(width, height), start, end)?;
        Ok(lock_scene(context, pool)?.nearest_hit(&aim, &options)?.map_or(0, |hit| answer(&record_of(&hit))))
    })
}

/// The same, but a `Float64Array` of every hit's record.
#[wasm_bindgen]
pub fn pool_hits(
    context: f64,
    pool: f64,
    options: JsValue,
    width: f64,
    height: f64,
    start: usize,
    end: usize,
) -> JsValue {
    reply(|| {
        let (aim, options) = read_ray(Props::if_object(&options), screen_of(width, height), start, end)?;
        let hits = lock_scene(context, pool)?.all_hits(&aim, &options)?;
        typed_array(Type::F64, &memory::collected(hits.iter().map(record_of))?)
    })
}

/// The lists are the rectangle's corners and a camera. It returns a `Uint32Array` of the meshes' numbers.
#[wasm_bindgen]
pub fn pool_select(context: f64, pool: f64, options: JsValue, start: usize, end: usize) -> JsValue {
    reply(|| {
        let options = Props::if_object(&options);
        let (given, inside) = (Given::read(options), options.flag("inside").unwrap_or(false));
        let (mut scene, staged) = (lock_scene(context, pool)?, staged(start, end)?);
        let mut lists = &staged[..];
        let numbers: [f64; 4] =
            space::finite("the rectangle, of two corners,", next_list(&mut lists).unwrap_or_default())?;
        let corner = |first: usize| Camera::point("a corner of the rectangle", &numbers[first..first + 2]);
        let (corners, camera) = ([corner(0)?, corner(2)?], given.camera(next_list(&mut lists).unwrap_or_default())?);
        typed_array(Type::U32, &scene.select(corners, &camera, inside, &given.filter(lists)?)?)
    })
}
