//! What `add` and `update` are given, and its checks.

use kernels::indices::RESTART;

use super::{GeometryProps, GivenLevel};
use crate::bytes::Bytes;
use crate::data::indices::reading;
use crate::data::{Accessor, ArrayKind, DrawRange, Source};
use crate::error::{MAX_SIZE, Result};
use crate::format::Type;
use crate::layout::Part;
use crate::memory;
use crate::pool::scene::Constants;
use crate::pool::scene::space::Box3;
use crate::protocol::Role;
use crate::vertex_array::{Constant, check_mode};

/// Indices are the one thing that a pool keeps in wasm memory.
const MOST_INDICES: u32 = 1 << 26;

/// What a whole geometry has besides its data.
pub struct GeometryDraw {
    pub mode: Option<u32>,
    pub range: DrawRange,
}

/// What an update does with something that a geometry may lack.
#[derive(Clone, Copy, Default)]
pub enum Edit<T> {
    #[default]
    Keep,
    Remove,
    Set(T),
}

impl<T> Edit<T> {
    pub fn is_keep(&self) -> bool {
        matches!(self, Self::Keep)
    }
}

#[derive(Default)]
pub struct MeshData {
    /// In the order of `Layout::parts`.
    pub sources: Vec<Option<Source>>,
    /// Whole vertices, in place of `sources`.
    pub packed: Option<Bytes>,
    pub mode: Option<u32>,
    pub indices: Edit<Source>,
    pub levels: Option<Vec<GivenLevel>>,
    /// Without any, the box is measured.
    pub bounds: Edit<Box3>,
    pub constants: Constants,
    pub geometry: Option<GeometryDraw>,
}

impl MeshData {
    /// Whether it changes nothing.
    pub fn is_empty(&self) -> bool {
        self.sources.iter().all(Option::is_none)
            && self.packed.is_none()
            && self.mode.is_none()
            && self.indices.is_keep()
            && self.levels.is_none()
            && self.bounds.is_keep()
            && self.constants.is_empty()
            && self.geometry.is_none()
    }

    /// Refuses what a pool cannot draw as its owner would.
    pub fn check(&self, parts: &[&Part], pool_mode: Option<u32>) -> Result<()> {
        for (part, source) in parts.iter().zip(&self.sources) {
            if let Some(divisor @ 1..) = source.as_ref().and_then(|source| source.meaning.divisor) {
                let error = error!(
                    Unsupported,
                    "it is instanced, with divisor {divisor}, which a pool's meshes cannot be. Use a Model."
                );
                return Err(error.in_attribute(&part.name));
            }
        }
        self.mode.map_or(Ok(()), check_mode)?;
        let Some(GeometryDraw { mode, range }) = self.geometry else { return Ok(()) };
        if let Some(count @ (0 | 2..)) = range.instances {
            refuse!(
                Unsupported,
                "the geometry's instanceCount is {count}, but a pool's meshes cannot be instanced. Use a Model."
            );
        }
        match (mode, pool_mode) {
            (Some(own), Some(pools)) if own != pools && self.mode.is_none() => refuse!(
                InvalidArgument,
                "the geometry's mode is {own}, but the pool's drawMode is {pools}. Leave that out, and each mesh keeps its own."
            ),
            _ => mode.map_or(Ok(()), check_mode),
        }
    }

    /// The count of the `packed` vertices, if it has those.
    pub fn packed_vertices(&self, GeometryProps { layout, fits, .. }: &GeometryProps) -> Result<Option<u32>> {
        let Some(&Bytes { len, .. }) = self.packed.as_ref() else { return Ok(None) };
        if *fits {
            refuse!(
                InvalidArgument,
                "a pool with fit cannot take packed bytes, since it scales each geometry's positions itself. Give the sources, or leave out fit."
            );
        }
        let (stride, whole) = (layout.stride, len / layout.stride);
        if !len.is_multiple_of(stride) {
            refuse!(
                CountMismatch,
                "{len} packed bytes are not whole vertices of {stride}: vertex {whole} is incomplete. Pack them with the pool's own layout."
            );
        }
        Ok(Some(whole))
    }

    /// Moves the sources that are constants to `constants`, and returns the vertices of the first of the others.
    pub fn sort_sources(&mut self, parts: &[&Part]) -> Result<Option<u32>> {
        let is_constant = |part: &Part, source: &Source| {
            source.role != Role::Unsaid && source.role.is_constant(source.numbers(), part.size)
        };
        let mut vertices = None;
        for (part, source) in parts.iter().zip(&self.sources) {
            if let Some(source) = source.as_ref().filter(|source| vertices.is_none() && !is_constant(part, source)) {
                let counted = source.vertices(source.size.unwrap_or(part.size));
                vertices = Some(counted.map_err(|error| error.in_attribute(&part.name))?);
            }
        }
        for (part, given) in parts.iter().zip(&mut self.sources) {
            let Some(source) = given.take_if(|source| is_constant(part, source)) else { continue };
            let constant =
                Constant::new(source, &Accessor::default()).map_err(|error| error.in_attribute(&part.name))?;
            vertices = vertices.or(constant.is_a_vertex.then_some(1));
            self.constants.insert(0, (part.name.as_str().into(), constant));
        }
        Ok(vertices)
    }

    pub(super) fn range(&self) -> DrawRange {
        self.geometry.as_ref().map(|geometry| geometry.range).unwrap_or_default()
    }

    /// The indices within the geometry's range. One that draws only some of its vertices is given indices to say which.
    pub(super) fn read_indices(&self, vertices: u32, restart: bool) -> Result<Edit<Vec<u32>>> {
        let range = self.range();
        Ok(match self.indices.clone() {
            Edit::Keep => Edit::Keep,
            Edit::Remove if range.within(vertices) == (0..vertices) => Edit::Remove,
            Edit::Remove => {
                let mut indices = room_for(range.within(vertices).len() as u32)?;
                range.within(vertices).for_each(|vertex| indices.push(vertex));
                Edit::Set(indices)
            }
            Edit::Set(source) => {
                let source = source.tight()?;
                let drawn = range.within(source.numbers());
                Edit::Set(indices_of(&source.slice(drawn.start, drawn.len() as u32), restart)?)
            }
        })
    }
}

fn room_for(count: u32) -> Result<Vec<u32>> {
    if count > MOST_INDICES {
        refuse!(
            LimitExceeded,
            "there is no room for {count} indices: the limit for a mesh is {MOST_INDICES}. Split it into several."
        );
    }
    memory::with_capacity(count as usize)
}

/// In WebGL 2 the top value of an unsigned array restarts the primitive, as it would in a draw of its own.
pub(super) fn indices_of(source: &Source, restart: bool) -> Result<Vec<u32>> {
    if source.kind == ArrayKind::Raw {
        refuse!(InvalidData, "indices: bytes have no type. Wrap them in a typed array such as Uint16Array.");
    }
    let mut indices = room_for(source.numbers())?;
    let refuse = |value, position| {
        error!(
            InvalidData,
            "index {value} at position {position} is not a vertex of the mesh. Indices are whole numbers, 0 or more."
        )
    };
    let reading = reading(source, if restart && source.ty.is_index() { RESTART } else { MAX_SIZE }, restart);
    source.for_each_as(Type::U32, &reading, &refuse, &mut |_, tile| {
        indices.extend_from_slice(bytemuck::cast_slice(tile));
        Ok(())
    })?;
    Ok(indices)
}
