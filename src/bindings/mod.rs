//! Every export. JS values become Rust types here, before any state is locked, so a user's getter may call back in.
//!
//! Objects cross as numbers. No export throws: a failure is left with `host::fail` and a dummy value returned.
//!
//! Exports take a `JsValue` and never a `&JsValue`. wasm-bindgen keeps borrowed ones on a small stack of its own,
//! which nothing can put back after a trap.

mod accessor;
mod allocator;
mod arguments;
#[cfg(feature = "core")]
mod core;
mod data;
mod keys;
mod lock;
#[cfg(feature = "pack")]
mod pack;
#[cfg(feature = "pool")]
mod pool;
mod recovery;
mod stage;
mod structured;

use self::arguments::checked;
use crate::error::{Error, Result};
use crate::host;

/// A wrong argument comes first, since anything after it was working from a stand-in.
#[cold]
fn report(error: Error) {
    let error = checked().err().unwrap_or(error);
    host::fail(error.code().name(), error.message());
}

/// The body of an export. One that reads arguments must go on to `lock`, `owners` or `checked`.
#[inline(always)]
fn reply<T: Default>(work: impl FnOnce() -> Result<T>) -> T {
    work().unwrap_or_else(|error| {
        report(error);
        T::default()
    })
}
