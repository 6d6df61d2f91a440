//! The core of stridegl. Each module imports only from those listed above it.
//! `host`, `gl::web` and `bindings` exist on wasm alone; the rest is tested natively against a recording GL.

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

pub mod layout;

pub mod store;

pub mod gl;

pub mod buffer;

pub mod program;

pub mod vertex_array;

pub mod feedback;

pub mod draw;

pub mod keys;

pub mod pool;

pub mod context;

#[cfg(target_arch = "wasm32")]
mod bindings;

#[cfg(test)]
mod fixture;
