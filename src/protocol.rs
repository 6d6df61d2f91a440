//! Every number and slot that the core and the TypeScript must agree on.
//!
//! `scripts/build/protocol.mjs` turns this file into TypeScript: an enum into one of the same name, and a struct into
//! an enum of its fields' places, followed by their count as `Length`. The build fails if the TypeScript uses a name that is not here, or leaves one unused.

use bytemuck::{Pod, Zeroable};

/// Declares enums that are numbered from 0, and can be read back from their numbers.
macro_rules! numbered {
    ($($(#[$doc:meta])* pub enum $name:ident { $(#[$first_doc:meta])* $first:ident, $($(#[$variant_doc:meta])* $variant:ident,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum $name {
            $(#[$first_doc])*
            #[default]
            $first,
            $($(#[$variant_doc])* $variant,)*
        }

        impl From<u32> for $name {
            fn from(number: u32) -> Self {
                const ALL: &[$name] = &[$name::$first, $($name::$variant,)*];
                ALL.get(number as usize).copied().unwrap_or_default()
            }
        }
    )*};
}

numbered! {
    /// A GL call in a recording. A command is a head word, `op | operand count << 8`, and then its operands. Unless a
    /// variant says otherwise, they are the arguments of the WebGL call of that name, with a slot for each object.
    pub enum Op {
        /// Never recorded. The player reads it when its view of the memory has been emptied.
        None,
        UseProgram,
        BindVertexArray,
        /// The values are `f32` bits.
        VertexAttrib4f,
        VertexAttribI4i,
        VertexAttribI4ui,
        DrawArrays,
        DrawElements,
        DrawArraysInstanced,
        DrawElementsInstanced,
        DrawRangeElements,
        /// Mode, index type, then all the counts, then all the offsets.
        MultiDrawElements,
        /// Location, `UniformSetter`, then the values.
        Uniform,
        /// Unit, target, `Borrowed`.
        BindTexture,
        BindBuffer,
        VertexAttribPointer,
        VertexAttribIPointer,
        EnableVertexAttribArray,
        DisableVertexAttribArray,
        VertexAttribDivisor,
        /// A size of 0 binds the whole buffer, or null.
        BindBufferRange,
        UniformBlockBinding,
        /// From `COPY_READ_BUFFER` to `COPY_WRITE_BUFFER`: read offset, write offset, size.
        CopyBufferSubData,
        /// The object only.
        BindTransformFeedback,
        BeginTransformFeedback,
        EndTransformFeedback,
        PauseTransformFeedback,
        ResumeTransformFeedback,
        /// Target, slot, `Borrowed`: binds whichever of the two is not null.
        BindFramebuffer,
        /// Puts `getParameter(name)` in a slot: name, slot.
        Save,
        /// Unit, slot: binds a 2D texture, and puts the one that was there in `SavedTexture`. The active unit stays.
        /// The unit has no sampler object until the saved texture is put back.
        SwapTexture,
        /// Slot, the place of float RGBA texels in the memory, width, and height. With a height of 0 the texture keeps
        /// its size, and is given the texels from each start to each end that follow, which lie within one row.
        WriteTexels,
    }

    /// The fixed slots in a context's table of GL objects.
    pub enum FixedSlot {
        Null,
        /// The three that `Op::Save` fills with a binding to put back.
        SavedArray,
        SavedBuffer,
        SavedBlock,
        SavedTexture,
        SavedSampler,
        FirstFree,
    }

    /// A `uniform*v` method. Those that take floats come first, then ints, then uints.
    pub enum UniformSetter {
        Float,
        Vec2,
        Vec3,
        Vec4,
        Mat2,
        Mat2x3,
        Mat2x4,
        Mat3x2,
        Mat3,
        Mat3x4,
        Mat4x2,
        Mat4x3,
        Mat4,
        Int,
        IVec2,
        IVec3,
        IVec4,
        Uint,
        UVec2,
        UVec3,
        UVec4,
    }

    /// The WebGL method that sets one of a draw's parameters.
    pub enum StateSetter {
        Enable,
        Disable,
        BlendColor,
        BlendEquationSeparate,
        BlendFuncSeparate,
        ColorMask,
        CullFace,
        FrontFace,
        DepthFunc,
        DepthMask,
        DepthRange,
        LineWidth,
        PolygonOffset,
        Scissor,
        Viewport,
    }

    /// The extensions that the player calls.
    pub enum Extension {
        VertexArrays,
        Instancing,
        MultiDraw,
    }

    /// The WebGL method that moves bytes between an array and the bound buffer.
    pub enum TransferKind {
        BufferData,
        BufferSubData,
        GetBufferSubData,
    }

    /// A class whose objects live on a context.
    pub enum ObjectKind {
        Buffer,
        Program,
        VertexArray,
        TransformFeedback,
        MeshPool,
        DrawList,
    }

    pub enum BufferField {
        Slot,
        ByteLength,
        Usage,
        Target,
    }

    /// What a program's query is about.
    pub enum Query {
        Program,
        Block,
        Uniforms,
        BlockIndex,
    }

    /// What a staged uniform value is. Each is staged as its slot, its kind, a count, and that many numbers.
    pub enum ValueKind {
        Numbers,
        Textures,
        /// A buffer's id (negative if it is another context's), a byte offset, and a size or 0.
        Buffer,
        Invalid,
    }

    /// What compiling a draw came to.
    pub enum Compiled {
        /// The core has to make it.
        Not,
        /// It is valid, and has nothing to draw.
        Empty,
        Ready,
    }

    /// The new values that a replay may give a uniform.
    pub enum Accepts {
        /// Only the value that it has.
        Same,
        Floats,
        Ints,
        Uints,
        Flags,
        Textures,
    }

    /// What a uniform's name takes.
    pub enum Takes {
        Value,
        /// It is a struct, or an array of them.
        Members,
        /// There is no live program to ask.
        Either,
    }

    /// The places in one change to a vertex array.
    pub enum ChangeField {
        /// A name or a location. Undefined is the element buffer.
        Key,
        Kind,
        Value,
        /// The accessor of a buffer or a constant, or the `Force` of `Enable`.
        Option,
    }

    pub enum ChangeKind {
        Unset,
        Buffer,
        Constant,
        Enable,
        Divisor,
        /// The value is a geometry, to take the range of.
        Range,
    }

    /// Whether disabling holds at location 0 too.
    pub enum Force {
        Never,
        Always,
        /// Where a constant there needs no buffer.
        IfNative,
    }

    /// What becomes of a vertex array's earlier settings.
    pub enum UpdateMode {
        Keep,
        Clear,
        /// They and the names go, unless all that the update does is to give names to locations.
        StartOver,
    }

    /// What a mesh is given besides its vertices. A pool's fields are numbered on from `Matrix`.
    pub enum MeshValue {
        Layers,
        Matrix,
    }

    /// What a pool is given data for.
    pub enum PoolEdit {
        Add,
        Update,
        AddGeometry,
        UpdateGeometry,
        /// The id is the geometry's.
        Place,
    }

    pub enum FeedbackStep {
        Begin,
        Pause,
        Resume,
        End,
    }

    /// Where a model was given a value.
    pub enum GivenAs {
        Attribute,
        GeometryAttribute,
        Indices,
    }

    /// What a user's data turned out to be. Only `Typed`, `Plain` and `Bytes` can be read.
    pub enum Form {
        /// One of its getters threw.
        Thrown,
        Typed,
        Plain,
        Bytes,
        NotData,
        OnGpu,
        Sparse,
        PaddedColumns,
    }

    /// Whether numbers are one value for each vertex, or one for all.
    pub enum Role {
        /// A flat array, which does not say: it is a constant if it is no longer than its input.
        Unsaid,
        /// `{value}` and nothing more: a constant to twgl, and data to luma.gl. It goes by length too,
        /// but as a constant it still counts as one vertex.
        Value,
        PerVertex,
        Constant,
    }
}

/// In the structs below, a field that the user left out.
pub const ABSENT: f64 = f64::NEG_INFINITY;

/// A draw's options. Objects are ids, or 0, and flags are 0 or 1.
#[derive(Default)]
#[repr(C)]
pub struct Request {
    pub program: f64,
    pub vertex_array: f64,
    pub transform_feedback: f64,
    /// 1 if all the fields below were left out. They are then not written.
    pub all_inferred: f64,
    pub draw_mode: f64,
    pub vertex_count: f64,
    pub offset: f64,
    pub first_index: f64,
    pub instance_count: f64,
    pub first_instance: f64,
    pub index_type: f64,
    pub start: f64,
    pub end: f64,
    pub is_indexed: f64,
    pub is_instanced: f64,
}

/// What an adapter says of a user's data. `layout::Description` gives the meanings.
#[derive(Default)]
#[repr(C)]
pub struct DataField {
    pub form: f64,
    pub held_as: f64,
    pub len: f64,
    pub row_size: f64,
    pub role: f64,
    pub declared_type: f64,
    pub size: f64,
    pub stride: f64,
    pub offset: f64,
    pub divisor: f64,
    pub count: f64,
    pub normalized: f64,
    pub floats_only: f64,
    pub integer: f64,
}

/// A compiled draw. Offsets count vertices, or bytes if it has indices. A `ConstantField` for each constant follows.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct RecipeField {
    /// The stamp to give back when asking whether it still holds.
    pub made: f64,
    pub vao: f64,
    pub mode: f64,
    /// 0 without indices.
    pub index_type: f64,
    /// The bytes of an index, or 1.
    pub step: f64,
    pub offset: f64,
    pub count: f64,
    /// 0 if it is not instanced.
    pub instances: f64,
    /// What other options would infer: where index 0 is, where a draw starts and ends, and its instances or -1.
    pub origin: f64,
    pub start: f64,
    pub end: f64,
    pub inferred_instances: f64,
    /// Any other draw that stays within these passes every check too.
    pub least: f64,
    pub most: f64,
    pub most_instances: f64,
    pub constants: f64,
}

/// A constant attribute, and the `Op` that sets it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ConstantField {
    pub op: f64,
    pub location: f64,
    pub x: f64,
    pub y: f64,
    pub z: f64,
    pub w: f64,
}

/// A compiled program. That many of `SetterField`, `UnitField` and `BlockField` follow, in that order.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct ProgramField {
    pub made: f64,
    /// 1 if it reads a block that the user binds. It then holds only while the blocks' points stay as they are.
    pub reads_users_blocks: f64,
    pub setters: f64,
    pub units: f64,
    pub blocks: f64,
}

/// A uniform that has a value, and where that is stored: `count` doubles, from double `address` of the memory on.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct SetterField {
    pub slot: f64,
    pub accepts: f64,
    pub address: f64,
    pub count: f64,
    pub location: f64,
    /// A `UniformSetter`, or for textures the unit of the first.
    pub method: f64,
}

/// A texture to bind for every draw.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct UnitField {
    pub unit: f64,
    pub target: f64,
    pub texture: f64,
}

/// A uniform block to bind for every draw.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct BlockField {
    pub point: f64,
    pub buffer: f64,
    pub offset: f64,
    pub size: f64,
}

/// Appends one of the structs above to the numbers that the TypeScript reads.
pub fn append(numbers: &mut Vec<f64>, fields: &impl Pod) {
    numbers.extend_from_slice(bytemuck::cast_slice(bytemuck::bytes_of(fields)));
}
