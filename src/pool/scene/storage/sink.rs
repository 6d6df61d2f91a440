//! Where a scene's bytes are sent.

use crate::bytes::Bytes;
use crate::error::Result;

/// The buffers of a pool. The last two are those of the view that has this number.
#[derive(Clone, Copy, PartialEq)]
pub enum BufferName {
    Vertices,
    Constants,
    Indices,
    Instances,
    ViewIndices(usize),
    ViewInstances(usize),
}

pub trait Sink {
    /// Gives a buffer this many bytes, and loses its contents.
    fn allocate(&mut self, buffer: BufferName, len: u32) -> Result<()>;
    /// Makes it longer and keeps its contents, if the context can do that by itself. Tells whether it has.
    fn extend(&mut self, buffer: BufferName, len: u32) -> Result<bool>;
    fn write(&mut self, buffer: BufferName, offset: u32, bytes: &Bytes) -> Result<()>;
}
