//! Every export. JS values become Rust types here, before any state is locked, so a user's getter may call back in.
//!
//! Objects cross as numbers. No export throws: a failure is left with `host::fail` and a dummy value returned.
//!
//! Exports take a `JsValue` and never a `&JsValue`. wasm-bindgen keeps borrowed ones on a small stack of its own,
//! which nothing can put back after a trap.

mod accessor;
mod allocator;
mod arguments;
mod buffer;
mod changes;
mod context;
mod data;
mod draw;
mod feedback;
mod indices;
mod keys;
mod layout;
mod layout_json;
mod lock;
mod model;
mod pool;
mod pool_queries;
mod program;
mod recovery;
mod request;
mod stage;
mod structured;
mod vertex_array;

use std::cell::{Cell, RefMut};
use std::rc::Rc;

use self::arguments::checked;
use self::lock::Lock;
use crate::context::Context;
use crate::draw::{CountReader, DrawOptions, Owners, Parameters};
use crate::error::{Error, Result};
use crate::host;
use crate::store::{Id, Slab};

/// A context, with the arguments of the call in progress.
struct Instance {
    context: Context,
    options: DrawOptions,
    counts: CountReader,
    /// The last parameters. The next are read into their memory, unless a list's item has kept them.
    parameters: Rc<Parameters>,
    /// Whether a call was cut short while it was changing the context.
    was_interrupted: bool,
}

type Instances = Slab<Box<Instance>>;

thread_local! {
    static INSTANCES: &'static Lock<Instances> = Box::leak(Box::new(Lock::new(Slab::new("context"))));
    static LAST_LOCKED: Cell<Id> = const { Cell::new(Id::NONE) };
}

fn instance_lock() -> &'static Lock<Instances> {
    INSTANCES.with(|instances| *instances)
}

#[cold]
fn reentrant_call() -> Error {
    error!(
        ReentrantCall,
        "stridegl was called from inside one of its own GL calls. Make this call once that has returned."
    )
}

#[inline]
fn instances() -> Result<RefMut<'static, Instances>> {
    instance_lock().try_lock().ok_or_else(reentrant_call)
}

/// For the calls whose arguments are all numbers, and that either make no GL call or see to the encoder themselves.
#[inline]
fn lock_instance(context: f64) -> Result<RefMut<'static, Instance>> {
    let found = RefMut::filter_map(instances()?, |instances| instances.find_mut(id(context)).map(Box::as_mut));
    LAST_LOCKED.set(id(context));
    found.map_err(|_| error!(Deleted, "the context is gone. Make the object again on a live one."))
}

/// Refused if any argument that has been read so far was wrong.
fn lock(context: f64) -> Result<RefMut<'static, Context>> {
    checked()?;
    let mut context = RefMut::map(lock_instance(context)?, |instance| &mut instance.context);
    let Owners { gpu, encoder, .. } = &mut context.owners;
    encoder.settle(gpu)?;
    Ok(context)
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
