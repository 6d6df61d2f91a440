//! Moves checked bytes to, from and between buffers, keeping their CPU copies in step and the bound VAO as it was.

use super::{Buffer, Contents, Storage, Streaming};
use crate::bytes::Bytes;
use crate::error::Result;
use crate::format::Type;
use crate::gl::{GL, Gpu, Handle, Kind, Transfer};
use crate::protocol::Op;

/// Runs what binds an index buffer. That binding belongs to whichever VAO is bound, and cannot always be put back:
/// a VAO may hold a buffer that has been deleted. So a spare VAO takes its place meanwhile, unless
/// this `may_ask` GL, and it holds none.
fn with_spare_vao(gpu: &Gpu, may_ask: bool, work: &mut dyn FnMut() -> Result<()>) -> Result<()> {
    if !gpu.caps.vertex_arrays || may_ask && gpu.gl.binding(GL::ELEMENT_ARRAY_BUFFER_BINDING, None)?.is_none() {
        return work();
    }
    gpu.run(Op::Save, &[GL::VERTEX_ARRAY_BINDING, Handle::SAVED_ARRAY.0])?;
    let spare = gpu.gl.create(Kind::VertexArray, Handle::NULL)?;
    let done = gpu.run(Op::BindVertexArray, &[spare.0]).and_then(|()| work());
    done.and(gpu.run(Op::BindVertexArray, &[Handle::SAVED_ARRAY.0])).and(gpu.gl.delete(Kind::VertexArray, spare))
}

/// Binds a GL buffer and makes the transfers. Then it binds null, or what was at the binding that `saved` names.
fn with_bound(
    gpu: &Gpu,
    target: u32,
    saved: Option<u32>,
    handle: Handle,
    transfers: &[Option<Transfer>],
) -> Result<()> {
    if let Some(binding) = saved {
        gpu.run(Op::Save, &[binding, Handle::SAVED_BUFFER.0])?;
    }
    let mut done = gpu.bind_buffer(target, handle);
    for transfer in transfers.iter().flatten() {
        done = done.and_then(|()| gpu.gl.transfer(target, transfer));
    }
    done.and(gpu.bind_buffer(target, if saved.is_some() { Handle::SAVED_BUFFER } else { Handle::NULL }))
}

impl Buffer {
    /// The package's own have transfers during draws, which ask GL as little as they can.
    fn with_bound_indices(&self, gpu: &Gpu, handle: Handle, transfers: &[Option<Transfer>]) -> Result<()> {
        let saved = (!gpu.caps.vertex_arrays).then_some(GL::ELEMENT_ARRAY_BUFFER_BINDING);
        with_spare_vao(gpu, !self.internal, &mut || with_bound(gpu, GL::ELEMENT_ARRAY_BUFFER, saved, handle, transfers))
    }

    /// Makes transfers through the target that disturbs least.
    fn transfer(&self, gpu: &Gpu, handle: Handle, transfers: &[Option<Transfer>]) -> Result<()> {
        if gpu.caps.webgl2 {
            // These have transfers during draws, which must leave the copy targets alone.
            let saved = (self.internal || self.adopted && self.is_index()).then_some(GL::COPY_WRITE_BUFFER_BINDING);
            with_bound(gpu, GL::COPY_WRITE_BUFFER, saved, handle, transfers)
        } else if self.is_index() {
            self.with_bound_indices(gpu, handle, transfers)
        } else {
            with_bound(gpu, GL::ARRAY_BUFFER, self.internal.then_some(GL::ARRAY_BUFFER_BINDING), handle, transfers)
        }
    }

    /// Makes a GL buffer, in the slot that it had if any. Its first bind fixes its kind, and any target but the
    /// index buffer's makes it one for other data.
    fn create_storage(&mut self, gpu: &Gpu, turn: usize) -> Result<()> {
        let handle = gpu.gl.create(Kind::Buffer, self.storage[turn].handle)?;
        self.storage[turn] = Storage { handle, capacity: 0 };
        if self.is_index() { self.with_bound_indices(gpu, handle, &[]) } else { Ok(()) }
    }

    /// Gives a buffer of the package's own new contents.
    pub fn replace(&mut self, gpu: &Gpu, bytes: &Bytes) -> Result<()> {
        self.store(gpu, bytes.len, Some((0, bytes)), GL::DYNAMIC_DRAW, false)
    }

    /// Gives it `len` new bytes: zeros, with `data` at its offset.
    pub(super) fn store(
        &mut self,
        gpu: &Gpu,
        len: u32,
        data: Option<(u32, &Bytes)>,
        usage: u32,
        retain: bool,
    ) -> Result<()> {
        let fills_it = data.is_some_and(|(_, bytes)| bytes.len == len);
        let needs_copy = retain || self.needs_its_indices();
        let most_kept = if self.streaming.is_some() { u32::MAX } else { len.saturating_mul(4) };
        let mut cpu_copy = match &self.cpu_copy {
            _ if !needs_copy => None,
            // Streams write every frame, and must not allocate when they do.
            Some(old) if fills_it && (len..=most_kept).contains(&old.len) => Some(old.clone()),
            _ => Some(Bytes::zeroed(Type::U8, len)?),
        };
        let old_handle = self.handle();
        self.upload(gpu, len, data, usage)?;
        // Asked last, since the context may die in any of those calls.
        let lost = data.is_some() && gpu.gl.is_lost();
        if lost && cpu_copy.is_none() {
            cpu_copy = Some(Bytes::zeroed(Type::U8, len)?);
        }
        if let (Some(copy), Some((offset, bytes))) = (&cpu_copy, data) {
            copy.copy_from(offset, bytes);
        }
        if self.contents == Contents::Lost {
            self.note_change(gpu);
        } else if self.is_index()
            || self.len != len
            || self.handle() != old_handle
            || self.is_unfilled() != (data.is_none() && self.streaming.is_some())
        {
            self.note_refill(gpu);
        }
        self.len = len;
        self.cpu_copy = cpu_copy;
        self.words.clear();
        self.has_no_spare_room = fills_it;
        self.captured_as = None;
        self.extremes.clear();
        self.contents = match data {
            None => Contents::Blank,
            Some(_) if lost => Contents::Waiting,
            Some(_) => Contents::Written,
        };
        Ok(())
    }

    /// Fills the GL buffer whose turn is next, and puts that in use.
    fn upload(&mut self, gpu: &Gpu, len: u32, data: Option<(u32, &Bytes)>, usage: u32) -> Result<()> {
        // No draw can be waiting on the room that a stream was made with.
        let is_unused = self.is_unfilled() && usage == self.usage;
        if let Some((0, data)) =
            data.filter(|(_, data)| is_unused && data.len == len && (1..=self.storage[0].capacity).contains(&len))
        {
            return self.send(gpu, 0, data);
        }
        let next = 1 % self.storage.len();
        let is_new = self.storage[next].handle == Handle::NULL;
        if is_new {
            self.create_storage(gpu, next)?;
        }
        let Storage { handle, capacity } = self.storage[next];
        // A stream keeps its high-water mark, so that the driver sees one size from frame to frame.
        let allocated = if self.streaming.is_some() { len.max(capacity) } else { len };
        let write = data.map(|(offset, data)| Transfer::Write { offset, data });
        let transfers = match (data, self.streaming) {
            // That is how GL makes a buffer. deck.gl makes every one of its own empty.
            (None, _) if is_new && len == 0 && usage == GL::STATIC_DRAW => [None, None],
            (Some((_, data)), None) if data.len == len => [Some(Transfer::Upload { data, usage }), None],
            (Some((_, data)), Some(Streaming::Ring(_))) if data.len == len && len <= capacity => [write, None],
            _ => [Some(Transfer::Allocate { len: allocated, usage }), write],
        };
        self.transfer(gpu, handle, &transfers)?;
        self.storage[next].capacity = allocated;
        self.storage.rotate_left(1);
        Ok(())
    }

    /// Overwrites part of it.
    pub fn write(&mut self, gpu: &Gpu, offset: u32, data: &Bytes) -> Result<()> {
        self.send(gpu, offset, data)?;
        self.note_write(gpu, offset, Some(data))
    }

    /// GL's half of `write`.
    pub(super) fn send(&self, gpu: &Gpu, offset: u32, data: &Bytes) -> Result<()> {
        self.transfer(gpu, self.handle(), &[Some(Transfer::Write { offset, data })])
    }

    /// Notes that bytes were written, and what they were if that is known.
    pub fn note_write(&mut self, gpu: &Gpu, offset: u32, data: Option<&Bytes>) -> Result<()> {
        self.save_words();
        self.words.clear();
        let lost = gpu.gl.is_lost();
        if lost && !self.retain && self.contents != Contents::Waiting {
            self.cpu_copy = Some(Bytes::zeroed(Type::U8, self.len)?);
            self.extremes.clear();
        }
        self.extremes.note_write(offset, data);
        if let (Some(copy), Some(data)) = (&self.cpu_copy, data) {
            copy.copy_from(offset, data);
        }
        if self.contents == Contents::Lost {
            self.note_change(gpu);
        } else if self.needs_its_indices() || self.is_unfilled() {
            self.note_refill(gpu);
        }
        self.contents = if lost { Contents::Waiting } else { Contents::Written };
        Ok(())
    }

    /// Copies on the GPU alone.
    pub(super) fn copy_to(&self, gpu: &Gpu, read_offset: u32, to: &Self, write_offset: u32, len: u32) -> Result<()> {
        let bind =
            |from, to| gpu.bind_buffer(GL::COPY_READ_BUFFER, from).and(gpu.bind_buffer(GL::COPY_WRITE_BUFFER, to));
        if self.internal {
            gpu.run(Op::Save, &[GL::COPY_READ_BUFFER_BINDING, Handle::SAVED_SOURCE.0])?;
            gpu.run(Op::Save, &[GL::COPY_WRITE_BUFFER_BINDING, Handle::SAVED_BUFFER.0])?;
        }
        let copied = bind(self.handle(), to.handle())
            .and_then(|()| gpu.run(Op::CopyBufferSubData, &[read_offset, write_offset, len]));
        copied.and(if self.internal {
            bind(Handle::SAVED_SOURCE, Handle::SAVED_BUFFER)
        } else {
            bind(Handle::NULL, Handle::NULL)
        })
    }

    pub(super) fn read(&self, gpu: &Gpu, offset: u32, into: &Bytes) -> Result<()> {
        // To WebGL, a length of 0 would mean the whole of the array.
        if into.len == 0 {
            return Ok(());
        }
        self.transfer(gpu, self.handle(), &[Some(Transfer::Read { offset, into })])
    }

    /// Some of its bytes, by a blocking read if the CPU copy cannot answer. `None` if nothing can.
    pub(super) fn bytes(&self, gpu: &Gpu, offset: u32, len: u32) -> Result<Option<Bytes>> {
        let readable = gpu.caps.webgl2 && !gpu.gl.is_lost();
        if !readable && self.contents == Contents::Blank && !self.adopted {
            return Bytes::zeroed(Type::U8, len).map(Some);
        }
        // Feedback writes past the copy of a vertex buffer, but never to an index buffer.
        if !readable || self.is_index() && self.cpu_copy.is_some() {
            self.save_words();
            return Ok(self.cpu_copy.as_ref().map(|copy| copy.slice(offset, len)));
        }
        let bytes = Bytes::zeroed(Type::U8, len)?;
        self.read(gpu, offset, &bytes)?;
        Ok(Some(bytes))
    }

    /// Asks GL the size of an adopted buffer, and forgets what was known of its contents. Zeros that the package has
    /// given it still count as zeros, unless its owner has changed its size.
    pub(super) fn measure(&mut self, gpu: &Gpu) -> Result<()> {
        let mut size = None;
        let mut ask = |target| gpu.gl.buffer_size(target, self.handle()).map(|answer| size = answer);
        if self.is_index() {
            with_spare_vao(gpu, true, &mut || ask(GL::ELEMENT_ARRAY_BUFFER))
        } else {
            ask(GL::ARRAY_BUFFER)
        }?;
        let len = match size {
            Some(len) => len,
            None if gpu.gl.has_died()? => 0,
            None => refuse!(
                WrongContext,
                "the WebGLBuffer is another context's, is deleted, or is not of the target's kind. Give a live one of this context, with target: GL.ELEMENT_ARRAY_BUFFER if it holds indices."
            ),
        };
        if self.contents != Contents::Blank || len != self.len {
            self.contents = Contents::Written;
        }
        self.len = len;
        self.cpu_copy = None;
        self.extremes.clear();
        self.note_change(gpu);
        Ok(())
    }

    pub(super) fn restore(&mut self, gpu: &Gpu) -> Result<()> {
        for turn in 0..self.storage.len() {
            self.create_storage(gpu, turn)?;
        }
        self.output_points.clear();
        self.save_words();
        let had_data = self.contents != Contents::Blank && self.len > 0;
        let kept = self.contents == Contents::Waiting || self.retain && self.contents == Contents::Written;
        let data = self.cpu_copy.as_ref().filter(|_| kept).map(|copy| copy.slice(0, self.len));
        self.store(gpu, self.len, data.as_ref().map(|data| (0, data)), self.usage, self.retain)?;
        if had_data && data.is_none() {
            self.contents = Contents::Lost;
        }
        Ok(())
    }
}
