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
            16.. => words(run, from, to, |lanes: Wide| lanes),
            12.. => words(run, from, to, |lanes: Triple| lanes),
            5.. => words(run, from, to, |word: u64| word & u64::MAX >> (64 - 8 * left.min(8))),
            _ => words(run, from, to, |word: u32| word & u32::MAX >> (32 - 8 * left)),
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

/// Moves one `T` of every element through `mask`, and returns its size. `T` is plain bits.
#[inline(always)]
fn words<T: Copy>(run: Strided, from: &[u8], to: &mut [u8], mask: impl Fn(T) -> T) -> usize {
    const { assert!(size_of::<T>() <= SLACK) };
    let Some(last) = run.count.checked_sub(1) else { return size_of::<T>() };
    let from = from[..last * run.from_stride + size_of::<T>()].as_ptr();
    let to = to[..last * run.to_stride + size_of::<T>()].as_mut_ptr();
    // SAFETY: the slicing above checked the last element's bounds on both sides, `index` never exceeds `last`,
    // the accesses are unaligned, and every bit pattern is a valid `T`.
    let copy = |index: usize| unsafe {
        let word = from.add(index * run.from_stride).cast::<T>().read_unaligned();
        to.add(index * run.to_stride).cast::<T>().write_unaligned(mask(word));
    };
    let mut index = 0;
    while index + 4 <= run.count {
        copy(index);
        copy(index + 1);
        copy(index + 2);
        copy(index + 3);
        index += 4;
    }
    (index..run.count).for_each(copy);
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
