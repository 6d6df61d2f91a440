//! What a buffer does for a `UniformBlock`. `program::UniformBlocks` has the members.

use std::rc::Rc;

use super::{Buffer, BufferProps};
use crate::error::{Error, Result};
use crate::gl::{BlockLayout, Encoder, Gpu};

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

    /// Checks that some words can be written, and reads what they are now.
    pub fn read_words(&self, gpu: &Gpu, offset: u32, words: &mut [u32]) -> Result<()> {
        let len = size_of_val(words) as u32;
        self.check_not_held(gpu)?;
        self.check_range(offset, len)?;
        match &self.cpu_copy {
            Some(copy) => copy.read(offset, bytemuck::cast_slice_mut(words)),
            None => match self.bytes(gpu, offset, len)? {
                Some(bytes) => bytes.read(0, bytemuck::cast_slice_mut(words)),
                None => words.fill(0),
            },
        }
        Ok(())
    }

    /// Writes the words that `read_words` has passed. The draws of a pass go on from where they were.
    pub fn write_words(&mut self, gpu: &Gpu, encoder: &mut Encoder, offset: u32, words: &[u32]) -> Result<()> {
        encoder.resume();
        encoder.write_block(self.handle(), offset, words);
        encoder.submit(gpu)?;
        self.note_write(gpu, offset, None)?;
        self.cpu_copy.iter().for_each(|copy| copy.write(offset, bytemuck::cast_slice(words)));
        self.fault = None;
        Ok(())
    }
}
