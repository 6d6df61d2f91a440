//! What the wasm imports from `pkg-template/host/`. None of it lets an exception into wasm frames.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "../../pkg-template/host/imports.js")]
extern "C" {
    /// Leaves the error that the TypeScript throws once the call has returned.
    pub fn fail(code: &str, message: &str);
    /// Leaves a panic's message and place, for the error that the trap which follows it becomes.
    pub fn panicked(message: &str);
    /// These two overflow the stack now if it has little room left.
    #[wasm_bindgen(js_name = checkStack)]
    pub fn check_stack();
    #[wasm_bindgen(js_name = checkStackForColdJs)]
    pub fn check_stack_for_cold_js();
    /// Leaves a warning for the TypeScript to give once the call has returned. With a `key`, only the first time.
    pub fn warn(code: &str, message: &str, key: Option<&str>);
    /// Keeps what the context or a getter threw, for the TypeScript to throw once the call has returned.
    pub fn hold(exception: &JsValue);
    /// A value as a message shows it.
    pub fn show(value: &JsValue) -> String;
    /// The length of a list of the package's or the browser's own; 0 for anything else.
    pub fn length(list: &JsValue) -> u32;
    /// Like `item`, for one that is known to be a number.
    #[wasm_bindgen(js_name = item)]
    pub fn number_at(list: &JsValue, index: u32) -> f64;
    pub fn item(list: &JsValue, index: u32) -> JsValue;
    /// Reads a property of a user's object, which may run their getter.
    #[wasm_bindgen(catch)]
    pub fn get(object: &JsValue, key: &str) -> Result<JsValue, JsValue>;
    /// Like `get`, for an ASCII key that is always at that address, so that it is decoded only once.
    #[wasm_bindgen(catch, js_name = getField)]
    pub fn get_field(object: &JsValue, key: *const u8, len: usize) -> Result<JsValue, JsValue>;
    /// Like `get_field`, for a number: `ABSENT` for null and undefined, and NaN for anything else or a getter that throws.
    #[wasm_bindgen(js_name = getNumber)]
    pub fn get_number(object: &JsValue, key: *const u8, len: usize) -> f64;
    /// Returns the typed or plain array of a user's data, and writes the numbers that describe it.
    #[wasm_bindgen(js_name = readData)]
    pub fn read_data(value: &JsValue, description: *mut crate::protocol::DataField) -> JsValue;
    /// Makes a plain array, of rows unless `row_size` is 0, readable as `count` numbers of type `ty`.
    /// Returns that as an `Array`; or else a list that tells where it had to stop, or false if a getter threw.
    pub fn gather(list: &JsValue, row_size: u32, ty: u32, count: u32) -> JsValue;
    /// Returns how many of the object's `layout` and `accessor` are objects too, or -1 if a getter threw.
    /// Its keys are judged as an accessor's unless it `has_other_keys`.
    #[wasm_bindgen(js_name = readAccessor)]
    pub fn read_accessor(object: &JsValue, fields: *mut crate::protocol::AccessorField, has_other_keys: bool) -> i32;
}

/// Typed arrays, addressed in bytes.
pub mod array {
    use wasm_bindgen::prelude::*;

    use crate::format::Type;

    pub type Array = JsValue;

    #[wasm_bindgen(raw_module = "../../pkg-template/host/imports.js")]
    extern "C" {
        #[wasm_bindgen(js_name = allocateArray)]
        fn allocate_array(ty: u32, count: u32) -> JsValue;
        /// Two arrays of bytes, to be read and written as one.
        #[wasm_bindgen(js_name = joinArrays)]
        pub fn join(first: &Array, second: &Array) -> Array;
        #[wasm_bindgen(js_name = copyIn)]
        fn copy_in(array: &Array, offset: u32, to: *mut u8, len: usize);
        #[wasm_bindgen(js_name = copyOut)]
        fn copy_out(array: &Array, offset: u32, from: *const u8, len: usize);
        #[wasm_bindgen(js_name = copyBetween)]
        pub fn copy(to: &Array, to_offset: u32, from: &Array, from_offset: u32, len: u32);
    }

    pub fn allocate(ty: Type, count: u32) -> Option<Array> {
        Some(allocate_array(ty.gl(), count)).filter(|array| !array.is_undefined())
    }

    pub fn read(array: &Array, offset: u32, into: &mut [u8]) {
        copy_in(array, offset, into.as_mut_ptr(), into.len());
    }

    pub fn write(array: &Array, offset: u32, from: &[u8]) {
        copy_out(array, offset, from.as_ptr(), from.len());
    }
}

/// The context of the call in progress. A `bool` result is false if the context threw.
#[cfg(feature = "core")]
pub mod context {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen(raw_module = "../../pkg-template/host/context.js")]
    extern "C" {
        #[wasm_bindgen(js_name = isFirefox)]
        pub fn is_firefox() -> bool;
        #[wasm_bindgen(js_name = isLost)]
        pub fn is_lost() -> bool;
        #[wasm_bindgen(catch)]
        pub fn probe() -> Result<bool, JsValue>;
        #[wasm_bindgen(js_name = currentGl)]
        pub fn gl() -> JsValue;
        #[wasm_bindgen(js_name = vertexArrayExtension)]
        pub fn vertex_array_extension() -> JsValue;
        /// Gives the player an `Extension`'s object, and tells whether it is one.
        #[wasm_bindgen(js_name = useExtension)]
        pub fn use_extension(which: u32, extension: &JsValue) -> bool;
        pub fn object(slot: u32) -> JsValue;
        /// 0 if it has none.
        #[wasm_bindgen(js_name = slotOf)]
        pub fn slot_of(object: &JsValue) -> u32;
        pub fn keep(object: &JsValue, slot: u32) -> u32;
        pub fn release(slot: u32, is_deleted: bool);
        /// The object at a binding, or at one of its points. In a pass, GL is asked only once.
        #[wasm_bindgen(catch)]
        pub fn binding(name: u32, point: Option<u32>) -> Result<JsValue, JsValue>;
        #[wasm_bindgen(js_name = handOut)]
        pub fn hand_out(slot: u32);
        #[wasm_bindgen(js_name = isHandedOut)]
        pub fn is_handed_out(slot: u32) -> bool;
        /// Between these two, a draw that is in no pass reads state.
        #[wasm_bindgen(js_name = beginReads)]
        pub fn begin_reads();
        #[wasm_bindgen(js_name = endReads)]
        pub fn end_reads();
        pub fn play(words: *const u32, count: usize) -> bool;
        #[wasm_bindgen(js_name = allocateBuffer)]
        pub fn allocate_buffer(target: u32, len: u32, usage: u32) -> bool;
        /// Calls a `StateSetter` with as many of the numbers as it takes.
        #[wasm_bindgen(js_name = setState)]
        pub fn set_state(setter: u32, a: f64, b: f64, c: f64, d: f64) -> bool;
        /// Calls a `TransferKind`. `number` is the usage of `bufferData`, and the offset of the others.
        pub fn transfer(kind: u32, target: u32, number: u32, array: &JsValue, offset: u32, len: u32) -> bool;
    }
}
