//! The exports for layouts and indices.

mod indices;
pub mod layout;
mod layout_json;
