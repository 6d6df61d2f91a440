//! Moves checked bytes to, from and between buffers, keeping their shadows in step and the bound VAO as it was.

use super::buffer::{Contents, Store};
use super::{Device, Id, Streaming};
use crate::bytes::Bytes;
use crate::error::{Code, Result};
use crate::format::Type;
use crate::gl::{Gl, Handle, Kind, Op, Transfer, enums::*};

impl Device {
    /// Binds a GL buffer where that disturbs least, for the length of `work`.
    ///
    /// An index buffer's first bind, and on WebGL 1 every bind, has to be to `ELEMENT_ARRAY_BUFFER`.
    /// That binding belongs to whichever VAO is bound, so it is put back.
    fn with_bound(
        &mut self,
        handle: Handle,
        as_index: bool,
        work: &mut dyn FnMut(&dyn Gl, u32) -> Result<()>,
    ) -> Result<()> {
        let (target, after) = if as_index {
            self.run(&[(Op::Save, &[ELEMENT_ARRAY_BUFFER_BINDING, Handle::SAVED_ELEMENTS.0])])?;
            (ELEMENT_ARRAY_BUFFER, Handle::SAVED_ELEMENTS)
        } else {
            (if self.caps.webgl2 { COPY_WRITE_BUFFER } else { ARRAY_BUFFER }, Handle::NULL)
        };
        let done = self.run(&[(Op::BindBuffer, &[target, handle.0])]).and_then(|()| work(&*self.gl, target));
        done.and(self.run(&[(Op::BindBuffer, &[target, after.0])]))
    }

    fn with_buffer(&mut self, id: Id, work: &mut dyn FnMut(&dyn Gl, u32) -> Result<()>) -> Result<()> {
        let buffer = self.buffers.get(id)?;
        self.with_bound(buffer.handle(), buffer.is_index() && !self.caps.webgl2, work)
    }

    /// Makes the GL buffer of a store, in the slot that it had if any.
    fn create_store(&mut self, id: Id, store: usize) -> Result<()> {
        let buffer = self.buffers.get_mut(id)?;
        let handle = self.gl.create(Kind::Buffer, buffer.stores[store].handle)?;
        buffer.stores[store] = Store { handle, capacity: 0 };
        let as_index = buffer.is_index();
        self.with_bound(handle, as_index, &mut |_, _| Ok(()))
    }

    /// Gives a buffer `len` new bytes: zeros, with `data` at its offset.
    pub fn replace(&mut self, id: Id, len: u32, data: Option<(u32, &Bytes)>, usage: u32, retain: bool) -> Result<()> {
        let (buffer, lost) = (self.buffers.get(id)?, self.gl.is_lost());
        let whole = data.map(|(_, bytes)| bytes).filter(|bytes| bytes.len == len);
        let shadow = match &buffer.shadow {
            _ if !(retain || buffer.is_index() || lost && data.is_some()) => None,
            // Streams write every frame, and must not allocate when they do.
            Some(old) if whole.is_some() && (len..=len.saturating_mul(4)).contains(&old.len) => Some(old.clone()),
            _ => Some(Bytes::zeroed(Type::U8, len)?),
        };
        let before = (buffer.len, buffer.handle(), buffer.contents == Contents::Lost);
        self.upload(id, len, data, usage)?;
        if let (Some(shadow), Some((offset, bytes))) = (&shadow, data) {
            shadow.copy_from(offset, bytes);
        }
        let buffer = self.buffers.get_mut(id)?;
        (buffer.len, buffer.shadow) = (len, shadow);
        buffer.contents = match data {
            None => Contents::Blank,
            Some(_) if lost => Contents::Waiting,
            Some(_) => Contents::Written,
        };
        if buffer.is_index() || before != (len, buffer.handle(), false) {
            self.mark_changed(id);
        }
        Ok(())
    }

    fn upload(&mut self, id: Id, len: u32, data: Option<(u32, &Bytes)>, usage: u32) -> Result<()> {
        let buffer = self.buffers.get(id)?;
        let (streaming, next) = (buffer.streaming, 1 % buffer.stores.len());
        let as_index = buffer.is_index() && !self.caps.webgl2;
        if buffer.stores[next].handle == Handle::NULL {
            self.create_store(id, next)?;
        }
        let Store { handle, capacity } = self.buffers.get(id)?.stores[next];
        let whole = data.map(|(_, bytes)| bytes).filter(|bytes| bytes.len == len);
        // A stream keeps its high-water mark, so that the driver sees one size from frame to frame.
        let allocated = if streaming.is_some() { len.max(capacity) } else { len };
        let reuses = matches!(streaming, Some(Streaming::Ring(_))) && whole.is_some() && len <= capacity;
        self.with_bound(handle, as_index, &mut |gl, target| match whole {
            Some(data) if streaming.is_none() => gl.transfer(target, Transfer::Upload { data, usage }),
            _ => {
                if !reuses {
                    gl.transfer(target, Transfer::Allocate { len: allocated, usage })?;
                }
                data.map_or(Ok(()), |(offset, data)| gl.transfer(target, Transfer::Write { offset, data }))
            }
        })?;
        let stores = &mut self.buffers.get_mut(id)?.stores;
        stores[next].capacity = allocated;
        (1..stores.len()).for_each(|store| stores.swap(store - 1, store));
        Ok(())
    }

    /// Overwrites part of a buffer.
    pub fn write(&mut self, id: Id, offset: u32, data: &Bytes) -> Result<()> {
        self.with_buffer(id, &mut |gl, target| gl.transfer(target, Transfer::Write { offset, data }))?;
        self.note_write(id, offset, Some(data))
    }

    /// Records that bytes were written, and what they were if that is known.
    pub(super) fn note_write(&mut self, id: Id, offset: u32, data: Option<&Bytes>) -> Result<()> {
        let (buffer, lost) = (self.buffers.get_mut(id)?, self.gl.is_lost());
        let revived = buffer.contents == Contents::Lost;
        if lost && !buffer.retain && buffer.contents != Contents::Waiting {
            buffer.shadow = Some(Bytes::zeroed(Type::U8, buffer.len)?);
        }
        buffer.contents = if lost { Contents::Waiting } else { Contents::Written };
        if let (Some(shadow), Some(data)) = (&buffer.shadow, data) {
            shadow.copy_from(offset, data);
        }
        if revived || buffer.is_index() {
            self.mark_changed(id);
        }
        Ok(())
    }

    pub(super) fn copy(&mut self, from: Id, read_offset: u32, to: Id, write_offset: u32, len: u32) -> Result<()> {
        let (source, buffer) = (self.buffers.get(from)?.handle(), self.buffers.get(to)?);
        let (destination, shadowed) = (buffer.handle(), buffer.shadow.is_some());
        let data = if shadowed || self.gl.is_lost() { self.cpu_copy(from, read_offset, len)? } else { None };
        if data.is_none() && self.gl.is_lost() {
            self.buffers.get_mut(to)?.contents = Contents::Lost;
            return Ok(());
        }
        self.copy_on_gpu(source, read_offset, destination, write_offset, len)?;
        self.note_write(to, write_offset, data.as_ref())
    }

    pub(super) fn copy_on_gpu(
        &mut self,
        from: Handle,
        read_offset: u32,
        to: Handle,
        write_offset: u32,
        len: u32,
    ) -> Result<()> {
        let copied = self.run(&[
            (Op::BindBuffer, &[COPY_READ_BUFFER, from.0]),
            (Op::BindBuffer, &[COPY_WRITE_BUFFER, to.0]),
            (Op::CopyBufferSubData, &[read_offset, write_offset, len]),
        ]);
        copied.and(self.run(&[(Op::BindBuffer, &[COPY_READ_BUFFER, 0]), (Op::BindBuffer, &[COPY_WRITE_BUFFER, 0])]))
    }

    pub(super) fn read(&mut self, id: Id, offset: u32, into: &Bytes) -> Result<()> {
        // To WebGL, a length of 0 would mean the whole of the array.
        if into.len == 0 {
            return Ok(());
        }
        self.with_buffer(id, &mut |gl, target| gl.transfer(target, Transfer::Read { offset, into }))
    }

    /// Some of a buffer's bytes, by a blocking read if the shadow cannot answer. `None` if nothing can.
    pub(super) fn cpu_copy(&mut self, id: Id, offset: u32, len: u32) -> Result<Option<Bytes>> {
        let (buffer, readable) = (self.buffers.get(id)?, self.caps.webgl2 && !self.gl.is_lost());
        // Feedback writes past the shadow of a vertex buffer, but never to an index buffer.
        if !readable || buffer.is_index() && buffer.shadow.is_some() {
            return Ok(buffer.shadow.as_ref().map(|shadow| shadow.slice(offset, len)));
        }
        let bytes = Bytes::zeroed(Type::U8, len)?;
        self.read(id, offset, &bytes)?;
        Ok(Some(bytes))
    }

    /// Asks GL the size of an adopted buffer, and forgets what was known of its contents.
    pub(super) fn measure(&mut self, id: Id) -> Result<()> {
        let buffer = self.buffers.get(id)?;
        let size = self
            .gl
            .buffer_size(if buffer.is_index() { ELEMENT_ARRAY_BUFFER } else { ARRAY_BUFFER }, buffer.handle())?;
        let Some(len) = size.or(self.gl.is_lost().then_some(0)) else {
            refuse!(WrongContext, "the WebGLBuffer is another context's, is deleted, or is not of the target's kind.")
        };
        let buffer = self.buffers.get_mut(id)?;
        (buffer.len, buffer.contents, buffer.shadow) = (len, Contents::Written, None);
        self.mark_changed(id);
        Ok(())
    }

    /// Measures every adopted buffer again, as its owner may have refilled it. Tells whether there was one.
    pub fn remeasure_adopted(&mut self) -> Result<bool> {
        let mut any = false;
        for id in self.buffers.ids() {
            let buffer = self.buffers.get(id)?;
            if buffer.adopted && buffer.shadow.is_none() && buffer.contents != Contents::Lost {
                // One that its owner has deleted need not be this draw's concern.
                match self.measure(id) {
                    Err(error) if error.code() == Code::Thrown => return Err(error),
                    measured => any |= measured.is_ok(),
                }
            }
        }
        Ok(any)
    }

    pub(super) fn restore_buffer(&mut self, id: Id) -> Result<()> {
        for store in 0..self.buffers.get(id)?.stores.len() {
            self.create_store(id, store)?;
        }
        let buffer = self.buffers.get_mut(id)?;
        let (len, usage, retain, contents) = (buffer.len, buffer.usage, buffer.retain, buffer.contents);
        let kept = contents == Contents::Waiting || retain && contents == Contents::Written;
        let data = buffer.shadow.as_ref().filter(|_| kept).map(|shadow| shadow.slice(0, len));
        self.replace(id, len, data.as_ref().map(|data| (0, data)), usage, retain)?;
        if data.is_none() && contents != Contents::Blank && len > 0 {
            self.buffers.get_mut(id)?.contents = Contents::Lost;
        }
        Ok(())
    }
}
