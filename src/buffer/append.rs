//! Adding to the end of a stream, in time that follows what is added.

use super::{Buffer, BufferProps, Buffers, Contents};
use crate::bytes::Bytes;
use crate::data::{ArrayKind, Source, indices};
use crate::error::{MAX_SIZE, Result, whole};
use crate::format::Type;
use crate::gl::Gpu;
use crate::store::Id;

impl Buffer {
    /// The bytes that it can hold without growing.
    fn room(&self) -> u32 {
        self.cpu_copy.as_ref().map_or(u32::MAX, |copy| copy.len).min(self.storage[0].capacity)
    }

    /// Tight data in the form of what the stream holds already.
    fn appended_form(&self, gpu: &Gpu, data: Source) -> Result<Source> {
        if let (Some(given), Some(held)) = (data.size, self.inferred.size)
            && given != held
        {
            refuse!(
                InvalidSize,
                "its vertices have {held} components, but those to append have {given}. Give it the same kind."
            );
        }
        let data = self.patch_form(data, &gpu.caps)?;
        let is_held = [self.inferred.ty, self.accessor().ty].contains(&Some(data.ty));
        if let Some(held) = self.inferred.ty.filter(|_| !is_held && data.kind != ArrayKind::Raw) {
            refuse!(
                TypeMismatch,
                "it holds {held}, but the data to append is {}. Give it the same type, or start over with write().",
                data.ty
            );
        }
        Ok(data)
    }

    /// Stores its 16-bit indices again in 32 bits, followed by these.
    fn widen_for(&mut self, gpu: &Gpu, data: &Source) -> Result<()> {
        let widened = |indices: &Source| indices::retyped(indices, Type::U32, gpu.caps.webgl2).map(|wide| wide.bytes);
        let Some(held) = self.bytes(gpu, 0, self.len)? else { return Ok(()) };
        let (old, new) = (widened(&Source::new(held, Type::U16))?, widened(data)?);
        let all = Bytes::zeroed(Type::U32, old.len / 4 + new.len / 4)?;
        all.copy_from(0, &old);
        all.copy_from(old.len, &new);
        self.set_data(gpu, BufferProps { data: Some(Source::new(all, Type::U32)), ..BufferProps::default() })?;
        self.note_stored(true);
        Ok(())
    }
}

impl Buffers {
    pub fn append(&mut self, gpu: &Gpu, id: Id, data: Source) -> Result<()> {
        let buffer = self.get_mut(id)?;
        if !gpu.caps.webgl2 && !buffer.retain && !buffer.is_index() {
            refuse!(
                Unsupported,
                "WebGL 1 cannot read buffer \"{}\" to make it larger, which append needs. Make it with retain: true.",
                buffer.label
            );
        }
        // A size that it was made with is room, and not contents.
        if buffer.len == 0 || buffer.contents == Contents::Blank {
            return buffer.set_data(gpu, BufferProps { data: Some(data), ..BufferProps::default() });
        }
        buffer.check_not_held(gpu)?;
        buffer.check_contents()?;
        let data = data.tight().map_err(|error| buffer.blame(error))?;
        if buffer.needs_wider_indices(&data, &gpu.caps).map_err(|error| buffer.blame(error))? {
            return buffer.widen_for(gpu, &data);
        }
        let data = buffer.appended_form(gpu, data).map_err(|error| buffer.blame(error))?;
        let start = buffer.len;
        let end = whole("the stream's size in bytes", f64::from(start) + f64::from(data.bytes.len))?;
        // Without a copy of the earlier data, all of it goes with the context, which may die in any of these calls.
        let has_copy = buffer.retain || buffer.contents == Contents::Waiting;
        let is_kept = || has_copy || !gpu.gl.is_lost();
        if is_kept() && end > buffer.room() {
            // Doubling makes all the copying come to no more than the contents, twice over.
            self.resize(gpu, id, end.saturating_mul(2).min(MAX_SIZE))?;
        }
        let buffer = self.get_mut(id)?;
        let sent = if is_kept() { buffer.send(gpu, start, &data.bytes) } else { Ok(()) };
        let written =
            sent.and_then(|()| if is_kept() { buffer.note_write(gpu, start, Some(&data.bytes)) } else { Ok(()) });
        buffer.len = if written.is_ok() { end } else { start };
        buffer.note_refill(gpu);
        written
    }
}
