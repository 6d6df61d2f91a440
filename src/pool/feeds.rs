//! A vertex array for each program that draws a pool, and the buffers that they all read.

use std::rc::Rc;

use super::meshes::constant_words;
use super::storage::Uploader;
use super::{Constants, MeshPool, find};
use crate::draw::Owners;
use crate::error::Result;
use crate::gl::{Disposal, Glsl, Handle};
use crate::layout::{Accessor, MAX_STRIDE};
use crate::program::{Interface, Key, Programs};
use crate::store::{Change, Id};
use crate::vertex_array::{ArrayUpdate, Setting};

pub struct Feed {
    pub array: Id,
    /// The program's inputs when it last drew. Every constant in the pool suits them.
    interface: Rc<Interface>,
    is_arranged: bool,
}

impl MeshPool {
    /// Checks new constants against every program that the pool knows of.
    pub(super) fn check_constants(&self, programs: &Programs, constants: &Constants) -> Result<()> {
        let own = self.program;
        if own != Id::NONE {
            self.check_for(programs.get(own)?.interface(), constants)?;
        }
        for Feed { interface, .. } in &self.feeds {
            if programs.find(interface.program).is_some_and(|program| Rc::ptr_eq(program.interface(), interface)) {
                self.check_for(interface, constants)?;
            }
        }
        Ok(())
    }

    fn check_for(&self, interface: &Interface, constants: &Constants) -> Result<()> {
        let mut stride = 0;
        for input in if constants.is_empty() { &[] } else { &interface.inputs[..] } {
            let Some(ty) = input.ty.filter(|_| self.layout().attribute(&input.name).is_none()) else { continue };
            let constant = find(constants, &input.name);
            constant_words(constant, ty, &mut Vec::new()).map_err(|error| error.in_attribute(&input.name))?;
            if constant.is_some() || self.constants.varies(&input.name) {
                stride += 4 * ty.components();
            }
        }
        if stride > MAX_STRIDE {
            refuse!(
                InvalidStride,
                "the meshes' constants come to {stride} bytes, over WebGL's limit of 255. Make some of them fields."
            );
        }
        Ok(())
    }

    /// The array that feeds a program, with its buffers up to date. `Id::NONE` is the pool's own, or else the latest.
    pub fn feed(&mut self, owners: &mut Owners, program: Id) -> Result<Id> {
        let Some(program) = [program, self.program]
            .into_iter()
            .chain(self.feeds.last().map(|feed| feed.interface.program))
            .find(|&program| program != Id::NONE)
        else {
            refuse!(InvalidArgument, "the pool has no program yet. Draw it with one first.")
        };
        if self.geometries.is_sparse() {
            self.compact()?;
        }
        if !owners.gpu.clock.is_fresh(self.flushed, Change::Gl) {
            self.resend();
        }
        self.flushed = owners.gpu.clock.now();
        let place = self.find_feed(owners, program)?;
        let interface = &self.feeds[place].interface;
        let is_missing = |(name, ty): (&str, Glsl)| self.constants.accessor(name, ty).is_none();
        if !self.constants.is_laid_out() || self.per_mesh_inputs(interface).any(is_missing) {
            self.lay_out_constants(place)?;
        }
        if !self.feeds[place].is_arranged {
            self.arrange(owners, place)?;
        }
        let Self { label, scratch, .. } = self;
        let uploader = &mut Uploader { gpu: &owners.gpu, buffers: &mut owners.buffers, label, scratch };
        self.geometries.flush_vertices(uploader)?;
        self.constants.flush(uploader, &self.meshes, &self.geometries)?;
        Ok(self.feeds[place].array)
    }

    /// The name and type of each input that is fed a value for each mesh.
    fn per_mesh_inputs<'a>(&self, interface: &'a Interface) -> impl Iterator<Item = (&'a str, Glsl)> {
        let is_fed = |name: &str| self.constants.varies(name) && self.layout().attribute(name).is_none();
        interface
            .inputs
            .iter()
            .filter(move |input| is_fed(&input.name))
            .filter_map(|input| Some((&*input.name, input.ty?)))
    }

    /// Drops the feeds of programs that are gone or have new shaders, and returns the place of this one's.
    fn find_feed(&mut self, owners: &mut Owners, program: Id) -> Result<usize> {
        let Owners { gpu, encoder, buffers, programs, arrays, .. } = owners;
        for place in (0..self.feeds.len()).rev() {
            let known = &self.feeds[place].interface;
            if programs.find(known.program).is_none_or(|program| !Rc::ptr_eq(program.interface(), known)) {
                arrays.delete(gpu, buffers, encoder, self.feeds.remove(place).array, Disposal::Delete)?;
            }
        }
        let interface = programs.get(program)?.interface();
        if let Some(place) = self.feeds.iter().position(|feed| feed.interface.program == program) {
            return Ok(place);
        }
        self.check_for(interface, self.constants.defaults())?;
        for (_, mesh) in self.meshes.iter().take_while(|_| !self.constants.names().is_empty()) {
            self.check_for(interface, &mesh.constants)?;
            self.check_for(interface, &self.geometries.get(mesh.geometry)?.constants)?;
        }
        let array = arrays.create(gpu, buffers, self.label.clone(), ArrayUpdate::default(), Handle::NULL)?;
        self.feeds.push(Feed { array, interface: interface.clone(), is_arranged: false });
        Ok(self.feeds.len() - 1)
    }

    /// The inputs of some feeds that are fed a value for each mesh, each once.
    fn inputs_of(&self, feeds: &[Feed]) -> Vec<(String, Glsl)> {
        let mut inputs: Vec<(String, Glsl)> = Vec::new();
        for (name, ty) in feeds.iter().flat_map(|feed| self.per_mesh_inputs(&feed.interface)) {
            if !inputs.iter().any(|known| known.0 == name && known.1 == ty) {
                inputs.push((name.into(), ty));
            }
        }
        inputs
    }

    /// Starts the constants over, for all the programs if a vertex has room, and else for the one at `place`.
    fn lay_out_constants(&mut self, place: usize) -> Result<()> {
        let mut inputs = self.inputs_of(&self.feeds);
        if inputs.iter().map(|(_, ty)| 4 * ty.components()).sum::<u32>() > MAX_STRIDE {
            inputs = self.inputs_of(&self.feeds[place..=place]);
        }
        self.feeds.iter_mut().for_each(|feed| feed.is_arranged = false);
        self.views.outdate();
        self.meshes.resend_instances();
        self.constants.lay_out(inputs, self.geometries.vertices().capacity(), self.meshes.slots())
    }

    /// Points an array at the pool's buffers.
    fn arrange(&mut self, owners: &mut Owners, place: usize) -> Result<()> {
        let (Feed { array, interface, .. }, layout) = (&self.feeds[place], self.layout());
        let mut update = ArrayUpdate { clear_settings: true, names: Some(interface.clone()), ..ArrayUpdate::default() };
        let mut set = |name: &str, setting| update.settings.push((Key::Name(name.into()), setting));
        for (name, constant) in self.constants.defaults() {
            set(name, Setting::Constant(constant.clone()));
        }
        for name in self.constants.names() {
            // Listed only so that a misspelt name shows up as unused.
            if interface.named(name).is_none() && layout.parts().iter().all(|part| part.name != **name) {
                set(name, Setting::Buffer(self.constants.buffer(), Accessor::default()));
            }
        }
        for attribute in &layout.attributes {
            let accessor = Accessor { divisor: Some(0), ..layout.accessor(attribute) };
            set(&attribute.name, Setting::Buffer(self.geometries.vertices().buffer(), accessor));
        }
        for input in &interface.inputs {
            if let Some(accessor) = input.ty.and_then(|ty| self.constants.accessor(&input.name, ty)) {
                set(&input.name, Setting::Buffer(self.constants.buffer(), accessor));
            }
        }
        owners.arrays.update(&owners.gpu, &mut owners.buffers, &mut owners.encoder, *array, update)?;
        self.feeds[place].is_arranged = true;
        Ok(())
    }
}
