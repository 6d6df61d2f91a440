//! Interleaves and quantises sources into vertices, a tile at a time.

use super::column::{Column, Tile};
use super::{Attribute, Decoding, Layout};
use crate::bytes::Bytes;
use crate::data::{Source, synonyms};
use crate::error::{Result, byte_length};
use crate::format::{Scratch, Type};

/// The output bytes of one tile: enough to hide the cost of crossing to JS, and few enough to stay in cache.
const TILE_BYTES: u32 = 32 * 1024;

impl Layout {
    /// `sources` follows `parts`. With `partial`, whole attributes may be left out.
    fn columns<'a>(&'a self, mut sources: &'a [Option<Source>], partial: bool) -> Result<Vec<Column<'a>>> {
        let mut columns = Vec::with_capacity(self.attributes.len());
        for attribute in &self.attributes {
            let (own, rest) = sources.split_at(attribute.parts.len());
            sources = rest;
            if !partial || own.iter().any(Option::is_some) {
                columns.push(Column::new(attribute, own)?);
            }
        }
        Ok(columns)
    }

    /// The decoding of each attribute: one that spans its sources, if it has any and is of fractions or floats.
    pub fn fitted(&self, sources: &[Option<Source>]) -> Result<Vec<Decoding>> {
        let (mut columns, mut decodings) = (self.columns(sources, true)?, Vec::new());
        if let ([], [first, ..]) = (&columns[..], &self.attributes[..]) {
            let name = &first.name;
            warn!(
                once for self.serial,
                NothingToFit,
                "fit was given none of the layout's sources, such as \"{name}\", so it has changed nothing. Give them under those names."
            );
        }
        for attribute in &self.attributes {
            decodings.push(fit(&mut columns, attribute, false)?.unwrap_or(attribute.decoding));
        }
        Ok(decodings)
    }
}

fn fit(columns: &mut [Column], attribute: &Attribute, is_uniform: bool) -> Result<Option<Decoding>> {
    match columns.iter_mut().find(|column| column.attribute.offset == attribute.offset) {
        Some(column) if Decoding::can_fit(attribute.format) => column.fit(is_uniform).map(|()| Some(column.decoding)),
        _ => Ok(None),
    }
}

/// Checked sources for some or all of a layout's attributes.
pub struct Packing<'a> {
    layout: &'a Layout,
    columns: Vec<Column<'a>>,
    /// Whether the vertices hold other attributes, whose bytes must be kept.
    partial: bool,
    pub vertices: u32,
}

impl<'a> Packing<'a> {
    /// `sources` follows `Layout::parts`. With `partial`, whole attributes may be left out.
    pub fn new(layout: &'a Layout, sources: &'a [Option<Source>], partial: bool) -> Result<Self> {
        let columns = layout.columns(sources, partial)?;
        let vertices = columns.first().map_or(0, |column| column.inputs[0].vertices);
        for column in &columns {
            if let Some(other) = column.inputs.iter().find(|input| input.vertices != vertices) {
                let first = &columns[0].inputs[0].part.name;
                let error = error!(
                    CountMismatch,
                    "it has {} vertices, but \"{first}\" has {vertices}. Check the length and the size of each.",
                    other.vertices
                );
                return Err(error.in_attribute(&other.part.name));
            }
        }
        byte_length(vertices, layout.stride)?;
        Ok(Self { layout, partial: columns.len() < layout.attributes.len(), columns, vertices })
    }

    /// Has an attribute packed to span its own sources, with one scale for all its components. `None` if it has none.
    pub fn fit(&mut self, attribute: &Attribute) -> Result<Option<Decoding>> {
        fit(&mut self.columns, attribute, true)
    }

    pub fn has(&self, attribute: &Attribute) -> bool {
        self.columns.iter().any(|column| column.attribute.offset == attribute.offset)
    }

    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    pub fn byte_length(&self) -> u32 {
        self.vertices * self.layout.stride
    }

    pub fn to_bytes(&self) -> Result<Bytes> {
        let out = Bytes::zeroed(Type::U8, self.byte_length())?;
        self.pack_tiles(Some(&out))?;
        Ok(out)
    }

    /// Packs into bytes that already hold something, which an error leaves as they were.
    pub fn write_to(&self, out: &Bytes) -> Result<()> {
        if out.len < self.byte_length() {
            let (vertices, stride, needed, len) = (self.vertices, self.layout.stride, self.byte_length(), out.len);
            let (vertex, byte) = (len / stride, len % stride);
            let cut = self.columns.iter().rfind(|column| column.attribute.offset <= byte);
            let cut = cut.map_or("", |column| &column.attribute.name);
            refuse!(
                OutOfRange,
                "{vertices} vertices of {stride} bytes need {needed}, but out holds {len}: \
                 it ends at attribute \"{cut}\" of vertex {vertex}. Give a longer out."
            );
        }
        if self.vertices > self.per_tile() && self.columns.iter().any(|column| column.attribute.format.is_integer()) {
            self.pack_tiles(None)?;
        }
        self.pack_tiles(Some(out))
    }

    /// The most bytes that a vertex takes in any source.
    fn widest_step(&self) -> u32 {
        let mut widest = 0;
        for column in &self.columns {
            column.inputs.iter().for_each(|input| widest = widest.max(input.source.step(input.size)));
        }
        widest
    }

    /// The vertices of a tile.
    fn per_tile(&self) -> u32 {
        (TILE_BYTES / self.widest_step().max(self.layout.stride).max(16)).max(1).min(self.vertices)
    }

    /// Without `out`, only looks for integers that do not fit.
    fn pack_tiles(&self, out: Option<&Bytes>) -> Result<()> {
        let (per_tile, stride, mut scratch) = (self.per_tile(), self.layout.stride, Scratch::default());
        let size = self.columns.iter().fold(4, |size, column| column.attribute.format.size().max(size));
        // The last vertex of a source may be wider than its step: at most 16 doubles.
        let raw = per_tile.saturating_sub(1) * self.widest_step() + 128;
        let [vertices, raw, lanes, merged] =
            scratch.tiles([per_tile * stride, raw, per_tile * 4 * size.next_multiple_of(4), per_tile * 16]);
        let mut tile = Tile { first: 0, count: 0, stride, can_overrun: !self.partial, vertices, raw, lanes, merged };
        while tile.first < self.vertices {
            tile.count = per_tile.min(self.vertices - tile.first);
            let (at, len) = (tile.first * stride, (tile.count * stride) as usize);
            if let Some(out) = out.filter(|_| self.partial) {
                out.read(at, &mut tile.vertices[..len]);
            }
            for column in &self.columns {
                if out.is_some() || column.attribute.format.is_integer() {
                    column.write(&mut tile)?;
                }
            }
            if let Some(out) = out {
                out.write(at, &tile.vertices[..len]);
            }
            tile.first += tile.count;
        }
        for Column { attribute, has_clamped, .. } in &self.columns {
            if has_clamped.get() {
                self.warn_of_clamping(attribute);
            }
        }
        Ok(())
    }

    #[cold]
    fn warn_of_clamping(&self, Attribute { name, format, .. }: &Attribute) {
        let is_named_color = name.to_ascii_lowercase().contains("colo");
        let is_color = is_named_color || format.ty == Type::U8 && format.rows >= 3 && synonyms(name).is_empty();
        let remedy = match is_color {
            true => "If they are colours from 0 to 255, divide them by 255, or give them as a Uint8Array",
            false => "Pack with layout.fit(sources) to keep them",
        };
        warn!(
            once for format!("{} {name}", self.layout.serial),
            Clamped,
            "attribute \"{name}\" has values outside the range of {format}, which are clamped. {remedy}."
        );
    }
}
