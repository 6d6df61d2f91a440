//! A pool's GL objects: making them, bringing them up to date, and drawing from them.

use super::{Mesh, MeshPool};
use crate::buffer::{BufferProps, Streaming};
use crate::bytes::Bytes;
use crate::draw::{Call, DrawOptions, Owners, check, check_mode, draw_nothing, finish};
use crate::error::{Result, byte_length};
use crate::format::Type;
use crate::gl::{Disposal, Handle, enums};
use crate::layout::Accessor;
use crate::program::Key;
use crate::store::{Change, Id};
use crate::vertex_array::{ArrayUpdate, PointerOverrides, Setting};

impl MeshPool {
    pub(super) fn create_objects(&mut self, owners: &mut Owners, label: &str) -> Result<()> {
        let Owners { gpu, buffers, arrays, .. } = owners;
        self.mode.map_or(Ok(()), check_mode)?;
        self.array = arrays.create(gpu, buffers, label, ArrayUpdate::default(), Handle::NULL)?;
        self.vertices.buffer = buffers.create_internal(gpu, label)?;
        self.constants.mirror.buffer = buffers.create_internal(gpu, &format!("{label} constants"))?;
        // The list may be rewritten every frame, at a different length each time, so it keeps its storage.
        let indices =
            BufferProps { target: Some(enums::ELEMENT_ARRAY_BUFFER), internal: true, ..BufferProps::default() };
        self.index_buffer = buffers.create(gpu, label, indices, Some(Streaming::Ring(1)), Handle::NULL)?;
        self.arrange(owners)
    }

    pub fn delete(&self, owners: &mut Owners, disposal: Disposal) -> Result<()> {
        let Owners { gpu, encoder, buffers, arrays, .. } = owners;
        let mut result = arrays.delete(gpu, buffers, encoder, self.array, disposal);
        for &buffer in &[self.vertices.buffer, self.constants.mirror.buffer, self.index_buffer] {
            result = result.and(buffers.delete(gpu, buffer, disposal));
        }
        result
    }

    /// Its vertex array, brought up to date.
    pub fn array(&mut self, owners: &mut Owners) -> Result<Id> {
        self.flush(owners)?;
        Ok(self.array)
    }

    /// Points the array at the pool's buffers, for the program as it is now.
    fn arrange(&mut self, owners: &mut Owners) -> Result<()> {
        let Owners { gpu, encoder, buffers, programs, arrays, .. } = owners;
        let interface = programs.get(self.program)?.interface();
        let mut update = ArrayUpdate { clear_settings: true, names: Some(interface.clone()), ..ArrayUpdate::default() };
        let mut set = |name: &str, setting| update.settings.push((Key::Name(name.into()), setting));
        for (name, constant) in &self.defaults {
            set(name, Setting::Constant(constant.clone()));
        }
        for name in &self.varying {
            // Listed only so that a misspelt name shows up as unused.
            if interface.named(name).is_none() && self.layout.parts().iter().all(|part| part.name != **name) {
                set(name, Setting::Buffer(self.constants.mirror.buffer, Accessor::default()));
            }
        }
        for attribute in &self.layout.attributes {
            let accessor = Accessor { divisor: Some(0), ..self.layout.accessor(attribute) };
            set(&attribute.name, Setting::Buffer(self.vertices.buffer, accessor));
        }
        let mut per_mesh = Vec::new();
        for input in &interface.inputs {
            if self.varies(&input.name) && self.layout.attribute(&input.name).is_none() {
                per_mesh.push(input);
            }
        }
        self.constants.arrange(&per_mesh, &mut update.settings);
        update.elements = Some(Setting::Buffer(self.index_buffer, Accessor::default()));
        arrays.update(gpu, buffers, encoder, self.array, update)
    }

    /// Sends GL the vertices and constants that it lacks.
    fn flush(&mut self, owners: &mut Owners) -> Result<()> {
        if self.space.capacity_for(0, self.layout.stride)? < self.space.capacity / 2 {
            self.compact(0)?;
        }
        if !owners.gpu.clock.is_fresh(self.flushed, Change::Gl) {
            self.vertices.resend();
            self.listed = None;
            self.unfilled = None;
        }
        if !self.flushed.is_after(owners.programs.get(self.program)?.changed()) {
            self.unfilled = None;
        }
        self.flushed = owners.gpu.clock.now();
        // Taken first, so that after an error the next flush does them all.
        let mut unfilled = match self.unfilled.take() {
            Some(unfilled) => unfilled,
            None => self.lay_out_constants(owners)?,
        };
        for &id in &unfilled {
            if let Some(mesh) = self.meshes.find(id) {
                self.constants.fill(id, mesh, &self.id_name, &self.defaults)?;
            }
        }
        unfilled.clear();
        self.unfilled = Some(unfilled);
        self.vertices.flush(&owners.gpu, &mut owners.buffers)?;
        self.constants.mirror.flush(&owners.gpu, &mut owners.buffers)
    }

    /// Starts the buffer of constants over, and returns the meshes to fill it for.
    fn lay_out_constants(&mut self, owners: &mut Owners) -> Result<Vec<Id>> {
        self.arrange(owners)?;
        let len = byte_length(self.space.capacity, self.constants.mirror.stride)?;
        self.constants.mirror.reset(Bytes::zeroed(Type::U8, len)?);
        let mut all = Vec::new();
        self.meshes.for_each(&mut |id, _| all.push(id));
        Ok(all)
    }

    /// Draws the visible meshes. Of `options`, the mode and the instances apply. Tells whether it drew.
    pub fn draw(
        &mut self,
        owners: &mut Owners,
        waiting: bool,
        options: &DrawOptions,
        uniforms: &[f64],
    ) -> Result<bool> {
        self.draw_calls = 0;
        let checked = if waiting { None } else { self.prepare(owners, options, uniforms)? };
        let Some(mut call) = checked else { return draw_nothing(owners, self.program, uniforms) };
        let multi_draw = owners.gpu.caps.multi_draw && call.instances.is_none();
        owners.arrays.begin_draws(&owners.gpu, &mut owners.encoder);
        let recorded = self.record(owners, &mut call, uniforms, multi_draw);
        finish(owners, recorded, &DrawOptions { program: self.program, ..options.clone() })?;
        for batch in &self.list.batches {
            self.draw_calls += batch.calls(multi_draw) as u32;
        }
        Ok(true)
    }

    fn prepare(&mut self, owners: &mut Owners, options: &DrawOptions, uniforms: &[f64]) -> Result<Option<Call>> {
        if owners.feedbacks.is_running() {
            refuse!(FeedbackState, "feedback cannot capture a pool, whose draws are indexed. Call pause() or end().");
        }
        self.flush(owners)?;
        // Every mesh's indices were checked against its own vertices, so checking all the vertices covers them.
        let all = DrawOptions {
            program: self.program,
            array: self.array,
            mode: options.mode.or(self.mode),
            count: Some(self.space.end),
            indexed: Some(false),
            instances: options.instances,
            instanced: options.instanced,
            ..DrawOptions::default()
        };
        let Some(call) = check(owners, &all, uniforms, &[])? else { return Ok(None) };
        if self.listed.take() != Some(options.mode) {
            let Owners { gpu, buffers, programs, arrays, .. } = owners;
            let mode_of = |mesh: &Mesh| options.mode.or(mesh.mode).unwrap_or(call.mode);
            self.list.rebuild(&self.meshes, &mode_of, self.space.end, self.list_entries, &gpu.caps)?;
            buffers.get_mut(self.index_buffer)?.replace(gpu, &self.list.bytes())?;
            arrays.plan(gpu, buffers, self.array, Some(programs.get(self.program)?.interface()))?;
        }
        self.listed = Some(options.mode);
        Ok((!self.list.batches.is_empty()).then_some(call))
    }

    fn record(&self, owners: &mut Owners, call: &mut Call, uniforms: &[f64], multi_draw: bool) -> Result<()> {
        let Owners { gpu, encoder, buffers, programs, arrays, .. } = owners;
        programs.get_mut(self.program)?.record(gpu, buffers, encoder, uniforms)?;
        for batch in &self.list.batches {
            let overrides = PointerOverrides { base_vertex: batch.base_vertex, ..PointerOverrides::default() };
            arrays.record(gpu, buffers, encoder, self.array, call.vertices, overrides)?;
            batch.emit(call, multi_draw, &mut encoder.commands);
        }
        Ok(())
    }
}
