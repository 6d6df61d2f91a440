//! The memory through which calls that run every frame cross as numbers alone.
//!
//! The TypeScript writes a call's numbers on the stage, and passes their `start` and `end`. A getter may call back in,
//! so each call stacks its own above those of the last. A reply of several numbers goes the other way, as the answer.

use std::cell::{Cell, RefMut};

use bytemuck::Pod;
use wasm_bindgen::prelude::*;

use super::lock::Lock;
use super::reply;
use crate::error::Result;
use crate::memory::TryGrow;

const ANSWER_LEN: usize = 24;

pub static STAGE: Lock<Vec<f64>> = Lock::new(Vec::new());

thread_local! {
    static ANSWER: [Cell<f64>; ANSWER_LEN] = const { [const { Cell::new(0.0) }; ANSWER_LEN] };
}

/// The stage cannot grow until the result is dropped.
#[inline]
pub fn staged(start: usize, end: usize) -> Result<RefMut<'static, [f64]>> {
    Ok(RefMut::map(STAGE.try_lock()?, |numbers| &mut numbers[start..end]))
}

/// Leaves one of the protocol's structs for the TypeScript to read, and returns its address.
pub fn answer(fields: &impl Pod) -> usize {
    ANSWER.with(|answer| {
        let numbers: &[f64] = bytemuck::cast_slice(bytemuck::bytes_of(fields));
        answer[..numbers.len()].iter().zip(numbers).for_each(|(place, &number)| place.set(number));
        answer.as_ptr().expose_provenance()
    })
}

/// Makes the stage `len` numbers long, and returns its new address.
#[wasm_bindgen]
pub fn stage_grow(len: usize) -> usize {
    reply(|| {
        let numbers = &mut STAGE.try_lock()?;
        numbers.make_exact_room(len)?;
        numbers.resize(len, 0.0);
        Ok(numbers.as_mut_ptr().expose_provenance())
    })
}
