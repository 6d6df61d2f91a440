//! Buffers: what they hold, and the checked operations on them. `transfer` moves the bytes.

use super::stored_form::Typing;
use super::{Device, Id};
use crate::bytes::Bytes;
use crate::error::{Error, Result, byte_length};
use crate::format::Type;
use crate::gl::{Handle, Kind, Op, enums::*};
use crate::layout::{Accessor, Origin, Source, indices};

/// How a stream avoids waiting for draws that still read its last contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Streaming {
    /// Asks for fresh storage before each write.
    Orphan,
    /// Takes turns among this many GL buffers. With one, that is a plain `bufferSubData`.
    Ring(u32),
}

impl Streaming {
    /// Chosen by the streaming benchmark in docs/performance.md.
    pub const DEFAULT: Self = Self::Orphan;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Contents {
    /// Zeros, which a restored context gives again by itself.
    #[default]
    Blank,
    Written,
    /// Written while the context was lost; the shadow holds it until there is somewhere to put it.
    Waiting,
    Lost,
}

/// One GL buffer and the bytes allocated in it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Store {
    pub handle: Handle,
    pub capacity: u32,
}

/// An index type, a byte offset and a count.
type IndexSpan = (Type, u32, u32);

#[derive(Default)]
pub struct Buffer {
    pub label: String,
    pub target: u32,
    pub usage: u32,
    pub len: u32,
    /// The accessor that the user gave, and a count of the times that new data came with a new one.
    pub(super) declared: Accessor,
    pub(super) declared_serial: u32,
    /// What the data itself said. Arrays follow this as it changes.
    pub(super) inferred: Accessor,
    pub(super) typing: Typing,
    /// The first is in use; a ring has more.
    pub(super) stores: Vec<Store>,
    pub(super) streaming: Option<Streaming>,
    pub(super) contents: Contents,
    /// A copy of at least `len` bytes, for index buffers (to check draws) and retained ones (to refill them).
    pub(super) shadow: Option<Bytes>,
    pub(super) retain: bool,
    /// Made around the user's own handle, so it can change without our knowing.
    pub(super) adopted: bool,
    pub(super) changed_at: u64,
    /// Index ranges found since the last write.
    pub(super) ranges: Vec<(IndexSpan, Option<(u32, u32)>)>,
}

impl Buffer {
    pub fn handle(&self) -> Handle {
        self.stores.first().map_or(Handle::NULL, |store| store.handle)
    }

    pub fn is_index(&self) -> bool {
        self.target == ELEMENT_ARRAY_BUFFER
    }

    pub fn accessor(&self) -> Accessor {
        self.inferred.merged(&self.declared)
    }

    pub fn blame(&self, error: Error) -> Error {
        error.about(format_args!("buffer \"{}\"", self.label))
    }

    pub(super) fn check_range(&self, offset: u32, len: u32) -> Result<()> {
        if offset.checked_add(len).is_none_or(|end| end > self.len) {
            let (label, held) = (&self.label, self.len);
            refuse!(OutOfRange, "{len} bytes at offset {offset} do not fit buffer \"{label}\", which holds {held}.");
        }
        Ok(())
    }

    pub(super) fn check_contents(&self) -> Result<()> {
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
    pub(super) fn check_kind(&self, index: bool) -> Result<()> {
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
}

#[derive(Default)]
pub struct BufferProps {
    pub data: Option<Source>,
    pub byte_length: Option<u32>,
    /// Where in the buffer `data` goes.
    pub offset: u32,
    pub target: Option<u32>,
    pub usage: Option<u32>,
    pub accessor: Accessor,
    pub retain: Option<bool>,
}

/// Part of a buffer; without a size, the rest of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BufferRange {
    pub buffer: Id,
    pub offset: u32,
    pub size: Option<u32>,
}

impl Device {
    /// `adopt` is the slot of a buffer made elsewhere, or null.
    pub fn create_buffer(
        &mut self,
        label: &str,
        props: BufferProps,
        streaming: Option<Streaming>,
        adopt: Handle,
    ) -> Result<Id> {
        let (target, adopted) = (props.target.unwrap_or(ARRAY_BUFFER), adopt != Handle::NULL);
        let (usage, stores) = match streaming {
            None => (STATIC_DRAW, 1),
            Some(Streaming::Orphan) => (STREAM_DRAW, 1),
            Some(Streaming::Ring(stores)) => (DYNAMIC_DRAW, stores),
        };
        let stores = vec![Store { handle: adopt, capacity: 0 }; stores as usize];
        let id = self.buffers.insert(Buffer {
            label: label.into(),
            target,
            usage,
            stores,
            streaming,
            adopted,
            ..Buffer::default()
        });
        let byte_length = props.byte_length.or((props.data.is_none() && !adopted).then_some(0));
        let measured = if adopted { self.measure(id) } else { Ok(()) };
        let filled =
            measured.and_then(|()| self.set_data(id, BufferProps { byte_length, target: Some(target), ..props }));
        if filled.is_err() {
            _ = self.delete_buffer(id, !adopted);
        }
        filled.map(|()| id)
    }

    /// A buffer of the package's own, which needs no checks and is refilled by its owner.
    pub fn internal_buffer(&mut self, label: &str, target: u32) -> Result<Id> {
        let props = BufferProps { target: Some(target), usage: Some(DYNAMIC_DRAW), ..BufferProps::default() };
        self.create_buffer(label, props, None, Handle::NULL)
    }

    pub fn delete_buffer(&mut self, id: Id, delete: bool) -> Result<()> {
        if delete {
            self.check_not_captured(id)?;
        }
        let Some(buffer) = self.buffers.remove(id) else { return Ok(()) };
        self.touch();
        let mut result = Ok(());
        for store in &buffer.stores {
            result = result.and(self.dispose(Kind::Buffer, store.handle, delete));
        }
        result
    }

    fn check_target(&self, buffer: &Buffer, target: u32) -> Result<()> {
        match target {
            ARRAY_BUFFER | ELEMENT_ARRAY_BUFFER => {}
            COPY_READ_BUFFER | COPY_WRITE_BUFFER => return self.caps.require_webgl2("such buffer target"),
            PIXEL_PACK_BUFFER | PIXEL_UNPACK_BUFFER | UNIFORM_BUFFER | TRANSFORM_FEEDBACK_BUFFER => {
                self.caps.require_webgl2("such buffer target")?
            }
            _ => refuse!(InvalidArgument, "target {target} is not a buffer target such as GL.ARRAY_BUFFER."),
        }
        buffer.check_kind(target == ELEMENT_ARRAY_BUFFER)
    }

    fn check_usage(&self, usage: u32) -> Result<()> {
        match usage {
            STREAM_DRAW | STATIC_DRAW | DYNAMIC_DRAW => Ok(()),
            STREAM_DRAW..=DYNAMIC_COPY if usage % 4 != 3 => self.caps.require_webgl2("READ or COPY usages"),
            _ => refuse!(InvalidArgument, "usage {usage} is not a usage hint such as GL.STATIC_DRAW."),
        }
    }

    /// Replaces the contents. Whatever `props` leaves out stays as it was.
    pub fn set_data(&mut self, id: Id, props: BufferProps) -> Result<()> {
        self.check_not_captured(id)?;
        let buffer = self.buffers.get(id)?;
        let (usage, declared) = (props.usage.unwrap_or(buffer.usage), buffer.declared.merged(&props.accessor));
        self.check_usage(usage)?;
        props.target.map_or(Ok(()), |target| self.check_target(buffer, target))?;
        let given_type = props.data.as_ref().map(|data| data.ty);
        let data = props.data.map(|data| buffer.stored_form(data, declared.ty, &self.caps)).transpose();
        let data = data.map_err(|error| buffer.blame(error))?;
        let needed = data.as_ref().map(|data| byte_length(props.offset + data.bytes.len, 1)).transpose()?;
        let len = props.byte_length.or(needed);
        if len < needed {
            refuse!(
                OutOfRange,
                "byteLength is {}, but the data ends at byte {}.",
                len.unwrap_or(0),
                needed.unwrap_or(0)
            );
        }
        let inferred = data.as_ref().map_or(buffer.inferred, |data| buffer.inferred.merged(&data.accessor()));
        let retain = props.retain.unwrap_or(buffer.retain);
        if let Some(len) = len {
            self.replace(id, len, data.as_ref().map(|data| (props.offset, &data.bytes)), usage, retain)?;
        }
        let buffer = self.buffers.get_mut(id)?;
        (buffer.usage, buffer.retain) = (usage, retain);
        if let Some(data) = &data {
            buffer.note_stored(given_type != Some(data.ty));
        }
        if (buffer.declared, buffer.inferred) != (declared, inferred) {
            buffer.declared_serial += u32::from(buffer.declared != declared);
            (buffer.declared, buffer.inferred) = (declared, inferred);
            self.mark_changed(id);
        }
        Ok(())
    }

    /// Arrays that already use the buffer keep the accessor that they were given, as in luma.gl.
    pub fn set_accessor(&mut self, id: Id, accessor: Accessor) -> Result<()> {
        let buffer = self.buffers.get_mut(id)?;
        buffer.declared = accessor;
        if accessor == Accessor::default() {
            buffer.typing = Typing::Open;
        }
        Ok(())
    }

    /// Grows the buffer, dropping its contents, if it is smaller than `len`. Tells whether it did.
    pub fn reallocate(&mut self, id: Id, len: u32) -> Result<bool> {
        let grows = len > self.buffers.get(id)?.len;
        if grows {
            self.set_data(id, BufferProps { byte_length: Some(len), ..BufferProps::default() })?;
        }
        Ok(grows)
    }

    /// Writes `count` numbers of `data`, from number `first` on, at byte `offset`. A count of 0 means the rest.
    pub fn sub_data(&mut self, id: Id, data: Source, offset: u32, first: u32, count: u32) -> Result<()> {
        self.check_not_captured(id)?;
        let buffer = self.buffers.get(id)?;
        let data = data.tight().map_err(|error| buffer.blame(error))?;
        let numbers = data.numbers();
        if first > numbers || count > numbers - first {
            refuse!(OutOfRange, "srcOffset {first} and length {count} reach past the data's {numbers} elements.");
        }
        let part = data.slice(first, if count == 0 { numbers - first } else { count });
        let stored = buffer.patch_form(part, &self.caps).map_err(|error| buffer.blame(error))?;
        buffer.check_range(offset, stored.bytes.len)?;
        let describes = stored.origin != Origin::Raw && buffer.is_open_to(&data);
        self.write(id, offset, &stored.bytes)?;
        if describes {
            let buffer = self.buffers.get_mut(id)?;
            // Rows may be any part of a vertex, so only data that says what it is gives the buffer a size.
            let size =
                data.size.filter(|_| data.origin != Origin::Plain || offset == 0 && stored.bytes.len == buffer.len);
            buffer.inferred = buffer.inferred.merged(&Accessor { size, ..stored.accessor() });
            buffer.note_stored(stored.ty != data.ty);
            self.mark_changed(id);
        }
        Ok(())
    }

    pub fn copy_data(&mut self, id: Id, from: BufferRange, offset: u32) -> Result<()> {
        self.caps.require_webgl2("copyData")?;
        self.check_not_captured(id)?;
        self.check_not_captured(from.buffer)?;
        let (buffer, source) = (self.buffers.get(id)?, self.buffers.get(from.buffer)?);
        let len = from.size.unwrap_or(source.len.saturating_sub(from.offset));
        source.check_kind(buffer.is_index())?;
        source.check_contents()?;
        source.check_range(from.offset, len)?;
        buffer.check_range(offset, len)?;
        if id == from.buffer && offset.abs_diff(from.offset) < len {
            refuse!(OutOfRange, "the {len} bytes at {} and at {offset} of one buffer overlap.", from.offset);
        }
        self.copy(from.buffer, from.offset, id, offset, len)
    }

    /// `Buffer.bind`, or with `bind` false, `unbind`.
    pub fn bind_buffer(
        &mut self,
        range: BufferRange,
        target: Option<u32>,
        index: Option<u32>,
        bind: bool,
    ) -> Result<()> {
        let buffer = self.buffers.get(range.buffer)?;
        let (target, handle) = (target.unwrap_or(buffer.target), if bind { buffer.handle().0 } else { 0 });
        self.check_target(buffer, target)?;
        let (limit, alignment) = match target {
            UNIFORM_BUFFER => (self.caps.uniform_bindings, self.caps.uniform_alignment),
            TRANSFORM_FEEDBACK_BUFFER => (self.caps.feedback_bindings, 4),
            _ => return self.run(&[(Op::BindBuffer, &[target, handle])]),
        };
        let index = index.or(buffer.declared.index).unwrap_or(0);
        if index >= limit {
            refuse!(OutOfRange, "index {index} is past this target's {limit} binding points.");
        }
        let whole = !bind || range.offset == 0 && range.size.is_none();
        let size = if whole { 0 } else { self.range_size(range, alignment)? };
        self.run(&[(Op::BindBufferRange, &[target, index, handle, range.offset, size])])
    }

    /// The size of a range that is to be bound to an indexed target.
    pub(super) fn range_size(&self, range: BufferRange, alignment: u32) -> Result<u32> {
        let (buffer, offset) = (self.buffers.get(range.buffer)?, range.offset);
        let size = range.size.unwrap_or(buffer.len.saturating_sub(offset) / 4 * 4);
        buffer.check_kind(false)?;
        if !offset.is_multiple_of(alignment) || !size.is_multiple_of(4) {
            refuse!(Misaligned, "the offset ({offset}) must be a multiple of {alignment}, and the size ({size}) of 4.");
        }
        buffer.check_range(offset, size)?;
        Ok(size)
    }

    pub(super) fn mark_changed(&mut self, id: Id) {
        let epoch = self.touch();
        if let Ok(buffer) = self.buffers.get_mut(id) {
            buffer.changed_at = epoch;
            buffer.ranges.clear();
        }
    }

    /// The smallest and largest of `count` indices. `None` if all are restarts, or if WebGL 1 cannot show them.
    pub fn index_range(&mut self, id: Id, ty: Type, offset: u32, count: u32) -> Result<Option<(u32, u32)>> {
        /// Enough for a buffer drawn as many ranges, and still quick to search.
        const REMEMBERED: usize = 64;
        let (buffer, span) = (self.buffers.get(id)?, (ty, offset, count));
        if let Some((_, range)) = buffer.ranges.iter().find(|(known, _)| *known == span) {
            return Ok(*range);
        }
        let Some(bytes) = self.cpu_copy(id, offset, count * ty.bytes())? else { return Ok(None) };
        let range = indices::range(ty, &bytes, self.caps.webgl2)?;
        let ranges = &mut self.buffers.get_mut(id)?.ranges;
        ranges.truncate(REMEMBERED - 1);
        ranges.push((span, range));
        Ok(range)
    }
}
