//! Loops over 32-bit indices, in which the top value restarts a primitive.

pub const RESTART: u32 = u32::MAX;

/// One more than the largest index, and whether there is a restart.
pub fn reach(indices: &[u32]) -> (u32, bool) {
    let (mut least, mut most) = (1, 0);
    for index in indices {
        (least, most) = (index.wrapping_add(1).min(least), index.wrapping_add(1).max(most));
    }
    (most, least == 0)
}

/// Widens the first indices of `width` bytes, which lie at the start of the list itself. `top` becomes a restart.
pub fn widen(indices: &mut [u32], width: u32, top: u32) {
    for place in (0..indices.len()).rev() {
        let index = match width {
            1 => bytemuck::cast_slice::<_, u8>(indices)[place].into(),
            2 => bytemuck::cast_slice::<_, u16>(indices)[place].into(),
            _ => return,
        };
        indices[place] = if index == top { RESTART } else { index };
    }
}

/// Appends the indices with `base` added to each. With none, it appends `count` numbers from `base` on.
pub fn append(list: &mut Vec<u32>, indices: Option<&[u32]>, count: u32, base: u32) {
    match indices {
        Some(indices) => list.extend(indices[..count as usize].iter().map(|&index| index.min(!base) + base)),
        None => list.extend(base..base + count),
    }
}

/// Keeps the low half of each index, in the first half of the list.
pub fn narrow(indices: &mut [u32]) {
    let halves: &mut [u16] = bytemuck::cast_slice_mut(indices);
    for place in 0..halves.len() / 2 {
        halves[place] = halves[2 * place];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_restart_stays_one_through_widening_and_rebasing() {
        let mut indices = [u32::from_le_bytes([3, 255, 0, 9]), 0, 0, 0];
        widen(&mut indices, 1, 255);
        assert_eq!((indices, reach(&indices)), ([3, RESTART, 0, 9], (10, true)));
        let mut list = Vec::new();
        append(&mut list, Some(&indices), 3, 100);
        append(&mut list, None, 2, 7);
        assert_eq!(list, [103, RESTART, 100, 7, 8]);
    }
}
