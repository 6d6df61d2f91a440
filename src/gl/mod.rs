//! One interface over WebGL 1 and 2.
//!
//! Calls that return nothing are queued as `Commands` and played in one crossing to JS. The rest are trait methods.

mod block_layout;
mod commands;
mod encoder;
mod glsl;
mod gpu;
#[cfg(test)]
pub mod logging;
#[cfg(target_arch = "wasm32")]
mod methods;
#[cfg(target_arch = "wasm32")]
pub mod web;

use std::rc::Rc;

pub use block_layout::{BlockLayout, Member, Place};
pub use commands::Commands;
pub use encoder::{BlockBinding, Encoder, Generic};
pub use glsl::{Base, Glsl};
pub use gpu::{Disposal, Gpu};
/// For its constants, which are WebGL's enums.
pub use web_sys::WebGl2RenderingContext as GL;

use crate::bytes::Bytes;
use crate::error::Result;
use crate::protocol::{FixedSlot, StateSetter};

/// A slot in the context's table of WebGL objects. The table is on the JS side: were wasm to hold a
/// reference to a context or its objects, the collector could never free them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Handle(pub u32);

impl Handle {
    pub const NULL: Self = Self(FixedSlot::Null as u32);
    pub const SAVED_ARRAY: Self = Self(FixedSlot::SavedArray as u32);
    pub const SAVED_BUFFER: Self = Self(FixedSlot::SavedBuffer as u32);
    pub const SAVED_SOURCE: Self = Self(FixedSlot::SavedSource as u32);
    pub const SAVED_BLOCK: Self = Self(FixedSlot::SavedBlock as u32);
    pub const SAVED_TEXTURE: Self = Self(FixedSlot::SavedTexture as u32);
}

/// A texture, sampler or framebuffer of the user's, by the serial number under which the context weakly holds it. 0 is null.
pub type Borrowed = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Buffer,
    VertexArray,
    Program,
    Feedback,
    Fence,
    Texture,
}

/// The vertices in each primitive of a mode that lists them separately; `None` for strips, fans and loops.
pub fn primitive_size(mode: u32) -> Option<u32> {
    match mode {
        GL::POINTS => Some(1),
        GL::LINES => Some(2),
        GL::TRIANGLES => Some(3),
        _ => None,
    }
}

/// Locations are tracked in 32-bit masks. No WebGL implementation offers more.
pub const MAX_LOCATIONS: u32 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capabilities {
    pub webgl2: bool,
    /// Whether it is a unit test's stand-in, which counts as lost for good.
    pub is_mock: bool,
    pub vertex_arrays: bool,
    pub instancing: bool,
    pub uint32_indices: bool,
    pub multi_draw: bool,
    /// Whether a vertex shader can read textures.
    pub vertex_textures: bool,
    pub locations: u32,
    pub texture_units: u32,
    pub texture_size: u32,
    pub uniform_bindings: u32,
    pub feedback_bindings: u32,
    pub uniform_alignment: u32,
    /// The most vertices or indices in one draw call.
    pub draw_count: u32,
}

impl Capabilities {
    /// What nearly every context has. It stands in while a lost context cannot be asked.
    pub fn typical(webgl2: bool) -> Self {
        Self {
            webgl2,
            is_mock: false,
            vertex_arrays: true,
            instancing: true,
            uint32_indices: true,
            multi_draw: false,
            vertex_textures: true,
            locations: 16,
            texture_units: 32,
            texture_size: 4096,
            uniform_bindings: 24,
            feedback_bindings: 4,
            uniform_alignment: 256,
            draw_count: u32::MAX,
        }
    }

    pub fn require_webgl2(&self, feature: &str) -> Result<()> {
        if !self.webgl2 {
            refuse!(Unsupported, "Requires WebGL2: a WebGL 1 context has no {feature}.");
        }
        Ok(())
    }

    pub fn require_instancing(&self) -> Result<()> {
        if !self.instancing {
            refuse!(Unsupported, "instancing needs WebGL2 or the ANGLE_instanced_arrays extension.");
        }
        Ok(())
    }

    pub fn require_uint32_indices(&self) -> Result<()> {
        if !self.uint32_indices {
            refuse!(Unsupported, "32-bit indices need WebGL2 or the OES_element_index_uint extension.");
        }
        Ok(())
    }

    #[inline]
    pub fn check_draw_count(&self, count: u32) -> Result<()> {
        if count > self.draw_count {
            refuse!(
                LimitExceeded,
                "the draw has {count} vertices or indices, but this browser takes {} in one call. Draw it in parts.",
                self.draw_count
            );
        }
        Ok(())
    }

    pub fn check_location(&self, location: u32) -> Result<()> {
        if location >= self.locations {
            refuse!(
                InvalidLocation,
                "location {location} does not exist: this context has 0 to {}.",
                self.locations - 1
            );
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default)]
pub struct ProgramSource {
    pub vertex: String,
    pub fragment: String,
    pub varyings: Vec<String>,
    pub interleaved: bool,
    /// The locations that the user has chosen. `None` keeps those of the program's earlier shaders.
    pub locations: Option<Vec<(String, u32)>>,
    /// Whether the fragment shader may leave out the precision of floats.
    pub default_precision: bool,
    /// Whether luma.gl put it together from shader modules.
    pub is_assembled: bool,
}

pub enum Link {
    Linked,
    CompileFailed { in_vertex_shader: bool, log: String },
    Failed { log: String },
}

/// An active attribute, uniform or varying.
#[derive(Clone, Debug, Default)]
pub struct Active {
    pub name: String,
    pub ty: u32,
    /// The array length.
    pub size: u32,
    /// Only attributes have one, and built-in ones do not.
    pub location: Option<u32>,
    /// Whether it is a uniform in a block.
    pub is_member: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Reflection {
    pub attributes: Vec<Active>,
    pub uniforms: Vec<Active>,
    pub varyings: Vec<Active>,
    pub blocks: Vec<Rc<BlockLayout>>,
    pub interleaved: bool,
}

/// What to do with the buffer that is bound to a target.
pub enum Transfer<'a> {
    Allocate { len: u32, usage: u32 },
    Upload { data: &'a Bytes, usage: u32 },
    Write { offset: u32, data: &'a Bytes },
    Read { offset: u32, into: &'a Bytes },
}

/// A method that returns a `Result` fails when the context throws, as debug wrappers do.
pub trait Gl {
    fn is_lost(&self) -> bool;
    /// `is_lost`, for when GL has given an answer that a dead context would: after a reset of the GPU, it gives those
    /// before it says that it is lost. This waits for the GPU. Once it is true, `is_lost` is too.
    fn has_died(&self) -> Result<bool>;
    fn capabilities(&self) -> Result<Capabilities>;
    fn play(&self, words: &[u32]) -> Result<()>;
    /// Makes an object in `slot`, or in a new slot if that is null.
    fn create(&self, kind: Kind, slot: Handle) -> Result<Handle>;
    fn delete(&self, kind: Kind, handle: Handle) -> Result<()>;
    /// Frees a slot and leaves its object to the collector.
    fn release(&self, handle: Handle);
    /// Notes that the user has a buffer, or has had it bound. Only such a one can be at a binding of theirs.
    fn hand_out(&self, buffer: Handle);
    fn is_handed_out(&self, buffer: Handle) -> bool;
    /// Whether two slots hold one object.
    fn is_same_object(&self, one: Handle, other: Handle) -> bool;
    fn transfer(&self, target: u32, transfer: &Transfer) -> Result<()>;
    /// `None` if the buffer cannot be bound to `ARRAY_BUFFER` or `ELEMENT_ARRAY_BUFFER`, whichever is given.
    /// The GL error of finding that out is cleared.
    fn buffer_size(&self, target: u32, buffer: Handle) -> Result<Option<u32>>;
    /// Compiles and links, with `fragment` in place of the source's, and with `locations` bound.
    /// It asks nothing, so it does not wait.
    fn start_link(
        &self,
        program: Handle,
        source: &ProgramSource,
        fragment: &str,
        locations: &[(&str, u32)],
    ) -> Result<()>;
    /// Whether `finish_link` would not wait. True where the context cannot say.
    fn is_link_done(&self, program: Handle) -> Result<bool>;
    fn finish_link(&self, program: Handle) -> Result<Link>;
    /// `None` unless the program is linked.
    fn reflect(&self, program: Handle, webgl2: bool) -> Result<Option<Reflection>>;
    /// The vertex and fragment source of a program linked elsewhere; empty where its shaders were detached.
    fn shader_sources(&self, program: Handle) -> Result<ProgramSource>;
    /// Null for a uniform that is inactive or in a block, and on a context that has died.
    fn uniform_location(&self, program: Handle, name: &str) -> Result<Handle>;
    /// The texture unit that a sampler reads.
    fn sampler_unit(&self, program: Handle, location: Handle) -> Result<u32>;
    /// The binding point that a uniform block reads.
    fn block_point(&self, program: Handle, index: u32) -> Result<u32>;
    /// The object at a binding, or at one of its points. It is null if the object is not in the context's table.
    fn binding(&self, name: u32, point: Option<u32>) -> Result<Option<Handle>>;
    /// Puts whatever is at a binding in a new slot.
    fn keep_binding(&self, name: u32) -> Result<Handle>;
    /// The start and the size of the range at a uniform block's point. A size of 0 is the whole buffer.
    fn block_range(&self, point: u32) -> Result<(u32, u32)>;
    /// Enables an extension, and tells whether there is one.
    fn has_extension(&self, name: &str) -> Result<bool>;
    fn is_signalled(&self, fence: Handle) -> Result<bool>;
    fn is_enabled(&self, capability: u32) -> Result<bool>;
    /// Fills `values` with the numbers of `getParameter(name)`.
    fn state(&self, name: u32, values: &mut [f64]) -> Result<()>;
    /// Runs a draw's reads of state. Once such reads have slowed a frame, the user is told that a pass avoids them.
    fn time_reads(&self, read: &mut dyn FnMut() -> Result<()>) -> Result<()>;
    fn set_state(&self, setter: StateSetter, values: &[f64; 4]) -> Result<()>;
}
