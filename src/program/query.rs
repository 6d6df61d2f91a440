//! Checks the queries that the TypeScript passes on to GL, so that they leave no error there.

use super::Program;
use crate::error::Result;
use crate::gl::{Capabilities, GL};
use crate::protocol::Query;

impl Program {
    /// `indices` are those of the blocks or uniforms that it asks about.
    pub fn check_query(&self, caps: &Capabilities, query: Query, name: u32, indices: &[u32]) -> Result<()> {
        let (count, needs_webgl2) = match (query, name) {
            (
                Query::Program,
                GL::DELETE_STATUS
                | GL::LINK_STATUS
                | GL::VALIDATE_STATUS
                | GL::ATTACHED_SHADERS
                | GL::ACTIVE_UNIFORMS
                | GL::ACTIVE_ATTRIBUTES,
            ) => (0, false),
            (
                Query::Program,
                GL::ACTIVE_UNIFORM_BLOCKS | GL::TRANSFORM_FEEDBACK_BUFFER_MODE | GL::TRANSFORM_FEEDBACK_VARYINGS,
            )
            | (Query::BlockIndex, _) => (0, true),
            (
                Query::Block,
                GL::UNIFORM_BLOCK_BINDING
                | GL::UNIFORM_BLOCK_DATA_SIZE
                | GL::UNIFORM_BLOCK_ACTIVE_UNIFORMS..=GL::UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER
                | GL::UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER,
            ) => (self.reflection.blocks.len(), true),
            (
                Query::Uniforms,
                GL::UNIFORM_TYPE | GL::UNIFORM_SIZE | GL::UNIFORM_BLOCK_INDEX..=GL::UNIFORM_IS_ROW_MAJOR,
            ) => (self.reflection.uniforms.len(), true),
            _ => refuse!(
                InvalidArgument,
                "pname {name} is not one that this query takes. Give one that WebGL's method of the same name does."
            ),
        };
        if needs_webgl2 {
            caps.require_webgl2("such query")?;
        }
        for &index in indices {
            // Until it is linked the context is lost, and ignores the query.
            if self.linked && index as usize >= count {
                refuse!(OutOfRange, "index {index} is past the {count} that the program has. Use a lower one.");
            }
        }
        Ok(())
    }
}
