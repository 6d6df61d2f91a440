//! Interleaved vertex formats, and packing data into them. Nothing here needs a GL context.

mod column;
mod decoding;
mod pack;
#[cfg(test)]
mod tests;
mod unpack;
mod vertex_layout;

pub use decoding::{Decoding, Term};
pub use pack::Packing;
pub use vertex_layout::{Attribute, FORMAT_VERSION, Layout, Part};
