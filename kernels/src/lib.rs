//! The inner loops. They are a crate of their own so that they can be built for speed, while the rest is built for size.

pub mod boxes;
pub mod indices;
pub mod sort;
