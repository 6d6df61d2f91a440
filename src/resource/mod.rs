//! The objects of one context: buffers, programs, vertex arrays and transform feedback.

mod bind;
mod buffer;
mod constant;
mod device;
mod encoder;
mod feedback;
mod inspect;
mod interface;
mod plan;
mod pointer;
mod program;
mod readback;
mod resolve;
mod sequence;
mod shortcut;
mod slab;
mod transfer;
mod uniform;
mod vertex_array;

pub use buffer::{Buffer, BufferProps, BufferRange, Streaming};
pub use constant::{Constant, Generic};
pub use device::{ConstantZero, Device};
pub use encoder::Variation;
pub use feedback::{Capture, FeedbackUpdate};
pub use inspect::{Answer, DrawParams, Row};
pub use interface::{Input, Interface, Subject};
pub use plan::{Indices, Plan};
pub use pointer::index_type;
pub use program::{Program, ProgramOrigin};
pub use readback::ReadOptions;
pub use resolve::Feed;
pub use sequence::Sequence;
pub use shortcut::DrawKey;
pub use slab::{Id, Slab};
pub use uniform::ValueKind;
pub use vertex_array::{ArrayUpdate, Key, Setting};
