//! The Rust half of stridegl. Each module imports only from those listed above it.
//! `host`, `gl::web` and `bindings` exist on wasm alone; the rest is tested natively against a GL that logs its calls.

pub mod protocol;

#[cfg(target_arch = "wasm32")]
mod host;

#[macro_use]
mod codes;
#[macro_use]
pub mod error;

#[macro_use]
pub mod warning;

pub mod memory;

pub mod sort;

pub mod spelling;

pub mod format;

pub mod bytes;

pub mod data;

pub mod store;

#[cfg(feature = "pack")]
pub mod layout;

#[cfg(feature = "core")]
pub mod gl;

#[cfg(feature = "core")]
pub mod buffer;

#[cfg(feature = "core")]
pub mod program;

#[cfg(feature = "core")]
pub mod vertex_array;

#[cfg(feature = "core")]
pub mod feedback;

#[cfg(feature = "core")]
pub mod draw;

#[cfg(feature = "core")]
pub mod context;

#[cfg(feature = "core")]
pub mod device;

#[cfg(feature = "pool")]
pub mod pool;

pub mod keys;

#[cfg(target_arch = "wasm32")]
mod bindings;

#[cfg(all(test, feature = "core"))]
mod fixture;
