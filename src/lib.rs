//! The core of stridegl. Each module imports only from those listed above it.
//! `host`, `gl::web` and `bindings` exist on wasm alone; the rest is tested natively against a recording GL.

#[cfg(target_arch = "wasm32")]
mod host;

#[macro_use]
pub mod error;

pub mod format;

pub mod bytes;

pub mod layout;

pub mod gl;

pub mod resource;

pub mod draw;

#[cfg(target_arch = "wasm32")]
mod bindings;
