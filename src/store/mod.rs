//! Where objects are kept, and how a cache knows that they have changed.

mod clock;
mod slab;

pub use clock::{Clock, Reach, Stamp};
pub use slab::{Id, Slab};
