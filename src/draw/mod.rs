//! Draws: one at a time, as a recorded list, and as a pool of meshes in one call.

mod call;
mod check;
mod count;
mod list;
mod parameters;
mod pool;
#[cfg(test)]
mod tests;

pub use call::{DrawOptions, draw};
pub use check::check_mode;
pub use count::Count;
pub use list::{DrawList, Item};
pub use parameters::Parameters;
pub use pool::{Constants, GeometryShape, MeshData, MeshPool, PoolStats};
