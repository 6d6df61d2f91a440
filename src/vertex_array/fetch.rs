//! Works out which vertices and instances a draw fetches, and checks that the buffers hold them.

use bytemuck::{Pod, Zeroable};

use super::pointer::index_type;
use super::zero_buffer::check_zero_size;
use super::{Indices, Maker, Plan};
use crate::buffer::Buffers;
use crate::error::{Number, Result, whole};
use crate::format::Type;
use crate::gl::{Commands, GL, Gpu, primitive_size};
use crate::program::{Interface, Program};
use crate::protocol::Op;

/// An option that may have been left out. Unlike an `Option` it is one word, so that many can be compared at once.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(transparent)]
pub struct Optional(u32);

impl Optional {
    pub fn new(value: u32) -> Self {
        Self(value.saturating_add(1))
    }

    pub fn get(self) -> Option<u32> {
        self.0.checked_sub(1)
    }

    pub fn flag(self) -> Option<bool> {
        self.get().map(|value| value != 0)
    }
}

/// The options of a draw that say what it fetches. Those that are not given are inferred.
/// It is a whole number of 64-bit words.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct FetchOptions {
    pub mode: Optional,
    pub count: Optional,
    /// The first vertex, or for an indexed draw the byte of the first index.
    pub offset: Optional,
    pub first_index: Optional,
    pub instances: Optional,
    pub first_instance: Optional,
    pub index_type: Optional,
    pub indexed: Optional,
    pub instanced: Optional,
    /// The smallest and largest index, as a hint to the driver.
    pub start: Optional,
    pub end: Optional,
    pub base_vertex: u32,
}

impl PartialEq for FetchOptions {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        let [own, others] = [*self, *other].map(bytemuck::cast::<_, [u64; 6]>);
        own.iter().zip(others).fold(0, |differences, (own, other)| differences | own ^ other) == 0
    }
}

/// What a draw fetches: the arguments of its GL call, and how far that reaches.
#[derive(Clone, Copy, Default)]
pub struct Fetch {
    pub mode: u32,
    pub offset: u32,
    pub count: u32,
    pub instances: Option<u32>,
    pub first_instance: u32,
    pub index_type: Option<Type>,
    pub hint: Option<(u32, u32)>,
    pub base_vertex: u32,
    /// No vertex at or past this one, counted from `base_vertex`, is fetched.
    pub vertices: u32,
}

impl Fetch {
    pub fn is_empty(&self) -> bool {
        self.count == 0 || self.instances == Some(0)
    }

    /// The vertices that feedback is given, which are those of whole primitives.
    pub fn captured(&self) -> u64 {
        u64::from(self.count - self.count % primitive_size(self.mode).unwrap_or(1))
            * u64::from(self.instances.unwrap_or(1))
    }

    /// The vertices that the buffers hold from `base_vertex` on.
    fn held_by(&self, plan: &Plan) -> Option<u32> {
        plan.vertices.map(|vertices| vertices - self.base_vertex)
    }

    #[inline(always)]
    pub fn emit(&self, commands: &mut Commands) {
        let Self { mode, offset, count, .. } = *self;
        match (self.index_type.map(Type::gl), self.instances, self.hint) {
            (None, None, _) => commands.push(Op::DrawArrays, &[mode, offset, count]),
            (None, Some(instances), _) => commands.push(Op::DrawArraysInstanced, &[mode, offset, count, instances]),
            (Some(ty), None, None) => commands.push(Op::DrawElements, &[mode, count, ty, offset]),
            (Some(ty), None, Some((start, end))) => {
                commands.push(Op::DrawRangeElements, &[mode, start, end, count, ty, offset])
            }
            (Some(ty), Some(instances), _) => {
                commands.push(Op::DrawElementsInstanced, &[mode, count, ty, offset, instances])
            }
        }
    }
}

#[inline(never)]
pub(super) fn find_fetch(
    gpu: &Gpu,
    buffers: &mut Buffers,
    program: &Program,
    plan: &Plan,
    options: &FetchOptions,
) -> Result<Fetch> {
    let mut fetch = Fetch { mode: options.mode.get().unwrap_or(GL::TRIANGLES), ..Fetch::default() };
    check_mode(fetch.mode)?;
    plan.check()?;
    fetch.base_vertex = options.base_vertex;
    if let Some(held) = plan.vertices.filter(|&held| fetch.base_vertex > held) {
        refuse!(OutOfRange, "baseVertex {} is past the {held} vertices that the buffers hold.", fetch.base_vertex);
    }
    fetch.first_instance = options.first_instance.get().unwrap_or(0);
    let served = match fetch.first_instance {
        0 => plan.instances,
        first => instances_served(gpu, buffers, plan, first)?,
    };
    fetch.instances = instances(plan, served, options, program.reads_instance_id())?;
    let mut indices = None;
    if options.indexed.flag().unwrap_or(plan.has_elements()) {
        indices = Some(index_span(plan, options, &mut fetch)?);
    } else {
        vertex_span(plan, program, options, &mut fetch)?;
    }
    if fetch.is_empty() {
        return Ok(fetch);
    }

    if !gpu.caps.webgl2 && (fetch.instances.is_some() || plan.instances.is_some()) {
        gpu.caps.require_instancing()?;
        if plan.vertices.is_none() && plan.zero.is_none() {
            refuse!(AllInstanced, "an instanced WebGL 1 draw needs one buffer with divisor 0. Add one, or use WebGL2.");
        }
    }
    if let Some(indices) = &indices {
        find_fetched_vertices(gpu, buffers, plan, options, indices, &mut fetch)?;
    }
    if fetch.vertices > fetch.held_by(plan).unwrap_or(u32::MAX)
        || fetch.instances.unwrap_or(1) > served.unwrap_or(u32::MAX)
    {
        refuse_short_buffer(buffers, program.interface(), plan, &fetch)?;
    }
    if plan.zero.is_some() {
        check_zero_size(fetch.vertices)?;
    }
    Ok(fetch)
}

pub fn check_mode(mode: u32) -> Result<()> {
    if mode > GL::TRIANGLE_FAN {
        refuse!(InvalidArgument, "drawMode {mode} is not a mode such as GL.TRIANGLES.");
    }
    Ok(())
}

/// The instances that the buffers have data for, from element `first` of each on.
fn instances_served(gpu: &Gpu, buffers: &Buffers, plan: &Plan, first: u32) -> Result<Option<u32>> {
    gpu.caps.require_instancing()?;
    let mut served = u32::MAX;
    for pointer in plan.pointers.iter().filter(|pointer| pointer.divisor > 0 && plan.reads(pointer.location)) {
        let buffer = buffers.get(pointer.buffer)?;
        let (available, label) = (pointer.available(buffer), buffer.label());
        let Some(rest) = available.checked_sub(first) else {
            refuse!(OutOfRange, "firstInstance {first} is past the {available} values that buffer \"{label}\" holds.")
        };
        served = served.min(rest.saturating_mul(pointer.divisor));
    }
    Ok(plan.instances.map(|_| served))
}

fn instances(plan: &Plan, served: Option<u32>, options: &FetchOptions, reads_instance_id: bool) -> Result<Option<u32>> {
    // A geometry may say that there are fewer.
    let most = plan.range.instances.map(|most| most.saturating_sub(options.first_instance.get().unwrap_or(0)));
    let inferred = served.or(most).map(|count| if plan.lacks_instances { 0 } else { count.min(most.unwrap_or(count)) });
    let instanced = options.instanced.flag().unwrap_or(match options.instances.get() {
        // luma.gl's default is 0, meaning "not instanced". It is a count only to a draw that has instances to count.
        Some(0) => inferred.is_some() || reads_instance_id,
        Some(_) => true,
        None => inferred.is_some(),
    });
    match options.instances.get().or(inferred) {
        _ if !instanced => Ok(None),
        Some(count) => Ok(Some(count.min(i32::MAX as u32))),
        None => refuse!(
            CountUnknown,
            "isInstanced is set, but no buffer has a divisor to count instances by. Give instanceCount."
        ),
    }
}

fn vertex_span(plan: &Plan, program: &Program, options: &FetchOptions, fetch: &mut Fetch) -> Result<()> {
    if options.first_index.get().is_some() {
        refuse!(InvalidArgument, "firstIndex is for indexed draws. Use offset for the first vertex.");
    }
    // One vertex of a triangle is more likely to be a count that was forgotten.
    let is_one_vertex = || {
        options.count.get().is_none()
            && fetch.mode < GL::TRIANGLES
            && plan.is_one_vertex()
            && !program.may_read("gl_VertexID")
    };
    let vertices = fetch.held_by(plan).or(plan.inferred_vertices());
    let vertices = vertices.or_else(|| (plan.range.end == u32::MAX && is_one_vertex()).then_some(1));
    let range = plan.range.within(vertices.unwrap_or(u32::MAX));
    fetch.offset = options.offset.get().unwrap_or(range.start);
    fetch.count = match (options.count.get(), vertices) {
        (Some(count), _) => count,
        _ if plan.lacks_vertices => 0,
        (None, Some(vertices)) if fetch.offset <= vertices => range.end.saturating_sub(fetch.offset),
        (None, None) if range.end < u32::MAX => range.end.saturating_sub(fetch.offset),
        (None, Some(vertices)) => {
            refuse!(OutOfRange, "offset {} is past the {vertices} vertices that the buffers hold.", fetch.offset)
        }
        (None, None) if plan.maker == Maker::Context => refuse!(
            CountUnknown,
            "the draw has no vertexArray to count vertices by. Give it one, or if the shader has no inputs, give vertexCount."
        ),
        (None, None) => refuse!(
            CountUnknown,
            "the program reads no per-vertex buffer to count vertices by. Give vertexCount, or set one."
        ),
    };
    fetch.vertices = fetch.offset.saturating_add(fetch.count);
    if fetch.vertices > i32::MAX as u32 {
        whole("offset + vertexCount", fetch.vertices.into())?;
    }
    Ok(())
}

fn index_span(plan: &Plan, options: &FetchOptions, fetch: &mut Fetch) -> Result<Indices> {
    let mut indices = plan.checked_indices()?;
    if let Some(ty) = options.index_type.get() {
        indices.ty = index_type(Some(Type::from_gl(ty)?))?;
    }
    let (ty, bytes) = (indices.ty, indices.ty.bytes());
    let range = plan.range.within(indices.count());
    let offset = match (options.offset.get(), options.first_index.get()) {
        (Some(_), Some(_)) => refuse!(InvalidArgument, "give offset (in bytes) or firstIndex (in indices), not both."),
        (Some(offset), None) => offset,
        (None, first) => first.unwrap_or(range.start).saturating_mul(bytes).saturating_add(indices.offset),
    };
    // The sizes are powers of two, and this runs on every draw: shift and mask, rather than divide.
    let held = indices.len.checked_sub(offset).map(|rest| rest >> bytes.trailing_zeros());
    let past_range = indices.count() - range.end;
    let filled = held.filter(|_| !indices.is_unfilled).unwrap_or(0);
    let count = options.count.get().unwrap_or(filled.saturating_sub(past_range));
    if held.is_none_or(|held| count > held) {
        let len = indices.len;
        let start = if options.offset.get().is_some() {
            "offset, which is in bytes"
        } else {
            "firstIndex, which counts indices"
        };
        let needed = Number(f64::from(offset) + f64::from(count) * f64::from(bytes));
        refuse!(
            OutOfRange,
            "indices: drawing {count} of type {ty} from byte {offset} needs {needed} bytes, but the index buffer holds {len}. Check vertexCount, and {start}."
        );
    }
    if offset & (bytes - 1) != 0 {
        refuse!(
            Misaligned,
            "indices: offset {offset} is not a multiple of {bytes}, the size of {ty}. It is in bytes; firstIndex is in indices."
        );
    }
    fetch.offset = offset;
    fetch.count = count;
    fetch.index_type = Some(ty);
    Ok(indices)
}

/// Bounds the vertices that an indexed draw fetches: by the whole buffer if that is close enough, and otherwise exactly.
fn find_fetched_vertices(
    gpu: &Gpu,
    buffers: &mut Buffers,
    plan: &Plan,
    options: &FetchOptions,
    indices: &Indices,
    fetch: &mut Fetch,
) -> Result<()> {
    if indices.ty == Type::U32 {
        gpu.caps.require_uint32_indices()?;
    }
    let Some(reached) = indices.vertices_reached(gpu, buffers)? else {
        // The indices are GL's to check. The location-0 buffer only has to reach as far as a valid one can.
        fetch.vertices = fetch.held_by(plan).unwrap_or(indices.ty.max(0).saturating_add(1));
        return Ok(());
    };
    fetch.vertices = reached;
    // The location-0 buffer is filled for as many vertices as this says.
    let close_enough = if plan.zero.is_some() { 0 } else { fetch.held_by(plan).unwrap_or(u32::MAX) };
    let hint = options.start.get().zip(options.end.get()).filter(|_| gpu.caps.webgl2);
    if fetch.vertices > close_enough || hint.is_some() {
        let extremes = buffers.get_mut(indices.buffer)?.index_range(gpu, indices.ty, fetch.offset, fetch.count)?;
        fetch.vertices = extremes.map_or(0, |(_, max)| max.saturating_add(1));
        // Indices outside the hint would be undefined behaviour on some drivers, so a wrong hint is dropped.
        fetch.hint = hint.filter(|&(start, end)| extremes.is_some_and(|(min, max)| start <= min && max <= end));
    }
    Ok(())
}

/// Finds the buffer that the draw would fetch past, and names it.
#[cold]
#[inline(never)]
fn refuse_short_buffer(buffers: &Buffers, interface: &Interface, plan: &Plan, fetch: &Fetch) -> Result<()> {
    let from = |option: &str, first: u32| if first > 0 { format!(" from {option} {first}") } else { String::new() };
    let (vertices, base) = (fetch.vertices.saturating_add(fetch.base_vertex), from("baseVertex", fetch.base_vertex));
    let instances = fetch.instances.unwrap_or(1);
    for pointer in plan.pointers.iter().filter(|pointer| plan.reads(pointer.location)) {
        let buffer = buffers.get(pointer.buffer)?;
        let (elements, what, option) = match (pointer.divisor, fetch.index_type) {
            (0, None) => (vertices, format!("{} vertices{base}", fetch.vertices), "vertexCount"),
            (0, Some(_)) => (vertices, format!("index {}{base}", fetch.vertices.saturating_sub(1)), "the indices"),
            (divisor, _) => {
                let first = fetch.first_instance;
                let from = from("firstInstance", first);
                (
                    instances.div_ceil(divisor) + first,
                    format!("{instances} instances at divisor {divisor}{from}"),
                    "instanceCount",
                )
            }
        };
        let (available, step) = (pointer.available(buffer), pointer.step());
        if elements > available {
            let needed =
                Number(f64::from(pointer.offset + pointer.element_bytes()) + f64::from(elements - 1) * f64::from(step));
            let (label, len, size) = (buffer.label(), buffer.byte_length(), pointer.size);
            let may_be_instanced = pointer.divisor == 0 && fetch.instances.is_some_and(|count| count <= available);
            let advice =
                if may_be_instanced { " If it has a value for each instance, give it divisor: 1." } else { "" };
            return Err(interface.attribute_at(pointer.location).blame(error!(
                BufferTooShort,
                "drawing {what} needs {needed} bytes, but buffer \"{label}\" holds {len}, enough for {available}. \
                 Check {option}, or the accessor's size ({size}) and stride ({step}).{advice}"
            )));
        }
    }
    refuse!(BufferTooShort, "a buffer is too short for the draw.")
}
