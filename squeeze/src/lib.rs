//! Compresses wasm to text that gzips to about three quarters of what the wasm itself does.
//!
//! gzip and Brotli only find repeats, and compiled code has few that are long. What it has is instructions that are
//! likely after others, so each byte is coded by how likely a model finds it. The model learns as it goes,
//! which leaves nothing to ship but its code. The build compresses with the same wasm that users expand with, so the
//! two always agree.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]

mod coder;
#[cfg(target_arch = "wasm32")]
mod exports;
mod history;
mod model;
mod spelling;
#[cfg(test)]
mod tests;

use bytemuck::Zeroable;
use coder::{EVEN, Reader, Share};
use model::Model;
use spelling::Spelling;

/// `model` must be new.
fn compress(model: &mut Model, bytes: &[u8]) -> Vec<u8> {
    let (spelling, mut shares) = (Spelling::of(bytes), Vec::new());
    for &byte in spelling.0.as_flattened() {
        shares.extend([byte >> 4, byte & 15].map(|half| Share::of(half.into(), &EVEN)));
    }
    for (at, &byte) in bytes.iter().enumerate() {
        let (symbols, first) = (spelling.symbols_of(model.kind(), byte), shares.len());
        model.next(&spelling, &bytes[..at], |weights| {
            let symbol = symbols[shares.len() - first];
            shares.push(Share::of(symbol, weights));
            symbol
        });
    }
    coder::write(&shares)
}

/// Fills `bytes`, which must be as long as what was compressed. `model` must be new.
fn expand(model: &mut Model, text: &[u8], bytes: &mut [u8]) {
    let (mut reader, mut spelling) = (Reader::new(text), Spelling::zeroed());
    for half in 0..2 * size_of::<Spelling>() {
        let byte = &mut spelling.0.as_flattened_mut()[half / 2];
        *byte = *byte << 4 | reader.read(&EVEN) as u8;
    }
    for at in 0..bytes.len() {
        bytes[at] = model.next(&spelling, &bytes[..at], |weights| reader.read(weights));
    }
}
