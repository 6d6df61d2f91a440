//! Buffers: what they hold, and the checked operations on them.

mod append;
mod as_block;
mod block_points;
mod contents;
mod extremes;
mod held;
mod ranges;
mod readback;
mod resize;
mod stored_form;
#[cfg(test)]
mod tests;
mod transfer;

use std::cell::RefCell;
use std::rc::Rc;

pub use block_points::BoundBlock;
pub use contents::BufferProps;
pub use ranges::BufferRange;
pub use readback::ReadOptions;

use self::block_points::Point;
use self::extremes::Extremes;
use self::readback::PendingRead;
use self::stored_form::Typing;
use crate::bytes::Bytes;
use crate::data::Accessor;
use crate::error::{Code, Error, Result};
use crate::format::Type;
use crate::gl::{BlockLayout, Disposal, GL, Gpu, Handle, Kind};
use crate::store::{Id, Reach, Slab, Stamp};

/// How a stream avoids waiting for draws that still read its last contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Streaming {
    /// Asks for fresh storage before each write.
    Orphan,
    /// Takes turns among this many GL buffers. With one, that is a plain `bufferSubData`.
    Ring(u32),
}

impl Streaming {
    /// A count of buffers implies a ring. With neither, it orphans, as the benchmark in docs/performance.md chose.
    pub fn new(is_ring: Option<bool>, buffers: Option<u32>) -> Result<Self> {
        if let Some(count @ (0 | 9..)) = buffers {
            refuse!(InvalidArgument, "buffers is {count}, but a ring has 1 to 8. Leave it out for 3.");
        }
        Ok(if is_ring.unwrap_or(buffers.is_some()) { Self::Ring(buffers.unwrap_or(3)) } else { Self::Orphan })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Contents {
    /// Zeros, which a restored context gives again by itself.
    #[default]
    Blank,
    Written,
    /// Written while the context was lost; the CPU copy holds it until there is somewhere to put it.
    Waiting,
    Lost,
}

/// One GL buffer and the bytes allocated in it.
#[derive(Clone, Copy, Debug, Default)]
struct Storage {
    handle: Handle,
    capacity: u32,
}

#[derive(Default)]
pub struct Buffer {
    label: String,
    target: u32,
    usage: u32,
    len: u32,
    /// The accessor that the user gave, and when new data last came with a new one.
    declared: Accessor,
    redeclared: Stamp,
    /// What the data itself said. Arrays follow this as it changes.
    inferred: Accessor,
    typing: Typing,
    /// The first is in use; a ring has more.
    storage: Vec<Storage>,
    streaming: Option<Streaming>,
    contents: Contents,
    /// At least `len` bytes, for index buffers (to check draws) and retained ones (to refill them).
    cpu_copy: Option<Bytes>,
    retain: bool,
    /// Made around the user's own handle, so it can change without our knowing.
    adopted: bool,
    /// The package's own, which the user never sees.
    internal: bool,
    /// Uploaded by a model, so it holds one attribute and nothing more.
    uploaded_by_model: bool,
    /// Whether it is as long as the data that it was last given.
    has_no_spare_room: bool,
    /// The type of the integers that feedback last wrote to it.
    captured_as: Option<Type>,
    /// The feedback points that the user has bound it to, where it may still be.
    output_points: Vec<u32>,
    /// The feedback objects that write to it, between their `begin` and `end`.
    captures: u32,
    /// The last change that matters to a draw: not one to a vertex buffer's bytes alone.
    changed: Stamp,
    /// The last change to more than its length, its GL buffer or its indices.
    reshaped: Stamp,
    extremes: Extremes,
    /// That of the block that a `UniformBlock` was made for.
    layout: Option<Rc<BlockLayout>>,
    /// A `UniformBlock`'s contents while its members are being set, when `cpu_copy` may be older. Otherwise it is empty.
    words: Vec<u32>,
    /// What was wrong with a `UniformBlock` that was made while the context was lost.
    fault: Option<Error>,
}

impl Buffer {
    pub fn label(&self) -> &str {
        &self.label
    }

    pub fn handle(&self) -> Handle {
        self.storage.first().map_or(Handle::NULL, |storage| storage.handle)
    }

    pub fn byte_length(&self) -> u32 {
        self.len
    }

    /// The bytes in one of its GL buffers.
    fn len_in(&self, handle: Handle) -> Option<u32> {
        let storage = self.storage.iter().find(|storage| storage.handle == handle)?;
        Some(if handle == self.handle() { self.len } else { storage.capacity })
    }

    pub fn target(&self) -> u32 {
        self.target
    }

    pub fn usage(&self) -> u32 {
        self.usage
    }

    pub fn changed(&self) -> Stamp {
        self.changed
    }

    pub fn reshaped(&self) -> Stamp {
        self.reshaped
    }

    pub fn is_index(&self) -> bool {
        self.target == GL::ELEMENT_ARRAY_BUFFER
    }

    /// Whether it holds indices that draws are checked against.
    fn needs_its_indices(&self) -> bool {
        self.is_index() && !self.internal
    }

    pub fn uploaded_by_model(&self) -> bool {
        self.uploaded_by_model
    }

    pub fn has_no_spare_room(&self) -> bool {
        self.has_no_spare_room
    }

    /// Whether it is a stream that has only the room that it was made with. Nothing in that is counted as a vertex.
    pub fn is_unfilled(&self) -> bool {
        self.streaming.is_some() && self.contents == Contents::Blank
    }

    pub fn check_contents(&self) -> Result<()> {
        if self.contents == Contents::Lost {
            refuse!(
                DataLost,
                "buffer \"{}\" lost its data with the context. Call setData, or make it with retain: true or onRestore.",
                self.label
            );
        }
        Ok(())
    }

    /// WebGL fixes a buffer as holding indices or other data for life.
    pub fn check_kind(&self, index: bool) -> Result<()> {
        if self.is_index() != index {
            let (is, remedy) = if index { ("not ", "with") } else { ("", "without") };
            refuse!(
                WrongBufferKind,
                "buffer \"{}\" is {is}an index buffer. Use one made {remedy} target: GL.ELEMENT_ARRAY_BUFFER.",
                self.label
            );
        }
        Ok(())
    }

    fn blame(&self, error: Error) -> Error {
        error.about(format_args!("buffer \"{}\"", self.label))
    }

    /// For a change that the plans which read it can follow without being built again.
    fn note_refill(&mut self, gpu: &Gpu) {
        self.changed = gpu.clock.note(Reach::Buffer);
    }

    fn note_change(&mut self, gpu: &Gpu) {
        self.note_refill(gpu);
        self.reshaped = self.changed;
    }
}

/// A context's buffers.
pub struct Buffers {
    buffers: Slab<Buffer>,
    reads: Slab<PendingRead>,
    block_points: RefCell<Vec<Point>>,
}

impl Default for Buffers {
    fn default() -> Self {
        Self { buffers: Slab::new("buffer"), reads: Slab::new("read"), block_points: RefCell::default() }
    }
}

impl Buffers {
    pub fn get(&self, id: Id) -> Result<&Buffer> {
        self.buffers.get(id)
    }

    #[inline]
    pub fn get_mut(&mut self, id: Id) -> Result<&mut Buffer> {
        self.buffers.get_mut(id)
    }

    pub fn find(&self, id: Id) -> Option<&Buffer> {
        self.buffers.find(id)
    }

    pub fn find_mut(&mut self, id: Id) -> Option<&mut Buffer> {
        self.buffers.find_mut(id)
    }

    /// Whether the two are one GL buffer, as they are when one was made around the other's handle.
    pub fn are_same(&self, gpu: &Gpu, one: Id, other: Id) -> bool {
        one == other
            || self.find(one).zip(self.find(other)).is_some_and(|(one, other)| {
                (one.adopted || other.adopted) && gpu.gl.is_same_object(one.handle(), other.handle())
            })
    }

    /// `adopt` is the slot of a buffer made elsewhere, or null.
    pub fn create(
        &mut self,
        gpu: &Gpu,
        label: String,
        mut props: BufferProps,
        streaming: Option<Streaming>,
        adopt: Handle,
    ) -> Result<Id> {
        self.buffers.reserve()?;
        let (usage, turns) = match streaming {
            None => (GL::STATIC_DRAW, 1),
            Some(Streaming::Orphan) => (GL::STREAM_DRAW, 1),
            Some(Streaming::Ring(turns)) => (GL::DYNAMIC_DRAW, turns),
        };
        let adopted = adopt != Handle::NULL;
        let target = *props.target.get_or_insert(GL::ARRAY_BUFFER);
        let BufferProps { internal, uploaded_by_model, .. } = props;
        let contents = if adopted { Contents::Written } else { Contents::Blank };
        let mut buffer = Buffer {
            label,
            target,
            usage,
            streaming,
            contents,
            adopted,
            internal,
            uploaded_by_model,
            ..Buffer::default()
        };
        for _ in 0..turns {
            buffer.storage.push(Storage { handle: adopt, capacity: 0 });
        }
        if props.data.is_none() && !adopted {
            if let (None, Some(size @ 17..)) = (props.byte_length, props.accessor.size) {
                let label = &buffer.label;
                warn!(
                    once for "size",
                    UnknownOption,
                    "\"size\" is the components in a vertex, so buffer \"{label}\" has 0 bytes and not {size}. Did you mean \"byteLength\"?"
                );
            }
            props.byte_length.get_or_insert(0);
        }
        let measured = if adopted { buffer.measure(gpu) } else { Ok(()) };
        if let Err(error) = measured.and_then(|()| buffer.set_data(gpu, props)) {
            _ = buffer.dispose(gpu, if adopted { Disposal::Release } else { Disposal::Delete });
            return Err(error);
        }
        Ok(self.buffers.insert_reserved(buffer))
    }

    pub fn delete(&mut self, gpu: &Gpu, id: Id, disposal: Disposal) -> Result<()> {
        let Some(buffer) = self.buffers.find(id) else { return Ok(()) };
        if disposal == Disposal::Delete && buffer.captures > 0 {
            buffer.check_not_held(gpu)?;
        }
        gpu.clock.note(Reach::Buffer);
        let disposed = buffer.dispose(gpu, disposal);
        self.buffers.discard(id);
        disposed
    }

    /// Measures every adopted buffer again, as its owner may have refilled it. Tells whether there was one.
    pub fn remeasure_adopted(&mut self, gpu: &Gpu) -> Result<bool> {
        let mut any = false;
        for (_, buffer) in self.buffers.iter_mut() {
            if buffer.adopted && buffer.cpu_copy.is_none() && buffer.contents != Contents::Lost {
                match buffer.measure(gpu) {
                    Ok(()) => any = true,
                    Err(error) if error.code() == Code::Thrown => return Err(error),
                    // One that its owner has deleted need not be this draw's concern.
                    Err(_) => {}
                }
            }
        }
        Ok(any)
    }

    pub fn drop_caches(&mut self) {
        self.buffers.iter_mut().for_each(|(_, buffer)| buffer.extremes.clear());
    }

    pub fn restore(&mut self, gpu: &Gpu) -> Result<()> {
        self.abandon_reads(gpu)?;
        self.buffers.iter_mut().try_for_each(|(_, buffer)| buffer.restore(gpu))
    }
}

impl Buffer {
    fn dispose(&self, gpu: &Gpu, disposal: Disposal) -> Result<()> {
        let mut result = Ok(());
        for storage in &self.storage {
            result = result.and(gpu.dispose(Kind::Buffer, storage.handle, disposal));
        }
        result
    }
}
