//! Infers what a draw leaves out, and refuses it wherever GL would fail or fetch out of range.

use super::DrawOptions;
use super::call::Call;
use crate::error::{Error, Result, whole};
use crate::format::Type;
use crate::gl::enums::{TRIANGLE_FAN, TRIANGLES, primitive_size};
use crate::resource::{Device, Id, Indices, Plan, Subject, index_type};

/// `None` when the draw is valid but has nothing to draw.
pub fn check(device: &mut Device, options: &DrawOptions, uniforms: &[f64]) -> Result<Option<Call>> {
    let program = device.check_program(options.program)?;
    let reads_instance_id = program.reads_instance_id;
    device.check_uniforms(program, uniforms)?;
    let mut call = Call { mode: options.mode.unwrap_or(TRIANGLES), ..Call::default() };
    check_mode(call.mode)?;
    let caps = device.caps;
    let plan = device.plan(options.array, options.program)?;
    if let Some(fault) = &plan.fault {
        return Err(fault.clone());
    }
    call.instances = instances(plan, options, reads_instance_id)?;
    let indices = if options.indexed.unwrap_or(plan.indices.is_some() || plan.index_fault.is_some()) {
        Some(index_span(plan, options, &mut call)?)
    } else {
        vertex_span(plan, options, &mut call)?;
        None
    };
    if call.count == 0 || call.instances == Some(0) {
        return Ok(None);
    }
    let (vertex_limit, instance_limit) = (plan.vertices.unwrap_or(u32::MAX), plan.instances.unwrap_or(u32::MAX));
    let (fills_zero, per_vertex) = (plan.zero.is_some(), plan.vertices.is_some());

    if !caps.webgl2 && (call.instances.is_some() || plan.instances.is_some()) {
        caps.require_instancing()?;
        if !per_vertex && !fills_zero {
            refuse!(AllInstanced, "an instanced WebGL 1 draw needs one buffer with divisor 0. Add one, or use WebGL2.");
        }
    }
    if let Some(indices) = indices {
        if indices.ty == Type::U32 {
            caps.require_uint32_indices()?;
        }
        fetched_vertices(device, options, indices, if fills_zero { 0 } else { vertex_limit }, &mut call)?;
    }
    if call.vertices > vertex_limit || call.instances.unwrap_or(1) > instance_limit {
        return Err(too_short(device, options, &call).unwrap_or_else(|error| error));
    }
    if fills_zero {
        Device::check_zero_size(call.vertices)?;
    }
    if options.feedback != Id::NONE || device.running_capture().is_some() {
        check_feedback(device, options, &mut call)?;
    }
    let capture = call.capture.as_deref().or(device.running_capture());
    let written = |buffer| capture.is_some_and(|capture| capture.writes_to(buffer));
    device.check_stored_uniforms(device.programs.get(options.program)?, uniforms, &written)?;
    Ok(Some(call))
}

#[inline]
pub fn check_mode(mode: u32) -> Result<()> {
    if mode > TRIANGLE_FAN {
        refuse!(InvalidArgument, "drawMode {mode} is not a mode such as GL.TRIANGLES.");
    }
    Ok(())
}

#[inline]
fn instances(plan: &Plan, options: &DrawOptions, reads_instance_id: bool) -> Result<Option<u32>> {
    let inferred = plan.inferred_instances();
    let instanced = options.instanced.unwrap_or(match options.instances {
        // luma.gl's default is 0, meaning "not instanced". It is a count only to a draw that has instances to count.
        Some(0) => inferred.is_some() || reads_instance_id,
        Some(_) => true,
        None => inferred.is_some(),
    });
    match options.instances.or(inferred) {
        _ if !instanced => Ok(None),
        Some(count) => Ok(Some(count.min(i32::MAX as u32))),
        None => refuse!(
            CountUnknown,
            "isInstanced is set, but no buffer has a divisor to count instances by. Give instanceCount."
        ),
    }
}

#[inline]
fn vertex_span(plan: &Plan, options: &DrawOptions, call: &mut Call) -> Result<()> {
    if options.first_index.is_some() {
        refuse!(InvalidArgument, "firstIndex is for indexed draws. Use offset for the first vertex.");
    }
    let vertices = plan.inferred_vertices();
    let range = plan.range.within(vertices.unwrap_or(u32::MAX));
    call.offset = options.offset.unwrap_or(range.start);
    call.count = match (options.count, vertices) {
        (Some(count), _) => count,
        (None, Some(vertices)) if call.offset <= vertices => range.end.saturating_sub(call.offset),
        (None, None) if range.end < u32::MAX => range.end.saturating_sub(call.offset),
        (None, Some(vertices)) => {
            refuse!(OutOfRange, "offset {} is past the {vertices} vertices that the buffers hold.", call.offset)
        }
        (None, None) => refuse!(
            CountUnknown,
            "the program reads no per-vertex buffer to count vertices by. Give vertexCount, or set one."
        ),
    };
    call.vertices = call.offset.saturating_add(call.count);
    if call.vertices > i32::MAX as u32 {
        whole("offset + vertexCount", call.vertices.into())?;
    }
    Ok(())
}

#[inline]
fn index_span(plan: &Plan, options: &DrawOptions, call: &mut Call) -> Result<Indices> {
    if let Some(fault) = &plan.index_fault {
        return Err(fault.clone());
    }
    let Some(mut indices) = plan.indices else {
        refuse!(MissingBuffer, "the draw is indexed, but the vertex array has no indices. Call setElementBuffer().")
    };
    if let Some(ty) = options.index_type {
        indices.ty = index_type(Some(Type::from_gl(ty)?))?;
    }
    let (ty, bytes) = (indices.ty, indices.ty.bytes());
    let range = plan.range.within(indices.count());
    let offset = match (options.offset, options.first_index) {
        (Some(_), Some(_)) => refuse!(InvalidArgument, "give offset (in bytes) or firstIndex (in indices), not both."),
        (Some(offset), None) => offset,
        (None, first) => first.unwrap_or(range.start).saturating_mul(bytes).saturating_add(indices.offset),
    };
    // The sizes are powers of two, and this runs on every draw: shift and mask, rather than divide.
    let held = indices.len.checked_sub(offset).map(|rest| rest >> bytes.trailing_zeros());
    let past_range = indices.count() - range.end;
    let count = options.count.unwrap_or(held.unwrap_or(0).saturating_sub(past_range));
    if held.is_none_or(|held| count > held) {
        let (len, needed) = (indices.len, u64::from(offset) + u64::from(count) * u64::from(bytes));
        refuse!(
            OutOfRange,
            "indices: drawing {count} of type {ty} from byte {offset} needs {needed} bytes, but the index buffer holds {len}. Check vertexCount and offset."
        );
    }
    if offset & (bytes - 1) != 0 {
        refuse!(
            Misaligned,
            "indices: offset {offset} is not a multiple of {bytes}, the size of {ty}. It is in bytes; firstIndex is in indices."
        );
    }
    (call.offset, call.count, call.index_type) = (offset, count, Some(ty));
    Ok(indices)
}

/// Bounds the vertices that an indexed draw fetches: loosely if that shows them within `enough`, else exactly.
#[inline]
fn fetched_vertices(
    device: &mut Device,
    options: &DrawOptions,
    indices: Indices,
    enough: u32,
    call: &mut Call,
) -> Result<()> {
    let past = |range: Option<(u32, u32)>| range.map_or(0, |(_, max)| max.saturating_add(1));
    let all = indices.len >> indices.ty.bytes().trailing_zeros();
    call.vertices = past(device.index_range(indices.buffer, indices.ty, 0, all)?);
    let hint = options.start.zip(options.end).filter(|_| device.caps.webgl2);
    if call.vertices > enough || hint.is_some() {
        let range = device.index_range(indices.buffer, indices.ty, call.offset, call.count)?;
        call.vertices = past(range);
        // Indices outside the hint would be undefined behaviour on some drivers, so a wrong hint is dropped.
        call.hint = hint.filter(|&(start, end)| range.is_some_and(|(min, max)| start <= min && max <= end));
    }
    Ok(())
}

#[cold]
fn too_short(device: &Device, options: &DrawOptions, call: &Call) -> Result<Error> {
    let interface = &device.programs.get(options.program)?.interface;
    for pointer in device.last_plan(options.array)?.read_pointers() {
        let (buffer, instances) = (device.buffers.get(pointer.buffer)?, call.instances.unwrap_or(1));
        let (elements, what, option) = match (pointer.divisor, call.index_type) {
            (0, None) => (call.vertices, format!("{} vertices", call.vertices), "vertexCount"),
            (0, Some(_)) => (call.vertices, format!("index {}", call.vertices.saturating_sub(1)), "the indices"),
            (divisor, _) => {
                (instances.div_ceil(divisor), format!("{instances} instances at divisor {divisor}"), "instanceCount")
            }
        };
        let (available, step) = (pointer.available(buffer), pointer.step());
        if elements > available {
            let needed = u64::from(pointer.offset)
                + u64::from(elements - 1) * u64::from(step)
                + u64::from(pointer.element_bytes());
            let (label, len, size) = (&buffer.label, buffer.len, pointer.size);
            return Ok(Subject(interface.at(pointer.location), pointer.location).blame(error!(
                BufferTooShort,
                "drawing {what} needs {needed} bytes, but buffer \"{label}\" holds {len}, enough for {available}. \
                 Check {option}, or the accessor's size ({size}) and stride ({step})."
            )));
        }
    }
    Ok(error!(BufferTooShort, "a buffer is too short for the draw."))
}

#[inline(never)]
fn check_feedback(device: &Device, options: &DrawOptions, call: &mut Call) -> Result<()> {
    let whole_primitives = call.count - call.count % primitive_size(call.mode).unwrap_or(1);
    call.captured = u64::from(whole_primitives) * u64::from(call.instances.unwrap_or(1));
    if call.index_type.is_some() && device.would_capture(options.feedback) {
        refuse!(
            FeedbackState,
            "feedback cannot capture an indexed draw. Pass isIndexed: false, or use expandIndexed()."
        );
    }
    call.capture = device.check_capture(options.feedback, options.program, call.mode, call.captured)?.map(Box::new);
    let Some(capture) = call.capture.as_deref().or(device.running_capture()) else { return Ok(()) };
    let (plan, interface) = (device.last_plan(options.array)?, &device.programs.get(options.program)?.interface);
    for pointer in plan.pointers.iter().filter(|pointer| capture.writes_to(pointer.buffer)) {
        if plan.read >> pointer.location & 1 == 1 {
            let label = &device.buffers.get(pointer.buffer)?.label;
            let error = error!(
                FeedbackConflict,
                "feedback writes to its buffer \"{label}\". Capture into a second buffer and swap them."
            );
            return Err(Subject(interface.at(pointer.location), pointer.location).blame(error));
        }
        call.variation.detached |= 1 << pointer.location;
    }
    Ok(())
}
