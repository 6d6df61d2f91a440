//! Reports panics, and puts the wasm back in order after a trap or a stack overflow has cut a call short.

use wasm_bindgen::prelude::*;

use super::arguments::checked;
use super::stage::STAGE;
use crate::host;

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
}

/// The TypeScript calls this after any exception, once no call into the wasm is in progress.
#[wasm_bindgen]
pub fn recover() {
    _ = checked();
    // SAFETY: no call is in progress, so any guard belongs to a frame that an exception has unwound.
    unsafe { STAGE.force_open() };
    #[cfg(feature = "core")]
    // SAFETY: as above.
    unsafe {
        super::core::open_after_interruption()
    };
}
