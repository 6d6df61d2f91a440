//! Warns when a draw's buffers do not agree on how many vertices or instances there are.

use crate::buffer::{Buffer, Buffers};
use crate::program::Program;
use crate::vertex_array::{FetchOptions, Plan, Pointer};

/// An input that the program reads from a buffer.
struct Fed<'a> {
    name: &'a str,
    buffer: &'a Buffer,
    pointer: &'a Pointer,
    count: u32,
}

/// For a draw that is about to be made, or has come to nothing. It names one mistake at most.
#[cold]
pub fn warn_of_counts(buffers: &Buffers, program: &Program, plan: &Plan, options: &FetchOptions) {
    let mut inputs = Vec::new();
    for input in program.interface().inputs.iter().filter(|input| plan.reads(input.location)) {
        let Some(pointer) = plan.pointers.iter().find(|pointer| pointer.location == input.location) else { continue };
        let Some(buffer) = buffers.find(pointer.buffer) else { continue };
        inputs.push(Fed { name: &input.name, buffer, pointer, count: pointer.available(buffer) });
    }
    if let Some(Fed { name, buffer, pointer, count }) =
        inputs.iter().find(|fed| fed.pointer.has_a_part_left(fed.buffer))
    {
        return warn!(
            once for buffer.label(),
            CountMismatch,
            "attribute \"{name}\" has {} numbers, which are not whole vertices of size {}. Only the first {count} are \
             drawn. Give it the size of its data, which may be less than the shader's.",
            buffer.byte_length() / pointer.ty.bytes(),
            pointer.size
        );
    }
    if !warn_of_divisor(&inputs, program, plan, options) {
        inputs.retain(|fed| fed.buffer.uploaded_by_model());
        warn_of_uneven_counts(&inputs, plan, options);
    }
}

/// Tells whether there was anything to warn of.
fn warn_of_divisor(inputs: &[Fed], program: &Program, plan: &Plan, options: &FetchOptions) -> bool {
    let is_counted = |&instances: &u32| instances > 1 && options.instanced.flag() != Some(false);
    let Some(instances) = options.instances.get().filter(is_counted).filter(|_| !program.is_assembled()) else {
        return false;
    };
    let per_vertex = || inputs.iter().filter(|fed| fed.pointer.divisor == 0);
    let suspect =
        per_vertex().find(|fed| fed.count == instances).filter(|_| per_vertex().any(|fed| fed.count != instances));
    let is_indexed = options.indexed.flag().unwrap_or(plan.has_elements());
    // Another buffer may only have room to spare, as long as it does not decide the count.
    let suspect = suspect.filter(|_| plan.instances.is_none() || options.count.get().is_none() && !is_indexed);
    let label = program.label();
    match suspect {
        Some(Fed { name, .. }) => warn!(
            once for label,
            MissingDivisor,
            "attribute \"{name}\" has a value for each of the {instances} instances, but is read for each vertex. Give it divisor: 1."
        ),
        None if plan.instances.is_none() && !program.may_read("gl_InstanceID") => warn!(
            once for label,
            MissingDivisor,
            "program \"{label}\" draws {instances} instances that are all alike, since no buffer has a divisor. Give divisor: 1 \
             to those that have a value for each instance."
        ),
        None => return false,
    }
    true
}

/// For the data that a model has uploaded, which has no room to spare.
fn warn_of_uneven_counts(inputs: &[Fed], plan: &Plan, options: &FetchOptions) {
    let infers_vertices = options.count.get().is_none() && !options.indexed.flag().unwrap_or(plan.has_elements());
    let infers_instances = options.instances.get().is_none();
    for (is_instanced, noun, most) in [
        (false, "vertices", infers_vertices.then_some(plan.range.end)),
        (true, "instances", infers_instances.then_some(plan.range.instances.unwrap_or(u32::MAX))),
    ] {
        let Some(most) = most else { continue };
        let alike = || inputs.iter().filter(|fed| (fed.pointer.divisor > 0) == is_instanced);
        let served = |fed: &Fed| fed.count.saturating_mul(fed.pointer.divisor.max(1)).min(most);
        let least = alike().map(served).min().unwrap_or(0);
        // A buffer with a divisor of 3 serves 4 instances as well as it does 6.
        if let Some(longer) = alike().find(|fed| served(fed) >= least.saturating_add(fed.pointer.divisor.max(1))) {
            let listed: Vec<_> = alike().map(|Fed { name, count, .. }| format!("\"{name}\" has {count}")).collect();
            warn!(
                once for longer.buffer.label(),
                CountMismatch,
                "a model's attributes have different counts of {noun}: {}. Only {least} are drawn. Check each one's size, \
                 divisor and data.",
                listed.join(", ")
            );
        }
    }
}
