//! The memory through which calls that run every frame cross as numbers alone.
//!
//! The TypeScript writes a call's numbers on the stage, and passes their `start` and `end`. A getter may call back in,
//! so each call stacks its own above those of the last. A reply of several numbers goes the other way, as the answer.

use std::cell::{Cell, RefMut};

use bytemuck::Pod;
use wasm_bindgen::prelude::*;

use super::arguments::{checked, key};
use super::lock::Lock;
use super::{reentrant_call, reply};
use crate::error::Result;
use crate::memory::TryGrow;
use crate::program::Key;
use crate::protocol::integer;

#[derive(Default)]
pub struct Stage {
    numbers: Vec<f64>,
    /// The attribute names and locations that the TypeScript knows by their places here.
    keys: Vec<Key>,
}

const ANSWER_LEN: usize = 16;

thread_local! {
    static STAGE: &'static Lock<Stage> = Box::leak(Box::new(Lock::new(Stage::default())));
    static ANSWER: [Cell<f64>; ANSWER_LEN] = const { [const { Cell::new(0.0) }; ANSWER_LEN] };
}

pub fn stage_lock() -> &'static Lock<Stage> {
    STAGE.with(|stage| *stage)
}

#[inline]
fn stage() -> Result<RefMut<'static, Stage>> {
    stage_lock().try_lock().ok_or_else(reentrant_call)
}

/// The stage cannot grow until the result is dropped.
#[inline]
pub fn staged(start: usize, end: usize) -> Result<RefMut<'static, [f64]>> {
    Ok(RefMut::map(stage()?, |stage| &mut stage.numbers[start..end]))
}

pub fn key_at(number: f64) -> Result<Key> {
    Ok(stage()?.keys[integer(number) as usize].clone())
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
        let numbers = &mut stage()?.numbers;
        numbers.make_exact_room(len)?;
        numbers.resize(len, 0.0);
        Ok(numbers.as_mut_ptr().expose_provenance())
    })
}

/// Gives an attribute's name or location a number, and forgets the keys that had that number or a higher one.
#[wasm_bindgen]
pub fn stage_key(value: JsValue, number: usize) {
    reply(|| {
        let key = key(&value);
        checked()?;
        let keys = &mut stage()?.keys;
        keys.truncate(number);
        keys.try_push(key)
    });
}
