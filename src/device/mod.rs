//! The one door into the core, for what is built on it: buffers, vertex arrays and a texture that the user never sees,
//! and draws of many ranges. The owners stay behind it.

mod batch;

use std::ops::Range;

pub use self::batch::{Batch, BatchOptions, OwnTexture};
use crate::buffer::BufferProps;
use crate::bytes::Bytes;
use crate::draw::Owners;
use crate::error::Result;
use crate::gl::{Capabilities, Commands, Disposal, GL, Handle, Kind};
use crate::memory::TryGrow;
use crate::program::Program;
use crate::protocol::Op;
use crate::store::{Id, Reach, Stamp};
use crate::vertex_array::{ArrayUpdate, Row};

/// The default is for a texture that has its storage already.
#[derive(Clone, Copy, Default)]
pub struct TextureStorage {
    pub rows: u32,
    /// Another texture of the same width, and the count of its rows to copy on the GPU.
    pub old: Handle,
    pub old_rows: u32,
}

pub struct Device<'a>(&'a mut Owners);

impl<'a> Device<'a> {
    pub fn new(owners: &'a mut Owners) -> Result<Self> {
        owners.encoder.settle(&owners.gpu)?;
        Ok(Self(owners))
    }

    pub fn caps(&self) -> &Capabilities {
        &self.0.gpu.caps
    }

    pub fn now(&self) -> Stamp {
        self.0.gpu.clock.now()
    }

    /// Whether GL's objects still hold what they were given at a time.
    pub fn has_kept(&self, given: Stamp) -> bool {
        self.0.gpu.clock.is_fresh(given, Reach::Gl)
    }

    pub fn program(&self, id: Id) -> Result<&Program> {
        self.0.programs.get(id)
    }

    /// Whether feedback would capture a draw.
    pub fn is_capturing(&self) -> bool {
        self.0.feedbacks.is_running()
    }

    pub fn create_buffer(&mut self, label: String, target: u32, len: u32) -> Result<Id> {
        // With a dynamic hint, browsers on Direct3D copy a buffer on the CPU at each draw, until it has long been left alone.
        let usage = Some(GL::STATIC_DRAW);
        let props = BufferProps { target: Some(target), byte_length: Some(len), usage, ..BufferProps::internal() };
        self.0.buffers.create(&self.0.gpu, label, props, None, Handle::NULL)
    }

    /// 0 for `Id::NONE`.
    pub fn byte_length(&self, buffer: Id) -> u32 {
        self.0.buffers.find(buffer).map_or(0, |buffer| buffer.byte_length())
    }

    /// Gives a buffer this many zeros.
    pub fn reallocate(&mut self, buffer: Id, len: u32) -> Result<()> {
        self.0
            .buffers
            .get_mut(buffer)?
            .set_data(&self.0.gpu, BufferProps { byte_length: Some(len), ..Default::default() })
    }

    /// Keeps its contents, which on WebGL 2 are copied on the GPU.
    pub fn resize(&mut self, buffer: Id, len: u32) -> Result<()> {
        self.0.buffers.resize(&self.0.gpu, buffer, len)
    }

    pub fn write(&mut self, buffer: Id, offset: u32, bytes: &Bytes) -> Result<()> {
        self.0.buffers.get_mut(buffer)?.write(&self.0.gpu, offset, bytes)
    }

    pub fn delete_buffer(&mut self, buffer: Id, disposal: Disposal) -> Result<()> {
        self.0.buffers.delete(&self.0.gpu, buffer, disposal)
    }

    pub fn create_array(&mut self, label: String) -> Result<Id> {
        self.0.arrays.create(&self.0.gpu, &mut self.0.buffers, label, ArrayUpdate::default(), Handle::NULL)
    }

    pub fn update_array(&mut self, array: Id, update: ArrayUpdate) -> Result<()> {
        self.0.arrays.update(&self.0.gpu, &mut self.0.buffers, &mut self.0.encoder, array, update).map(drop)
    }

    pub fn describe(&self, array: Id) -> Result<Vec<Row>> {
        self.0.arrays.describe(&self.0.gpu, &self.0.buffers, array)
    }

    pub fn delete_array(&mut self, array: Id, disposal: Disposal) -> Result<()> {
        self.0.arrays.delete(&self.0.gpu, &mut self.0.buffers, &mut self.0.encoder, array, disposal)
    }

    /// Also enables WebGL 1's extension, which a restored context has forgotten. A lost context is taken to have it.
    pub fn has_float_textures(&self) -> Result<bool> {
        let gl = &self.0.gpu.gl;
        Ok(self.caps().webgl2 || gl.has_extension("OES_texture_float")? || gl.has_died()?)
    }

    /// Copying reads from a framebuffer, which can hold floats only with an extension. This enables it.
    pub fn can_copy_texels(&self) -> Result<bool> {
        Ok(self.caps().webgl2 && self.0.gpu.gl.has_extension("EXT_color_buffer_float")?)
    }

    pub fn create_texture(&mut self) -> Result<Handle> {
        self.0.gpu.gl.create(Kind::Texture, Handle::NULL)
    }

    /// Uploads spans of `texels` to the same places in a float texture. A new one is first given its `storage`.
    pub fn write_texels(
        &mut self,
        texture: Handle,
        texels: &[[f32; 4]],
        width: u32,
        TextureStorage { rows, old, old_rows }: TextureStorage,
        spans: &[Range<u32>],
    ) -> Result<()> {
        let address = (texels.as_ptr().expose_provenance() / size_of::<f32>()) as u32;
        // Most batches borrow the last unit too.
        let mut operands = vec![self.caps().texture_units - 1, texture.0, width, address, rows, old.0, old_rows];
        spans.iter().try_for_each(|span| push_rectangles(&mut operands, span, width))?;
        let mut commands = Commands::default();
        commands.push(Op::WriteTexels, &operands);
        self.0.gpu.gl.play(commands.words()?)
    }

    pub fn delete_texture(&mut self, texture: Handle, disposal: Disposal) -> Result<()> {
        self.0.gpu.dispose(Kind::Texture, texture, disposal)
    }
}

/// Appends a span of texels as rectangles: the rest of a row, whole rows, and the start of a row.
fn push_rectangles(operands: &mut Vec<u32>, &Range { mut start, end }: &Range<u32>, width: u32) -> Result<()> {
    while start < end {
        let (x, whole_rows) = (start % width, (end - start) / width);
        let (columns, rows) =
            if x == 0 && whole_rows > 0 { (width, whole_rows) } else { ((end - start).min(width - x), 1) };
        operands.make_room(operands.len() + 3)?;
        operands.extend([start, columns, rows]);
        start += columns * rows;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_span_of_texels_is_at_most_three_rectangles() {
        let mut operands = Vec::new();
        super::push_rectangles(&mut operands, &(6..43), 10).unwrap();
        assert_eq!(operands, [6, 4, 1, 10, 10, 3, 40, 3, 1]);
    }
}
