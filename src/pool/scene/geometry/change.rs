//! Gives a geometry new data: all of it, or on an error none.

use glam::DVec3;

use super::levels::{Level, read_levels};
use super::shape::KeptShape;
use super::vertices::NewVertices;
use super::{Edit, Fit, Geometries, Geometry, GivenLevel, IndexList, MeshData};
use crate::error::{Result, byte_length};
use crate::gl::Capabilities;
use crate::gl::GL;
use crate::layout::{Decoding, Packing};
use crate::memory;
use crate::pool::scene::storage::Range;
use crate::pool::scene::{Constants, find};
use crate::store::Id;

/// Whether the geometry that is given data is being added.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    New,
    Existing,
}

/// What else has to follow a change.
pub struct Changed {
    /// It has another range of vertices.
    pub has_moved: bool,
    /// It may have other bounds, and another fit.
    pub has_new_bounds: bool,
}

/// A geometry's index lists, checked and ready to be stored. `None` is one that stays as it is.
struct NewLists {
    full: Option<IndexList>,
    levels: Option<Vec<Level>>,
}

impl NewLists {
    fn read(
        geometry: &Geometry,
        data: &MeshData,
        given_levels: Option<Vec<GivenLevel>>,
        vertices: u32,
        has_moved: bool,
        caps: &Capabilities,
    ) -> Result<Self> {
        let (old, checked) = (&geometry.full.indices, |indices| IndexList::new(indices, vertices, caps));
        let full = match data.read_indices(vertices, caps.webgl2)? {
            Edit::Set(new) if has_moved || old.as_ref() != Some(&new) => Some(checked(Some(new))?),
            Edit::Remove if has_moved || old.is_some() => Some(checked(None)?),
            Edit::Keep if has_moved => {
                Some(checked(old.as_ref().map(|old| memory::collected(old.iter().copied())).transpose()?)?)
            }
            _ => None,
        };
        let levels = match given_levels {
            Some(given) => Some(read_levels(given, vertices, caps)?),
            // The old ones are of other triangles.
            None => full.is_some().then(Vec::new),
        };
        Ok(Self { full, levels })
    }

    /// The indices that the geometry will then take in the buffer.
    fn len(&self, geometry: &Geometry, mode: u32, caps: &Capabilities) -> u32 {
        let (full, levels) =
            (self.full.as_ref().unwrap_or(&geometry.full), self.levels.as_ref().unwrap_or(&geometry.levels));
        if mode == GL::POINTS && full.indices.is_none() && levels.is_empty() {
            return 0;
        }
        let lists = levels.iter().map(|level| &level.list).chain([full]);
        lists.fold(0, |len: u32, list| len.saturating_add(list.count + u32::from(list.needs_separating(mode, caps))))
    }

    /// For a geometry that has its new mode.
    fn give_to(self, geometry: &mut Geometry, caps: &Capabilities) {
        if let Some(full) = self.full {
            geometry.full = full;
        }
        if let Some(levels) = self.levels {
            geometry.levels = levels;
        }
        let (levels, mut offset) = (geometry.levels.iter_mut().map(|level| &mut level.list), 0);
        for list in std::iter::once(&mut geometry.full).chain(levels) {
            list.offset = offset;
            list.is_separated = list.needs_separating(geometry.mode, caps);
            offset += list.count + u32::from(list.is_separated);
        }
    }
}

impl Geometries {
    /// Attributes that are left out keep their values, unless it is new or its count of `vertices` changes. They then
    /// take its constants, or the `defaults`. The constants of `data` are left for the caller to store.
    pub fn change(
        &mut self,
        caps: &Capabilities,
        id: Id,
        data: &mut MeshData,
        vertices: u32,
        subject: Subject,
        defaults: &Constants,
    ) -> Result<Changed> {
        let layout = self.props.layout.clone();
        let geometry = self.geometries.get(id)?;
        // Before any constant is repeated for so many.
        byte_length(vertices, layout.stride)?;
        let has_moved = subject == Subject::New || vertices != geometry.vertices.len;
        for (part, source) in layout.parts().iter().zip(&mut data.sources).filter(|(_, source)| source.is_none()) {
            let earlier = || find(&geometry.constants, &part.name).or(find(defaults, &part.name));
            if let Some(constant) = find(&data.constants, &part.name).or_else(|| earlier().filter(|_| has_moved)) {
                *source = Some(constant.repeated(vertices)?);
            }
        }
        let given_levels = data.levels.take();
        let mut new = match &data.packed {
            Some(bytes) => NewVertices::Packed(bytes),
            None => NewVertices::Sources(Packing::new(&layout, &data.sources, !has_moved)?),
        };
        let lists = NewLists::read(geometry, data, given_levels, vertices, has_moved, caps)?;
        let (fitted, has_new_positions) = match (&mut new, self.position()) {
            (NewVertices::Sources(packing), Some(position)) => {
                (if self.props.fits { packing.fit(position)? } else { None }, packing.has(position))
            }
            _ => (None, true),
        };

        let given_mode = data.mode.or(geometry.given_mode);
        let mode = match &data.geometry {
            Some(whole) => data.mode.or(whole.mode).or(given_mode).or(self.props.mode).unwrap_or(GL::TRIANGLES),
            None => data.mode.unwrap_or(geometry.mode),
        };
        let has_new_shape = has_new_positions || lists.full.is_some() || mode != geometry.mode;
        let index_len = lists.len(geometry, mode, caps);
        let has_same_indices = lists.levels.is_none() && index_len == geometry.index_range.len;

        let (old_vertices, old_indices) = (geometry.vertices, geometry.index_range);
        let vertex_range = if has_moved { self.vertices.take(vertices)? } else { old_vertices };
        let stored = self.store(vertex_range, &new, old_indices, index_len);
        if has_moved {
            self.vertices.give_back(if stored.is_ok() { old_vertices } else { vertex_range });
        }
        let index_range = stored?;

        let geometry = self.geometries.get_mut(id)?;
        self.of_points = self.of_points + u32::from(mode == GL::POINTS) - u32::from(geometry.mode == GL::POINTS);
        geometry.vertices = vertex_range;
        geometry.index_range = index_range;
        (geometry.mode, geometry.given_mode) = (mode, given_mode);
        if has_new_shape && subject == Subject::Existing {
            geometry.shape = KeptShape::changed();
        }
        self.with_levels -= u32::from(!geometry.levels.is_empty());
        lists.give_to(geometry, caps);
        self.with_levels += u32::from(!geometry.levels.is_empty());
        if !data.indices.is_keep() {
            geometry.skipped = data.range().start;
        }
        if let Some(Decoding { origin, scale, .. }) = fitted {
            geometry.fit = Fit { origin: DVec3::from_slice(&origin), scale: scale[0] };
        }
        if !has_same_indices {
            self.indices.note_change(id);
        }
        let has_new_vertices = has_moved || !new.is_empty();
        if let Edit::Set(bounds) = data.bounds {
            geometry.has_given_bounds = true;
            geometry.bounds.set(Some(bounds));
        } else if !data.bounds.is_keep() || has_new_vertices && !geometry.has_given_bounds {
            geometry.has_given_bounds = false;
            geometry.bounds.set(None);
        }
        Ok(Changed { has_moved, has_new_bounds: has_new_vertices || !data.bounds.is_keep() })
    }

    /// Writes the vertices, and returns a range for `len` indices in place of `old`.
    fn store(&mut self, vertices: Range, from: &NewVertices, old: Range, len: u32) -> Result<Range> {
        if len == old.len {
            return self.vertices.write(vertices, from).map(|()| old);
        }
        let new = self.indices.take(len)?;
        let written = self.vertices.write(vertices, from);
        self.indices.give_back(if written.is_ok() { old } else { new });
        written.map(|()| new)
    }
}
