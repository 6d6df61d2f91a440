//! A draw's counts. WebGL drops their fractions, and luma.gl's clients rely on that and on a negative one drawing nothing.

use crate::error::{Code, Number, Result, whole};
use crate::gl::Gpu;

#[derive(Clone, Copy)]
pub enum Count {
    Vertices,
    Instances,
}

impl Count {
    pub fn name(self) -> &'static str {
        ["vertexCount", "instanceCount"][self as usize]
    }
}

/// Warns once for each kind of count.
#[derive(Default)]
pub struct CountReader {
    warned: [bool; 2],
}

impl CountReader {
    pub fn read(&mut self, gpu: &Gpu, strict: bool, count: Count, value: f64) -> Result<u32> {
        match whole(count.name(), value) {
            Err(error) if error.code() == Code::InvalidArgument && value.is_finite() && !strict => {
                let taken = value as u32;
                if !self.warned[count as usize] {
                    self.warned[count as usize] = true;
                    gpu.gl.warn(&format!("stridegl: {} is {}, and is taken as {taken}.", count.name(), Number(value)));
                }
                Ok(taken)
            }
            checked => checked,
        }
    }
}
