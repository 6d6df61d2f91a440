//! Levels of detail: coarser index lists over a geometry's own vertices.

use super::IndexList;
use super::data::indices_of;
use crate::data::Source;
use crate::error::{Number, Result};
use crate::gl::Capabilities;
use crate::memory;

/// A draw keeps a mesh's level in a byte, in which 0 is full detail.
const MOST_LEVELS: usize = u8::MAX as usize;

/// One of the `levels` that `add` and `addGeometry` are given.
pub struct GivenLevel {
    pub indices: Source,
    pub error: f64,
}

pub struct Level {
    pub list: IndexList,
    /// How far it strays from the full geometry, in that geometry's units.
    pub error: f64,
}

impl Level {
    fn new(GivenLevel { indices, error }: GivenLevel, vertices: u32, caps: &Capabilities) -> Result<Self> {
        if !(error.is_finite() && error >= 0.0) {
            refuse!(InvalidArgument, "its error is {}, but must be a finite distance, 0 or more.", Number(error));
        }
        let indices = indices_of(&indices.tight()?, caps.webgl2)?;
        Ok(Self { list: IndexList::new(Some(indices), vertices, caps)?, error })
    }
}

/// Checks them, and puts the coarsest last.
pub(super) fn read_levels(given: Vec<GivenLevel>, vertices: u32, caps: &Capabilities) -> Result<Vec<Level>> {
    if given.len() > MOST_LEVELS {
        refuse!(LimitExceeded, "there are {} levels, but a geometry can have at most {MOST_LEVELS}.", given.len());
    }
    let mut levels: Vec<Level> = memory::with_capacity(given.len())?;
    for (place, level) in given.into_iter().enumerate() {
        levels.push(Level::new(level, vertices, caps).map_err(|error| error.about(format_args!("levels[{place}]")))?);
    }
    // A simplifier's errors do not always grow as its lists shrink, so lists that do shrink keep their order.
    if !levels.is_sorted_by(|finer, coarser| finer.list.count > coarser.list.count) {
        for unsorted in 1..levels.len() {
            let place = levels[..unsorted].partition_point(|level| level.error <= levels[unsorted].error);
            levels[place..=unsorted].rotate_right(1);
        }
    }
    Ok(levels)
}
