//! Warns when the data that a model has uploaded does not agree on how many vertices or instances there are.

use crate::buffer::Buffers;
use crate::program::Interface;
use crate::vertex_array::{FetchOptions, Plan, Pointer};

/// For a draw that is about to be made, or has come to nothing.
#[cold]
pub fn warn_of_counts(buffers: &Buffers, interface: &Interface, plan: &Plan, options: &FetchOptions) {
    let (mut per_vertex, mut per_instance, mut label) = (Vec::new(), Vec::new(), "");
    for pointer in plan.pointers.iter().filter(|pointer| plan.reads(pointer.location)) {
        let Some(buffer) = buffers.find(pointer.buffer).filter(|buffer| buffer.uploaded_by_model()) else { continue };
        let Some(input) = interface.at(pointer.location).filter(|input| input.location == pointer.location) else {
            continue;
        };
        let (name, count, Pointer { ty, size, divisor, .. }) = (&input.name, pointer.available(buffer), *pointer);
        label = buffer.label();
        if pointer.has_a_part_left(buffer) {
            warn!(
                once for label,
                CountMismatch,
                "attribute \"{name}\" has {} numbers, which are not whole vertices of size {size}. Only the first {count} \
                 are drawn. Check its size and its data.",
                buffer.byte_length() / ty.bytes()
            );
            return;
        }
        if divisor == 0 { &mut per_vertex } else { &mut per_instance }.push((name, count, divisor.max(1)));
    }
    if per_vertex.len() < 2 && per_instance.len() < 2 {
        return;
    }
    let infers_vertices = options.count.get().is_none() && !options.indexed.flag().unwrap_or(plan.has_elements());
    let kinds = [
        (per_vertex, "vertices", infers_vertices.then_some(plan.range.end)),
        (
            per_instance,
            "instances",
            options.instances.get().is_none().then_some(plan.range.instances.unwrap_or(u32::MAX)),
        ),
    ];
    for (counts, noun, most) in kinds {
        let Some(most) = most else { continue };
        let served = |&(_, count, divisor): &(_, u32, u32)| count.saturating_mul(divisor).min(most);
        let least = counts.iter().map(served).min().unwrap_or(0);
        // A buffer with a divisor of 3 serves 4 instances as well as it does 6.
        if counts.iter().any(|own @ &(.., divisor)| served(own) >= least.saturating_add(divisor)) {
            let listed: Vec<_> = counts.iter().map(|(name, count, _)| format!("\"{name}\" has {count}")).collect();
            warn!(
                once for label,
                CountMismatch,
                "a model's attributes have different counts of {noun}: {}. Only {least} are drawn. Check each one's size and data.",
                listed.join(", ")
            );
        }
    }
}
