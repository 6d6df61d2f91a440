//! Compiles a checked draw into a recipe, which the TypeScript replays for as long as nothing that it rests on changes.
//! Compiling changes nothing in GL, so a draw has a recipe only once one has been made in the core.

use super::check::check_vertices;
use super::{DrawOptions, Owners};
use crate::error::Result;
use crate::format::Type;
use crate::protocol::{Compiled, ConstantField, RecipeField, append};
use crate::store::{Id, Stamp};
use crate::vertex_array::PointerOverrides;

pub fn is_unchanged_since(owners: &Owners, array: Id, made: Stamp) -> bool {
    !owners.feedbacks.is_running() && owners.arrays.is_unchanged_since(&owners.gpu, &owners.buffers, array, made)
}

/// Writes a `RecipeField` and what follows it, if the result is `Ready`.
pub fn compile(owners: &mut Owners, options: &DrawOptions, out: &mut Vec<f64>) -> Result<Compiled> {
    if owners.feedbacks.is_running() || options.feedback != Id::NONE {
        return Ok(Compiled::Not);
    }
    let Some(call) = check_vertices(owners, options)? else { return Ok(Compiled::Empty) };
    let Owners { gpu, buffers, arrays, .. } = owners;
    let plan = arrays.get(options.array)?.last_plan();
    let is_plain = call.hint.is_none() && call.overrides == PointerOverrides::default();
    let ready = arrays.ready(gpu, buffers, options.array).filter(|ready| is_plain && call.vertices <= ready.vertices);
    let Some(ready) = ready else { return Ok(Compiled::Not) };

    // WebGL 1 cannot instance a draw that has nothing per vertex.
    let can_instance = gpu.caps.webgl2 || gpu.caps.instancing && (plan.vertices.is_some() || plan.zero.is_some());
    let mut recipe = RecipeField {
        made: gpu.clock.now().to_number(),
        vao: ready.vao.0.into(),
        mode: call.mode.into(),
        index_type: call.index_type.map_or(0, Type::gl).into(),
        step: call.index_type.map_or(1, Type::bytes).into(),
        offset: call.offset.into(),
        count: call.count.into(),
        instances: call.instances.unwrap_or(0).into(),
        inferred_instances: plan.inferred_instances().map_or(-1.0, f64::from),
        most_instances: if can_instance { plan.instances.unwrap_or(u32::MAX).min(i32::MAX as u32).into() } else { 0.0 },
        constants: ready.constants.len() as f64,
        ..RecipeField::default()
    };
    // Limits of 0 admit no other draw. They stay so if this one overrides what its array says of its indices.
    match plan.indices {
        None if !plan.has_elements() => {
            let held = plan.inferred_vertices();
            let range = plan.range.within(held.unwrap_or(u32::MAX));
            recipe.start = range.start.into();
            recipe.end = if range.end < u32::MAX { range.end.into() } else { 0.0 };
            recipe.most = ready.vertices.into();
        }
        Some(indices) if call.index_type == Some(indices.ty) && indices.offset.is_multiple_of(indices.ty.bytes()) => {
            let range = plan.range.within(indices.count());
            recipe.origin = indices.offset.into();
            recipe.start = recipe.origin + f64::from(range.start) * recipe.step;
            recipe.end = recipe.origin + f64::from(range.end) * recipe.step;
            if indices.vertices_reached(gpu, buffers)?.unwrap_or(call.vertices) <= ready.vertices {
                recipe.most = indices.len.into();
            } else {
                recipe.least = recipe.offset;
                recipe.most = recipe.offset + recipe.count * recipe.step;
            }
        }
        _ => {}
    }
    append(out, &recipe);
    for (location, value) in ready.constants {
        let number = |component| value.base.storage().load(bytemuck::cast_slice(&value.words), component, false);
        let (op, location) = ((value.op() as u32).into(), (*location).into());
        append(out, &ConstantField { op, location, x: number(0), y: number(1), z: number(2), w: number(3) });
    }
    Ok(Compiled::Ready)
}
