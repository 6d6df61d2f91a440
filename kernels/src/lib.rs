//! The inner loops. They are a crate of their own so that they can be built for speed, while the rest is built for size.

// An intrinsic is no `Fn` on wasm, so it has to be wrapped in a closure.
#![allow(clippy::redundant_closure)]

mod run;
mod simd;
mod stored;

pub mod boxes;
pub mod indices;
pub mod load;
pub mod moves;
pub mod octahedron;
pub mod sort;
pub mod store;
pub mod uniforms;

pub use run::{Run, SLACK};
pub use stored::Stored;
