//! What a draw is asked for.

use std::rc::Rc;

use super::Parameters;
use crate::store::Id;
use crate::vertex_array::{FetchOptions, Ranges};

/// The options of `program.draw`.
#[derive(Clone, Debug, Default)]
pub struct DrawOptions {
    pub program: Id,
    pub array: Id,
    pub feedback: Id,
    /// Whether the array's attributes go to the program's inputs by name, wherever those are.
    pub by_name: bool,
    pub fetch: FetchOptions,
    pub ranges: Option<Rc<Ranges>>,
    pub parameters: Option<Rc<Parameters>>,
    /// How the name starts of a sampler that the draw itself gives a spare unit, as a batch does.
    pub own_sampler: Option<&'static str>,
}
