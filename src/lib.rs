//! The Rust half of stridegl. Each module imports only from those listed above it.
//! `host`, `gl::web` and `bindings` exist on wasm alone; the rest is tested natively against a GL that logs its calls.

// Only the whole package uses everything, so that is the build in which dead code is found.
#![cfg_attr(not(all(target_arch = "wasm32", feature = "pool")), allow(dead_code, unused_imports))]

mod protocol;

#[cfg(target_arch = "wasm32")]
mod host;

#[macro_use]
mod codes;
#[macro_use]
mod error;

#[macro_use]
mod warning;

mod memory;

mod sort;

mod spelling;

mod format;

mod bytes;

mod data;

mod store;

#[cfg(feature = "pack")]
mod layout;

#[cfg(feature = "core")]
mod gl;

#[cfg(feature = "core")]
mod buffer;

#[cfg(feature = "core")]
mod program;

#[cfg(feature = "core")]
mod vertex_array;

#[cfg(feature = "core")]
mod feedback;

#[cfg(feature = "core")]
mod draw;

#[cfg(feature = "core")]
mod context;

#[cfg(feature = "core")]
mod device;

#[cfg(feature = "pool")]
mod pool;

mod keys;

#[cfg(target_arch = "wasm32")]
mod bindings;

#[cfg(all(test, feature = "core"))]
mod fixture;
