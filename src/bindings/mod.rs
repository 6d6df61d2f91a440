//! Every export. JS values become Rust types here, before any state is locked, so a user's getter may call back in.
//!
//! Objects cross as numbers. No export throws: a failure is left with `host::fail` and a dummy value returned.

mod accessor;
mod arguments;
mod buffer;
mod context;
mod data;
mod draw;
mod feedback;
mod indices;
mod layout;
mod model;
mod pool;
mod program;
mod recipe;
mod replies;
mod vertex_array;

use std::cell::{RefCell, RefMut};

use self::arguments::checked;
use crate::context::Context;
use crate::draw::{CountReader, DrawOptions, Owners};
use crate::error::{Error, Result};
use crate::host;
use crate::protocol::Request;
use crate::store::{Id, Slab};

/// A third the size of the default allocator.
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

/// A context, with the arguments of the call in progress. It is boxed, so the TypeScript can keep `request`'s address.
struct Instance {
    context: Context,
    request: Request,
    /// What `request` came to.
    options: DrawOptions,
    uniforms: Vec<f64>,
    counts: CountReader,
    /// What was last compiled.
    recipe: Vec<f64>,
}

thread_local! {
    static INSTANCES: &'static RefCell<Slab<Box<Instance>>> = Box::leak(Box::new(RefCell::new(Slab::new("context"))));
}

fn instances() -> Result<RefMut<'static, Slab<Box<Instance>>>> {
    INSTANCES.with(|instances| instances.try_borrow_mut()).map_err(|_| {
        error!(
            ReentrantCall,
            "stridegl was called from inside one of its own GL calls. Make this call once that has returned."
        )
    })
}

/// For the calls that run every frame, whose arguments are all numbers.
#[inline(never)]
fn lock_instance(context: f64) -> Result<RefMut<'static, Instance>> {
    let found = RefMut::filter_map(instances()?, |instances| instances.find_mut(id(context)).map(Box::as_mut));
    found.map_err(|_| error!(Deleted, "the context is gone."))
}

/// Refused if any argument that has been read so far was wrong.
fn lock(context: f64) -> Result<RefMut<'static, Context>> {
    checked()?;
    Ok(RefMut::map(lock_instance(context)?, |instance| &mut instance.context))
}

fn owners(context: f64) -> Result<RefMut<'static, Owners>> {
    Ok(RefMut::map(lock(context)?, |context| &mut context.owners))
}

#[inline(always)]
fn id(number: f64) -> Id {
    Id::from_number(number)
}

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
