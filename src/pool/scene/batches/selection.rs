//! Which meshes a draw takes, and in what order.

use glam::DMat4;

use crate::error::{Number, Result};
use crate::pool::scene::meshes::layers_of;
use crate::pool::scene::space::viewport_side;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Order {
    #[default]
    Added,
    Any,
    FrontToBack,
    BackToFront,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Selection {
    /// The view-projection matrix.
    pub cull: Option<[[f32; 4]; 4]>,
    pub layers: u32,
    pub order: Order,
    /// Whether depth falls with distance under `cull`.
    pub is_depth_reversed: bool,
    /// The share of the viewport's height that a level's error may take up. 0 is full detail.
    pub tolerance: f64,
    /// In place of each geometry's own.
    pub mode: Option<u32>,
}

impl Selection {
    pub fn new(cull: Option<DMat4>, layers: Option<f64>, order: Order) -> Result<Self> {
        if cull.is_none() && matches!(order, Order::FrontToBack | Order::BackToFront) {
            refuse!(InvalidArgument, "this order goes by depth, so it needs cull: the view-projection matrix.")
        }
        let cull = cull.map(|matrix| matrix.as_mat4().to_cols_array_2d());
        Ok(Self { cull, layers: layers_of(layers.unwrap_or(-1.0))?, order, ..Self::default() })
    }

    /// Takes `maxError` and `viewportHeight`, in pixels. `buffer_height` stands in for the second.
    pub fn with_detail(self, max_error: Option<f64>, viewport_height: Option<f64>, buffer_height: f64) -> Result<Self> {
        let max_error = max_error.unwrap_or(1.0);
        if max_error.is_nan() || max_error < 0.0 {
            refuse!(InvalidArgument, "maxError is {}, but must be a count of pixels, 0 or more.", Number(max_error));
        }
        let tolerance = max_error / viewport_side("viewportHeight", viewport_height)?.unwrap_or(buffer_height.max(1.0));
        Ok(Self { tolerance: if self.cull.is_some() { tolerance } else { 0.0 }, ..self })
    }
}
