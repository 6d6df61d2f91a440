//! The wasm's interface. An instance does one job: JS fills `input()`, calls one function, and reads what it points to.
use crate::model::Model;

/// The most bytes that go in or come out.
const LIMIT: usize = 1 << 20;

struct Memory {
    model: Model,
    input: [u8; LIMIT],
    output: [u8; LIMIT],
}

// A zeroed static takes no room in the file, and spares `expand` an allocator.
static mut MEMORY: Memory = Memory { model: bytemuck::zeroed(), input: [0; LIMIT], output: [0; LIMIT] };

#[unsafe(no_mangle)]
extern "C" fn input() -> *mut u8 {
    // SAFETY: this only takes an address.
    unsafe { &raw mut MEMORY.input }.cast()
}

/// Returns where the text starts. A zero ends it.
#[unsafe(no_mangle)]
extern "C" fn compress(length: usize) -> *const u8 {
    let memory = &raw mut MEMORY;
    // SAFETY: there is one thread, and nothing calls out, so this is the only reference.
    let memory = unsafe { &mut *memory };
    let text = crate::compress(&mut memory.model, &memory.input[..length]);
    memory.output[..text.len()].copy_from_slice(&text);
    memory.output.as_ptr()
}

/// Returns where the `length` bytes start.
#[unsafe(no_mangle)]
extern "C" fn expand(length: usize) -> *const u8 {
    let memory = &raw mut MEMORY;
    // SAFETY: as in `compress`.
    let memory = unsafe { &mut *memory };
    crate::expand(&mut memory.model, &memory.input, &mut memory.output[..length.min(LIMIT)]);
    memory.output.as_ptr()
}
