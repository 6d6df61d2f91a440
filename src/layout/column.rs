//! One attribute's sources, and the way that they get into its place in the vertices.

use std::cell::Cell;

use kernels::load::{Extent, Lanes, Limits};
use kernels::moves::spread;
use kernels::octahedron;
use kernels::store::{Place, TIES_AWAY};

use super::{Attribute, Decoding, Part};
use crate::data::{ArrayKind, Source};
use crate::error::{Error, Number, Result};
use crate::format::{Elements, Format, Misfit, Reading, Type};

/// How far a value may be outside a normalised format's range without a warning. Normals are often a little long.
const LEEWAY: f64 = 0.05;

/// A source, and the part of the attribute that it fills.
pub struct Input<'a> {
    pub part: &'a Part,
    pub source: &'a Source,
    /// Components per vertex in the source. If the part has more, the rest come from (0, 0, 0, 1).
    pub size: u32,
    /// Whether it is directions that are in `oct16` already.
    is_encoded: bool,
    pub vertices: u32,
}

impl<'a> Input<'a> {
    fn new(part: &'a Part, source: &'a Option<Source>, format: Format) -> Result<Self> {
        let Some(source) = source else {
            refuse!(InvalidData, "the layout has it, but no data was given for it. Give a source of that name.")
        };
        let size = source.size.unwrap_or(part.size);
        let is_encoded = format.is_octahedral
            && part.size == 3
            && (size, source.ty) == (2, Type::I16)
            && source.meaning.normalized != Some(false);
        let fills = if is_encoded { 2 } else { part.size };
        if source.kind == ArrayKind::Raw {
            refuse!(InvalidData, "bytes have no type. Wrap them in a typed array such as Float32Array.");
        }
        let is_whole_vector = Decoding::suits(format) && fills == format.rows;
        if size > fills || size < fills && !is_whole_vector {
            refuse!(
                InvalidSize,
                "vertex 0 has {size} components, but {format} takes {fills} from it. Check the data's size, or use another format."
            );
        }
        Ok(Self { part, source, size, is_encoded, vertices: source.vertices(size)? })
    }

    /// Whether its integers stand for fractions. With an origin or a scale, small ones are coordinates like any others.
    fn is_normalized(&self, format: Format, is_shifted: bool) -> bool {
        let unsaid = format.normalized && !is_shifted && self.source.ty.bytes() <= 2;
        !self.source.ty.is_float() && self.source.meaning.normalized_for(format.is_integer()).unwrap_or(unsaid)
    }

    fn blame(&self, first: u32, Misfit { element, component, value }: Misfit, fault: std::fmt::Arguments) -> Error {
        error!(InvalidData, "{} at vertex {}, component {component}, {fault}", Number(value), first + element)
            .in_attribute(&self.part.name)
    }
}

/// The vertices from `first` on, and room to work on them.
pub struct Tile<'a> {
    pub first: u32,
    pub count: u32,
    pub stride: u32,
    /// Whether the bytes after an attribute, to the end of its vertex, have yet to be written.
    pub can_overrun: bool,
    pub vertices: &'a mut [u8],
    pub raw: &'a mut [u8],
    pub lanes: &'a mut [u8],
    pub merged: &'a mut [u8],
}

pub struct Column<'a> {
    pub attribute: &'a Attribute,
    pub inputs: Vec<Input<'a>>,
    /// The attribute's own, unless a pool has fitted it.
    pub decoding: Decoding,
    /// Whether a value has been far out of range.
    pub has_clamped: Cell<bool>,
}

impl<'a> Column<'a> {
    /// `sources` has one for each of the attribute's parts.
    pub fn new(attribute: &'a Attribute, sources: &'a [Option<Source>]) -> Result<Self> {
        let mut inputs = Vec::with_capacity(sources.len());
        for (part, source) in attribute.parts.iter().zip(sources) {
            inputs.push(Input::new(part, source, attribute.format).map_err(|error| error.in_attribute(&part.name))?);
        }
        Ok(Self { attribute, inputs, decoding: attribute.decoding, has_clamped: Cell::new(false) })
    }

    /// Gives it the decoding that spans its sources.
    pub fn fit(&mut self, is_uniform: bool) -> Result<()> {
        let (format, mut whole, mut start) = (self.attribute.format, Extent::EMPTY, 0);
        for input in &self.inputs {
            let normalized = input.is_normalized(format, true);
            let extent = input.source.extent(input.size, normalized)?;
            for at in 0..input.size as usize {
                if extent.doubt[at].is_nan() {
                    // Any finite number is near enough to these limits.
                    let anything = Limits { tolerance: f64::MAX, ..Type::I32.limits() };
                    let reading = Reading::plain(normalized, Lanes::Integers(anything));
                    input.source.for_each_tile(input.size, 16, &mut |first, mut elements, spare| {
                        if elements.load(&reading, spare).1 {
                            return Ok(());
                        }
                        Err(input.blame(
                            first,
                            elements.misfit(&reading),
                            format_args!("is not finite, so no range can hold it. Replace it first."),
                        ))
                    })?;
                }
                (whole.low[start + at], whole.high[start + at]) = (extent.low[at], extent.high[at]);
            }
            start += input.part.size as usize;
        }
        let spanning = Decoding::spanning(&whole, format, is_uniform);
        self.decoding = spanning.map_err(|error| error.in_attribute(&self.attribute.name))?;
        Ok(())
    }

    /// For the components from `start` on.
    fn reading(&self, normalized: bool, start: u32) -> Reading {
        let format = self.attribute.format;
        let steps = |at: usize| if format.normalized { f64::from(format.ty.max(at)) } else { 1.0 };
        let away = if format.ty.is_float() { 1.0 } else { TIES_AWAY };
        let line = self.decoding.line(start, &|at, scale| steps(at) / scale * away);
        let lanes = match (line, format.normalized) {
            (None, true) => Lanes::Singles,
            // Going by way of a single would move a value by up to a 256th of a step.
            (Some(_), true) => {
                let mut limits = Limits { tolerance: LEEWAY * steps(0), ..Type::U8.limits() };
                for lane in 0..4 {
                    limits.high[lane] = steps((start as usize + lane).min(3));
                    limits.low[lane] = if format.ty.is_signed() { -limits.high[lane] } else { 0.0 };
                }
                Lanes::Integers(limits)
            }
            (Some(_), _) if format.is_integer() => Lanes::Integers(Limits { tolerance: 0.5, ..format.ty.limits() }),
            _ => format.ty.lanes(),
        };
        Reading { normalized, line, lanes }
    }

    /// The stored bits of the components that its source lacks.
    fn fill(&self) -> Result<u128> {
        let (format, size) = (self.attribute.format, self.inputs[0].size);
        if size == self.inputs[0].part.size || self.inputs[0].is_encoded {
            return Ok(0);
        }
        let (mut defaults, mut lanes, mut stored) = ([0.0; 12], [0; 64], [0; 16]);
        defaults[3] = 1.0;
        // Those that it has must only fit.
        defaults[..size as usize].copy_from_slice(&self.decoding.origin[..size as usize]);
        let bytes = bytemuck::cast_slice_mut(&mut defaults);
        let mut one = Elements { bytes, ty: Type::F64, size: format.rows, step: 32, count: 1 };
        let (mut lanes, fits) = one.load(&self.reading(false, 0), &mut lanes);
        if !fits && format.is_integer() {
            let error =
                error!(InvalidData, "the components that it lacks do not fit {format}. Give all of its components.");
            return Err(error.in_attribute(&self.attribute.name));
        }
        self.store(&mut lanes, &mut stored, 0, format.bytes().next_multiple_of(4), 0);
        Ok(u128::from_le_bytes(stored) & u128::MAX << (size * format.ty.bits(0)))
    }

    /// Writes `width` bytes of each vertex from its lanes.
    fn store(&self, lanes: &mut Elements, to: &mut [u8], stride: u32, width: u32, fill: u128) {
        let Format { ty, normalized, .. } = self.attribute.format;
        if ty.bits(0) == 32 {
            return spread(lanes.onto(to, stride), 4 * lanes.size as usize, width as usize, fill);
        }
        let place = Place {
            stored: ty.stored(normalized),
            size: lanes.size as usize,
            width: width as usize,
            fill: fill as u64,
        };
        lanes.store(&place, to, stride, &mut |lanes| {
            if normalized && !self.has_clamped.get() {
                let (mut extent, least) = (Extent::EMPTY, if ty.is_signed() { -1.0 } else { 0.0 });
                extent.include(lanes.bytes, lanes.step as usize, lanes.count as usize, Type::F32.stored(false));
                let is_far = |at: usize| extent.low[at] < least - LEEWAY || extent.high[at] > 1.0 + LEEWAY;
                self.has_clamped.set((0..place.size).any(is_far));
            }
        });
    }

    pub fn write(&self, tile: &mut Tile) -> Result<()> {
        let Tile { first, count, stride, .. } = *tile;
        let (&Attribute { format, offset, .. }, fill) = (self.attribute, self.fill()?);
        let (to, is_merged) = (&mut tile.vertices[offset as usize..], self.inputs.len() > 1);
        let (is_wide, mut start) = (format.ty.bits(0) == 32, 0);
        for input in &self.inputs {
            let reading = self.reading(input.is_normalized(format, self.decoding.is_given()), start);
            let mut elements = input.source.read(input.size, first, count, tile.raw);
            let mut width = if is_wide { 4 * input.part.size } else { format.bytes().next_multiple_of(4) };
            // One store of a whole vector is quicker than two of its parts.
            if width % 16 == 12 && tile.can_overrun && offset + 4 * start + width < stride {
                width += 4;
            }
            let to = &mut to[if is_wide { 4 * start as usize } else { 0 }..];
            if self.is_copied(input, &reading) {
                spread(elements.onto(to, stride), format.ty.element_bytes(input.size) as usize, width as usize, fill);
                start += input.part.size;
                continue;
            }
            let is_direct = is_wide && width.is_multiple_of(16) && input.size == input.part.size;
            let (lanes, fits) = match is_direct {
                true => (None, elements.load_to(&reading, to, stride)),
                false => {
                    let (lanes, fits) = elements.load(&reading, tile.lanes);
                    (Some(lanes), fits)
                }
            };
            match lanes {
                Some(lanes) if !is_wide && is_merged => {
                    let len = 4 * input.size as usize;
                    spread(lanes.onto(&mut tile.merged[4 * start as usize..], 16), len, len, 0);
                    if start + input.size == format.size() {
                        let merged = Elements { bytes: tile.merged, size: format.size(), step: 16, ..lanes };
                        self.finish(merged, tile.lanes, to, stride, width, 0);
                    }
                }
                Some(lanes) => self.finish(lanes, tile.merged, to, stride, width, fill),
                None => {}
            }
            if !fits && format.is_integer() {
                return Err(input.blame(
                    first,
                    elements.misfit(&reading),
                    format_args!("does not fit {format}. Use a wider format."),
                ));
            }
            self.has_clamped.set(self.has_clamped.get() || !fits);
            start += input.part.size;
        }
        Ok(())
    }

    /// `store`, after folding a direction into `spare` if the format is for one.
    fn finish(&self, mut lanes: Elements, spare: &mut [u8], to: &mut [u8], stride: u32, width: u32, fill: u128) {
        if self.attribute.format.is_octahedral {
            octahedron::fold(lanes.onto(spare, 8));
            return self.store(&mut Elements { bytes: spare, size: 2, step: 8, ..lanes }, to, stride, width, fill);
        }
        self.store(&mut lanes, to, stride, width, fill);
    }

    /// Whether an input's bytes are those to be stored.
    fn is_copied(&self, input: &Input, reading: &Reading) -> bool {
        let format = self.attribute.format;
        let is_alike = input.source.ty == format.ty && reading.normalized == format.normalized;
        // Unless they are the whole attribute, numbers that have two spellings are given the usual one.
        let has_one_spelling = format.ty != Type::F16 && !(format.normalized && format.ty.is_signed());
        let can_be_placed = format.ty.bits(0) == 32 || self.inputs.len() == 1 && !format.ty.is_packed();
        input.is_encoded
            || is_alike
                && reading.line.is_none()
                && (input.size == format.size() || has_one_spelling && can_be_placed)
                && !format.is_octahedral
    }
}
