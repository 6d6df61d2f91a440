//! The range of a source's values.

use super::Source;
use crate::bytes::TILE;
use crate::format::{SLACK, Type};

/// The least and greatest of each of the first four components. With no vertices, the least is the greater.
pub type Extent = [[f64; 4]; 2];

impl Source {
    /// NaN is left out, and the components past `size` are 0.
    pub fn extent(&self, size: u32, normalized: bool) -> Extent {
        let (vertices, step) = (self.vertices(size).unwrap_or(0), self.step(size));
        let batch = (TILE / step).min(vertices);
        let mut words = vec![0f32; ((batch * step) as usize + SLACK) / 4];
        let mut extent = [[f64::INFINITY; 4], [f64::NEG_INFINITY; 4]];
        let mut include = |component: usize, low: f64, high: f64| {
            extent[0][component] = extent[0][component].min(low);
            extent[1][component] = extent[1][component].max(high);
        };
        let (mut first, components) = (0, size.min(4) as usize);
        while first < vertices {
            let count = batch.min(vertices - first);
            self.read(size, first, count, bytemuck::cast_slice_mut(&mut words));
            if self.ty == Type::F32 {
                let [low, high] = kernels::boxes::extent(&words, step as usize / 4, count as usize);
                (0..components).for_each(|at| include(at, low[at].into(), high[at].into()));
            } else {
                for index in 0..count as usize * components {
                    let element = &bytemuck::cast_slice(&words)[index / components * step as usize..];
                    let value = self.ty.load(element, index % components, normalized);
                    include(index % components, value, value);
                }
            }
            first += count;
        }
        (components..4).for_each(|at| include(at, 0.0, 0.0));
        extent
    }
}
