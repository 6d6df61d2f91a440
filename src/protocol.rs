//! Every number and slot that the wasm and the TypeScript must agree on.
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
                match number {
                    $(_ if number == Self::$variant as u32 => Self::$variant,)*
                    _ => Self::$first,
                }
            }
        }
    )*};
}

numbered! {
    /// A GL call in a command list. A command is a head word, `op | operand count << 8`, and then its operands. Unless a
    /// variant says otherwise, they are the arguments of the WebGL call of that name, with a slot for each object.
    pub enum Op {
        /// Never encoded. The player reads it when its view of the memory has been emptied.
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
        /// Mode, index type or 0, and the count of draws. Then all their counts, all their offsets or first vertices, and if
        /// they are instanced, all their counts of instances.
        MultiDraw,
        FrontFace,
        /// Location, `UniformSetter`, then the values.
        Uniform,
        /// The unit, counted from 0.
        ActiveTexture,
        /// Target, `Borrowed`.
        BindTexture,
        /// Unit, `Borrowed`.
        BindSampler,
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
        /// Target, offset, then the words to write.
        BufferSubData,
        /// The object only.
        BindTransformFeedback,
        BeginTransformFeedback,
        EndTransformFeedback,
        PauseTransformFeedback,
        ResumeTransformFeedback,
        /// Puts `getParameter(name)` in a slot: name, slot.
        Save,
        /// Unit, slot: binds a 2D texture, and puts the one that was there in `SavedTexture`.
        /// The unit has no sampler object until the saved texture is put back.
        SwapTexture,
        /// A unit to borrow, the slot and width of a float RGBA texture, and the place of all its texels in the memory.
        /// Then zeros; or for a new texture its height, the slot of another, and the count of that one's rows to copy.
        /// Then the first texel, the columns and the rows of each rectangle to upload, whose texels follow each other.
        WriteTexels,
    }

    /// The fixed slots in a context's table of GL objects.
    pub enum FixedSlot {
        Null,
        /// These hold a binding to put back.
        SavedArray,
        SavedBuffer,
        SavedSource,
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
        StencilFuncSeparate,
        StencilMaskSeparate,
        StencilOpSeparate,
        Viewport,
        /// Target, slot, `Borrowed`: binds whichever of the two is not null.
        BindFramebuffer,
    }

    /// The extensions that the player calls.
    pub enum Extension {
        VertexArrays,
        Instancing,
        MultiDraw,
    }

    /// `bufferData`, `bufferSubData` or `getBufferSubData`, between an array and the bound buffer.
    pub enum TransferKind {
        Upload,
        Write,
        Read,
    }

    /// A class whose objects live on a context.
    pub enum ObjectKind {
        Buffer,
        Program,
        VertexArray,
        TransformFeedback,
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
        /// Two numbers for each: the `Borrowed` of a texture, and of a sampler object or 0.
        Textures,
        /// A buffer's id (negative if it is another context's), a byte offset, and a size or 0.
        Buffer,
        /// Where it is sure to be refused, the code points of some words that say what it is.
        Invalid,
    }

    /// What a uniform's name takes.
    pub enum Takes {
        Numbers,
        /// It is a sampler or a block.
        Objects,
        /// It is a struct, or an array of structs or of blocks.
        Members,
        /// There is no live program to ask.
        Either,
    }

    /// An option that a draw was given. Flags are 0 or 1.
    pub enum DrawOption {
        DrawMode,
        VertexCount,
        InstanceCount,
        Offset,
        FirstIndex,
        FirstInstance,
        BaseVertex,
        /// How many numbers they take, which `Ranges::read` describes.
        Ranges,
        IndexType,
        Start,
        End,
        IsIndexed,
        IsInstanced,
        /// Its id.
        TransformFeedback,
        /// The `Borrowed` to draw into.
        Framebuffer,
        /// The array's attributes go to the program's inputs by name, wherever those are.
        ByName,
    }

    /// What a `ChangeField` does, and what its value and its option are. An object is given by its place in a list.
    pub enum ChangeKind {
        Unset,
        /// Its id, and an accessor object.
        Buffer,
        /// A constant that is a bare list: the count of its numbers, which follow, and their GL type.
        Numbers,
        /// Any other constant, and its accessor, as objects.
        Constant,
        /// 0 or 1, and a `Force`.
        Enable,
        /// An object.
        Divisor,
        /// A geometry object, to take the range of.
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

    /// What an update did to a vertex array's earlier settings.
    pub enum Updated {
        Merged,
        /// Each change took the place of the value under its key, and touched no other.
        Replaced,
        Cleared,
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

    /// A kind of object whose keys are judged. `keys::vocabulary` has them.
    pub enum Keys {
        Draw,
        ListItem,
        ModelDraw,
        /// Only what `transform` has that `draw` has not.
        Transform,
        PoolDraw,
        Pass,
        Model,
        ModelSettings,
        Program,
        ProgramSettings,
        Buffer,
        Stream,
        BufferSettings,
        SubData,
        CopyData,
        GetData,
        Bind,
        Accessor,
        Data,
        Geometry,
        VertexArray,
        Feedback,
        FeedbackRange,
        BlockRange,
        UniformBlock,
        SampledTexture,
        Ranges,
        List,
        Configuration,
        LayoutAttribute,
        Pack,
        LayoutAttributes,
        Overrides,
        IndexOptions,
        Pool,
        Mesh,
        MeshSources,
        Ray,
        Pick,
        Select,
        Bounds,
    }

    /// The vectors that follow a `HitField`, of three numbers each. All but the first are a triangle's.
    pub enum HitVector {
        Point,
        Normal,
        Barycentric,
        FirstCorner,
        SecondCorner,
        ThirdCorner,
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
        /// An Arrow column that has a null. The count is its row.
        NullRow,
        /// An Arrow column that is not of numbers. The array is the name of its type.
        OtherColumn,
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

/// An id, a count or an enum that the package itself has written as a double. A user's number goes through `whole`.
///
/// Adding 2⁵² leaves it in the low bits of the sum. A cast would have to saturate, and a draw reads a dozen of these.
#[inline(always)]
pub fn integer(number: f64) -> u64 {
    const SHIFT: f64 = (1u64 << 52) as f64;
    (number + SHIFT).to_bits() ^ SHIFT.to_bits()
}

/// Takes a list, which follows its length, off the front of some staged numbers.
pub fn next_list<'a>(staged: &mut &'a [f64]) -> Option<&'a [f64]> {
    staged.split_off_first().and_then(|&len| staged.split_off(..integer(len) as usize))
}

/// The last of the numbers that are staged for a draw. Before it come the uniforms, any ranges, the parameters
/// and the options.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Request {
    pub program: f64,
    /// An id, or 0.
    pub vertex_array: f64,
    /// How many numbers the parameters take. Each is its key, a count, and that many values.
    pub parameters: f64,
    /// How many numbers the options take. Each is a `DrawOption` and its value.
    pub options: f64,
}

/// What an adapter says of a user's data. `data::Description` gives the meanings.
#[derive(Default)]
#[repr(C)]
pub struct DataField {
    pub form: f64,
    pub held_as: f64,
    pub len: f64,
    pub row_size: f64,
    /// The fields after this are not written for `Role::Unsaid`, which is a bare array's.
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

/// What `getDrawParams` reports. Flags are 0 or 1, and the index fields are 0 unless it is indexed.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct DrawParamsField {
    pub is_indexed: f64,
    pub is_instanced: f64,
    pub vertex_count: f64,
    pub instance_count: f64,
    pub index_count: f64,
    pub index_type: f64,
    pub index_offset: f64,
}

/// One change to a vertex array.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ChangeField {
    /// The number of a name or a location. Absent for the element buffer.
    pub key: f64,
    pub kind: f64,
    pub value: f64,
    pub option: f64,
}

/// An accessor's fields, in each of luma.gl's spellings.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct AccessorField {
    pub component_type: f64,
    pub size: f64,
    pub offset: f64,
    pub stride: f64,
    pub divisor: f64,
    pub column_stride: f64,
    pub index: f64,
    pub element_limit: f64,
    pub is_instanced: f64,
    pub instanced: f64,
    pub normalized: f64,
    pub normalize: f64,
    pub floats_only: f64,
    pub integer: f64,
}

/// Where a ray has met a mesh of a pool.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct HitField {
    pub mesh: f64,
    pub distance: f64,
    /// One of these two is `ABSENT`.
    pub triangle: f64,
    pub vertex: f64,
}

/// What a model does with a value. `program::route` gives the meanings.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct RouteField {
    pub is_indices: f64,
    pub upload: f64,
    pub component_type: f64,
    /// 1 if the shader's inputs are not known, as on a lost context.
    pub is_provisional: f64,
    /// 1 for a table's column that the shader has no use for.
    pub is_skipped: f64,
}
