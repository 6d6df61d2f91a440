//! The points, segments or triangles that a list of indices makes in a mode.

use kernels::indices::RESTART;

use super::IndexList;
use crate::error::Result;
use crate::gl::GL;
use crate::memory::TryGrow;

/// Indices that have no restart among them.
#[derive(Clone, Copy)]
pub struct Primitives<'a> {
    mode: u32,
    len: u32,
    /// `None` takes each vertex in turn.
    indices: Option<&'a [u32]>,
}

impl<'a> Primitives<'a> {
    /// For a list that has no restarts.
    pub fn of(list: &'a IndexList, mode: u32) -> Self {
        Self { mode, len: list.count, indices: list.indices.as_deref() }
    }

    /// For three indices of each, as `corners` gives them.
    pub fn listed(indices: &'a [u32]) -> Self {
        Self { mode: GL::TRIANGLES, len: indices.len() as u32, indices: Some(indices) }
    }

    pub fn count(&self) -> u32 {
        match self.mode {
            GL::POINTS => self.len,
            GL::LINES => self.len / 2,
            GL::LINE_LOOP if self.len > 1 => self.len,
            GL::LINE_LOOP | GL::LINE_STRIP => self.len.saturating_sub(1),
            GL::TRIANGLES => self.len / 3,
            _ => self.len.saturating_sub(2),
        }
    }

    /// A triangle's vertices, in their winding. A segment or a point has its last one again.
    #[inline(always)]
    pub fn corners(&self, number: u32) -> [u32; 3] {
        let (next, odd) = (number + 1, number % 2);
        let [a, b, c] = match self.mode {
            GL::TRIANGLES => [3 * number, 3 * number + 1, 3 * number + 2],
            GL::TRIANGLE_STRIP => [number + odd, next - odd, number + 2],
            GL::TRIANGLE_FAN => [0, next, number + 2],
            GL::POINTS => [number; 3],
            GL::LINES => [2 * number, 2 * number + 1, 2 * number + 1],
            _ if next == self.len => [number, 0, 0],
            _ => [number, next, next],
        };
        self.indices.map_or([a, b, c], |indices| [indices[a as usize], indices[b as usize], indices[c as usize]])
    }
}

/// The `corners` of each primitive in turn, where restarts may come between them.
pub fn list_corners(indices: &[u32], mode: u32) -> Result<Vec<u32>> {
    let mut corners = Vec::new();
    for part in indices.split(|&index| index == RESTART) {
        let part = Primitives { mode, len: part.len() as u32, indices: Some(part) };
        corners.make_room(corners.len() + 3 * part.count() as usize)?;
        (0..part.count()).for_each(|number| corners.extend_from_slice(&part.corners(number)));
    }
    Ok(corners)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::Capabilities;

    #[test]
    fn a_restart_begins_a_new_strip_fan_or_loop() {
        let corners_of = |mode| list_corners(&[0, 1, 2, 3, RESTART, 6, RESTART, 5, 4, 3], mode).unwrap();
        assert_eq!(corners_of(GL::TRIANGLE_STRIP), [0, 1, 2, 2, 1, 3, 5, 4, 3]);
        assert_eq!(corners_of(GL::TRIANGLE_FAN), [0, 1, 2, 0, 2, 3, 5, 4, 3]);
        assert_eq!(corners_of(GL::TRIANGLES), [0, 1, 2, 5, 4, 3]);
        assert_eq!(corners_of(GL::LINES), [0, 1, 1, 2, 3, 3, 5, 4, 4]);
        assert_eq!(corners_of(GL::LINE_LOOP)[9..], [3, 0, 0, 5, 4, 4, 4, 3, 3, 3, 5, 5]);
        assert_eq!([GL::LINE_STRIP, GL::POINTS].map(|mode| corners_of(mode).len() / 3), [5, 8]);
    }

    #[test]
    fn a_list_counts_as_many_triangles_as_it_makes() {
        let indices = [0, 1, 2, 3, RESTART, 4, 5, RESTART, 5, 4, 3];
        let list = IndexList::new(Some(indices.into()), 6, &Capabilities::typical(true)).unwrap();
        for mode in [GL::TRIANGLES, GL::TRIANGLE_STRIP, GL::TRIANGLE_FAN] {
            assert_eq!(3 * list.triangles(mode) as usize, list_corners(&indices, mode).unwrap().len());
        }
        assert_eq!(list.triangles(GL::LINES), 0);
    }
}
