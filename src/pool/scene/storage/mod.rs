//! What the parts of a pool keep their data in. None of it knows what a mesh is.

mod marks;
mod mirrored_buffer;
mod ranges;
mod sink;
mod word_buffer;

pub use marks::Marks;
pub use mirrored_buffer::MirroredBuffer;
pub use ranges::{Range, Ranges};
pub use sink::{BufferName, Sink};
pub use word_buffer::{Contents, Scratch, Uploader, WordBuffer};

/// The size that a buffer grows to. Each growth uploads the contents again, and at this rate all of those uploads come
/// to about twice the contents.
pub fn ample(needed: u32) -> u32 {
    needed.saturating_add(needed - needed / 4)
}
