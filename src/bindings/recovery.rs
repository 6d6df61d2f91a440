//! Reports panics, and puts the core back in order after a trap or a stack overflow has cut a call short.

use wasm_bindgen::prelude::*;

use super::arguments::checked;
use super::stage::stage_lock;
use super::{Instance, LAST_LOCKED, instance_lock, instances, lock_instance, reply};
use crate::draw::Owners;
use crate::host;

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
}

/// The TypeScript calls this after any exception, once no call into the core is in progress.
#[wasm_bindgen]
pub fn recover() {
    _ = checked();
    // SAFETY: no call is in progress, so any guard belongs to a frame that an exception has unwound.
    unsafe { stage_lock().force_open() };
    if instance_lock().try_lock().is_some() {
        return;
    }
    // SAFETY: as above.
    unsafe { instance_lock().force_open() };
    if let Ok(mut instances) = instances()
        && let Some(instance) = instances.find_mut(LAST_LOCKED.get())
    {
        instance.was_interrupted = true;
    }
}

/// Follows `recover` on the next call for a context. Of its passes, the TypeScript knows of the first `open_passes`.
#[wasm_bindgen]
pub fn context_recover(context: f64, open_passes: usize) {
    reply(|| {
        let Instance { context, was_interrupted, .. } = &mut *lock_instance(context)?;
        if *was_interrupted {
            context.drop_caches();
            *was_interrupted = false;
        }
        let Owners { gpu, encoder, passes, .. } = &mut context.owners;
        encoder.settle(gpu).and(passes.end_all_but(gpu, open_passes))
    });
}
