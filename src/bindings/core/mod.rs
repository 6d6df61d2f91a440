//! The exports of the core, and the contexts that they act on.

mod attribute_keys;
mod buffer;
pub mod changes;
mod context;
mod draw;
mod feedback;
mod model;
mod program;
mod request;
mod uniform_block;
mod vertex_array;

use std::cell::{Cell, RefMut};
use std::rc::Rc;

use super::arguments::checked;
use super::lock::Lock;
use crate::context::Context;
use crate::draw::{CountReader, DrawOptions, Owners, Parameters};
use crate::error::Result;
use crate::store::{Id, Slab};

/// A context, with the arguments of the call in progress.
pub struct Instance {
    pub context: Context,
    #[cfg(feature = "pool")]
    pub pools: Slab<crate::pool::MeshPool>,
    pub options: DrawOptions,
    counts: CountReader,
    /// The last parameters. The next are read into their memory, unless a list's item has kept them.
    parameters: Rc<Parameters>,
    /// Whether a call was cut short while it was changing the context.
    was_interrupted: bool,
}

static INSTANCES: Lock<Slab<Box<Instance>>> = Lock::new(Slab::new("context"));

thread_local! {
    static LAST_LOCKED: Cell<Id> = const { Cell::new(Id::NONE) };
}

/// For the calls whose arguments are all numbers, and that either make no GL call or see to the encoder themselves.
#[inline]
pub fn lock_instance(context: f64) -> Result<RefMut<'static, Instance>> {
    let found = RefMut::filter_map(INSTANCES.try_lock()?, |instances| instances.find_mut(id(context)).map(Box::as_mut));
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
pub fn id(number: f64) -> Id {
    Id::from_number(number)
}

/// Opens the locks, and marks the context that a call was changing when it was cut short.
///
/// # Safety
///
/// No call may be in progress.
pub unsafe fn open_after_interruption() {
    // SAFETY: no call is in progress, so any guard belongs to a frame that an exception has unwound.
    unsafe { attribute_keys::KEYS.force_open() };
    if INSTANCES.try_lock().is_ok() {
        return;
    }
    // SAFETY: as above.
    unsafe { INSTANCES.force_open() };
    if let Ok(mut instance) = lock_instance(LAST_LOCKED.get().to_number()) {
        instance.was_interrupted = true;
    }
}
