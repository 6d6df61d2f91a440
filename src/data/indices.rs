//! Index utilities.

use kernels::load::{Lanes, Limits};
use kernels::moves::pick;

use super::{ArrayKind, MAX_STRIDE, Source};
use crate::bytes::{Bytes, TILE};
use crate::error::{Number, Result};
use crate::format::{Reading, Type};
use crate::memory;

/// The most bytes of data that `expand` holds at a time.
const WINDOW: u32 = 4 << 20;

/// What becomes of the top value of the type that indices are narrowed to.
#[derive(Clone, Copy, PartialEq)]
pub enum TopValue {
    /// It may be a vertex, as in WebGL 1.
    Vertex,
    /// It is WebGL 2's restart index, so no vertex may have it.
    Unused,
    /// The same, and the top value of an unsigned source stays a restart.
    Restart,
}

/// The smallest and largest index, or `None` if there is none. With `restart`, the top value is not an index.
pub fn range(ty: Type, bytes: &Bytes, restart: bool) -> Result<Option<(u32, u32)>> {
    let (mut min, mut max) = (u32::MAX, 0);
    bytes.for_each_tile(1, |_, tile| {
        let (low, high) = kernels::indices::range(tile, ty.bytes() as usize, restart);
        (min, max) = (min.min(low), max.max(high));
        Ok(())
    })?;
    Ok((min <= max).then_some((min, max)))
}

/// Checks that every number is an index, and returns the largest.
pub fn largest(source: &Source, keep_restarts: bool) -> Result<u32> {
    if source.ty.is_index() {
        return Ok(range(source.ty, &source.bytes, keep_restarts)?.map_or(0, |(_, max)| max));
    }
    let (mut max, reading) = (0, Reading::plain(false, Type::U32.lanes()));
    let refuse =
        |value, position| error!(InvalidData, "index {value} at position {position} is not a whole number, 0 or more.");
    source.for_each_as(Type::U32, &reading, &refuse, &mut |_, indices| {
        max = max.max(kernels::indices::range(indices, 4, false).1);
        Ok(())
    })?;
    Ok(max)
}

/// Takes indices up to `most`. With `restart`, the top value of an unsigned array is a restart.
pub fn reading(source: &Source, most: u32, restart: bool) -> Reading {
    let restart = restart && source.ty.is_index();
    Reading::plain(false, Lanes::Integers(Limits { low: [0.0; 4], high: [most.into(); 4], tolerance: 0.0, restart }))
}

/// The narrowest type, `at_least` or wider, that holds `max`. With `restart` its top value must stay free.
pub fn type_for(max: u32, at_least: Type, restart: bool) -> Type {
    let fits = |ty: &Type| ty.bytes() >= at_least.bytes() && max <= ty.max(0) - u32::from(restart);
    [Type::U8, Type::U16].into_iter().find(fits).unwrap_or(Type::U32)
}

/// The indices in a new array of the narrowest type, `at_least` or wider.
pub fn narrowed(source: Source, at_least: Type, top: TopValue) -> Result<Source> {
    let (source, keep_restarts) = (source.tight()?, top == TopValue::Restart);
    retyped(&source, type_for(largest(&source, keep_restarts)?, at_least, top != TopValue::Vertex), keep_restarts)
}

/// Tight indices in another type. With `keep_restarts`, the top value of an unsigned array becomes that type's own.
pub fn retyped(source: &Source, ty: Type, keep_restarts: bool) -> Result<Source> {
    source.read_as(ty, &reading(source, ty.max(0) - u32::from(keep_restarts && source.ty.is_index()), keep_restarts))
}

/// The indices as an index buffer stores them: unsigned arrays and raw bytes as they are, the rest converted.
/// Bytes are never chosen unasked, since Direct3D and Metal have to emulate them.
pub fn stored(source: Source, declared: Option<Type>, top: TopValue) -> Result<Source> {
    match declared {
        _ if source.ty.is_index() => source.tight(),
        Some(ty) => source.tight()?.converted(ty),
        None => narrowed(source, Type::U16, top),
    }
}

/// One vertex of `data` for each index, in an array of the type of `data`.
pub fn expand(data: Source, size: u32, indices: &Source) -> Result<Bytes> {
    if !(1..=MAX_STRIDE).contains(&size) {
        refuse!(InvalidSize, "size is {size}, but must be 1 to {MAX_STRIDE}.");
    }
    let data = Source { size: Some(size), ..data }.tight()?;
    let data = if data.kind == ArrayKind::Plain { data.converted(Type::F32)? } else { data };
    let (vertices, element) = (data.vertices(size)?, data.ty.element_bytes(size));
    let flat = Bytes::zeroed(data.ty, indices.numbers().saturating_mul(element / data.ty.bytes()))?;
    let refuse = |index, position| {
        error!(
            OutOfRange,
            "index {index} at position {position} is past the {vertices} vertices given. Check the indices, and the size."
        )
    };
    if vertices == 0 && indices.numbers() > 0 {
        return Err(refuse(Number(indices.ty.load(&indices.slice(0, 1).bytes.to_vec(), 0, false)), 0));
    }
    // Indices jump about, so each window of the data is held while all of them go by.
    let (window, per_tile) = (WINDOW / element, (TILE / element) as usize);
    let mut held = memory::collected(std::iter::repeat_n(0, (window.min(vertices) * element) as usize))?;
    let mut picked = Vec::new();
    let mut start = 0;
    while start < vertices {
        let held = &mut held[..(window.min(vertices - start) * element) as usize];
        data.bytes.read(start * element, held);
        indices.for_each_as(Type::U32, &reading(indices, vertices - 1, false), &refuse, &mut |mut first, tile| {
            for some in tile.chunks(4 * per_tile) {
                let ((min, max), count) = (kernels::indices::range(some, 4, false), some.len() as u32 / 4);
                if max >= start && min < start + window {
                    picked.resize((count * element) as usize, 0);
                    if min < start {
                        flat.read(first * element, &mut picked);
                    }
                    pick(held, start, element as usize, bytemuck::cast_slice(some), &mut picked);
                    flat.write(first * element, &picked);
                }
                first += count;
            }
            Ok(())
        })?;
        start += window;
    }
    Ok(flat)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_value_of_a_type_is_left_free_for_restart() {
        let narrowest = |max| narrowed(Source::plain(&[0.0, max]), Type::U8, TopValue::Unused).unwrap().ty;
        assert_eq!([254.0, 255.0, 65534.0, 65535.0].map(narrowest), [Type::U8, Type::U16, Type::U16, Type::U32]);
        assert_eq!(type_for(65535, Type::U16, false), Type::U16);
    }

    #[test]
    fn a_kept_restart_becomes_the_top_value_of_the_new_type() {
        let strip = |top| narrowed(Source::of(Type::U16, &[7u16, 65535, 3]), Type::U8, top).unwrap();
        assert_eq!((strip(TopValue::Restart).values(), strip(TopValue::Unused).ty), (vec![7.0, 255.0, 3.0], Type::U32));
        assert!(retyped(&Source::of(Type::U32, &[65535u32]), Type::U16, true).is_err());
    }

    #[test]
    fn restart_markers_are_not_indices() {
        let indices = Source::of(Type::U16, &[7u16, 65535, 3]).bytes;
        assert_eq!(range(Type::U16, &indices, true), Ok(Some((3, 7))));
        assert_eq!(range(Type::U16, &indices, false), Ok(Some((3, 65535))));
        assert_eq!(range(Type::U16, &indices.slice(2, 2), true), Ok(None));
    }

    #[test]
    fn expanding_repeats_vertices_and_names_a_bad_index() {
        let data = || Source::of(Type::U8, &[1u8, 2, 3, 4]);
        assert_eq!(expand(data(), 2, &Source::of(Type::U8, &[1u8, 0, 1])).unwrap().to_vec(), [3, 4, 1, 2, 3, 4]);
        let error = expand(data(), 2, &Source::of(Type::U8, &[0u8, 2])).err().unwrap();
        assert!(error.message().contains("index 2 at position 1"));
    }
}
