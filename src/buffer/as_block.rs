//! What a buffer does for a `UniformBlock`. `program::UniformBlocks` has the members.

use std::ops::Range;
use std::rc::Rc;

use super::{Buffer, BufferProps};
use crate::bytes::Bytes;
use crate::error::{Error, Result};
use crate::format::Type;
use crate::gl::{BlockLayout, Encoder, Gpu};
use crate::memory;

impl Buffer {
    /// Makes it as long as a block, and all zeros.
    pub fn lay_out(&mut self, gpu: &Gpu, layout: &Rc<BlockLayout>) -> Result<()> {
        self.set_data(gpu, BufferProps { byte_length: Some(layout.byte_length), ..BufferProps::default() })?;
        self.layout = Some(layout.clone());
        Ok(())
    }

    /// `None` unless it is a `UniformBlock`.
    pub fn layout(&self) -> Result<Option<&Rc<BlockLayout>>> {
        self.fault.clone().map_or(Ok(self.layout.as_ref()), Err)
    }

    /// Has it refused as a block until its members are next set.
    pub fn set_fault(&mut self, fault: Error) {
        self.fault = Some(self.blame(fault));
    }

    /// Lets `change` write some of its words, and uploads those. The draws of a pass go on from where they were.
    #[inline]
    pub fn change_words(
        &mut self,
        gpu: &Gpu,
        encoder: &mut Encoder,
        span: Range<usize>,
        change: impl FnOnce(&mut [u32]),
    ) -> Result<()> {
        let offset = 4 * span.start as u32;
        self.check_not_held(gpu)?;
        self.check_range(offset, 4 * span.len() as u32)?;
        if self.words.is_empty() {
            self.load_words(gpu)?;
        }
        change(&mut self.words);
        self.fault = None;
        encoder.resume();
        encoder.write_block(self.handle(), offset, &self.words[span]);
        encoder.submit(gpu)
    }

    #[cold]
    fn load_words(&mut self, gpu: &Gpu) -> Result<()> {
        let mut words = memory::with_capacity(self.len as usize / 4)?;
        words.resize(self.len as usize / 4, 0);
        // `setData` may have turned `retain` off.
        let copy = if self.retain { self.cpu_copy.clone() } else { self.bytes(gpu, 0, self.len)? };
        let copy = copy.map_or_else(|| Bytes::zeroed(Type::U8, self.len), Ok)?;
        copy.read(0, bytemuck::cast_slice_mut(&mut words));
        (self.cpu_copy, self.retain) = (Some(copy), true);
        self.note_write(gpu, 0, None)?;
        self.words = words;
        Ok(())
    }

    /// Brings the CPU copy up to date with `words`, for anything else that uses it.
    pub(super) fn save_words(&self) {
        if let Some(copy) = self.cpu_copy.as_ref().filter(|_| !self.words.is_empty()) {
            copy.write(0, bytemuck::cast_slice(&self.words));
        }
    }
}
