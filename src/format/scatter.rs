//! Copies elements into their places in interleaved vertices.

use super::SLACK;

/// One attribute's elements in a tile.
#[derive(Clone, Copy)]
pub struct Strided {
    pub count: usize,
    pub bytes: usize,
    pub from_stride: usize,
    pub to_stride: usize,
}

/// Copies each element and zeroes its padding up to a 4-byte boundary. `from` must have `SLACK` bytes to spare.
pub fn scatter(run: Strided, from: &[u8], to: &mut [u8]) {
    let mut at = 0;
    while at < run.bytes {
        let (left, from, to) = (run.bytes - at, &from[at..], &mut to[at..]);
        at += match left {
            16.. => words::<Wide>(run, from, to, 0),
            12.. => words::<Triple>(run, from, to, 0),
            5.. => words::<u64>(run, from, to, u64::MAX >> (64 - 8 * left.min(8))),
            _ => words::<u32>(run, from, to, u64::MAX >> (64 - 8 * left)),
        };
    }
}

#[cfg(target_feature = "simd128")]
type Wide = std::arch::wasm32::v128;
#[cfg(not(target_feature = "simd128"))]
type Wide = u128;

#[derive(Clone, Copy)]
#[repr(C, packed)]
struct Triple(u64, u32);

/// Plain bits that are moved at once. Only the two narrowest can hold an element's padding, and so need the mask.
trait Word: Copy {
    #[inline(always)]
    fn masked(self, _: u64) -> Self {
        self
    }
}

impl Word for Wide {}

impl Word for Triple {}

impl Word for u64 {
    #[inline(always)]
    fn masked(self, mask: u64) -> Self {
        self & mask
    }
}

impl Word for u32 {
    #[inline(always)]
    fn masked(self, mask: u64) -> Self {
        self & mask as u32
    }
}

/// Moves one `T` of every element, and returns its size.
#[inline(never)]
fn words<T: Word>(run: Strided, from: &[u8], to: &mut [u8], mask: u64) -> usize {
    const { assert!(size_of::<T>() <= SLACK) };
    let Some(last) = run.count.checked_sub(1) else { return size_of::<T>() };
    let mut from = from[..last * run.from_stride + size_of::<T>()].as_ptr();
    let mut to = to[..last * run.to_stride + size_of::<T>()].as_mut_ptr();
    // The crate is optimised for size, which would leave a closure here as a call for every element.
    macro_rules! copy {
        () => {
            // SAFETY: the slicing above checked the last element's bounds on both sides, and this runs once for
            // each element. The accesses are unaligned, and every bit pattern is a valid `T`.
            unsafe { to.cast::<T>().write_unaligned(from.cast::<T>().read_unaligned().masked(mask)) };
            (from, to) = (from.wrapping_add(run.from_stride), to.wrapping_add(run.to_stride));
        };
    }
    let mut left = run.count;
    while left >= 4 {
        copy!();
        copy!();
        copy!();
        copy!();
        left -= 4;
    }
    while left > 0 {
        copy!();
        left -= 1;
    }
    size_of::<T>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_element_size_is_copied_padded_and_nothing_else_is_touched() {
        let from: Vec<u8> = (0..1024).map(|index| (index % 200) as u8 + 1).collect();
        for bytes in 1..=64_usize {
            let (padded, count) = (bytes.next_multiple_of(4), 7);
            let mut to = vec![255; count * (padded + 4)];
            scatter(Strided { count, bytes, from_stride: bytes, to_stride: padded + 4 }, &from, &mut to);
            for (index, vertex) in to.chunks(padded + 4).enumerate() {
                let expected = [&from[index * bytes..][..bytes], &vec![0; padded - bytes], &[255; 4]].concat();
                assert_eq!(vertex, expected, "{bytes} bytes");
            }
        }
    }
}
