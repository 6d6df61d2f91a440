//! Works out what feeds each location of a vertex array, and checks it against WebGL's rules for pointers.

use std::fmt;
use std::mem::discriminant;
use std::rc::Rc;

use super::vertex_array::{Declarations, Entry};
use super::{Buffer, Constant, Device, Id, Input, Interface, Key, Setting};
use crate::error::{Error, Result, whole};
use crate::format::Type;
use crate::gl::{Base, Glsl, Handle};
use crate::layout::{Accessor, MAX_STRIDE};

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
}

impl Pointer {
    /// GL's initial pointer, to no buffer.
    pub fn empty(location: u32) -> Self {
        let (buffer, handle, ty) = (Id::NONE, Handle::NULL, Type::F32);
        Self {
            location,
            buffer,
            handle,
            ty,
            size: 4,
            normalized: false,
            integer: false,
            stride: 0,
            offset: 0,
            divisor: 0,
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
        Accessor::count(buffer.len, self.offset, self.stride, self.element_bytes())
    }
}

#[derive(Clone, Debug, Default)]
pub enum Feed {
    #[default]
    Unset,
    Buffer,
    /// The values of a constant that this location takes: the first, and how many.
    Constant(u32, u32),
    /// Valid when it was set, but no longer. Only an error if a program reads the location.
    Fault(Error),
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub feed: Feed,
    /// Points to a buffer only when that is the feed, but may have a divisor regardless.
    pub pointer: Pointer,
    pub enabled: bool,
    /// The entries that decided the feed, `enabled` and the divisor.
    pub(super) entries: [Option<Rc<Entry>>; 3],
}

impl Slot {
    pub fn constant(&self) -> Option<&Constant> {
        match &self.entries[0].as_ref()?.setting {
            Setting::Constant(constant) => Some(constant),
            _ => None,
        }
    }
}

/// An attribute as errors name it.
pub struct Subject<'a>(pub Option<&'a Input>, pub u32);

impl fmt::Display for Subject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Some(input) => write!(f, "attribute \"{}\" (location {})", input.name, self.1),
            None => write!(f, "attribute at location {}", self.1),
        }
    }
}

impl Subject<'_> {
    pub fn blame(&self, error: Error) -> Error {
        error.about(format_args!("{self}"))
    }
}

impl Interface {
    /// The input that a key names, and the column if it names just one, as in luma.gl's `name__LOCATION_1`.
    pub(super) fn find(&self, key: &Key) -> Option<(&Input, Option<u32>)> {
        match key {
            Key::Location(location) => {
                self.at(*location).map(|input| (input, Some(location - input.location).filter(|&column| column > 0)))
            }
            Key::Name(name) => self.named(name).map(|input| (input, None)).or_else(|| {
                let (&digit, rest) = name.as_bytes().split_last()?;
                let (stem, column) = (rest.strip_suffix(b"__LOCATION_")?, u32::from(digit.wrapping_sub(b'0')));
                let input =
                    self.inputs.iter().find(|input| input.name.as_bytes() == stem && column < input.columns())?;
                Some((input, Some(column)))
            }),
        }
    }

    pub(super) fn location_of(&self, key: &Key) -> Option<u32> {
        match key {
            Key::Location(location) => Some(*location),
            Key::Name(_) => self.find(key).map(|(input, column)| input.location + column.unwrap_or(0)),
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
        _ if normalized => refuse!(TypeMismatch, "the shader takes {shader} values, which cannot be normalized."),
        ty if ty.is_float() || ty.is_packed() || Base::of_integer(ty) != base => {
            let arrays = if base == Base::Int { "an Int" } else { "a Uint" };
            refuse!(
                TypeMismatch,
                "the shader takes {shader} values, but the data is {ty}. Use {arrays}8, 16 or 32Array, or change the shader."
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
fn shape(size: u32, ty: Option<Glsl>, by_name: bool) -> Result<(u32, u32)> {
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
        let next = value.next_multiple_of(bytes);
        refuse!(
            Misaligned,
            "{what} {value} is not a multiple of {bytes}, the size of {ty}. Pad it to {next}, as Layout does by itself."
        );
    }
    Ok(())
}

/// Where an entry applies.
struct Place<'a> {
    location: u32,
    input: Option<&'a Input>,
    /// The type of what the key names: the whole input, or one column.
    ty: Option<Glsl>,
    by_name: bool,
}

impl Device {
    /// A buffer entry's buffer, and its accessor merged with the buffer's.
    fn view(&self, entry: &Entry) -> Result<(Id, &Buffer, Accessor)> {
        let (id, call) = if let Setting::Buffer(id, call) = &entry.setting { (*id, *call) } else { Default::default() };
        let buffer = self.buffers.get(id)?;
        let declared = if entry.snapshot.1 == buffer.declared_serial { &entry.snapshot.0 } else { &buffer.declared };
        Ok((id, buffer, buffer.inferred.merged(declared).merged(&call)))
    }

    pub(super) fn elements(&self, entry: &Entry) -> Result<(Id, Accessor)> {
        let found =
            self.view(entry).and_then(|(id, buffer, accessor)| buffer.check_kind(true).map(|()| (id, accessor)));
        found.map_err(|error| error.about(format_args!("indices")))
    }

    /// The pointer of the first column, the count of columns, and the bytes from one to the next.
    fn pointer(&self, entry: &Entry, place: &Place) -> Result<(Pointer, u32, u32)> {
        let (id, buffer, given) = self.view(entry)?;
        buffer.check_kind(false)?;
        let accessor = place.input.map(Input::accessor).unwrap_or_default().merged(&given);
        let ty = accessor.component_type();
        let implied =
            if ty.is_packed() { 4 * place.ty.map_or(1, |ty| ty.columns) } else { place.ty.map_or(1, Glsl::components) };
        let (columns, size) = shape(given.size.unwrap_or(implied), place.ty, place.by_name)?;
        if ty.is_packed() && size != 4 {
            refuse!(InvalidSize, "{ty} has size 4, not {size}.");
        }
        if ty.is_packed() || matches!(ty, Type::I32 | Type::U32 | Type::F16) {
            self.caps.require_webgl2("32-bit integer, half float or 2_10_10_10 vertex data")?;
        }
        let normalized = accessor.normalized == Some(true) && !ty.is_float();
        let own_base = if accessor.integer == Some(true) { Base::of_integer(ty) } else { Base::Float };
        let base = place.ty.map_or(own_base, |ty| ty.base);
        if base != Base::Float {
            self.caps.require_webgl2("integer attributes")?;
        }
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
            self.caps.require_instancing()?;
        }
        let (location, handle, integer) = (place.location, buffer.handle(), base != Base::Float);
        Ok((
            Pointer { location, buffer: id, handle, ty, size, normalized, integer, stride, offset, divisor },
            columns,
            column_stride,
        ))
    }

    fn constant_shape(&self, constant: &Constant, place: &Place) -> Result<(u32, u32)> {
        let (columns, rows) = match place.ty {
            Some(ty) if place.by_name || constant.len > 4 => (ty.columns, constant.rows_for(ty)?),
            ty => shape(constant.len, ty, false)?,
        };
        let base = place.ty.map_or(constant.own_base(false), |ty| ty.base);
        if base != Base::Float {
            self.caps.require_webgl2("integer attributes")?;
        }
        (0..columns).try_for_each(|column| constant.column(base, column * rows, rows).map(drop))?;
        Ok((columns, rows))
    }

    fn apply(&self, entry: &Rc<Entry>, place: &Place, slots: &mut [Slot]) -> Result<()> {
        let whole_input = if place.by_name { place.ty.map_or(1, |ty| ty.columns) } else { 1 };
        let (mut pointer, columns, step) = match &entry.setting {
            Setting::Buffer(..) => self.pointer(entry, place)?,
            Setting::Constant(constant) => {
                let (columns, rows) = self.constant_shape(constant, place)?;
                (Pointer::empty(0), columns, rows)
            }
            Setting::Unset => (Pointer::empty(0), place.ty.map_or(1, |ty| ty.columns), 0),
            Setting::Divisor(1..) => self.caps.require_instancing().map(|()| (Pointer::empty(0), whole_input, 0))?,
            _ => (Pointer::empty(0), whole_input, 0),
        };
        self.caps.check_location(place.location + columns - 1)?;
        for (column, slot) in (0..columns).zip(&mut slots[place.location as usize..]) {
            let feed = match entry.setting {
                Setting::Enable(enabled, _) => {
                    (slot.enabled, slot.entries[1]) = (enabled, Some(entry.clone()));
                    continue;
                }
                Setting::Divisor(divisor) => {
                    (slot.pointer.divisor, slot.entries[2]) = (divisor, Some(entry.clone()));
                    continue;
                }
                Setting::Buffer(..) => Feed::Buffer,
                Setting::Constant(_) => Feed::Constant(column * step, step),
                Setting::Unset => Feed::Unset,
            };
            let enabled = matches!(feed, Feed::Buffer);
            pointer.location = place.location + column;
            *slot = Slot { feed, pointer, enabled, entries: [Some(entry.clone()), None, None] };
            pointer.offset += if enabled { step } else { 0 };
        }
        Ok(())
    }

    /// One slot for each location. A fault in an entry from `first_new` on is an error; in an older one, a `Feed`.
    pub(super) fn resolve(&self, declared: &Declarations, first_new: usize) -> Result<Vec<Slot>> {
        let blank = |location| Slot {
            feed: Feed::Unset,
            pointer: Pointer::empty(location),
            enabled: false,
            entries: [None, None, None],
        };
        let mut slots: Vec<Slot> = (0..self.caps.locations).map(blank).collect();
        for (index, entry) in declared.entries.iter().enumerate() {
            let Some(location) = declared.interface.location_of(&entry.key) else { continue };
            let (input, column) = declared.interface.find(&entry.key).unzip();
            let ty = input.and_then(|input| input.ty);
            let ty = if column.flatten().is_some() { ty.map(|ty| Glsl::vector(ty.base, ty.rows)) } else { ty };
            let place = Place { location, input, ty, by_name: matches!(entry.key, Key::Name(_)) };
            if let Err(error) = self.apply(entry, &place, &mut slots) {
                if index >= first_new {
                    return Err(Subject(input, location).blame(error));
                }
                for slot in slots.iter_mut().skip(location as usize).take(ty.map_or(1, |ty| ty.columns) as usize) {
                    let entries = [Some(entry.clone()), None, None];
                    *slot = Slot { feed: Feed::Fault(error.clone()), entries, ..blank(slot.pointer.location) };
                }
            }
        }
        Ok(slots)
    }

    /// Checks the entries from `first_new` on, and returns those of all that still have an effect.
    pub(super) fn prune(&self, declared: &Declarations, first_new: usize) -> Result<Vec<Rc<Entry>>> {
        let (slots, mut kept) = (self.resolve(declared, first_new)?, Vec::new());
        let sets_feed = |entry: &Entry| !matches!(entry.setting, Setting::Enable(..) | Setting::Divisor(_));
        for (index, entry) in declared.entries.iter().enumerate() {
            let live = if declared.interface.location_of(&entry.key).is_some() {
                slots.iter().any(|slot| {
                    slot.entries.iter().any(|used| used.as_ref().is_some_and(|used| Rc::ptr_eq(used, entry)))
                })
            } else {
                // A name that the program lacks waits for one that has it, until it is set again.
                let replaces = |later: &Rc<Entry>| {
                    later.key == entry.key
                        && (sets_feed(later)
                            || !sets_feed(entry) && discriminant(&later.setting) == discriminant(&entry.setting))
                };
                !matches!(entry.setting, Setting::Unset) && !declared.entries[index + 1..].iter().any(replaces)
            };
            if live {
                kept.push(entry.clone());
            }
        }
        Ok(kept)
    }
}
