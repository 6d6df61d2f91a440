//! What a draw is asked for.

use crate::store::Id;
use crate::vertex_array::DrawKey;

/// The options of `program.draw`. Those that are `None` are inferred.
#[derive(Clone, Debug, Default)]
pub struct DrawOptions {
    pub program: Id,
    pub array: Id,
    pub feedback: Id,
    pub mode: Option<u32>,
    pub count: Option<u32>,
    /// The first vertex, or for an indexed draw the byte of the first index.
    pub offset: Option<u32>,
    pub first_index: Option<u32>,
    pub instances: Option<u32>,
    pub index_type: Option<u32>,
    pub indexed: Option<bool>,
    pub instanced: Option<bool>,
    /// The smallest and largest index, as a hint to the driver.
    pub start: Option<u32>,
    pub end: Option<u32>,
}

impl DrawOptions {
    #[inline(always)]
    pub(super) fn key(&self) -> DrawKey {
        // No option can be this large.
        const ABSENT: u32 = u32::MAX;
        let flag = |flag: Option<bool>| flag.map_or(2, u32::from);
        [
            self.mode.unwrap_or(ABSENT),
            self.count.unwrap_or(ABSENT),
            self.offset.unwrap_or(ABSENT),
            self.first_index.unwrap_or(ABSENT),
            self.instances.unwrap_or(ABSENT),
            self.index_type.unwrap_or(ABSENT),
            self.start.unwrap_or(ABSENT),
            self.end.unwrap_or(ABSENT),
            flag(self.indexed) * 3 + flag(self.instanced),
        ]
    }
}
