//! Encodes the GL calls of one entry into the package, dropping those that would change nothing.
//!
//! It starts each command list knowing nothing of the context, since anyone may have used that in between. The
//! exception is a pass, in which no one else does: there a draw lingers, leaving its bindings for the next draw to
//! resume from, and any other call first has the encoder settle.

use super::{Base, Borrowed, Commands, GL, Gpu, Handle, MAX_LOCATIONS};
use crate::error::Result;
use crate::protocol::Op;
use crate::store::Reach;

/// What GL holds for a location that has no enabled array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Generic {
    pub base: Base,
    pub words: [u32; 4],
}

impl Generic {
    pub fn op(&self) -> Op {
        match self.base {
            Base::Int => Op::VertexAttribI4i,
            Base::Uint => Op::VertexAttribI4ui,
            _ => Op::VertexAttrib4f,
        }
    }

    /// (0, 0, 0, 1).
    pub fn unset(base: Base) -> Self {
        Self { base, words: [0, 0, 0, if base == Base::Float { 1f32.to_bits() } else { 1 }] }
    }
}

/// Part of a buffer at a uniform block's binding point.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct BlockBinding {
    pub point: u32,
    pub buffer: Handle,
    pub offset: u32,
    pub size: u32,
}

#[derive(Default)]
pub struct Encoder {
    pub commands: Commands,
    /// Counts the times that it has begun knowing nothing, and each change of program.
    program_era: u64,
    /// Whether the last command list has left its bindings in place.
    is_lingering: bool,
    /// The program that feedback is capturing. Meanwhile GL refuses every `useProgram`, even of that one.
    pinned_program: Handle,
    program: Handle,
    array: Option<Handle>,
    array_buffer: Option<Handle>,
    /// The locations for which `constants` is true.
    known_constants: u32,
    constants: [Generic; MAX_LOCATIONS as usize],
    /// The target and texture of each unit that was bound.
    textures: Vec<Option<(u32, Borrowed)>>,
    active_unit: Option<usize>,
    /// The sampler object that it has bound at each unit: 0 for none, and `None` if that is in doubt. It outlasts a
    /// command list, since `use()` leaves its own for the next draw to unbind.
    samplers: Vec<Option<Borrowed>>,
    blocks: Vec<BlockBinding>,
    /// What is at the `UNIFORM_BUFFER` target, while there are `blocks`.
    uniform_buffer: Handle,
}

impl Encoder {
    #[inline]
    pub fn begin(&mut self) {
        self.commands.clear();
        self.program_era += 1;
        self.is_lingering = false;
        self.active_unit = None;
        self.program = self.pinned_program;
        self.array = None;
        self.array_buffer = None;
        self.known_constants = 0;
        self.textures.clear();
        self.samplers.iter_mut().for_each(|bound| *bound = bound.filter(|&sampler| sampler == 0));
        self.blocks.clear();
    }

    /// Starts a command list that goes on from the last, if that is lingering.
    #[inline]
    pub fn resume(&mut self) {
        if self.is_lingering { self.commands.clear() } else { self.begin() }
    }

    /// Ends a command list and leaves its bindings in place.
    pub fn linger(&mut self) {
        self.is_lingering = true;
    }

    /// Unbinds what a lingering command list has left bound.
    #[inline]
    pub fn settle(&mut self, gpu: &Gpu) -> Result<()> {
        if !std::mem::take(&mut self.is_lingering) {
            return Ok(());
        }
        self.commands.clear();
        self.unbind_array();
        self.unbind_buffers();
        self.unbind_samplers();
        self.submit(gpu)
    }

    /// The blocks that the last command list has left bound, until it settles.
    pub fn lingering_blocks(&self) -> &[BlockBinding] {
        if self.is_lingering { &self.blocks } else { &[] }
    }

    /// A number that stays the same for as long as nothing else can have changed the current program's uniforms.
    pub fn program_era(&self) -> u64 {
        self.program_era
    }

    pub fn pin_program(&mut self, program: Handle) {
        self.pinned_program = program;
    }

    #[inline(always)]
    pub fn push(&mut self, op: Op, operands: &[u32]) {
        self.commands.push(op, operands);
    }

    #[inline]
    pub fn use_program(&mut self, program: Handle) {
        if self.program != program {
            self.program = program;
            self.program_era += 1;
            self.push(Op::UseProgram, &[program.0]);
        }
    }

    #[inline]
    pub fn bind_array(&mut self, array: Handle) {
        if self.array != Some(array) {
            self.array = Some(array);
            self.push(Op::BindVertexArray, &[array.0]);
        }
    }

    /// Binds no array, if it has bound any.
    #[inline]
    pub fn unbind_array(&mut self) {
        if self.array.is_some() {
            self.bind_array(Handle::NULL);
        }
    }

    pub fn bind_array_buffer(&mut self, buffer: Handle) {
        if self.array_buffer != Some(buffer) {
            self.array_buffer = Some(buffer);
            self.push(Op::BindBuffer, &[GL::ARRAY_BUFFER, buffer.0]);
        }
    }

    #[inline]
    pub fn set_constant(&mut self, location: u32, value: &Generic) {
        let held = &mut self.constants[(location % MAX_LOCATIONS) as usize];
        if self.known_constants >> location & 1 == 1 && held == value {
            return;
        }
        *held = *value;
        self.known_constants |= 1 << location;
        let [x, y, z, w] = value.words;
        self.push(value.op(), &[location, x, y, z, w]);
    }

    pub fn bind_texture(&mut self, unit: usize, target: u32, texture: Borrowed) {
        while self.textures.len() <= unit {
            self.textures.push(None);
        }
        if self.textures[unit].replace((target, texture)) == Some((target, texture)) {
            return;
        }
        if self.active_unit.replace(unit) != Some(unit) {
            self.push(Op::ActiveTexture, &[unit as u32]);
        }
        self.push(Op::BindTexture, &[target, texture]);
    }

    /// With 0, it unbinds only a sampler object that it has bound itself. The user's own stay.
    #[inline]
    pub fn bind_sampler(&mut self, unit: usize, sampler: Borrowed) {
        if self.samplers.get(unit).map_or(sampler != 0, |&bound| bound != Some(sampler)) {
            self.samplers.resize(self.samplers.len().max(unit + 1), Some(0));
            self.samplers[unit] = Some(sampler);
            self.push(Op::BindSampler, &[unit as u32, sampler]);
        }
    }

    /// Unbinds its sampler objects from the units from `first` on.
    #[inline]
    pub fn unbind_samplers_from(&mut self, first: usize) {
        if first < self.samplers.len() {
            self.unbind_each_sampler(first);
        }
    }

    #[cold]
    fn unbind_each_sampler(&mut self, first: usize) {
        (first..self.samplers.len()).for_each(|unit| self.bind_sampler(unit, 0));
    }

    #[inline]
    pub fn unbind_samplers(&mut self) {
        self.unbind_samplers_from(0);
    }

    /// Overwrites words of a block's buffer, and leaves the bindings that are lingering as they are.
    pub fn write_block(&mut self, buffer: Handle, offset: u32, words: &[u32]) {
        // While it has blocks at their points, it has the target for them to itself.
        let target = if self.blocks.is_empty() { GL::COPY_WRITE_BUFFER } else { GL::UNIFORM_BUFFER };
        if self.blocks.is_empty() || std::mem::replace(&mut self.uniform_buffer, buffer) != buffer {
            self.push(Op::BindBuffer, &[target, buffer.0]);
        }
        self.commands.push_with(Op::BufferSubData, &[target, offset], words.len(), |list| list.copy_from_slice(words));
        if self.blocks.is_empty() {
            self.push(Op::BindBuffer, &[target, Handle::NULL.0]);
        }
    }

    pub fn bind_block(&mut self, binding: BlockBinding) {
        // Binding to a point binds to the target too, which is then put back.
        if self.blocks.is_empty() {
            self.push(Op::Save, &[GL::UNIFORM_BUFFER_BINDING, Handle::SAVED_BLOCK.0]);
        }
        match self.blocks.iter_mut().find(|bound| bound.point == binding.point) {
            Some(bound) if *bound == binding => return,
            Some(bound) => *bound = binding,
            None => self.blocks.push(binding),
        }
        self.uniform_buffer = binding.buffer;
        self.push(
            Op::BindBufferRange,
            &[GL::UNIFORM_BUFFER, binding.point, binding.buffer.0, binding.offset, binding.size],
        );
    }

    /// Unbinds a command list's blocks.
    pub fn unbind_blocks(&mut self) {
        for place in 0..self.blocks.len() {
            let BlockBinding { point, buffer, .. } = self.blocks[place];
            if buffer != Handle::NULL {
                self.push(Op::BindBufferRange, &[GL::UNIFORM_BUFFER, point, Handle::NULL.0, 0, 0]);
            }
        }
        self.end_blocks();
    }

    /// Leaves them at their points, for the user's own draws.
    pub fn hand_over_blocks(&mut self, gpu: &Gpu) {
        self.blocks.iter().for_each(|bound| gpu.gl.hand_out(bound.buffer));
        self.end_blocks();
    }

    fn end_blocks(&mut self) {
        if !self.blocks.is_empty() {
            self.blocks.clear();
            self.push(Op::BindBuffer, &[GL::UNIFORM_BUFFER, Handle::SAVED_BLOCK.0]);
        }
    }

    /// Leaves no buffer of ours bound outside a VAO, where it would stop feedback from writing to it.
    #[inline]
    pub fn unbind_buffers(&mut self) {
        if !self.blocks.is_empty() {
            self.unbind_blocks();
        }
        if self.array_buffer.is_some() {
            self.bind_array_buffer(Handle::NULL);
        }
    }

    /// Plays the command list.
    pub fn submit(&mut self, gpu: &Gpu) -> Result<()> {
        let played = self.commands.words().and_then(|words| gpu.gl.play(words));
        self.recover(gpu, played)
    }

    /// Passes on the result of playing a command list, and cleans up if the context threw partway through it.
    pub fn recover(&mut self, gpu: &Gpu, played: Result<()>) -> Result<()> {
        played.inspect_err(|_| self.abandon(gpu))
    }

    /// Cleans up after a command list of which any part may have been played.
    pub fn abandon(&mut self, gpu: &Gpu) {
        self.is_lingering = false;
        self.samplers.fill(None);
        gpu.clock.note(Reach::Gl);
        // The first exception is the one to report, so these may fail quietly.
        if gpu.caps.webgl2 && self.pinned_program == Handle::NULL {
            if gpu.is_capturing().unwrap_or(false) {
                _ = gpu.run(Op::EndTransformFeedback, &[]);
            }
            _ = gpu.run(Op::BindTransformFeedback, &[Handle::NULL.0]);
        }
        if gpu.caps.vertex_arrays {
            _ = gpu.run(Op::BindVertexArray, &[Handle::NULL.0]);
        }
    }
}
