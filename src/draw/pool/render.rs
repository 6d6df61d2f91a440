//! A pool's GL objects: making them, bringing them up to date, and drawing from them.

use std::rc::Rc;

use super::{Mesh, MeshPool};
use crate::bytes::Bytes;
use crate::draw::call::{Call, finish};
use crate::draw::check::check;
use crate::draw::{DrawOptions, Parameters};
use crate::error::{Result, byte_length};
use crate::format::Type;
use crate::gl::{Handle, enums};
use crate::layout::Accessor;
use crate::resource::{ArrayUpdate, BufferProps, Device, Id, Key, Setting, Streaming, Variation};

impl MeshPool {
    pub(super) fn create_objects(&mut self, device: &mut Device, label: &str) -> Result<()> {
        if let Some(mode) = self.mode {
            crate::draw::check::check_mode(mode)?;
        }
        self.array = device.create_array(label, ArrayUpdate::default(), Handle::NULL)?;
        self.vertices.buffer = device.internal_buffer(label, enums::ARRAY_BUFFER)?;
        self.extras.lane.buffer = device.internal_buffer(&format!("{label} constants"), enums::ARRAY_BUFFER)?;
        // The list may be rewritten every frame, at a different length each time, so it keeps its storage.
        let indices = BufferProps { target: Some(enums::ELEMENT_ARRAY_BUFFER), ..BufferProps::default() };
        self.index_buffer = device.create_buffer(label, indices, Some(Streaming::Ring(1)), Handle::NULL)?;
        self.arrange(device)
    }

    pub fn delete(&self, device: &mut Device, delete: bool) -> Result<()> {
        let buffers = [self.vertices.buffer, self.extras.lane.buffer, self.index_buffer];
        buffers.into_iter().fold(device.delete_array(self.array, delete), |result, buffer| {
            device.delete_buffer(buffer, delete).and(result)
        })
    }

    pub fn array(&mut self, device: &mut Device) -> Result<Id> {
        self.flush(device).map(|()| self.array)
    }

    /// Points the array at the lanes, for the program as it is now.
    fn arrange(&mut self, device: &mut Device) -> Result<()> {
        let interface = device.programs.get(self.program)?.interface.clone();
        let mut settings = Vec::new();
        for (name, constant) in &self.defaults {
            settings.push((Key::Name((**name).into()), Setting::Constant(constant.clone())));
        }
        for name in &self.varying {
            // Listed only so that a misspelt name shows up as unused.
            if interface.named(name).is_none() && self.layout.parts().iter().all(|part| part.name != **name) {
                settings
                    .push((Key::Name((**name).into()), Setting::Buffer(self.extras.lane.buffer, Accessor::default())));
            }
        }
        for attribute in &self.layout.attributes {
            let accessor = Accessor { divisor: Some(0), ..self.layout.accessor(attribute) };
            settings.push((Key::Name(attribute.name.clone()), Setting::Buffer(self.vertices.buffer, accessor)));
        }
        let extra: Vec<_> = interface
            .inputs
            .iter()
            .filter(|input| self.varies(&input.name) && self.layout.attribute(&input.name).is_none())
            .collect();
        self.extras.arrange(&extra, &mut settings);
        let (names, elements) =
            (Some((self.program, interface.clone())), Some(Setting::Buffer(self.index_buffer, Accessor::default())));
        device
            .update_array(self.array, ArrayUpdate { clear_settings: true, names, settings, elements, range: None })?;
        self.synced.0 = interface;
        Ok(())
    }

    /// Sends GL the vertices and extras that it lacks.
    fn flush(&mut self, device: &mut Device) -> Result<()> {
        if self.space.capacity_for(0, self.layout.stride)? < self.space.capacity / 2 {
            self.compact(0)?;
        }
        if std::mem::replace(&mut self.synced.1, device.trust) != device.trust {
            self.vertices.resend();
            (self.listed, self.unfilled) = (None, None);
        }
        let same_inputs = Rc::ptr_eq(&self.synced.0, &device.programs.get(self.program)?.interface);
        let mut unfilled = match self.unfilled.take().filter(|_| same_inputs) {
            Some(unfilled) => unfilled,
            None => {
                self.arrange(device)?;
                self.extras
                    .lane
                    .reset(Bytes::zeroed(Type::U8, byte_length(self.space.capacity, self.extras.lane.stride)?)?);
                self.meshes.ids()
            }
        };
        for &id in &unfilled {
            if let Some(mesh) = self.meshes.find(id) {
                self.extras.fill(id, mesh, &self.id_name, &self.defaults)?;
            }
        }
        unfilled.clear();
        self.unfilled = Some(unfilled);
        self.vertices.flush(device)?;
        self.extras.lane.flush(device)
    }

    /// Draws the visible meshes. Of `options`, the mode and the instances apply. Tells whether it drew.
    pub fn draw(
        &mut self,
        device: &mut Device,
        waiting: bool,
        options: &DrawOptions,
        uniforms: &[f64],
        parameters: Option<&Parameters>,
    ) -> Result<bool> {
        self.draw_calls = 0;
        let checked = if waiting { None } else { self.prepare(device, options, uniforms)? };
        let Some(mut call) = checked else { return device.set_uniforms(self.program, uniforms).map(|()| false) };
        let multi_draw = device.caps.multi_draw && call.instances.is_none();
        device.begin_draws();
        let recorded = self.record(device, &mut call, uniforms, multi_draw);
        finish(device, recorded, parameters)?;
        self.draw_calls = self.list.batches.iter().map(|batch| batch.calls(multi_draw) as u32).sum();
        Ok(true)
    }

    fn prepare(&mut self, device: &mut Device, options: &DrawOptions, uniforms: &[f64]) -> Result<Option<Call>> {
        if device.running_capture().is_some() {
            refuse!(FeedbackState, "feedback cannot capture a pool, whose draws are indexed. Call pause() or end().");
        }
        self.flush(device)?;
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
        let Some(call) = check(device, &all, uniforms)? else { return Ok(None) };
        if self.listed.take() != Some(options.mode) {
            let mode_of = |mesh: &Mesh| options.mode.or(mesh.mode).unwrap_or(call.mode);
            self.list.rebuild(&self.meshes, &mode_of, self.space.end, self.slots, &device.caps)?;
            let bytes = self.list.bytes();
            device.replace(self.index_buffer, bytes.len, Some((0, &bytes)), enums::DYNAMIC_DRAW, false)?;
            device.plan(self.array, self.program)?;
        }
        self.listed = Some(options.mode);
        Ok((!self.list.batches.is_empty()).then_some(call))
    }

    fn record(&self, device: &mut Device, call: &mut Call, uniforms: &[f64], multi_draw: bool) -> Result<()> {
        device.record_program(self.program, uniforms)?;
        for batch in &self.list.batches {
            device.record_array(
                self.array,
                call.vertices,
                Variation { base_vertex: batch.base_vertex, detached: 0 },
            )?;
            batch.emit(call, multi_draw, &mut device.encoder.commands);
        }
        Ok(())
    }
}
