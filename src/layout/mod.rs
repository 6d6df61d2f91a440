//! How vertex data is described, and packed. Nothing here needs a GL context.

mod accessor;
mod column;
mod convert;
mod decoding;
mod description;
mod geometry;
pub mod gltf;
pub mod indices;
mod pack;
mod source;
#[cfg(test)]
mod tests;
mod unpack;
mod vertex_layout;

pub use accessor::{Accessor, Meaning};
pub use decoding::Decoding;
pub use description::{Description, MAX_COMPONENTS};
pub use geometry::{DrawRange, synonyms, warn_of_raw_colors};
pub use pack::Packing;
pub use source::{Origin, Source};
pub use vertex_layout::{Attribute, FORMAT_VERSION, Layout, MAX_STRIDE, Part};
