//! Checking and encoding draws: one at a time, or as a list.

mod call;
mod check;
mod count;
mod counts_review;
mod list;
mod options;
mod parameters;
mod pass;
mod single;
mod state;
#[cfg(test)]
mod tests;

pub use call::{Call, Ending, finish};
pub use check::{check, excuse_if_dead};
pub use count::{Count, CountReader};
pub use list::DrawList;
pub use options::DrawOptions;
pub use parameters::{ParameterKey, Parameters};
pub use pass::Passes;
pub use single::{draw, draw_nothing};
pub use state::parameter_names;

use crate::buffer::Buffers;
use crate::feedback::Feedbacks;
use crate::gl::{Encoder, Gpu};
use crate::program::Programs;
use crate::vertex_array::VertexArrays;

/// One of each owner, since a draw reads them all. It has no rules, and so no methods, of its own.
pub struct Owners {
    pub gpu: Gpu,
    pub encoder: Encoder,
    pub buffers: Buffers,
    pub programs: Programs,
    pub arrays: VertexArrays,
    pub feedbacks: Feedbacks,
    pub passes: Passes,
}
