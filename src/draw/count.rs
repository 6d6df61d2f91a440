//! A draw's counts. WebGL drops their fractions, and luma.gl's clients rely on that and on a negative one drawing nothing.

use crate::error::{Code, Number, Result, whole};
use crate::resource::Device;

#[derive(Clone, Copy)]
pub enum Count {
    Vertices,
    Instances,
}

impl Count {
    pub fn name(self) -> &'static str {
        ["vertexCount", "instanceCount"][self as usize]
    }

    pub fn read(self, device: &mut Device, value: f64) -> Result<u32> {
        match whole(self.name(), value) {
            Err(error) if error.code() == Code::InvalidArgument && value.is_finite() && !device.is_strict() => {
                let count = value as u32;
                if !std::mem::replace(&mut device.warned_of_count[self as usize], true) {
                    device.gl.warn(&format!(
                        "stridegl: {} is {}, and is taken as {count}.",
                        self.name(),
                        Number(value)
                    ));
                }
                Ok(count)
            }
            checked => checked,
        }
    }
}
