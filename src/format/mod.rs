//! Component types, vertex formats, and the choice of kernels to convert between them.

mod component;
mod elements;
pub mod half;
mod vertex_format;

pub use component::Type;
pub use elements::{Elements, Misfit, Reading, Scratch};
pub use vertex_format::Format;
