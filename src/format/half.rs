//! IEEE 754 half floats: ties to even, subnormals kept.

/// The one NaN that is ever stored. JavaScript leaves a NaN's sign and payload unspecified.
pub const NAN: u16 = 0x7E00;
const EXPONENT: u32 = 0x7F80_0000;
/// The bits of 65536.0, from which every value becomes infinity.
const OVERFLOW: u32 = 0x4780_0000;
/// The bits of 2^-14. Below it the spacing of halves stays the same.
const MIN_NORMAL: u32 = 0x3880_0000;
/// An `f32` has 13 more mantissa bits than a half.
const EXTRA_BITS: u32 = 13;

pub fn from_f32(value: f32) -> u16 {
    if value.is_nan() {
        return NAN;
    }
    let magnitude = value.abs().to_bits().min(OVERFLOW);
    let exponent = (magnitude & EXPONENT).max(MIN_NORMAL);
    // Adding 2^13 times the value's power of two makes the FPU round the extra bits away.
    let magic = exponent + (EXTRA_BITS << 23);
    let mantissa = (f32::from_bits(magnitude) + f32::from_bits(magic)).to_bits() - magic;
    let sign = (value.to_bits() >> 16) & 0x8000;
    (sign | (mantissa + ((exponent - MIN_NORMAL) >> EXTRA_BITS))) as u16
}

pub fn to_f32(half: u16) -> f32 {
    let shifted = u32::from(half & 0x7FFF) << EXTRA_BITS;
    // Multiplying by 2^112 corrects the exponent's bias and normalises subnormals in one step.
    let magnitude = if half & 0x7C00 == 0x7C00 {
        f32::from_bits(shifted | EXPONENT)
    } else {
        f32::from_bits(shifted) * f32::from_bits(0x7780_0000)
    };
    if half & 0x8000 == 0 { magnitude } else { -magnitude }
}

/// Narrows a double by rounding to odd, so that rounding the result to a half equals rounding the double once.
pub fn narrow(value: f64) -> f32 {
    let nearest = value as f32;
    if f64::from(nearest) == value || !nearest.is_finite() {
        return nearest;
    }
    let truncated = nearest.to_bits() - u32::from(f64::from(nearest).abs() > value.abs());
    f32::from_bits(truncated | 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_half_survives_a_round_trip() {
        for half in 0..=u16::MAX {
            let expected = if half & 0x7FFF > 0x7C00 { NAN } else { half };
            assert_eq!(from_f32(to_f32(half)), expected);
        }
    }

    #[test]
    fn midpoints_go_to_the_even_neighbour_and_doubles_round_once() {
        for low in 0..0x7BFF_u16 {
            let middle = (f64::from(to_f32(low)) + f64::from(to_f32(low + 1))) / 2.0;
            assert_eq!(from_f32(narrow(middle)), low + (low & 1));
            assert_eq!(from_f32(narrow(middle.next_up())), low + 1);
            assert_eq!(from_f32(narrow(middle.next_down())), low);
        }
    }

    #[test]
    fn overflow_starts_halfway_past_the_largest_half() {
        assert_eq!([65519.0, 65520.0, -1e30].map(from_f32), [0x7BFF, 0x7C00, 0xFC00]);
    }
}
