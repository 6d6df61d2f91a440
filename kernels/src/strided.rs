//! The loop that every conversion is: elements at one step become elements at another.

use bytemuck::Pod;

/// Spare bytes at the end of every tile. Kernels read and write whole vectors, and may run this far past the data.
pub const SLACK: usize = 64;

pub struct Strided<'a> {
    pub from: &'a [u8],
    pub from_step: usize,
    pub to: &'a mut [u8],
    pub to_step: usize,
    pub count: usize,
}

impl Strided<'_> {
    /// The same elements, so many bytes into each element on either side.
    pub fn within(&mut self, from: usize, to: usize) -> Strided<'_> {
        Strided { from: &self.from[from..], to: &mut self.to[to..], ..*self }
    }

    /// Where it starts, once it is known that the last `In` and the last `Out` are in bounds.
    #[inline(never)]
    fn checked(&mut self, reads: usize, writes: usize) -> (*const u8, *mut u8) {
        if let Some(last) = self.count.checked_sub(1) {
            let end = |step: usize, len: usize| last as u64 * step as u64 + len as u64;
            assert!(end(self.from_step, reads) <= self.from.len() as u64);
            assert!(end(self.to_step, writes) <= self.to.len() as u64);
        }
        (self.from.as_ptr(), self.to.as_mut_ptr())
    }

    /// Goes in order, so an `Out` that is wider than the step is partly written over by the next.
    #[inline(always)]
    pub(crate) fn map<In: Pod, Out: Pod>(&mut self, mut convert: impl FnMut(In) -> Out) {
        let (mut from, mut to) = self.checked(size_of::<In>(), size_of::<Out>());
        let Self { from_step, to_step, count, .. } = *self;
        for _ in 0..count {
            // SAFETY: `checked` covers all `count` elements, the accesses are unaligned, and both types are plain data.
            unsafe { to.cast::<Out>().write_unaligned(convert(from.cast::<In>().read_unaligned())) };
            (from, to) = (from.wrapping_add(from_step), to.wrapping_add(to_step));
        }
    }

    /// Takes one element from each half at a time. If the count is odd, the middle one is in both.
    #[inline(always)]
    pub(crate) fn map_pairs(&mut self, mut convert: impl FnMut(u64, u64) -> [u32; 2]) {
        let (mut from, mut to) = self.checked(8, 4);
        let Self { from_step, to_step, count, .. } = *self;
        let (from_half, to_half) = (count / 2 * from_step, count / 2 * to_step);
        for _ in 0..count.div_ceil(2) {
            // SAFETY: as in `map`. The last turn is at element `count.div_ceil(2) - 1 + count / 2`, which is the last.
            unsafe {
                let read = |at: usize| from.add(at).cast::<u64>().read_unaligned();
                let [first, second] = convert(read(0), read(from_half));
                to.cast::<u32>().write_unaligned(first);
                to.add(to_half).cast::<u32>().write_unaligned(second);
            }
            (from, to) = (from.wrapping_add(from_step), to.wrapping_add(to_step));
        }
    }
}
