//! What a vertex array gives one program, worked out when either changes so that a draw only compares numbers.

use super::pointer::{Pointer, check_base, index_type};
use super::resolve::Slot;
use super::shortcut::Shortcut;
use super::vertex_array::VertexArray;
use super::{Device, Feed, Generic, Id, Input, Key, Setting, Subject};
use crate::error::{Error, Result};
use crate::format::Type;
use crate::gl::{Base, Glsl, Handle};
use crate::layout::DrawRange;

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
}

/// `repr(C)` keeps the fields that a repeated draw reads together, at the start.
#[derive(Default)]
#[repr(C)]
pub struct Plan {
    /// `Id::NONE` when the plan is for `bind()`, where the array's own program stands in.
    program: Id,
    /// The last epoch in which it was known to hold.
    checked_at: u64,
    /// Whether the VAO holds `pointers` already.
    pub(super) applied: bool,
    pub(super) shortcut: Shortcut,
    /// The epoch it was built in; 0 when the array has changed since.
    pub(super) built_at: u64,
    buffers: Vec<Id>,

    /// The enabled arrays, read by the program or not.
    pub pointers: Vec<Pointer>,
    pub(super) constants: Vec<(u32, Generic)>,
    /// The constant for location 0, when it has to come from a buffer.
    pub zero: Option<Generic>,
    pub indices: Option<Indices>,
    /// Why `indices` cannot be used. That does not stop a draw that is not indexed.
    pub index_fault: Option<Error>,
    /// The locations whose buffers the program reads.
    pub read: u32,
    /// The most vertices and instances that those buffers hold; `None` where none has a say.
    pub vertices: Option<u32>,
    pub instances: Option<u32>,
    pub range: DrawRange,
    /// Whether the program reads a constant that may have been meant as one vertex.
    has_a_vertex: bool,
    /// Why no draw can be made.
    pub fault: Option<Error>,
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

    pub fn read_pointers(&self) -> impl Iterator<Item = &Pointer> {
        self.pointers.iter().filter(|pointer| self.read >> pointer.location & 1 == 1)
    }
}

impl Device {
    /// The array's plan for a program, rebuilt if anything that it rests on has changed.
    #[inline]
    pub fn plan(&mut self, array: Id, program: Id) -> Result<&Plan> {
        let plan = &self.arrays.get(array)?.plan;
        if plan.program != program || plan.checked_at != self.epoch {
            self.refresh_plan(array, program)?;
        }
        self.last_plan(array)
    }

    /// The plan that `plan` last returned.
    #[inline]
    pub fn last_plan(&self, array: Id) -> Result<&Plan> {
        Ok(&self.arrays.get(array)?.plan)
    }

    #[inline(never)]
    fn refresh_plan(&mut self, id: Id, program: Id) -> Result<()> {
        let array = self.arrays.get(id)?;
        let unchanged = |&id: &Id| self.buffers.find(id).is_some_and(|buffer| buffer.changed_at <= array.plan.built_at);
        if array.plan.program != program
            || array.plan.built_at < self.replanned_at.max(1)
            || !array.plan.buffers.iter().all(unchanged)
        {
            let plan = self.build_plan(array, program)?;
            let unwarned = if plan.fault.is_none() && program != Id::NONE { plan.unset & !array.warned } else { 0 };
            for input in &self.programs.find(program).map_or(&array.declared.interface, |found| &found.interface).inputs
            {
                if unwarned >> input.location & 1 == 1 {
                    let warning = unset_error(array, input, "it reads (0, 0, 0, 1)").about(format_args!("stridegl"));
                    self.gl.warn(warning.message());
                }
            }
            let array = self.arrays.get_mut(id)?;
            array.warned |= unwarned;
            array.plan = plan;
        }
        self.arrays.get_mut(id)?.plan.checked_at = self.epoch;
        Ok(())
    }

    fn build_plan(&self, array: &VertexArray, program: Id) -> Result<Plan> {
        let mut plan = Plan { program, built_at: self.epoch, range: array.declared.range, ..Plan::default() };
        let drawn_by = if program == Id::NONE { None } else { Some(self.programs.get(program)?) };
        let interface = drawn_by.map_or(&array.declared.interface, |program| &program.interface);
        for entry in array.declared.entries.iter().chain(&array.declared.elements) {
            if let Setting::Buffer(buffer, _) = entry.setting
                && self.buffers.find(buffer).is_some()
            {
                plan.buffers.push(buffer);
            }
        }
        if let Some(entry) = &array.declared.elements {
            let found = self.elements(entry).and_then(|(id, accessor)| {
                let (buffer, ty, offset) =
                    (self.buffers.get(id)?, index_type(accessor.ty)?, accessor.offset.unwrap_or(0));
                let end =
                    accessor.count.map_or(u32::MAX, |count| count.saturating_mul(ty.bytes()).saturating_add(offset));
                plan.indices =
                    Some(Indices { buffer: id, handle: buffer.handle(), ty, offset, len: buffer.len.min(end) });
                buffer.check_contents()
            });
            plan.index_fault = found.err();
        }
        for slot in &self.resolve(&array.declared, usize::MAX)? {
            let location = slot.pointer.location;
            let input = interface.at(location);
            let typed = input.filter(|input| input.ty.is_some());
            // With no shader to ask, everything that is set counts as read.
            let read = typed.is_some() || drawn_by.is_none() && array.declared.program == Id::NONE;
            let fits = typed.filter(|_| drawn_by.is_some()).map_or(Ok(()), |input| check_names(array, slot, input));
            let planned = self.plan_slot(&mut plan, slot, typed.and_then(|input| input.ty), read);
            if let Err(error) = fits.and(planned) {
                plan.fault.get_or_insert(Subject(input, location).blame(error));
            }
        }
        if self.strict
            && let Some(input) = interface.inputs.iter().find(|input| plan.unset >> input.location & 1 == 1)
        {
            plan.fault.get_or_insert(unset_error(array, input, "strict is on"));
        }
        Ok(plan)
    }

    fn plan_slot(&self, plan: &mut Plan, slot: &Slot, ty: Option<Glsl>, read: bool) -> Result<()> {
        let pointer = slot.pointer;
        let location = pointer.location;
        if let Feed::Fault(error) = &slot.feed {
            return if read { Err(error.clone()) } else { Ok(()) };
        }
        if slot.enabled {
            plan.pointers.push(pointer);
            let Some(buffer) = self.buffers.find(pointer.buffer) else {
                refuse!(
                    MissingBuffer,
                    "it is enabled but has no buffer, which fails every draw. Set one, or disable it."
                )
            };
            if read {
                plan.read |= 1 << location;
                let (limit, count) = match pointer.divisor {
                    0 => (&mut plan.vertices, pointer.available(buffer)),
                    divisor => (&mut plan.instances, pointer.available(buffer).saturating_mul(divisor)),
                };
                *limit = Some(limit.map_or(count, |limit| limit.min(count)));
                buffer.check_contents()?;
                if let Some(ty) = ty {
                    check_base(ty.base, Some(pointer.ty), pointer.normalized, Some(pointer.integer))?;
                }
            }
            return Ok(());
        }
        let default = self.defaults.iter().find(|(at, _)| *at == location).map(|(_, constant)| constant);
        let generic = match (&slot.feed, slot.constant().or(default), ty) {
            _ if !read => return Ok(()),
            (&Feed::Constant(first, rows), Some(constant), _) => {
                plan.has_a_vertex |= constant.is_a_vertex;
                constant.column(ty.map_or(constant.own_base(false), |ty| ty.base), first, rows)?
            }
            (_, Some(default), _) => {
                default.column(ty.map_or(default.own_base(self.caps.webgl2), |ty| ty.base), 0, 4)?
            }
            (_, None, Some(ty)) => {
                // A location that the user disabled is not an oversight.
                plan.unset |= u32::from(slot.entries[1].is_none()) << location;
                Generic::unset(ty.base)
            }
            (_, None, None) => return Ok(()),
        };
        if location == 0 && self.buffers_constant_zero() {
            plan.zero = Some(generic);
        } else {
            plan.constants.push((location, generic));
        }
        Ok(())
    }

    /// Replaces what unset inputs read at a location, and sets it on the context for draws made without us.
    pub fn set_default(&mut self, location: u32, constant: super::Constant) -> Result<()> {
        self.caps.check_location(location)?;
        if !(1..=4).contains(&constant.len) {
            refuse!(InvalidSize, "a location takes 1 to 4 values, but the constant has {}.", constant.len);
        }
        let base = constant.own_base(self.caps.webgl2);
        if base != Base::Float {
            self.caps.require_webgl2("integer attributes")?;
        }
        let generic = constant.column(base, 0, 4)?;
        self.begin();
        generic.emit(location, &mut self.encoder.commands);
        self.submit()?;
        self.defaults.retain(|(at, _)| *at != location);
        self.defaults.push((location, constant));
        self.replan_all();
        Ok(())
    }
}

/// Checks that what the array set by name is where this program looks for that name.
fn check_names(array: &VertexArray, slot: &Slot, input: &Input) -> Result<()> {
    let (own, location) = (&array.declared.interface, slot.pointer.location);
    let agrees = own.at(location).is_some_and(|own| own.name == input.name && own.location == input.location);
    let named_here = slot.entries[0]
        .as_ref()
        .is_some_and(|entry| matches!(entry.key, Key::Name(_)) && !matches!(entry.setting, Setting::Unset));
    let named_elsewhere =
        || array.declared.entries.iter().any(|entry| matches!(&entry.key, Key::Name(name) if *name == input.name));
    if !agrees && (named_here || slot.entries[0].is_none() && named_elsewhere()) {
        refuse!(
            IncompatibleProgram,
            "vertex array \"{}\" has \"{}\" at this location. Make the array with this program, or give both programs the same locations.",
            array.label,
            own.at(location).map_or("nothing", |own| &own.name)
        );
    }
    Ok(())
}

fn unset_error(array: &VertexArray, input: &Input, outcome: &str) -> Error {
    let (subject, label) = (Subject(Some(input), input.location), &array.label);
    let near = array.unused().into_iter().find(|name| is_near(name.as_bytes(), input.name.as_bytes()));
    let hint = near.map(|name| format!(" \"{name}\" is set but unused: is it misspelled?")).unwrap_or_default();
    error!(UnsetAttribute, "{subject} is not set in vertex array \"{label}\", and {outcome}.{hint}")
}

/// Whether two names differ only by case, a prefix such as `a_`, or a few letters.
fn is_near(a: &[u8], b: &[u8]) -> bool {
    // The longest common subsequence, a row of its table at a time.
    let mut row = vec![0; b.len() + 1];
    for letter in a {
        let mut diagonal = 0;
        for (index, other) in b.iter().enumerate() {
            let best = if letter.eq_ignore_ascii_case(other) { diagonal + 1 } else { row[index].max(row[index + 1]) };
            diagonal = std::mem::replace(&mut row[index + 1], best);
        }
    }
    3 * row[b.len()] >= a.len() + b.len()
}

#[cfg(test)]
mod tests {
    use super::is_near;

    #[test]
    fn near_misses_are_slips_and_not_other_words() {
        for (given, wanted, near) in [
            ("colour", "color", true),
            ("aPosition", "position", true),
            ("nromal", "normal", true),
            ("a_uv", "uv", true),
            ("color", "normal", false),
            ("uv", "position", false),
        ] {
            assert_eq!(is_near(given.as_bytes(), wanted.as_bytes()), near, "{given}");
        }
    }
}
