//! How a user's vertex data and indices are described, read and converted. Nothing here needs a GL context.

mod accessor;
mod convert;
mod description;
mod geometry;
pub mod gltf;
pub mod indices;
mod source;

pub use accessor::{Accessor, MAX_STRIDE, Meaning};
pub use description::{Description, MAX_COMPONENTS};
pub use geometry::{DrawRange, Span, synonyms, warn_of_raw_colors};
pub use source::{ArrayKind, Source};
