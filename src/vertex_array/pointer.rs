//! Turns a buffer and its accessors into a pointer, checked against WebGL's rules.

use super::Setting;
use super::settings::Entry;
use crate::buffer::{Buffer, Buffers};
use crate::data::{Accessor, MAX_STRIDE};
use crate::error::{Result, whole};
use crate::format::Type;
use crate::gl::{Base, Capabilities, Encoder, Glsl, Handle};
use crate::program::Input;
use crate::protocol::Op;
use crate::store::Id;

/// The arguments of one `vertexAttrib[I]Pointer` call, with the divisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pointer {
    pub location: u32,
    /// A handle's slot can be reused, so the buffer is part of a pointer's identity too.
    pub buffer: Id,
    pub handle: Handle,
    pub ty: Type,
    pub size: u32,
    pub normalized: bool,
    pub integer: bool,
    pub stride: u32,
    pub offset: u32,
    pub divisor: u32,
    /// The most elements that it may fetch, whatever its buffer holds.
    pub limit: u32,
    /// Whether `size` is only what the shader implies.
    pub is_size_implied: bool,
}

impl Pointer {
    /// GL's initial pointer, to no buffer.
    pub fn empty(location: u32) -> Self {
        Self {
            location,
            buffer: Id::NONE,
            handle: Handle::NULL,
            ty: Type::F32,
            size: 4,
            normalized: false,
            integer: false,
            stride: 0,
            offset: 0,
            divisor: 0,
            limit: u32::MAX,
            is_size_implied: false,
        }
    }

    pub fn element_bytes(&self) -> u32 {
        self.ty.element_bytes(self.size)
    }

    pub fn step(&self) -> u32 {
        if self.stride == 0 { self.element_bytes() } else { self.stride }
    }

    /// How many elements it can fetch from its buffer.
    pub fn available(&self, buffer: &Buffer) -> u32 {
        Accessor::count(buffer.byte_length(), self.offset, self.stride, self.element_bytes()).min(self.limit)
    }

    /// Whether it reads a tight buffer from end to end, and that ends partway through an element. A user who has given
    /// the size of their own buffer's vertices may have left room to spare.
    pub fn has_a_part_left(&self, buffer: &Buffer) -> bool {
        let is_suspect = buffer.uploaded_by_model() || self.is_size_implied && buffer.has_no_spare_room();
        let reads_it_all = self.offset == 0 && self.stride == 0 && self.limit == u32::MAX;
        is_suspect && reads_it_all && !buffer.byte_length().is_multiple_of(self.element_bytes())
    }

    pub fn accessor(&self) -> Accessor {
        Accessor {
            ty: Some(self.ty),
            size: Some(self.size),
            offset: Some(self.offset),
            stride: Some(self.stride),
            divisor: Some(self.divisor),
            normalized: Some(self.normalized),
            integer: Some(self.integer),
            ..Accessor::default()
        }
    }

    pub fn encode(&self, encoder: &mut Encoder) {
        let Self { location, size, stride, offset, .. } = *self;
        encoder.bind_array_buffer(self.handle);
        if self.integer {
            encoder.push(Op::VertexAttribIPointer, &[location, size, self.ty.gl(), stride, offset]);
        } else {
            encoder
                .push(Op::VertexAttribPointer, &[location, size, self.ty.gl(), self.normalized.into(), stride, offset]);
        }
    }
}

/// Checks that data can feed a shader input of this base type. Plain numbers have no `ty`.
pub(super) fn check_base(base: Base, ty: Option<Type>, normalized: bool, integer: Option<bool>) -> Result<()> {
    let shader = Glsl::vector(base, 1);
    if integer == Some(base == Base::Float) {
        refuse!(
            TypeMismatch,
            "the shader takes {shader} values, but integer is {}. Leave it out and give the array its program, or match the shader.",
            base == Base::Float
        );
    }
    match ty.unwrap_or(base.storage()) {
        _ if base == Base::Float => Ok(()),
        _ if normalized => refuse!(
            TypeMismatch,
            "the shader takes {shader} values, which cannot be normalized. Leave normalized out, or make the input a float."
        ),
        ty if ty.is_float() || ty.is_packed() || Base::of_integer(ty) != base => {
            let arrays = if base == Base::Int { "an Int" } else { "a Uint" };
            refuse!(
                TypeMismatch,
                "the shader takes {shader} values, but the data is {ty}. Use {arrays}8, 16 or 32Array, give the accessor its type, or change the shader."
            )
        }
        _ => Ok(()),
    }
}

pub fn index_type(ty: Option<Type>) -> Result<Type> {
    match ty.unwrap_or(Type::U16) {
        ty if ty.is_index() => Ok(ty),
        ty => refuse!(TypeMismatch, "indices cannot be {ty}. Use UNSIGNED_BYTE, UNSIGNED_SHORT or UNSIGNED_INT."),
    }
}

/// Splits `size` components into columns and rows. `ty` is the input's, unless the key names one column of it.
pub(super) fn shape(size: u32, ty: Option<Glsl>, by_name: bool) -> Result<(u32, u32)> {
    let columns = ty.map_or(1, |ty| ty.columns);
    match size {
        _ if ty.is_some_and(|ty| ty.components() == size) => Ok((columns, size / columns)),
        1..=4 => Ok((if by_name { columns } else { 1 }, size)),
        5..=16 if columns > 1 && size.is_multiple_of(columns) && size / columns <= 4 => Ok((columns, size / columns)),
        9 | 16 if ty.is_none() => Ok((size.isqrt(), size.isqrt())),
        _ => refuse!(
            InvalidSize,
            "size {size} does not fit: a location takes 1 to 4 components, and a matrix input all of its own."
        ),
    }
}

fn check_alignment(what: &str, value: u32, ty: Type) -> Result<()> {
    let bytes = ty.bytes();
    if !value.is_multiple_of(bytes) {
        let (next, as_numbers) = (value.next_multiple_of(bytes), u64::from(value) * u64::from(bytes));
        refuse!(
            Misaligned,
            "{what} {value} is not a multiple of {bytes}, the size of {ty}. Strides and offsets are in bytes: for {value} numbers, \
             give {as_numbers}. If it is in bytes already, pad the data to {next}, as a Layout does by itself."
        );
    }
    Ok(())
}

/// Where an entry applies.
pub(super) struct Place<'a> {
    pub location: u32,
    pub input: Option<&'a Input>,
    /// The type of what the key names: the whole input, or one column.
    pub ty: Option<Glsl>,
    pub by_name: bool,
}

/// The locations that an entry covers.
pub(super) struct Columns {
    /// That of the first column.
    pub pointer: Pointer,
    pub count: u32,
    /// From one column to the next: bytes of a buffer, or values of a constant.
    pub step: u32,
}

impl Entry {
    /// Its buffer, and its accessor merged with the buffer's.
    pub fn view<'a>(&self, buffers: &'a Buffers) -> Result<(&'a Buffer, Accessor)> {
        let buffer = buffers.get(self.buffer())?;
        let mut accessor = buffer.accessor_since(&self.declared, self.made);
        if let Setting::Buffer(_, given) = &self.setting {
            accessor = accessor.merged(given);
        }
        Ok((buffer, accessor))
    }

    pub fn index_view<'a>(&self, buffers: &'a Buffers) -> Result<(&'a Buffer, Accessor)> {
        let checked = self.view(buffers).and_then(|view| view.0.check_kind(true).map(|()| view));
        checked.map_err(|error| error.about(format_args!("indices")))
    }

    pub fn buffer_columns(&self, caps: &Capabilities, buffers: &Buffers, place: &Place) -> Result<Columns> {
        let (buffer, given) = self.view(buffers)?;
        buffer.check_kind(false)?;
        let accessor = place.input.map(Input::accessor).unwrap_or_default().merged(&given);
        let ty = accessor.component_type();
        let implied =
            if ty.is_packed() { 4 * place.ty.map_or(1, |ty| ty.columns) } else { place.ty.map_or(1, Glsl::components) };
        let (columns, size) = shape(given.size.unwrap_or(implied), place.ty, place.by_name)?;
        if ty.is_packed() && size != 4 {
            refuse!(InvalidSize, "{ty} has size 4, not {size}. Leave size out.");
        }
        if ty.is_packed() || matches!(ty, Type::I32 | Type::U32 | Type::F16) {
            caps.require_webgl2("32-bit integer, half float or 2_10_10_10 vertex data")?;
        }
        let own_base = if accessor.integer == Some(true) { Base::of_integer(ty) } else { Base::Float };
        let base = place.ty.map_or(own_base, |ty| ty.base);
        if base != Base::Float {
            caps.require_webgl2("integer attributes")?;
        }
        let normalized = accessor.meaning().normalized_for(base != Base::Float) == Some(true) && !ty.is_float();
        check_base(base, Some(ty), normalized, accessor.integer)?;

        let column_stride = accessor.column_stride.unwrap_or(ty.element_bytes(size));
        let stride = match accessor.stride.unwrap_or(0) {
            0 if columns > 1 => columns.saturating_mul(column_stride),
            stride => stride,
        };
        if stride.max(column_stride) > MAX_STRIDE {
            refuse!(
                InvalidStride,
                "stride {stride} is over WebGL's limit of {MAX_STRIDE} bytes. Split the data between two buffers."
            );
        }
        let (offset, divisor) = (accessor.offset.unwrap_or(0), accessor.divisor.unwrap_or(0));
        check_alignment("stride", stride, ty)?;
        check_alignment("offset", offset, ty)?;
        check_alignment("columnStride", column_stride, ty)?;
        whole("offset", f64::from(offset + (columns - 1) * column_stride))?;
        if divisor > 0 {
            caps.require_instancing()?;
        }
        let pointer = Pointer {
            location: place.location,
            buffer: self.buffer(),
            handle: buffer.handle(),
            ty,
            size,
            normalized,
            integer: base != Base::Float,
            stride,
            offset,
            divisor,
            limit: accessor.count.unwrap_or(u32::MAX),
            is_size_implied: given.size.is_none(),
        };
        Ok(Columns { pointer, count: columns, step: column_stride })
    }
}
