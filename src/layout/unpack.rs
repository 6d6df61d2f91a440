//! Reads packed vertices back into one array for each source.

use kernels::load::Lanes;
use kernels::{moves, octahedron};

use super::{Attribute, Layout};
use crate::bytes::{Bytes, TILE};
use crate::error::Result;
use crate::format::{Elements, Reading, Scratch, Type};

impl Attribute {
    /// The type that holds its values: doubles if it has an origin, and for plain integers their own.
    fn unpacked_type(&self) -> Type {
        match self.decoding.has_origin {
            true => Type::F64,
            false if self.format.is_integer() && !self.decoding.has_scale => self.format.ty,
            false => Type::F32,
        }
    }

    /// Writes the values of some vertices, from `first` on, to the array of each part.
    fn unpack(&self, first: u32, mut stored: Elements, [lanes, directions, tight]: [&mut [u8]; 3], arrays: &[Bytes]) {
        let ty = self.unpacked_type();
        let line = self.decoding.line(0, &|_, scale| scale);
        let reading = Reading {
            normalized: self.format.normalized,
            line,
            lanes: if ty == Type::F64 { Lanes::Doubles } else { Lanes::Singles },
        };
        let mut values = if ty.is_float() { stored.load(&reading, lanes).0 } else { stored };
        if self.format.is_octahedral {
            octahedron::unfold(values.onto(directions, 12));
            values = Elements { bytes: directions, size: 3, step: 12, ..values };
        }
        let mut start = 0;
        for (part, array) in self.parts.iter().zip(arrays) {
            let element = part.size * ty.bytes();
            let len = (values.count * element) as usize;
            if values.step != element {
                moves::tighten(values.part(start, part.size).onto(tight, element));
            }
            array.write(first * element, &if values.step == element { &*values.bytes } else { &*tight }[..len]);
            start += part.size;
        }
    }
}

impl Layout {
    /// One array for each of `parts`.
    pub fn unpack(&self, bytes: &Bytes) -> Result<Vec<Bytes>> {
        let (len, stride) = (bytes.len, self.stride);
        if !len.is_multiple_of(stride) {
            refuse!(
                CountMismatch,
                "{len} bytes are not whole vertices of {stride}. Were they packed by another layout?"
            );
        }
        let mut arrays = Vec::new();
        for attribute in &self.attributes {
            for part in &attribute.parts {
                arrays.push(Bytes::zeroed(attribute.unpacked_type(), len / stride * part.size)?);
            }
        }
        let (vertices, mut scratch, mut first) = (len / stride, Scratch::default(), 0);
        let per_tile = (TILE / stride.max(16)).min(vertices);
        // An attribute's values take at most the 64 bytes of a `mat4`.
        let [tile, lanes, directions, tight] =
            scratch.tiles([per_tile * stride, per_tile * 64, per_tile * 12, per_tile * 64]);
        while first < vertices {
            let (count, mut arrays) = (per_tile.min(vertices - first), &arrays[..]);
            bytes.read(first * stride, &mut tile[..(count * stride) as usize]);
            for attribute in &self.attributes {
                let (ty, size) = (attribute.format.ty, attribute.format.components());
                let stored = Elements { bytes: &mut tile[attribute.offset as usize..], ty, size, step: stride, count };
                attribute.unpack(first, stored, [lanes, directions, tight], arrays);
                arrays = &arrays[attribute.parts.len()..];
            }
            first += count;
        }
        Ok(arrays)
    }
}
