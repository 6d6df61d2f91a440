//! Normalised integers.

use super::Type;

/// Clamps, scales and rounds to nearest, with ties away from zero. NaN becomes 0.
/// The product is exact in a double, so this is the definition that the SIMD kernels must match.
pub fn quantise(ty: Type, component: usize, value: f32) -> i32 {
    let low = if ty.is_signed() { -1.0 } else { 0.0 };
    let scaled = f64::from(value.clamp(low, 1.0)) * f64::from(ty.max(component));
    (scaled + 0.5_f64.copysign(scaled)) as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_clamp_and_round_to_nearest() {
        let values = [f32::NAN, -2.0, -0.5, 0.3, 0.5, f32::INFINITY];
        assert_eq!(values.map(|value| quantise(Type::U8, 0, value)), [0, 0, 0, 77, 128, 255]);
        assert_eq!(values.map(|value| quantise(Type::I8, 0, value)), [0, -127, -64, 38, 64, 127]);
        assert_eq!(values.map(|value| quantise(Type::I2_10, 3, value)), [0, -1, -1, 0, 1, 1]);
    }
}
