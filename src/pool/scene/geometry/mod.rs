//! Vertices and indices, each stored once: a mesh's own, or shared by the meshes that place them.

mod bounds;
mod change;
mod data;
mod index_list;
mod indices;
mod levels;
mod primitives;
mod shape;
mod vertices;

use std::cell::Cell;
use std::rc::Rc;

pub use self::bounds::{Fit, check_fitted_position};
pub use self::change::{Changed, Subject};
pub use self::data::{Edit, GeometryDraw, MeshData};
pub use self::index_list::IndexList;
pub use self::indices::IndexFormat;
use self::indices::Indices;
pub use self::levels::GivenLevel;
use self::levels::Level;
use self::shape::KeptShape;
pub use self::shape::{Asking, Primitive};
use self::vertices::Vertices;
use super::Constants;
use super::space::Box3;
use super::storage::{Range, Sink};
use crate::error::Result;
use crate::gl::Capabilities;
use crate::gl::GL;
use crate::layout::Layout;
use crate::store::{Id, Slab};

/// The fields that a draw reads come first and stay in that order, so that it reads less memory.
#[derive(Default)]
#[repr(C)]
pub struct Geometry {
    /// Its part of the vertex buffer.
    pub vertices: Range,
    /// Its part of the index buffer, which has each of its lists in turn. Points that have no indices take none.
    pub index_range: Range,
    /// Its indices at full detail.
    pub full: IndexList,
    /// For draws that name none.
    pub mode: u32,
    /// The coarsest is last.
    pub levels: Vec<Level>,
    pub constants: Constants,
    pub fit: Fit,
    /// The indices that the user's geometry had before the start of its range.
    skipped: u32,
    /// Whether `bounds` is the user's. Otherwise it is measured when it is first needed.
    pub has_given_bounds: bool,
    bounds: Cell<Option<Box3>>,
    /// The `drawMode` that it was given, which outlasts new data.
    given_mode: Option<u32>,
    shape: KeptShape,
}

impl Geometry {
    /// Level 0 is full detail.
    #[inline]
    pub fn list(&self, level: u8) -> &IndexList {
        level.checked_sub(1).map_or(&self.full, |place| &self.levels[usize::from(place)].list)
    }

    fn lists(&self) -> impl Iterator<Item = &IndexList> {
        std::iter::once(&self.full).chain(self.levels.iter().map(|level| &level.list))
    }

    pub fn is_of_triangles(&self) -> bool {
        matches!(self.mode, GL::TRIANGLES | GL::TRIANGLE_STRIP | GL::TRIANGLE_FAN)
    }

    /// The number of its first triangle in the user's geometry.
    pub fn first_triangle(&self) -> u32 {
        if self.mode == GL::TRIANGLES { self.skipped / 3 } else { self.skipped }
    }
}

/// How a pool's geometries are stored.
pub struct GeometryProps {
    pub layout: Rc<Layout>,
    /// The place of the attribute that bounds come from.
    pub position: Option<usize>,
    pub fits: bool,
    pub mode: Option<u32>,
}

pub struct Geometries {
    pub props: GeometryProps,
    geometries: Slab<Geometry>,
    pub vertices: Vertices,
    indices: Indices,
    /// How many have the mode `POINTS`.
    of_points: u32,
    /// How many have levels of detail.
    with_levels: u32,
}

impl Geometries {
    pub fn new(props: GeometryProps) -> Result<Self> {
        let vertices = Vertices::new(props.layout.stride)?;
        Ok(Self {
            props,
            geometries: Slab::new("geometry"),
            vertices,
            indices: Indices::new()?,
            of_points: 0,
            with_levels: 0,
        })
    }

    pub fn get(&self, id: Id) -> Result<&Geometry> {
        self.geometries.get(id)
    }

    #[inline]
    pub fn find(&self, id: Id) -> Option<&Geometry> {
        self.geometries.find(id)
    }

    #[inline]
    pub fn at(&self, slot: u32) -> Option<&Geometry> {
        self.geometries.at(slot)
    }

    /// Wasm has no instruction for this, so it reads the first and the last of the fields that a draw does.
    #[inline]
    pub fn prefetch(&self, slot: u32) {
        std::hint::black_box(self.at(slot).map_or(0, |geometry| geometry.vertices.start ^ geometry.mode));
    }

    pub fn constants_mut(&mut self, id: Id) -> Result<&mut Constants> {
        Ok(&mut self.geometries.get_mut(id)?.constants)
    }

    pub fn has_points(&self) -> bool {
        self.of_points > 0
    }

    pub fn has_levels(&self) -> bool {
        self.with_levels > 0
    }

    /// Adds one with no vertices, for `change` to fill.
    pub fn add_empty(&mut self) -> Result<Id> {
        self.indices.make_room(self.geometries.next_index() as usize + 1)?;
        let mode = self.props.mode.unwrap_or(GL::TRIANGLES);
        let id = self.geometries.insert(Geometry { mode, ..Geometry::default() })?;
        self.of_points += u32::from(mode == GL::POINTS);
        Ok(id)
    }

    pub fn discard(&mut self, id: Id) {
        let Some(geometry) = self.geometries.find(id) else { return };
        self.vertices.give_back(geometry.vertices);
        self.indices.give_back(geometry.index_range);
        self.of_points -= u32::from(geometry.mode == GL::POINTS);
        self.with_levels -= u32::from(!geometry.levels.is_empty());
        self.geometries.discard(id);
    }

    pub fn clear(&mut self) {
        self.geometries.clear();
        self.vertices.clear();
        self.indices.clear();
        self.of_points = 0;
        self.with_levels = 0;
    }

    /// No list of the indices of any of them is longer.
    pub fn most_indices(&self) -> u32 {
        self.indices.used().saturating_add(self.vertices.used())
    }

    /// Whether three quarters of the index buffer are unused.
    pub fn has_sparse_indices(&self) -> bool {
        self.indices.is_sparse()
    }

    /// Moves the geometries together, into smaller buffers.
    pub fn compact(&mut self) -> Result<()> {
        self.vertices.compact(&mut self.geometries)?;
        self.compact_indices()
    }

    pub fn compact_indices(&mut self) -> Result<()> {
        self.indices.compact(&mut self.geometries)
    }

    /// Has the next upload send GL everything.
    pub fn resend(&mut self) -> Result<()> {
        self.vertices.resend();
        self.indices.start_over()
    }

    /// Forgets the boxes and the trees that were worked out from the vertices.
    pub fn drop_caches(&mut self) {
        for (_, geometry) in self.geometries.iter_mut() {
            geometry.shape = KeptShape::default();
            if !geometry.has_given_bounds {
                geometry.bounds.set(None);
            }
        }
    }

    /// Chooses the format of the indices, for the vertices that there now are.
    pub fn choose_index_format(&mut self, caps: &Capabilities) -> Result<()> {
        self.indices.reach(self.vertices.reach(), caps)
    }

    /// As it was last chosen.
    pub fn index_format(&self) -> IndexFormat {
        self.indices.format
    }

    /// Works out the indices that have changed. `words` is scratch space.
    pub fn fill_indices(&mut self, words: &mut Vec<u32>) -> Result<()> {
        self.indices.fill(&self.geometries, words)
    }

    pub fn upload_indices(&mut self, sink: &mut dyn Sink) -> Result<()> {
        self.indices.upload(sink)
    }
}
