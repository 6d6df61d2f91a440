//! Buffers that transform feedback holds. WebGL lets nothing else use one, even while the feedback is paused.

use super::{Buffer, Contents};
use crate::error::Result;
use crate::format::Type;
use crate::gl::{GL, Gpu};

impl Buffer {
    /// False if it is known to be free without asking GL.
    pub fn may_be_held(&self) -> bool {
        self.captures > 0 || !self.output_points.is_empty()
    }

    pub fn check_not_held(&self, gpu: &Gpu) -> Result<()> {
        let label = &self.label;
        if self.captures > 0 {
            refuse!(FeedbackState, "feedback is writing to buffer \"{label}\". Call end() first.");
        }
        // Once it is on one point, the user's own GL calls may have put it on others.
        for point in 0..if self.output_points.is_empty() { 0 } else { gpu.caps.feedback_bindings } {
            // A ring comes back to each of its GL buffers in turn.
            let bound = gpu.gl.binding(GL::TRANSFORM_FEEDBACK_BUFFER_BINDING, Some(point))?;
            if self.storage.iter().any(|storage| bound == Some(storage.handle)) {
                refuse!(FeedbackState, "buffer \"{label}\" is bound to feedback point {point}. Call unbind() first.");
            }
        }
        Ok(())
    }

    /// Feedback is about to write numbers of a type to it, or of several.
    pub fn note_capture(&mut self, gpu: &Gpu, ty: Option<Type>) -> Result<()> {
        self.captured_as = ty.filter(|ty| !ty.is_float());
        self.note_write(gpu, 0, None)
    }

    pub fn begin_capture(&mut self, gpu: &Gpu) {
        self.captures += 1;
        self.note_change(gpu);
    }

    pub fn end_capture(&mut self) {
        self.captures -= 1;
    }

    /// Sets whether its data counts as lost, and tells whether it did. A list uses this to check the draws that follow
    /// a capture before that has been made.
    pub fn suppose_lost(&mut self, gpu: &Gpu, lost: bool) -> bool {
        let was_lost = self.contents == Contents::Lost;
        if was_lost != lost {
            self.contents = if lost { Contents::Lost } else { Contents::Written };
            self.note_change(gpu);
        }
        was_lost
    }
}
