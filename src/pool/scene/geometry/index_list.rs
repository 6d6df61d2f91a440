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

/// Shows `visit` the corners of each triangle that `len` indices make, where `at` gives an index.
#[inline(always)]
fn assemble(mode: u32, len: usize, at: impl Fn(usize) -> u32, visit: &mut impl FnMut([u32; 3])) {
    match mode {
        GL::TRIANGLES => (0..len / 3).for_each(|first| visit([at(3 * first), at(3 * first + 1), at(3 * first + 2)])),
        GL::TRIANGLE_STRIP => (2..len).for_each(|last| visit([at(last - 2), at(last - 1), at(last)])),
        GL::TRIANGLE_FAN => (2..len).for_each(|last| visit([at(0), at(last - 1), at(last)])),
        _ => {}
    }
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

    /// Shows `visit` the corners of each of its triangles, in order, but not in their winding.
    #[inline]
    pub fn for_each_triangle(&self, mode: u32, mut visit: impl FnMut([u32; 3])) {
        match &self.indices {
            None => assemble(mode, self.count as usize, |place| place as u32, &mut visit),
            Some(indices) if !self.restarts => assemble(mode, indices.len(), |place| indices[place], &mut visit),
            Some(indices) => {
                for part in indices.split(|&index| index == RESTART) {
                    assemble(mode, part.len(), |place| part[place], &mut visit);
                }
            }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_restart_begins_a_new_strip_or_fan() {
        let indices = vec![0, 1, 2, 3, RESTART, 4, 5, RESTART, 5, 4, 3];
        let list = IndexList::new(Some(indices), 6, &Capabilities::typical(true)).unwrap();
        let triangles_of = |mode| {
            let mut found = Vec::new();
            list.for_each_triangle(mode, |corners| found.push(corners));
            assert_eq!(found.len() as u32, list.triangles(mode));
            found
        };
        assert_eq!(triangles_of(GL::TRIANGLE_STRIP), [[0, 1, 2], [1, 2, 3], [5, 4, 3]]);
        assert_eq!(triangles_of(GL::TRIANGLE_FAN), [[0, 1, 2], [0, 2, 3], [5, 4, 3]]);
        assert_eq!(triangles_of(GL::TRIANGLES), [[0, 1, 2], [5, 4, 3]]);
        assert!(triangles_of(1).is_empty());
    }
}
