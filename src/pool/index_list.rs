//! The rebased indices of a pool's visible meshes, and the fewest calls that draw them.

use super::Mesh;
use crate::bytes::{Bytes, TILE};
use crate::draw::Call;
use crate::error::Result;
use crate::format::Type;
use crate::gl::{Capabilities, Commands, enums};
use crate::layout::indices::type_for;
use crate::protocol::Op;
use crate::store::Sequence;

/// How a mesh's own indices mark a primitive restart. Rebasing saturates, so it stays the top value.
pub const RESTART: u32 = u32::MAX;

/// The vertices that 16-bit indices reach in WebGL 1.
pub const WINDOW: u32 = 1 << 16;

/// Meshes that draw with the same pointers and mode.
pub struct Batch {
    mode: u32,
    pub base_vertex: u32,
    /// The first index and the count of each call. With no `index_type`, they are vertices.
    spans: Vec<(u32, u32)>,
    index_type: Option<Type>,
}

impl Batch {
    pub fn calls(&self, multi_draw: bool) -> usize {
        if multi_draw { 1 } else { self.spans.len() }
    }

    /// `call` has the instances.
    pub fn emit(&self, call: &mut Call, multi_draw: bool, commands: &mut Commands) {
        let bytes = self.index_type.map_or(1, Type::bytes);
        call.mode = self.mode;
        if let Some(ty) = self.index_type.filter(|_| multi_draw && self.spans.len() > 1) {
            commands.open(Op::MultiDrawElements, 2 + 2 * self.spans.len());
            commands.word(call.mode);
            commands.word(ty.gl());
            self.spans.iter().for_each(|span| commands.word(span.1));
            self.spans.iter().for_each(|span| commands.word(span.0 * bytes));
            return;
        }
        for &(first, count) in &self.spans {
            call.index_type = self.index_type;
            call.offset = first * bytes;
            call.count = count;
            call.emit(commands);
        }
    }
}

pub struct IndexList {
    pub batches: Vec<Batch>,
    pub ty: Type,
    pub count: u32,
    /// Holds `count` indices, and is reused from one rebuild to the next.
    store: Bytes,
    tile: Vec<u32>,
}

impl IndexList {
    pub fn new() -> Result<Self> {
        Ok(Self { batches: Vec::new(), ty: Type::U16, count: 0, store: Bytes::zeroed(Type::U8, 0)?, tile: Vec::new() })
    }

    pub fn bytes(&self) -> Bytes {
        self.store.slice(0, self.count * self.ty.bytes())
    }

    /// `vertices` is past the last vertex of any mesh, and `indices` is the sum of their `Mesh::list_entries`.
    pub fn rebuild(
        &mut self,
        meshes: &Sequence<Mesh>,
        mode_of: &dyn Fn(&Mesh) -> u32,
        vertices: u32,
        indices: u32,
        caps: &Capabilities,
    ) -> Result<()> {
        let reaching = type_for(vertices.saturating_sub(1), Type::U16, caps.webgl2);
        let windowed = reaching == Type::U32 && !caps.uint32_indices;
        self.ty = if windowed { Type::U16 } else { reaching };
        self.count = 0;
        self.batches.clear();
        if !(indices..=indices.saturating_mul(4)).contains(&(self.store.len / self.ty.bytes())) {
            self.store = Bytes::zeroed(self.ty, indices + indices / 4)?;
        }
        for mesh in meshes.iter().filter(|mesh| mesh.visible) {
            let count = mesh.indices.as_ref().map_or(mesh.vertices, |indices| indices.len() as u32);
            // A mesh that ends mid-primitive must not borrow vertices from the next.
            let mode = mode_of(mesh);
            let joinable = enums::primitive_size(mode).filter(|_| !mesh.restarts);
            let count = count - joinable.map_or(0, |size| count % size);
            if count == 0 {
                continue;
            }
            if windowed && mesh.vertices > WINDOW && mesh.indices.is_none() {
                self.batches.push(Batch { mode, base_vertex: 0, spans: vec![(mesh.start, count)], index_type: None });
                continue;
            }
            let reaches = |base: u32| !windowed || mesh.start >= base && mesh.start + mesh.vertices - base <= WINDOW;
            if !self
                .batches
                .last()
                .is_some_and(|batch| batch.mode == mode && batch.index_type.is_some() && reaches(batch.base_vertex))
            {
                let base_vertex = if windowed { mesh.start } else { 0 };
                self.batches.push(Batch { mode, base_vertex, spans: Vec::new(), index_type: Some(self.ty) });
            }
            let first = self.count + self.tile.len() as u32;
            let separated = joinable.is_none() && caps.webgl2;
            let Some(batch) = self.batches.last_mut() else { continue };
            match batch.spans.last_mut() {
                Some(span) if joinable.is_some() || separated => span.1 = first + count - span.0,
                _ => batch.spans.push((first, count)),
            }
            let base = mesh.start - batch.base_vertex;
            match &mesh.indices {
                Some(indices) => {
                    self.tile.extend(indices[..count as usize].iter().map(|index| index.saturating_add(base)))
                }
                None => self.tile.extend(base..base + count),
            }
            if separated {
                self.tile.push(RESTART);
            }
            if self.tile.len() >= TILE as usize / 4 {
                self.flush();
            }
        }
        self.flush();
        Ok(())
    }

    fn flush(&mut self) {
        let len = self.tile.len();
        if self.ty == Type::U16 {
            // In place: each half is written at or before the word that it was read from.
            let halves: &mut [u16] = bytemuck::cast_slice_mut(&mut self.tile);
            (0..len).for_each(|index| halves[index] = halves[2 * index]);
        }
        self.store
            .write(self.count * self.ty.bytes(), &bytemuck::cast_slice(&self.tile)[..len * self.ty.bytes() as usize]);
        self.count += len as u32;
        self.tile.clear();
    }
}
