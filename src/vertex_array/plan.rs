//! What a vertex array gives one program, worked out when either changes so that a draw only compares numbers.

use super::pointer::{Pointer, check_base, index_type};
use super::resolve::{Feed, Slot};
use super::settings::Entry;
use super::{Options, Setting, VertexArray};
use crate::buffer::Buffers;
use crate::error::{Error, Result};
use crate::format::Type;
use crate::gl::{Generic, Glsl, Gpu, Handle};
use crate::layout::DrawRange;
use crate::program::{AttributeAt, Input, Interface, Key};
use crate::spelling::is_near;
use crate::store::{Change, Id, Stamp};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Indices {
    pub buffer: Id,
    pub handle: Handle,
    pub ty: Type,
    pub offset: u32,
    pub len: u32,
}

impl Indices {
    /// How many there are from `offset` on.
    pub fn count(&self) -> u32 {
        self.len.saturating_sub(self.offset) / self.ty.bytes()
    }

    /// One more than the largest index anywhere in the buffer. `None` if the indices cannot be read.
    pub fn vertices_reached(&self, gpu: &Gpu, buffers: &mut Buffers) -> Result<Option<u32>> {
        let buffer = buffers.get_mut(self.buffer)?;
        let extremes = buffer.index_range(gpu, self.ty, 0, self.len / self.ty.bytes())?;
        Ok(buffer.can_be_read(gpu).then_some(extremes.map_or(0, |(_, max)| max.saturating_add(1))))
    }
}

#[derive(Default)]
pub struct Plan {
    /// `Id::NONE` when the plan is for `bind()`, where the array's own program stands in.
    program: Id,
    /// When it was built, or since found to be still good.
    made: Stamp,
    /// When the array's VAO was given `pointers`.
    pub(super) pointed: Stamp,
    /// The buffers that it rests on.
    buffers: Vec<Id>,

    /// The enabled arrays, read by the program or not.
    pub pointers: Vec<Pointer>,
    pub(super) constants: Vec<(u32, Generic)>,
    /// The constant for location 0, when it has to come from a buffer.
    pub zero: Option<Generic>,
    pub indices: Option<Indices>,
    /// Why `indices` cannot be used. That does not stop a draw that is not indexed.
    index_fault: Option<Error>,
    /// The locations whose buffers the program reads.
    read: u32,
    /// The most vertices and instances that those buffers hold; `None` where none has a say.
    pub vertices: Option<u32>,
    pub instances: Option<u32>,
    pub range: DrawRange,
    /// Whether the program reads a constant that may have been meant as one vertex.
    has_a_vertex: bool,
    /// Why no draw can be made.
    fault: Option<Error>,
    /// The active inputs that nothing feeds.
    unset: u32,
}

impl Plan {
    pub fn inferred_vertices(&self) -> Option<u32> {
        self.vertices.or(self.has_a_vertex.then_some(1))
    }

    pub fn inferred_instances(&self) -> Option<u32> {
        match (self.instances, self.range.instances) {
            (Some(held), Some(most)) => Some(held.min(most)),
            (held, most) => held.or(most),
        }
    }

    /// Refuses what would fail any draw.
    pub fn check(&self) -> Result<()> {
        self.fault.clone().map_or(Ok(()), Err)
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

    fn is_still_good(&self, gpu: &Gpu, buffers: &Buffers) -> bool {
        gpu.clock.is_fresh(self.made, Change::Plans)
            && self.buffers.iter().all(|&id| buffers.is_unchanged_since(id, self.made))
    }

    fn add_indices(&mut self, buffers: &Buffers, entry: &Entry) -> Result<()> {
        let (buffer, accessor) = entry.index_view(buffers)?;
        let ty = index_type(accessor.ty)?;
        let offset = accessor.offset.unwrap_or(0);
        let end = accessor.count.map_or(u32::MAX, |count| count.saturating_mul(ty.bytes()).saturating_add(offset));
        let len = buffer.byte_length().min(end);
        self.indices = Some(Indices { buffer: entry.buffer(), handle: buffer.handle(), ty, offset, len });
        buffer.check_contents()
    }

    /// `ty` is that of the input there, if it is known.
    fn add_buffer(&mut self, buffers: &Buffers, pointer: &Pointer, ty: Option<Glsl>, is_read: bool) -> Result<()> {
        self.pointers.push(*pointer);
        let Some(buffer) = buffers.find(pointer.buffer) else {
            refuse!(MissingBuffer, "it is enabled but has no buffer, which fails every draw. Set one, or disable it.")
        };
        if !is_read {
            return Ok(());
        }
        self.read |= 1 << pointer.location;
        let limit = if pointer.divisor == 0 { &mut self.vertices } else { &mut self.instances };
        let served = pointer.available(buffer).saturating_mul(pointer.divisor.max(1));
        *limit = Some(served.min(limit.unwrap_or(u32::MAX)));
        buffer.check_contents()?;
        ty.map_or(Ok(()), |ty| check_base(ty.base, Some(pointer.ty), pointer.normalized, Some(pointer.integer)))
    }

    fn add_constant(&mut self, gpu: &Gpu, options: &Options, slot: &Slot, ty: Option<Glsl>) -> Result<()> {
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

impl VertexArray {
    /// The plan that was last asked for.
    pub fn last_plan(&self) -> &Plan {
        &self.plan
    }

    pub(super) fn vao_holds_plan(&self) -> bool {
        self.plan.pointed.is_after(self.vao.changed())
    }

    #[inline(always)]
    pub(super) fn refresh_plan(
        &mut self,
        gpu: &Gpu,
        buffers: &Buffers,
        options: &Options,
        program: Option<&Interface>,
    ) {
        let same_program = self.plan.program == program.map_or(Id::NONE, |interface| interface.program);
        if same_program && gpu.clock.is_fresh(self.plan.made, Change::Draws) {
            return;
        }
        if !same_program || !self.plan.is_still_good(gpu, buffers) {
            self.rebuild_plan(gpu, buffers, options, program);
        }
        self.plan.made = gpu.clock.now();
    }

    #[inline(never)]
    fn rebuild_plan(&mut self, gpu: &Gpu, buffers: &Buffers, options: &Options, program: Option<&Interface>) {
        let with_matrices = program.and_then(|program| self.settings.with_matrices_of(program));
        let settings = with_matrices.as_ref().unwrap_or(&self.settings);
        let interface = program.unwrap_or(&settings.interface);
        let mut plan = Plan { range: settings.range, ..Plan::default() };
        plan.program = program.map_or(Id::NONE, |interface| interface.program);
        settings.for_each_buffer(&mut |id| {
            if buffers.find(id).is_some() {
                plan.buffers.push(id);
            }
        });
        if let Some(entry) = &settings.elements {
            plan.index_fault = plan.add_indices(buffers, entry).err();
        }
        for slot in &settings.slots(gpu, buffers) {
            let attribute = interface.attribute_at(slot.pointer.location);
            let ty = attribute.input.and_then(|input| input.ty);
            // With no shader to ask, everything that is set counts as read.
            let is_read = ty.is_some() || interface.program == Id::NONE;
            let named_right = match (program, attribute.input) {
                (Some(_), Some(input)) => self.check_name(&settings.interface, slot, input),
                _ => Ok(()),
            };
            let added = match &slot.feed {
                Feed::Fault(error) if is_read => Err(error.clone()),
                Feed::Fault(_) => Ok(()),
                _ if slot.enabled => plan.add_buffer(buffers, &slot.pointer, ty, is_read),
                _ if is_read => plan.add_constant(gpu, options, slot, ty),
                _ => Ok(()),
            };
            if let Err(error) = named_right.and(added) {
                plan.fault.get_or_insert(attribute.blame(error));
            }
        }
        for input in &interface.inputs {
            let bit = 1 << input.location;
            if plan.unset & bit == 0 || plan.fault.is_some() {
                continue;
            }
            if options.is_strict() {
                plan.fault = Some(self.unset_error(input, "strict is on"));
            } else if program.is_some() && self.warned & bit == 0 {
                gpu.gl.warn(self.unset_error(input, "it reads (0, 0, 0, 1)").about(format_args!("stridegl")).message());
                self.warned |= bit;
            }
        }
        self.plan = plan;
    }

    /// Checks that what the array set by name is where this program looks for that name.
    fn check_name(&self, names: &Interface, slot: &Slot, input: &Input) -> Result<()> {
        let own = names.at(slot.pointer.location);
        if own.is_some_and(|own| own.name == input.name && own.location == input.location) {
            return Ok(());
        }
        let is_set = |entry: &Entry| !matches!(entry.setting, Setting::Unset);
        let is_misplaced = match slot.feed_entry.filter(|entry| is_set(entry) || matches!(entry.key, Key::Location(_)))
        {
            Some(entry) => matches!(entry.key, Key::Name(_)),
            None => self.settings.entries.iter().any(|entry| entry.key.is_named(&input.name) && is_set(entry)),
        };
        if is_misplaced {
            refuse!(
                IncompatibleProgram,
                "vertex array \"{}\" has \"{}\" at this location. Make the array with this program, or give both programs the same locations.",
                self.label,
                own.map_or("nothing", |own| &own.name)
            );
        }
        Ok(())
    }

    fn unset_error(&self, input: &Input, outcome: &str) -> Error {
        let attribute = AttributeAt { input: Some(input), location: input.location };
        let near = self.unused_names().find(|name| is_near(name, &input.name));
        let hint = near.map(|name| format!(" \"{name}\" is set but unused: is it misspelled?")).unwrap_or_default();
        error!(UnsetAttribute, "{attribute} is not set in vertex array \"{}\", and {outcome}.{hint}", self.label)
    }
}
