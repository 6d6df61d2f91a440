//! What a vertex array gives one program, worked out when either changes so that a draw only compares numbers.

use super::fetch::{Fetch, FetchOptions, find_fetch};
use super::pointer::{Pointer, check_base, index_type};
use super::resolve::{Feed, Slot};
use super::settings::Entry;
use super::{Constant, Maker, Options};
use crate::buffer::{Buffer, Buffers};
use crate::data::DrawRange;
use crate::error::{Error, Result};
use crate::format::Type;
use crate::gl::{Generic, Glsl, Gpu, Handle, MAX_LOCATIONS};
use crate::program::Program;
use crate::store::{Id, Reach, Stamp};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Indices {
    pub buffer: Id,
    pub handle: Handle,
    pub ty: Type,
    pub offset: u32,
    pub len: u32,
    /// As in `Buffer::is_unfilled`.
    pub is_unfilled: bool,
    /// The most bytes that its accessor lets `len` be.
    limit: u32,
}

impl Indices {
    /// How many there are from `offset` on.
    pub fn count(&self) -> u32 {
        // The size is a power of two, and this runs on every draw.
        self.len.saturating_sub(self.offset) >> self.ty.bytes().trailing_zeros()
    }

    /// One more than the largest index anywhere in the buffer. `None` if the indices cannot be read.
    pub fn vertices_reached(&self, gpu: &Gpu, buffers: &mut Buffers) -> Result<Option<u32>> {
        let buffer = buffers.get_mut(self.buffer)?;
        let extremes = buffer.index_range(gpu, self.ty, 0, self.len / self.ty.bytes())?;
        Ok(buffer.can_be_read(gpu).then_some(extremes.map_or(0, |(_, max)| max.saturating_add(1))))
    }
}

/// The entry that feeds a location.
#[derive(Clone, Copy)]
struct Feeder {
    /// The first location that the entry feeds.
    location: u8,
    /// For a constant, how many of its values go to each location.
    rows: u8,
}

/// What a plan needs in order to follow a change, and a draw does not.
#[derive(Default)]
pub(super) struct Shape {
    /// The buffers that the plan rests on.
    pub buffers: Vec<Id>,
    feeders: [Option<Feeder>; MAX_LOCATIONS as usize],
    /// The first locations of the entries a later `enable`, `disable` or `setDivisor` has adjusted.
    adjusted: u32,
    /// Whether some entries overlap or are at fault, so that no value can be replaced by itself.
    pub needs_full_rebuild: bool,
}

/// What a plan is for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Reader {
    /// `Id::NONE` for the user's own draws from an array that has no program.
    pub program: Id,
    /// As in `DrawOptions`.
    pub by_name: bool,
}

/// The fields that every draw reads come first and stay in that order, so that a scene of many arrays reads less memory.
#[derive(Default)]
#[repr(C)]
pub struct Plan {
    pub(super) reader: Reader,
    /// When it was built, or since found to be still good.
    made: Stamp,
    /// When the array's VAO was given `pointers`.
    pub(super) pointed: Stamp,
    /// The active inputs that nothing feeds.
    pub(super) unset: u32,
    /// False if feedback is known to hold none of the buffers.
    pub may_be_held: bool,
    /// Whether its next draw is to look for mistakes: it is new, or a model's data may no longer agree.
    needs_review: bool,
    /// The options of the last draw that it allowed, and what they came to.
    last_fetch: Option<(FetchOptions, Fetch)>,
    pub(super) constants: Vec<(u32, Generic)>,
    /// The constant for location 0, when it has to come from a buffer.
    pub zero: Option<Generic>,

    /// The enabled arrays, read by the program or not.
    pub pointers: Vec<Pointer>,
    pub indices: Option<Indices>,
    /// Why `indices` cannot be used. That does not stop a draw that is not indexed.
    index_fault: Option<Error>,
    /// The locations whose buffers the program reads.
    read: u32,
    /// The most vertices and instances that those buffers hold; `None` where none has a say.
    pub vertices: Option<u32>,
    pub instances: Option<u32>,
    /// Whether a stream that has yet to be filled is among those buffers. A draw may read it, but infers a count of 0.
    pub(super) lacks_vertices: bool,
    pub(super) lacks_instances: bool,
    pub range: DrawRange,
    pub(super) maker: Maker,
    /// Whether it has allowed a draw of several instances.
    has_had_instances: bool,
    /// Whether the program reads a constant that may have been meant as one vertex.
    has_a_vertex: bool,
    /// Why no draw can be made.
    pub(super) fault: Option<Error>,
    pub(super) shape: Shape,
}

impl Plan {
    pub(super) fn new(reader: Reader) -> Self {
        Self { reader, needs_review: true, ..Self::default() }
    }

    #[inline]
    pub fn take_review(&mut self) -> bool {
        std::mem::take(&mut self.needs_review)
    }

    /// What a draw with these options fetches. Most draws of an array have the options of the one before.
    #[inline(always)]
    pub fn fetch(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        program: &Program,
        options: &FetchOptions,
    ) -> Result<Fetch> {
        if let Some((last_options, fetch)) = &self.last_fetch
            && last_options == options
        {
            return Ok(*fetch);
        }
        let fetch = find_fetch(gpu, buffers, program, self, options)?;
        self.last_fetch = Some((*options, fetch));
        self.needs_review |= fetch.instances > Some(1) && !std::mem::replace(&mut self.has_had_instances, true);
        Ok(fetch)
    }

    pub fn inferred_vertices(&self) -> Option<u32> {
        self.vertices.or(self.has_a_vertex.then_some(1))
    }

    /// A model takes the numbers of one vertex for a constant. If it has nothing else, they are one vertex all the same.
    pub(super) fn is_one_vertex(&self) -> bool {
        let has_constants = self.zero.is_some() || !self.constants.is_empty();
        self.maker == Maker::Model && self.vertices.is_none() && self.unset == 0 && has_constants
    }

    pub fn inferred_instances(&self) -> Option<u32> {
        match (self.instances, self.range.instances) {
            _ if self.lacks_instances => Some(0),
            (Some(held), Some(most)) => Some(held.min(most)),
            (held, most) => held.or(most),
        }
    }

    /// Refuses what would fail any draw.
    pub fn check(&self) -> Result<()> {
        self.fault.as_ref().map_or(Ok(()), |fault| Err(fault.clone()))
    }

    pub fn has_elements(&self) -> bool {
        self.indices.is_some() || self.index_fault.is_some()
    }

    pub fn checked_indices(&self) -> Result<Indices> {
        match (&self.index_fault, self.indices) {
            (Some(fault), _) => Err(fault.clone()),
            (None, Some(indices)) => Ok(indices),
            (None, None) => {
                refuse!(
                    MissingBuffer,
                    "the draw is indexed, but the vertex array has no indices. Call setElementBuffer()."
                )
            }
        }
    }

    /// Whether the program reads the buffer at a location.
    pub fn reads(&self, location: u32) -> bool {
        self.read >> location & 1 == 1
    }

    pub(super) fn discard(&mut self) {
        self.made = Stamp::NEVER;
    }

    pub(super) fn is_discarded(&self) -> bool {
        self.made == Stamp::NEVER
    }

    /// Whether it was made after the last change to all plans, and after one of the stamps of each of its buffers.
    #[inline(always)]
    fn is_after(&self, gpu: &Gpu, buffers: &Buffers, stamp_of: fn(&Buffer) -> Stamp) -> bool {
        let is_older = |&id| buffers.find(id).is_some_and(|buffer| self.made.is_after(stamp_of(buffer)));
        gpu.clock.is_fresh(self.made, Reach::Plans) && self.shape.buffers.iter().all(is_older)
    }

    /// Whether nothing that it rests on has changed, but for its buffers' lengths and GL objects.
    fn has_its_shape(&self, gpu: &Gpu, buffers: &Buffers) -> bool {
        gpu.clock.is_fresh(self.made, Reach::Buffer) || self.is_after(gpu, buffers, Buffer::reshaped)
    }

    /// Brings it up to date with its buffers. False if it has to be built again.
    #[inline]
    pub(super) fn catch_up(&mut self, gpu: &Gpu, buffers: &Buffers) -> bool {
        gpu.clock.is_fresh(self.made, Reach::Buffer) || self.follow_buffers(gpu, buffers)
    }

    #[inline(never)]
    fn follow_buffers(&mut self, gpu: &Gpu, buffers: &Buffers) -> bool {
        if self.is_after(gpu, buffers, Buffer::changed) {
            self.made = gpu.clock.now();
        } else if self.has_its_shape(gpu, buffers) {
            self.measure(gpu, buffers);
        } else {
            return false;
        }
        true
    }

    /// Works out all that follows from its buffers' lengths and GL objects.
    pub(super) fn measure(&mut self, gpu: &Gpu, buffers: &Buffers) {
        let mut has_moved = false;
        self.vertices = None;
        self.instances = None;
        self.lacks_vertices = false;
        self.lacks_instances = false;
        self.may_be_held = false;
        self.last_fetch = None;
        for pointer in &mut self.pointers {
            let Some(buffer) = buffers.find(pointer.buffer) else { continue };
            has_moved |= pointer.handle != buffer.handle();
            pointer.handle = buffer.handle();
            self.may_be_held |= buffer.may_be_held();
            if self.read >> pointer.location & 1 == 1 {
                let (limit, lacks) = match pointer.divisor {
                    0 => (&mut self.vertices, &mut self.lacks_vertices),
                    _ => (&mut self.instances, &mut self.lacks_instances),
                };
                *lacks |= buffer.is_unfilled();
                let served = pointer.available(buffer).saturating_mul(pointer.divisor.max(1));
                self.needs_review |= buffer.uploaded_by_model() && limit.is_some_and(|limit| limit != served)
                    || pointer.has_a_part_left(buffer);
                *limit = Some(served.min(limit.unwrap_or(u32::MAX)));
            }
        }
        if let Some(indices) = &mut self.indices
            && let Some(buffer) = buffers.find(indices.buffer)
        {
            has_moved |= indices.handle != buffer.handle();
            indices.handle = buffer.handle();
            indices.is_unfilled = buffer.is_unfilled();
            indices.len = buffer.byte_length().min(indices.limit);
        }
        if has_moved {
            self.pointed = Stamp::NEVER;
        }
        self.made = gpu.clock.now();
    }

    pub(super) fn can_be_patched(&self, gpu: &Gpu, buffers: &Buffers) -> bool {
        !self.shape.needs_full_rebuild && self.fault.is_none() && self.has_its_shape(gpu, buffers)
    }

    pub(super) fn is_adjusted(&self, first_location: u32) -> bool {
        self.shape.adjusted >> (first_location % MAX_LOCATIONS) & 1 == 1
    }

    /// Gives the entry at `first_location` another buffer. One that the program lacks has no location.
    pub(super) fn patch_buffer(&mut self, gpu: &Gpu, buffers: &Buffers, first_location: Option<u32>, old: Id, new: Id) {
        if old == new || self.is_discarded() {
            return;
        }
        if let Some(id) = self.shape.buffers.iter_mut().find(|id| **id == old) {
            *id = new;
        }
        for pointer in &mut self.pointers {
            if self.shape.feeders[pointer.location as usize].map(|own| own.location.into()) == first_location {
                pointer.buffer = new;
                self.pointed = Stamp::NEVER;
            }
        }
        self.measure(gpu, buffers);
    }

    /// Gives the entry at `first_location` other numbers. If this program cannot read them, the plan is built again to say why.
    pub(super) fn patch_constant(&mut self, first_location: u32, constant: &Constant) {
        let constants = self.constants.iter_mut().map(|(location, value)| (*location, value));
        for (location, value) in constants.chain(self.zero.as_mut().map(|value| (0, value))) {
            let Some(own) =
                self.shape.feeders[location as usize].filter(|own| u32::from(own.location) == first_location)
            else {
                continue;
            };
            let rows = u32::from(own.rows);
            match constant.column(value.base, (location - first_location) * rows, rows) {
                Ok(column) => *value = column,
                Err(_) => self.made = Stamp::NEVER,
            }
        }
    }

    pub(super) fn note_feeder(&mut self, slot: &Slot) {
        self.shape.needs_full_rebuild |= slot.overlaps || matches!(slot.feed, Feed::Fault(_));
        if slot.feed_entry.is_none() {
            return;
        }
        let rows = if let Feed::Constant { count, .. } = slot.feed { count as u8 } else { 0 };
        self.shape.feeders[slot.pointer.location as usize] = Some(Feeder { location: slot.first_location as u8, rows });
        self.shape.adjusted |= u32::from(slot.is_adjusted()) << slot.first_location;
    }

    pub(super) fn add_indices(&mut self, buffers: &Buffers, entry: &Entry) {
        let added = entry.index_view(buffers).and_then(|(buffer, accessor)| {
            let ty = index_type(accessor.ty)?;
            let offset = accessor.offset.unwrap_or(0);
            let limit =
                accessor.count.map_or(u32::MAX, |count| count.saturating_mul(ty.bytes()).saturating_add(offset));
            self.indices = Some(Indices {
                buffer: entry.buffer(),
                handle: buffer.handle(),
                ty,
                offset,
                len: 0,
                is_unfilled: false,
                limit,
            });
            buffer.check_contents()
        });
        self.index_fault = added.err();
    }

    /// `ty` is that of the input there, if it is known.
    pub(super) fn add_buffer(
        &mut self,
        buffers: &Buffers,
        pointer: &Pointer,
        ty: Option<Glsl>,
        is_read: bool,
    ) -> Result<()> {
        self.pointers.push(*pointer);
        let Some(buffer) = buffers.find(pointer.buffer) else {
            refuse!(MissingBuffer, "it is enabled but has no buffer, which fails every draw. Set one, or disable it.")
        };
        if !is_read {
            return Ok(());
        }
        self.read |= 1 << pointer.location;
        buffer.check_contents()?;
        ty.map_or(Ok(()), |ty| check_base(ty.base, Some(pointer.ty), pointer.normalized, Some(pointer.integer)))
    }

    pub(super) fn add_constant(&mut self, gpu: &Gpu, options: &Options, slot: &Slot, ty: Option<Glsl>) -> Result<()> {
        let location = slot.pointer.location;
        let base = ty.map(|ty| ty.base);
        let value = if let (&Feed::Constant { first, count }, Some(constant)) = (&slot.feed, slot.constant()) {
            self.has_a_vertex |= constant.is_a_vertex;
            constant.column(base.unwrap_or(constant.own_base(false)), first, count)?
        } else if let Some(default) = options.default_at(location) {
            default.column(base.unwrap_or(default.own_base(gpu.caps.webgl2)), 0, 4)?
        } else if let Some(base) = base {
            // A location that the user disabled is not an oversight.
            self.unset |= u32::from(slot.enable_entry.is_none()) << location;
            Generic::unset(base)
        } else {
            return Ok(());
        };
        if location == 0 && options.needs_zero_buffer(&gpu.caps) {
            self.zero = Some(value);
        } else {
            self.constants.push((location, value));
        }
        Ok(())
    }
}
