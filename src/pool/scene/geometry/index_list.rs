//! The indices that draw a geometry at one level of detail.

use kernels::indices::{self, RESTART};

use super::indices::WINDOW;
use crate::error::Result;
use crate::gl::Capabilities;
use crate::gl::{GL, primitive_size};

/// The fields that a draw reads come first and stay in that order, so that it reads less memory.
#[derive(Default)]
#[repr(C)]
pub struct IndexList {
    /// The indices that a draw of all of it takes.
    pub count: u32,
    /// Where it starts in its geometry's range of the index buffer.
    pub offset: u32,
    /// Whether any of its indices restarts the primitive.
    pub restarts: bool,
    /// Whether a restart follows it in the index buffer, which keeps a strip apart from the next.
    pub is_separated: bool,
    /// How many triangles it makes in the mode `TRIANGLES`, and how many as strips or fans.
    listed_triangles: u32,
    stripped_triangles: u32,
    /// Counted from its geometry's first vertex. `None` takes each vertex in turn.
    pub indices: Option<Vec<u32>>,
}

impl IndexList {
    /// Checks indices against their geometry's count of vertices.
    pub fn new(indices: Option<Vec<u32>>, vertices: u32, caps: &Capabilities) -> Result<Self> {
        let given = indices.as_deref().unwrap_or_default();
        let (reach, restarts) = indices::reach(given);
        if reach > vertices {
            let position = given.iter().take_while(|&&index| index < vertices || index == RESTART).count();
            let index = given[position];
            refuse!(
                OutOfRange,
                "index {index} at position {position} is past the mesh's {vertices} vertices. Indices count from its own first vertex."
            );
        }
        if vertices > WINDOW && !given.is_empty() {
            caps.require_uint32_indices()?;
        }
        let count = if indices.is_some() { given.len() as u32 } else { vertices };
        let mut list = Self { count, restarts, ..Self::default() };
        let mut count_triangles = |len: u32| {
            list.listed_triangles += len / 3;
            list.stripped_triangles += len.saturating_sub(2);
        };
        if restarts {
            given.split(|&index| index == RESTART).for_each(|part| count_triangles(part.len() as u32));
        } else {
            count_triangles(count);
        }
        Ok(Self { indices, ..list })
    }

    /// Only WebGL 2 has restarts.
    pub(super) fn needs_separating(&self, mode: u32, caps: &Capabilities) -> bool {
        caps.webgl2 && self.count > 0 && (self.restarts || primitive_size(mode).is_none())
    }

    #[inline]
    pub fn triangles(&self, mode: u32) -> u32 {
        match mode {
            GL::TRIANGLES => self.listed_triangles,
            GL::TRIANGLE_STRIP | GL::TRIANGLE_FAN => self.stripped_triangles,
            _ => 0,
        }
    }

    /// Appends its first `count` indices with `base` added to each, and a restart if `is_separated`.
    #[inline]
    pub fn append_to(&self, words: &mut Vec<u32>, base: u32, count: u32, is_separated: bool) {
        indices::append(words, self.indices.as_deref(), count, base);
        if is_separated {
            words.push(RESTART);
        }
    }
}
