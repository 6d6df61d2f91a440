//! Every export. JS values become Rust types here, before any state is locked, so a user's getter may call back in.
//!
//! Objects cross as numbers. No export throws: a failure is left with `host::fail` and a dummy value returned.

mod buffer;
mod context;
mod data;
mod draw;
mod feedback;
mod layout;
mod model;
mod program;
mod values;
mod vertex_array;

use std::cell::{RefCell, RefMut};

use crate::draw::{DrawList, DrawOptions, MeshPool};
use crate::error::{Error, Result};
use crate::host;
use crate::resource::{Device, Id, Slab};

/// A third the size of the default allocator.
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

struct Context {
    device: Device,
    lists: Slab<DrawList>,
    pools: Slab<MeshPool>,
    /// Serves draws that name no vertex array.
    empty_array: Id,
    /// The draw options and the uniform values of the call in progress.
    options: DrawOptions,
    staged: Vec<f64>,
}

thread_local! {
    static CONTEXTS: &'static RefCell<Slab<Box<Context>>> = Box::leak(Box::new(RefCell::new(Slab::new("context"))));
}

#[inline]
fn contexts() -> Result<RefMut<'static, Slab<Box<Context>>>> {
    CONTEXTS.with(|contexts| contexts.try_borrow_mut()).map_err(|_| {
        error!(
            ReentrantCall,
            "stridegl was called from inside one of its own GL calls. Make this call once that has returned."
        )
    })
}

#[inline(never)]
fn lock(context: f64) -> Result<RefMut<'static, Context>> {
    let found = RefMut::filter_map(contexts()?, |contexts| contexts.find_mut(id(context)).map(Box::as_mut));
    found.map_err(|_| error!(Deleted, "the context is gone."))
}

fn device(context: f64) -> Result<RefMut<'static, Device>> {
    Ok(RefMut::map(lock(context)?, |context| &mut context.device))
}

#[inline(always)]
fn id(number: f64) -> Id {
    Id::from_number(number)
}

#[cold]
#[inline(never)]
fn report(error: Error) {
    host::fail(error.code().name(), error.message());
}

#[inline(always)]
fn reply<T: Default>(work: impl FnOnce() -> Result<T>) -> T {
    work().unwrap_or_else(|error| {
        report(error);
        T::default()
    })
}
