//! What the parts of a pool keep their data in. None of it knows what a mesh is.

mod marks;
mod mirror;
mod ranges;
mod sink;

pub use marks::Marks;
pub use mirror::Mirror;
pub use ranges::{Range, Ranges};
pub use sink::{BufferName, Sink};

/// The size that a buffer grows to. Each growth copies the contents, and at this rate all of those copies come to
/// about twice the contents.
pub fn ample(needed: u32) -> u32 {
    needed.saturating_add(needed - needed / 4)
}
