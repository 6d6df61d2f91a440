//! Component types, vertex formats, and the kernels that convert between them.

mod component;
pub mod half;
pub mod norm;
pub mod scalar;
pub mod scatter;
#[cfg(target_feature = "simd128")]
mod simd;
mod vertex_format;

pub use component::Type;
#[cfg(not(target_feature = "simd128"))]
pub use scalar::{encode, index_range};
#[cfg(target_feature = "simd128")]
pub use simd::{encode, index_range};
pub use vertex_format::Format;

/// Spare bytes at the end of every tile. Kernels work in whole vectors and may run this far past the data.
pub const SLACK: usize = 64;
