//! Interleaves and quantises sources into vertices, a tile at a time.

use super::{Attribute, Layout, Origin, Source};
use crate::bytes::Bytes;
use crate::error::{Number, Result, byte_length};
use crate::format::scatter::{Strided, scatter};
use crate::format::{self, Format, SLACK, Type, half};

/// The output bytes of one tile: enough to hide the cost of crossing to JS, and few enough to stay in cache.
const TILE_BYTES: u32 = 32 * 1024;

/// A source, matched to the part of an attribute that it fills.
struct Input<'a> {
    name: &'a str,
    source: &'a Source,
    /// Components per vertex in the source.
    size: u32,
    /// Components that it fills: more than `size` where the rest come from (0, 0, 0, 1).
    fills: u32,
    /// Whether its integers stand for fractions.
    normalized: bool,
}

impl<'a> Input<'a> {
    fn new(name: &'a str, source: &'a Source, fills: u32, format: Format) -> Result<Self> {
        let size = source.size.unwrap_or(fills);
        if source.origin == Origin::Raw {
            refuse!(InvalidData, "bytes have no type. Wrap them in a typed array such as Float32Array.");
        }
        let is_whole_vector = format.columns == 1 && fills == format.rows;
        if size > fills || size < fills && !is_whole_vector {
            refuse!(InvalidSize, "vertex 0 has {size} components, but {format} takes {fills} from it.");
        }
        let normalized =
            source.meaning.normalized_for(format.is_integer()).unwrap_or(format.normalized && source.ty.bytes() <= 2);
        Ok(Self { name, source, size, fills, normalized: normalized && !source.ty.is_float() })
    }

    /// Whether the source's bytes already are the attribute's.
    fn is_stored_as(&self, format: Format) -> bool {
        self.source.ty == format.ty && self.size == format.components() && self.normalized == format.normalized
    }

    fn is_floats_for(&self, format: Format) -> bool {
        self.source.ty == Type::F32 && self.size == format.components() && !format.is_integer()
    }
}

/// Checked sources for some or all of a layout's attributes.
pub struct Packing<'a> {
    stride: u32,
    inputs: Vec<Input<'a>>,
    /// The attributes that have sources. Each takes as many `inputs` as it has parts.
    attributes: Vec<&'a Attribute>,
    /// Whether the vertices hold other attributes, whose bytes must be kept.
    partial: bool,
    pub vertices: u32,
}

impl<'a> Packing<'a> {
    /// `sources` follows `Layout::parts`. With `partial`, whole attributes may be left out.
    pub fn new(layout: &'a Layout, mut sources: &'a [Option<Source>], partial: bool) -> Result<Self> {
        let (inputs, attributes) = (Vec::with_capacity(sources.len()), Vec::with_capacity(sources.len()));
        let mut packing = Self { stride: layout.stride, inputs, attributes, partial: false, vertices: 0 };
        for attribute in &layout.attributes {
            let (own, rest) = sources.split_at(attribute.parts.len());
            sources = rest;
            if partial && own.iter().all(Option::is_none) {
                packing.partial = true;
                continue;
            }
            for (part, source) in attribute.parts.iter().zip(own) {
                let added = packing.add(&part.name, source.as_ref(), part.size, attribute.format);
                added.map_err(|error| error.in_attribute(&part.name))?;
            }
            packing.attributes.push(attribute);
        }
        byte_length(packing.vertices, layout.stride)?;
        Ok(packing)
    }

    fn add(&mut self, name: &'a str, source: Option<&'a Source>, fills: u32, format: Format) -> Result<()> {
        let Some(source) = source else { refuse!(InvalidData, "the layout has it, but no data was given for it.") };
        let input = Input::new(name, source, fills, format)?;
        let vertices = source.vertices(input.size)?;
        if let Some(first) = self.inputs.first().filter(|_| vertices != self.vertices) {
            refuse!(CountMismatch, "it has {vertices} vertices, but \"{}\" has {}.", first.name, self.vertices);
        }
        self.vertices = vertices;
        self.inputs.push(input);
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.inputs.is_empty()
    }

    pub fn byte_length(&self) -> u32 {
        self.vertices * self.stride
    }

    pub fn to_bytes(&self) -> Result<Bytes> {
        let out = Bytes::zeroed(Type::U8, self.byte_length())?;
        self.run(Some(&out))?;
        Ok(out)
    }

    /// Packs into bytes that already hold something, which an error leaves as they were.
    pub fn write_to(&self, out: &Bytes) -> Result<()> {
        if out.len < self.byte_length() {
            let (vertices, stride, needed, len) = (self.vertices, self.stride, self.byte_length(), out.len);
            let (vertex, byte) = (len / stride, len % stride);
            let cut =
                self.attributes.iter().rfind(|attribute| attribute.offset <= byte).map_or("", |found| &found.name);
            refuse!(
                OutOfRange,
                "{vertices} vertices of {stride} bytes need {needed}, but out holds {len}: \
                 it ends at attribute \"{cut}\" of vertex {vertex}."
            );
        }
        if self.vertices > self.tile_vertices() && self.attributes.iter().any(|attribute| attribute.format.is_integer())
        {
            self.run(None)?;
        }
        self.run(Some(out))
    }

    fn widest_step(&self) -> u32 {
        self.inputs.iter().map(|input| input.source.step(input.size).max(4 * input.fills)).fold(0, u32::max)
    }

    fn tile_vertices(&self) -> u32 {
        (TILE_BYTES / self.widest_step().max(self.stride)).max(1)
    }

    /// Without `out`, only looks for integers that do not fit.
    fn run(&self, out: Option<&Bytes>) -> Result<()> {
        let batch = self.tile_vertices().min(self.vertices);
        let components = self.attributes.iter().map(|attribute| attribute.format.components()).fold(0, u32::max);
        // The last vertex of a source may be wider than its step: at most 16 doubles.
        let raw = (batch.saturating_sub(1) * self.widest_step()) as usize + 128 + SLACK;
        let floats = (batch * components * 4) as usize + SLACK;
        let mut scratch = vec![0u32; (raw + 2 * floats + (batch * self.stride) as usize) / 4 + 1];
        let (floats_tile, rest) = bytemuck::cast_slice_mut(&mut scratch).split_at_mut(floats);
        let (encoded, rest) = rest.split_at_mut(floats);
        let (vertices, raw) = rest.split_at_mut((batch * self.stride) as usize);
        let mut tile = Tile { first: 0, count: 0, raw, floats: floats_tile, encoded };

        while tile.first < self.vertices {
            tile.count = batch.min(self.vertices - tile.first);
            let (at, vertices) = (tile.first * self.stride, &mut vertices[..(tile.count * self.stride) as usize]);
            if let Some(out) = out.filter(|_| self.partial) {
                out.read(at, vertices);
            }
            let mut inputs = &self.inputs[..];
            for Attribute { format, offset, parts, .. } in &self.attributes {
                let (own, rest) = inputs.split_at(parts.len());
                inputs = rest;
                if out.is_some() || format.is_integer() {
                    let (count, bytes) = (tile.count as usize, format.bytes() as usize);
                    let (from, from_stride) = tile.elements(*format, own)?;
                    let run =
                        Strided { count, bytes, from_stride: from_stride as usize, to_stride: self.stride as usize };
                    scatter(run, from, &mut vertices[*offset as usize..]);
                }
            }
            if let Some(out) = out {
                out.write(at, vertices);
            }
            tile.first += tile.count;
        }
        Ok(())
    }
}

/// Scratch space for the vertices from `first` to `first + count`.
struct Tile<'a> {
    first: u32,
    count: u32,
    raw: &'a mut [u8],
    floats: &'a mut [u8],
    encoded: &'a mut [u8],
}

impl Tile<'_> {
    /// One attribute's elements in their stored form, and the step between them.
    fn elements(&mut self, format: Format, inputs: &[Input]) -> Result<(&[u8], u32)> {
        match inputs {
            [input] if input.is_stored_as(format) => {
                input.source.read(input.size, self.first, self.count, self.raw);
                return Ok((self.raw, input.source.step(input.size)));
            }
            [input] if input.is_floats_for(format) => {
                let (bytes, from_stride) = (4 * input.size as usize, input.source.step(input.size) as usize);
                if from_stride == bytes {
                    input.source.read(input.size, self.first, self.count, self.floats);
                } else {
                    input.source.read(input.size, self.first, self.count, self.raw);
                    scatter(
                        Strided { count: self.count as usize, bytes, from_stride, to_stride: bytes },
                        self.raw,
                        self.floats,
                    );
                }
            }
            _ => self.gather(format, inputs)?,
        }
        if format.is_integer() || format.ty == Type::F32 {
            return Ok((self.floats, format.bytes()));
        }
        let count = (self.count * format.components()) as usize;
        format::encode(format.ty, bytemuck::cast_slice(self.floats), count, self.encoded);
        Ok((self.encoded, format.bytes()))
    }

    /// The general path. Fills `floats` with flat `f32`s, or with the finished values of an integer format.
    fn gather(&mut self, format: Format, inputs: &[Input]) -> Result<()> {
        let ty = if format.is_integer() { format.ty } else { Type::F32 };
        let mut start = 0;
        for input in inputs {
            input.source.read(input.size, self.first, self.count, self.raw);
            for vertex in 0..self.count {
                let element = &self.raw[(vertex * input.source.step(input.size)) as usize..];
                for component in 0..input.fills {
                    let mut value = if component == 3 { 1.0 } else { 0.0 };
                    if component < input.size {
                        value = input.source.ty.load(element, component as usize, input.normalized);
                    }
                    if format.ty == Type::F16 {
                        value = half::narrow(value).into();
                    }
                    let Some(bits) = ty.bits_of(value) else {
                        let (value, vertex) = (Number(value), self.first + vertex);
                        let error = error!(
                            InvalidData,
                            "{value} at vertex {vertex}, component {component}, does not fit {format}."
                        );
                        return Err(error.in_attribute(input.name));
                    };
                    ty.store(bits, self.floats, (vertex * format.components() + start + component) as usize);
                }
            }
            start += input.fills;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Code;

    fn pack(layout: &Layout, sources: &[Option<Source>]) -> Result<Vec<u8>> {
        Ok(Packing::new(layout, sources, false)?.to_bytes()?.to_vec())
    }

    #[test]
    fn attributes_are_quantised_aligned_and_padded_with_zeros() {
        let layout = Layout::of(&[("normal", "snorm8x3"), ("u", "float16"), ("id", "uint16")]);
        let sources = [Source::plain(&[1.0, -1.0, 0.5]), Source::of(Type::F32, &[1f32]), Source::plain(&[258.0])];
        assert_eq!(pack(&layout, &sources.map(Some)).unwrap(), [127, 129, 64, 0, 0, 0x3C, 0, 0, 2, 1, 0, 0]);
    }

    #[test]
    fn small_integers_are_fractions_to_a_normalised_format_unless_they_say_otherwise() {
        let (layout, bytes) = (Layout::of(&[("c", "unorm16x2")]), Source::of(Type::U8, &[1u8, 255]));
        assert_eq!(pack(&layout, &[Some(bytes.clone())]).unwrap(), [1, 1, 255, 255]);
        assert_eq!(
            pack(&layout, &[Some(Source { meaning: crate::layout::Accessor::DEFAULTS, ..bytes })]).unwrap(),
            [255; 4]
        );
    }

    #[test]
    fn a_misfit_in_a_late_tile_leaves_out_untouched() {
        let mut values = vec![7.0; 100_000];
        values[99_999] = 256.0;
        let (layout, sources) = (Layout::of(&[("id", "uint8")]), [Some(Source::plain(&values))]);
        let out = Bytes::zeroed(Type::U8, 400_000).unwrap();
        let error = Packing::new(&layout, &sources, false).unwrap().write_to(&out).unwrap_err();
        assert_eq!(error.message(), "attribute \"id\": 256 at vertex 99999, component 0, does not fit uint8.");
        assert!(out.to_vec().iter().all(|&byte| byte == 0));
    }

    #[test]
    fn unequal_counts_are_refused() {
        let layout = Layout::of(&[("a", "float32"), ("b", "float32")]);
        let sources = [Source::plain(&[1.0, 2.0]), Source::plain(&[1.0])].map(Some);
        assert_eq!(pack(&layout, &sources).unwrap_err().code(), Code::CountMismatch);
    }

    #[test]
    fn a_partial_packing_keeps_the_other_attributes() {
        let (layout, sources) = (Layout::of(&[("a", "uint8"), ("b", "uint8")]), [None, Some(Source::plain(&[5.0]))]);
        let out = Bytes::from_slice(&[9; 8]).unwrap();
        Packing::new(&layout, &sources, true).unwrap().write_to(&out).unwrap();
        assert_eq!(out.to_vec(), [9, 9, 9, 9, 5, 0, 0, 0]);
    }
}
