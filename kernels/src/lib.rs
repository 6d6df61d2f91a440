//! The inner loops. They are a crate of their own so that they can be built for speed, while the rest is built for size.

// An intrinsic is no `Fn` on wasm, so it has to be wrapped in a closure.
#![allow(clippy::redundant_closure)]

mod simd;
mod stored;
mod strided;

pub mod boxes;
pub mod indices;
pub mod load;
pub mod moves;
pub mod octahedron;
pub mod region;
pub mod sort;
pub mod store;
pub mod uniforms;

pub use stored::Stored;
pub use strided::{SLACK, Strided};
