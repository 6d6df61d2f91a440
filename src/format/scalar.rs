//! Plain versions of the kernels in `simd`. They state what those compute, and stand in for them in native tests.

use super::{Type, half, norm};

/// Converts the first `count` floats to halves or to normalised integers of type `ty`.
/// Both slices must have `SLACK` bytes to spare.
pub fn encode(ty: Type, floats: &[f32], count: usize, out: &mut [u8]) {
    let floats = &floats[..count];
    if ty.is_packed() {
        for (index, element) in floats.chunks_exact(4).enumerate() {
            let field = |c: usize| (norm::quantise(ty, c, element[c]) as u32 & ((1 << ty.bits(c)) - 1)) << (10 * c);
            ty.store((0..4).map(field).sum(), out, index);
        }
    } else {
        for (index, &value) in floats.iter().enumerate() {
            let bits = if ty == Type::F16 { half::from_f32(value).into() } else { norm::quantise(ty, 0, value) as u32 };
            ty.store(bits, out, index);
        }
    }
}

/// The smallest and largest index; the smallest is the greater when there is none.
/// With `restart`, the type's top value is not an index.
pub fn index_range(ty: Type, bytes: &[u8], restart: bool) -> (u32, u32) {
    (0..bytes.len() / ty.bytes() as usize)
        .map(|position| ty.load(bytes, position, false) as u32)
        .filter(|&index| !restart || index != ty.max(0))
        .fold((u32::MAX, 0), |(min, max), index| (min.min(index), max.max(index)))
}
