//! GL calls as an array of words, which `pkg-template/player.ts` plays back.
//!
//! A command is a head word, `op | operand count << 8`, and then its operands. Unless a variant says otherwise,
//! they are the arguments of the WebGL call of that name, with a `Handle` for each object.

/// The numbers must match `Op` in the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Op {
    UseProgram = 1,
    BindVertexArray = 2,
    /// The values are `f32` bits.
    VertexAttrib4f = 3,
    VertexAttribI4i = 4,
    VertexAttribI4ui = 5,
    DrawArrays = 6,
    DrawElements = 7,
    DrawArraysInstanced = 8,
    DrawElementsInstanced = 9,
    DrawRangeElements = 10,
    /// Mode, index type, then all the counts, then all the offsets.
    MultiDrawElements = 11,
    /// Location, `Glsl::setter`, then the values.
    Uniform = 12,
    /// Unit, target, `Borrowed`.
    BindTexture = 13,
    BindBuffer = 14,
    VertexAttribPointer = 15,
    VertexAttribIPointer = 16,
    EnableVertexAttribArray = 17,
    DisableVertexAttribArray = 18,
    VertexAttribDivisor = 19,
    /// A size of 0 binds the whole buffer, or null.
    BindBufferRange = 20,
    UniformBlockBinding = 21,
    /// From `COPY_READ_BUFFER` to `COPY_WRITE_BUFFER`: read offset, write offset, size.
    CopyBufferSubData = 22,
    /// Handle only.
    BindTransformFeedback = 23,
    BeginTransformFeedback = 24,
    EndTransformFeedback = 25,
    PauseTransformFeedback = 26,
    ResumeTransformFeedback = 27,
    /// Target, `Handle`, `Borrowed`: binds whichever of the two is not null.
    BindFramebuffer = 28,
    /// Puts `getParameter(name)` in a slot: name, slot.
    Save = 29,
}

#[derive(Clone, Debug, Default)]
pub struct Commands {
    pub words: Vec<u32>,
}

impl Commands {
    #[inline(never)]
    pub fn push(&mut self, op: Op, operands: &[u32]) {
        self.open(op, operands.len());
        for &operand in operands {
            self.word(operand);
        }
    }

    /// Starts a command whose operands the caller then adds with `word`.
    #[inline(always)]
    pub fn open(&mut self, op: Op, operands: usize) {
        self.word(op as u32 | (operands as u32) << 8);
    }

    #[inline(always)]
    pub fn word(&mut self, word: u32) {
        self.words.push(word);
    }
}
