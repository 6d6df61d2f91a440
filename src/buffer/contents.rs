//! Checks and makes changes to a buffer's data and its accessor. `transfer` moves the bytes.

use super::stored_form::Typing;
use super::{Buffer, BufferRange, Buffers, Contents};
use crate::data::{Accessor, ArrayKind, Source};
use crate::error::{Result, byte_length};
use crate::gl::{Capabilities, GL, Gpu};
use crate::store::{Id, Stamp};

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
    pub internal: bool,
    pub uploaded_by_model: bool,
}

impl BufferProps {
    /// For a buffer of the package's own.
    pub fn internal() -> Self {
        Self { usage: Some(GL::DYNAMIC_DRAW), internal: true, ..Self::default() }
    }
}

fn check_usage(caps: &Capabilities, usage: u32) -> Result<()> {
    match usage {
        GL::STREAM_DRAW | GL::STATIC_DRAW | GL::DYNAMIC_DRAW => Ok(()),
        // Each of the three frequencies has a DRAW, a READ and a COPY, and then a gap.
        GL::STREAM_DRAW..=GL::DYNAMIC_COPY if usage % 4 != 3 => caps.require_webgl2("READ or COPY usages"),
        _ => refuse!(InvalidArgument, "usage {usage} is not a usage hint such as GL.STATIC_DRAW."),
    }
}

impl Buffer {
    pub fn accessor(&self) -> Accessor {
        self.inferred.merged(&self.declared)
    }

    pub fn declared_accessor(&self) -> Accessor {
        self.declared
    }

    /// The accessor as an array sees it that took `declared` from it at a time. Only new data brings it a later one.
    pub fn accessor_since(&self, declared: &Accessor, taken: Stamp) -> Accessor {
        self.inferred.merged(if taken.is_after(self.redeclared) { declared } else { &self.declared })
    }

    /// Arrays that already use the buffer keep the accessor that they were given, as in luma.gl.
    pub fn set_accessor(&mut self, accessor: Accessor) {
        self.declared = accessor;
        if accessor == Accessor::default() {
            self.typing = Typing::Open;
        }
    }

    /// Replaces the contents. Whatever `props` leaves out stays as it was.
    pub fn set_data(&mut self, gpu: &Gpu, props: BufferProps) -> Result<()> {
        self.check_not_held(gpu)?;
        let usage = props.usage.unwrap_or(self.usage);
        let retain = props.retain.unwrap_or(self.retain);
        let declared = self.declared.merged(&props.accessor);
        check_usage(&gpu.caps, usage)?;
        if let Some(target) = props.target {
            self.check_target(&gpu.caps, target)?;
        }
        let mut inferred = self.inferred;
        if let Some(given) = props.data {
            let given_type = given.ty;
            let data = self.stored_form(given, declared.ty, &gpu.caps).map_err(|error| self.blame(error))?;
            let needed = byte_length(props.offset + data.bytes.len, 1)?;
            let len = props.byte_length.unwrap_or(needed);
            if len < needed {
                refuse!(
                    OutOfRange,
                    "byteLength is {len}, but the data ends at byte {needed}. Make it larger, or leave it out."
                );
            }
            self.store(gpu, len, Some((props.offset, &data.bytes)), usage, retain)?;
            self.note_stored(given_type != data.ty);
            inferred = inferred.merged(&data.accessor());
        } else if let Some(len) = props.byte_length {
            self.store(gpu, len, None, usage, retain)?;
        }
        self.usage = usage;
        self.retain = retain;
        if self.inferred != inferred {
            self.inferred = inferred;
            self.note_change(gpu);
        }
        if self.declared != declared {
            self.declared = declared;
            self.note_change(gpu);
            self.redeclared = self.changed;
        }
        Ok(())
    }

    /// Grows the buffer, dropping its contents, if it is smaller than `len`. Tells whether it did.
    pub fn reallocate(&mut self, gpu: &Gpu, len: u32) -> Result<bool> {
        let grows = len > self.len;
        if grows {
            self.check_not_held(gpu)?;
            self.store(gpu, len, None, self.usage, self.retain)?;
        }
        Ok(grows)
    }

    /// Writes `count` numbers of `data`, from number `first` on, at byte `offset`. A count of 0 means the rest.
    pub fn sub_data(&mut self, gpu: &Gpu, data: Source, offset: u32, first: u32, count: u32) -> Result<()> {
        self.check_not_held(gpu)?;
        let data = data.tight().map_err(|error| self.blame(error))?;
        let numbers = data.numbers();
        if first > numbers || count > numbers - first {
            refuse!(
                OutOfRange,
                "srcOffset {first} and length {count} reach past the data's {numbers} elements. Both count elements, not bytes."
            );
        }
        let (given_type, kind, is_open) = (data.ty, data.kind, self.is_open_to(&data));
        let part = data.into_slice(first, if count == 0 { numbers - first } else { count });
        let needs_wider_indices = self.needs_wider_indices(&part, &gpu.caps)?;
        let stored = self.patch_form(part, &gpu.caps).map_err(|error| self.blame(error))?;
        self.check_range(offset, stored.bytes.len)?;
        self.write(gpu, offset, &stored.bytes)?;
        self.warn_of_offset("offset", offset, stored.ty);
        if needs_wider_indices && gpu.caps.webgl2 {
            warn!(
                once for self.label,
                RestartIndex,
                "buffer \"{}\" holds its indices as {}, whose top value restarts the primitive. To draw that vertex, call setData.",
                self.label,
                stored.ty
            );
        }
        if stored.kind != ArrayKind::Raw && is_open {
            let mut accessor = stored.accessor();
            // Rows may be any part of a vertex, so they only give the buffer a size if they fill it.
            if kind == ArrayKind::Plain && stored.bytes.len != self.len {
                accessor.size = None;
            }
            self.inferred = self.inferred.merged(&accessor);
            self.note_stored(stored.ty != given_type);
            self.note_change(gpu);
        }
        Ok(())
    }
}

impl Buffers {
    pub fn copy_data(&mut self, gpu: &Gpu, id: Id, from: BufferRange, offset: u32) -> Result<()> {
        gpu.caps.require_webgl2("copyData")?;
        let (buffer, source) = (self.get(id)?, self.get(from.buffer)?);
        let len = from.size.unwrap_or(source.len.saturating_sub(from.offset));
        buffer.check_not_held(gpu)?;
        source.check_not_held(gpu)?;
        source.check_kind(buffer.is_index())?;
        source.check_contents()?;
        source.check_range(from.offset, len)?;
        buffer.check_range(offset, len)?;
        if id == from.buffer && offset.abs_diff(from.offset) < len {
            refuse!(
                OutOfRange,
                "the {len} bytes at {} and at {offset} of one buffer overlap. Copy by way of another buffer.",
                from.offset
            );
        }
        let read = if buffer.cpu_copy.is_some() { source.bytes(gpu, from.offset, len)? } else { None };
        source.copy_to(gpu, from.offset, buffer, offset, len)?;
        let lost = gpu.gl.is_lost();
        let data = if lost { source.bytes(gpu, from.offset, len)? } else { read };
        if lost && data.is_none() {
            self.get_mut(id)?.contents = Contents::Lost;
            return Ok(());
        }
        self.get_mut(id)?.note_write(gpu, offset, data.as_ref())
    }
}
