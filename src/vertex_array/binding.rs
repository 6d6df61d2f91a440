//! Binding vertex arrays, for our draws and for the user's own.

use super::pointer::Pointer;
use super::vao::VaoState;
use super::{PointerOverrides, VertexArray, VertexArrays};
use crate::buffer::Buffers;
use crate::error::Result;
use crate::gl::{Encoder, GL, Gpu, Handle};
use crate::protocol::Op;
use crate::store::Id;

fn save_binding(encoder: &mut Encoder) {
    encoder.push(Op::Save, &[GL::VERTEX_ARRAY_BINDING, Handle::SAVED_ARRAY.0]);
}

impl VertexArray {
    /// Works out what its VAO must hold for its last plan.
    fn find_wanted(&self, buffers: &Buffers, overrides: PointerOverrides, wanted: &mut VaoState) {
        wanted.pointers.clear();
        for pointer in &self.plan.pointers {
            if overrides.detached >> pointer.location & 1 == 0 {
                let first = if pointer.divisor == 0 { overrides.base_vertex } else { overrides.base_instance };
                let skipped = if self.plan.reads(pointer.location) { first * pointer.step() } else { 0 };
                wanted.pointers.push(Pointer { offset: pointer.offset + skipped, ..*pointer });
            }
        }
        if let Some(pointer) =
            self.plan.zero.and_then(|value| self.zero[value.base as usize].pointer(buffers, value.base))
        {
            wanted.pointers.push(pointer);
        }
        wanted.elements = self.plan.indices.map(|indices| (indices.buffer, indices.handle)).unwrap_or_default();
    }
}

impl VertexArrays {
    fn begin(&mut self, encoder: &mut Encoder) {
        encoder.begin();
        self.shared_vao.forget();
    }

    /// Whether a draw has no more to undo than binding its VAO.
    pub fn can_stay_bound(&self, gpu: &Gpu) -> bool {
        self.bound == Id::NONE && gpu.caps.vertex_arrays
    }

    /// Starts a command list of draws.
    #[inline(always)]
    pub fn begin_draws(&mut self, gpu: &Gpu, encoder: &mut Encoder) {
        encoder.resume();
        self.shared_vao.forget();
        if self.bound != Id::NONE && gpu.caps.vertex_arrays {
            save_binding(encoder);
        }
    }

    /// Encodes what binds an array as last planned, for a draw that fetches `vertices`.
    #[inline(always)]
    pub fn encode(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        encoder: &mut Encoder,
        id: Id,
        vertices: u32,
        overrides: PointerOverrides,
    ) -> Result<()> {
        let array = self.arrays.get_mut(id)?;
        if let Some(value) = array.plan.zero
            && array.zero[value.base as usize].fill(gpu, buffers, value, vertices)?
        {
            array.vao.note_change(gpu);
        }
        if gpu.caps.vertex_arrays {
            encoder.bind_array(array.handle);
        }
        for (location, value) in &array.plan.constants {
            encoder.set_constant(*location, value);
        }
        let as_planned = overrides == PointerOverrides::default();
        if as_planned && array.vao_holds_plan() {
            return Ok(());
        }
        let stays_ours = array.handle != Handle::NULL && id != self.bound;
        self.encode_pointers(gpu, buffers, encoder, id, overrides)?;
        if as_planned && stays_ours {
            self.arrays.get_mut(id)?.plan.pointed = gpu.clock.now();
        }
        Ok(())
    }

    /// Undoes a draw's overrides, or its moving of attributes to another program's locations, if the user can reach the VAO.
    pub fn encode_as_planned(&mut self, gpu: &Gpu, buffers: &mut Buffers, encoder: &mut Encoder, id: Id) -> Result<()> {
        if self.arrays.get(id)?.exposed || id == self.bound {
            if self.arrays.get(id)?.plan.reader.by_name {
                self.plan(gpu, buffers, id)?;
            }
            self.encode_pointers(gpu, buffers, encoder, id, PointerOverrides::default())?;
        }
        Ok(())
    }

    /// Encodes what makes the bound VAO match an array's last plan.
    #[inline(never)]
    fn encode_pointers(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        encoder: &mut Encoder,
        id: Id,
        overrides: PointerOverrides,
    ) -> Result<()> {
        let array = self.arrays.get_mut(id)?;
        let wanted = &mut self.wanted;
        array.find_wanted(buffers, overrides, wanted);
        let has_own_vao = array.handle != Handle::NULL;
        let vao = if has_own_vao { &mut array.vao } else { &mut self.shared_vao };
        let needs_spare = gpu.caps.webgl2 && vao.would_drop_a_buffer(wanted);
        let spare = if needs_spare { array.zero[0].handle(gpu, buffers)? } else { Handle::NULL };
        let words_before = encoder.commands.position();
        vao.change_to(gpu, encoder, wanted, spare);
        if has_own_vao && encoder.commands.position() > words_before {
            vao.note_change(gpu);
        }
        // While the user has it bound, their own calls may change it.
        if has_own_vao && id == self.bound {
            vao.forget();
        }
        Ok(())
    }

    /// Ends a command list of draws, leaving no array bound but the one that the user bound.
    #[inline(always)]
    pub fn end_draws(&mut self, gpu: &Gpu, buffers: &mut Buffers, encoder: &mut Encoder) -> Result<()> {
        if self.can_stay_bound(gpu) {
            encoder.unbind_array();
        } else {
            self.encode_users_array(gpu, buffers, encoder)?;
        }
        encoder.unbind_buffers();
        Ok(())
    }

    /// The array whose attributes the user's own draws read.
    fn in_use(&self) -> Id {
        if self.bound == Id::NONE { self.default } else { self.bound }
    }

    #[inline(never)]
    fn encode_users_array(&mut self, gpu: &Gpu, buffers: &mut Buffers, encoder: &mut Encoder) -> Result<()> {
        let id = self.in_use();
        if gpu.caps.vertex_arrays {
            encoder.bind_array(Handle::SAVED_ARRAY);
            for (location, value) in &self.plan(gpu, buffers, id)?.constants {
                encoder.set_constant(*location, value);
            }
        } else if self.arrays.find(id).is_some() {
            self.encode_for_user(gpu, buffers, encoder, id, 0)?;
        } else {
            self.shared_vao.change_to(gpu, encoder, &VaoState::default(), Handle::NULL);
        }
        Ok(())
    }

    /// Like `encode`, for a draw of which only a guess at the vertex count is known.
    fn encode_for_user(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        encoder: &mut Encoder,
        id: Id,
        vertices: u32,
    ) -> Result<()> {
        let plan = self.plan(gpu, buffers, id)?;
        let mut vertices = vertices.max(plan.vertices.unwrap_or(0));
        if let (Some(_), Some(indices)) = (plan.zero, plan.indices) {
            vertices = vertices.max(indices.vertices_reached(gpu, buffers)?.unwrap_or(0));
        }
        self.encode(gpu, buffers, encoder, id, vertices, PointerOverrides::default())
    }

    /// Binds an array with its constants, and returns the one that the user had bound.
    /// With a count of vertices it is for a draw, and what would fail any draw is refused.
    pub fn bind(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        encoder: &mut Encoder,
        id: Id,
        vertices: Option<u32>,
    ) -> Result<Id> {
        let plan = self.plan(gpu, buffers, id)?;
        if vertices.is_some() && !gpu.gl.is_lost() {
            plan.check()?;
        }
        self.begin(encoder);
        self.encode_for_user(gpu, buffers, encoder, id, vertices.unwrap_or(0))?;
        encoder.unbind_buffers();
        encoder.submit(gpu)?;
        let vao = &mut self.arrays.get_mut(id)?.vao;
        vao.forget();
        vao.note_change(gpu);
        Ok(std::mem::replace(&mut self.bound, id))
    }

    /// Binds `before` again if it still exists, and otherwise no array.
    pub fn rebind(&mut self, gpu: &Gpu, buffers: &mut Buffers, encoder: &mut Encoder, before: Id) -> Result<()> {
        match self.arrays.find(before) {
            Some(_) => self.bind(gpu, buffers, encoder, before, None).map(drop),
            None => self.unbind(gpu, buffers, encoder),
        }
    }

    pub(super) fn unbind(&mut self, gpu: &Gpu, buffers: &mut Buffers, encoder: &mut Encoder) -> Result<()> {
        self.bound = Id::NONE;
        self.begin(encoder);
        if gpu.caps.vertex_arrays {
            encoder.bind_array(Handle::NULL);
        }
        self.end_draws(gpu, buffers, encoder)?;
        encoder.submit(gpu)
    }

    /// Publishes the arrays that read a buffer, or with `None` all of them.
    pub fn republish(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        encoder: &mut Encoder,
        changed: Option<Id>,
    ) -> Result<()> {
        let mut outdated: Vec<Id> = match changed {
            Some(buffer) => self.readers.of(buffer).into(),
            None => self.arrays.iter().filter(|(_, array)| array.exposed).map(|(id, _)| id).collect(),
        };
        let is_outdated = |array: &VertexArray| changed.is_none_or(|buffer| array.uses(buffer));
        if self.arrays.find(self.bound).is_some_and(is_outdated) {
            outdated.push(self.bound);
        }
        for id in outdated {
            self.publish(gpu, buffers, encoder, id)?;
        }
        Ok(())
    }

    /// Brings an array's GL state up to date now, if the user can get at it before our next draw.
    pub(super) fn publish(&mut self, gpu: &Gpu, buffers: &mut Buffers, encoder: &mut Encoder, id: Id) -> Result<()> {
        let (is_in_use, has_vaos) = (id == self.in_use(), gpu.caps.vertex_arrays);
        let array = self.arrays.get_mut(id)?;
        if array.exposed {
            self.readers.follow(id, array)?;
        }
        let handle = array.handle;
        let is_reachable = is_in_use || has_vaos && array.exposed;
        if !is_reachable || gpu.gl.is_lost() {
            return Ok(());
        }
        self.begin(encoder);
        if has_vaos {
            save_binding(encoder);
        }
        if is_in_use {
            self.encode_for_user(gpu, buffers, encoder, id, 0)?;
        } else {
            // Constants belong to the context, so only the array in use may set them.
            self.plan(gpu, buffers, id)?;
            encoder.bind_array(handle);
            self.encode_pointers(gpu, buffers, encoder, id, PointerOverrides::default())?;
        }
        if has_vaos {
            encoder.bind_array(Handle::SAVED_ARRAY);
        }
        encoder.unbind_buffers();
        encoder.submit(gpu)
    }
}
