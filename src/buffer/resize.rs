//! Changing a buffer's length while keeping its contents.

use super::{Buffers, Contents};
use crate::error::Result;
use crate::gl::{Disposal, Gpu};
use crate::store::Id;

impl Buffers {
    /// What it gains is zeros.
    pub fn resize(&mut self, gpu: &Gpu, id: Id, len: u32) -> Result<()> {
        let buffer = self.get(id)?;
        buffer.check_not_held(gpu)?;
        if len == buffer.len {
            return Ok(());
        }
        let (contents, usage, retain) = (buffer.contents, buffer.usage, buffer.retain);
        let kept = if matches!(contents, Contents::Blank | Contents::Lost) { 0 } else { len.min(buffer.len) };
        buffer.save_words();
        let copy = match &buffer.cpu_copy {
            Some(copy) => Some(copy.slice(0, kept)),
            None if buffer.needs_its_indices() => buffer.bytes(gpu, 0, kept)?,
            None => None,
        };
        if kept > 0 && copy.is_none() && !gpu.caps.webgl2 {
            refuse!(
                Unsupported,
                "WebGL 1 cannot read buffer \"{}\" to resize it. Make it with retain: true.",
                buffer.label
            );
        }
        // A vertex buffer's CPU copy lacks what feedback wrote.
        let is_on_gpu = kept > 0 && gpu.caps.webgl2 && !buffer.needs_its_indices() && !gpu.gl.is_lost();
        let staging = if is_on_gpu { self.stage(gpu, id, 0, kept, usage)? } else { Id::NONE };
        let buffer = self.get_mut(id)?;
        let mut resized = buffer.store(gpu, len, copy.as_ref().map(|copy| (0, copy)), usage, retain);
        buffer.contents = contents;
        if let Some(staged) = self.find(staging) {
            resized = resized.and_then(|()| staged.copy_to(gpu, 0, self.get(id)?, 0, kept));
        }
        resized.and(self.delete(gpu, staging, Disposal::Delete))
    }
}
