//! Reads packed vertices back into one array for each source.

use super::Layout;
use crate::bytes::{Bytes, TILE};
use crate::error::Result;
use crate::format::Type;

impl Layout {
    /// One array for each of `parts`: floats, or for an integer format its own type, which holds it exactly.
    pub fn unpack(&self, bytes: &Bytes) -> Result<Vec<Bytes>> {
        let (len, stride) = (bytes.len, self.stride);
        if !len.is_multiple_of(stride) {
            refuse!(
                CountMismatch,
                "{len} bytes are not whole vertices of {stride}. Were they packed by another layout?"
            );
        }
        let batch = (TILE / stride).min(len / stride);
        let (mut tile, mut values) = (vec![0; (batch * stride) as usize], vec![0; (batch * stride * 4) as usize]);
        let mut arrays = Vec::new();
        for attribute in &self.attributes {
            let (format, mut start) = (attribute.format, 0);
            let ty = if format.is_integer() { format.ty } else { Type::F32 };
            for part in &attribute.parts {
                let array = Bytes::zeroed(ty, len / stride * part.size)?;
                let mut first = 0;
                while first < len / stride {
                    let count = batch.min(len / stride - first);
                    bytes.read(first * stride, &mut tile[..(count * stride) as usize]);
                    for index in 0..count * part.size {
                        let element = &tile[(index / part.size * stride + attribute.offset) as usize..];
                        let value = format.ty.load(element, (start + index % part.size) as usize, format.normalized);
                        ty.store(ty.bits_of(value).unwrap_or(0), &mut values, index as usize);
                    }
                    let element = part.size * ty.bytes();
                    array.write(first * element, &values[..(count * element) as usize]);
                    first += count;
                }
                arrays.push(array);
                start += part.size;
            }
        }
        Ok(arrays)
    }
}
