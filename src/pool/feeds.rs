//! A vertex array for each program that draws a pool, and the buffers that they all read.

use std::rc::Rc;

use super::mesh_constants::constant_words;
use super::{Constants, MeshPool, find};
use crate::bytes::Bytes;
use crate::draw::Owners;
use crate::error::{Result, byte_length};
use crate::format::Type;
use crate::gl::{Disposal, Handle};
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
        let own = self.contents.props.program;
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
            let Some(ty) = input.ty.filter(|_| self.contents.layout.attribute(&input.name).is_none()) else { continue };
            let constant = find(constants, &input.name);
            constant_words(constant, ty, &mut Vec::new()).map_err(|error| error.in_attribute(&input.name))?;
            if constant.is_some() || self.contents.varies(&input.name) {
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
        let Some(program) = [program, self.contents.props.program]
            .into_iter()
            .chain(self.feeds.last().map(|feed| feed.interface.program))
            .find(|&program| program != Id::NONE)
        else {
            refuse!(InvalidArgument, "the pool has no program yet. Draw it with one first.")
        };
        if self.space.capacity_for(0, self.contents.layout.stride)? < self.space.capacity / 2 {
            self.compact(0)?;
        }
        if !owners.gpu.clock.is_fresh(self.flushed, Change::Gl) {
            self.vertices.resend();
            self.unfilled = None;
        }
        self.flushed = owners.gpu.clock.now();
        let place = self.find_feed(owners, program)?;
        // Taken first, so that after an error the next flush does them all.
        let (mut unfilled, mut words) = (self.unfilled.take(), Vec::new());
        if unfilled.is_none() {
            self.lay_out_constants(place)?;
        }
        if !self.feeds[place].is_arranged {
            self.arrange(owners, place)?;
        }
        for turn in 0..unfilled.as_ref().map_or(self.sight.slots() as usize, Vec::len) {
            let slot = unfilled.as_ref().map_or(turn as u32, |unfilled| unfilled[turn].index());
            self.constants.fill(&self.contents, slot, &mut words)?;
        }
        unfilled.get_or_insert_default().clear();
        self.unfilled = unfilled;
        self.vertices.flush(&owners.gpu, &mut owners.buffers)?;
        self.constants.mirror.flush(&owners.gpu, &mut owners.buffers)?;
        Ok(self.feeds[place].array)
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
        let known = self.feeds.iter().position(|feed| feed.interface.program == program);
        if known.is_none() {
            self.check_for(interface, &self.contents.props.defaults)?;
            for (mesh, geometry) in (0..self.sight.slots()).filter_map(|slot| self.contents.mesh_at(slot)) {
                self.check_for(interface, &mesh.constants).and(self.check_for(interface, &geometry.constants))?;
            }
            let array =
                arrays.create(gpu, buffers, &self.contents.props.label, ArrayUpdate::default(), Handle::NULL)?;
            self.feeds.push(Feed { array, interface: interface.clone(), is_arranged: false });
        }
        for input in interface.inputs.iter().filter(|input| self.contents.varies(&input.name)) {
            if input.ty.is_some_and(|ty| self.constants.accessor(&input.name, ty).is_none()) {
                self.unfilled = None;
            }
        }
        Ok(known.unwrap_or(self.feeds.len() - 1))
    }

    /// Starts the buffer of constants over, for all the programs if a vertex has room, and else for the one at `place`.
    fn lay_out_constants(&mut self, place: usize) -> Result<()> {
        for feeds in [&self.feeds[..], &self.feeds[place..=place]] {
            self.constants.clear();
            for feed in feeds {
                for input in feed.interface.inputs.iter().filter(|input| self.contents.varies(&input.name)) {
                    input.ty.inspect(|&ty| self.constants.include(&input.name, ty));
                }
            }
            if self.constants.mirror.stride <= MAX_STRIDE {
                break;
            }
        }
        self.feeds.iter_mut().for_each(|feed| feed.is_arranged = false);
        self.contents.revise_all();
        let len = byte_length(self.space.capacity, self.constants.mirror.stride)?;
        self.constants.mirror.reset(Bytes::zeroed(Type::U8, len)?);
        Ok(())
    }

    /// Points an array at the pool's buffers.
    fn arrange(&mut self, owners: &mut Owners, place: usize) -> Result<()> {
        let (Feed { array, interface, .. }, layout) = (&self.feeds[place], &self.contents.layout);
        let mut update = ArrayUpdate { clear_settings: true, names: Some(interface.clone()), ..ArrayUpdate::default() };
        let mut set = |name: &str, setting| update.settings.push((Key::Name(name.into()), setting));
        for (name, constant) in &self.contents.props.defaults {
            set(name, Setting::Constant(constant.clone()));
        }
        for name in &self.contents.varying {
            // Listed only so that a misspelt name shows up as unused.
            if interface.named(name).is_none() && layout.parts().iter().all(|part| part.name != **name) {
                set(name, Setting::Buffer(self.constants.mirror.buffer, Accessor::default()));
            }
        }
        for attribute in &layout.attributes {
            let accessor = Accessor { divisor: Some(0), ..layout.accessor(attribute) };
            set(&attribute.name, Setting::Buffer(self.vertices.buffer, accessor));
        }
        for input in &interface.inputs {
            if let Some(accessor) = input.ty.and_then(|ty| self.constants.accessor(&input.name, ty)) {
                set(&input.name, Setting::Buffer(self.constants.mirror.buffer, accessor));
            }
        }
        owners.arrays.update(&owners.gpu, &mut owners.buffers, &mut owners.encoder, *array, update)?;
        self.feeds[place].is_arranged = true;
        Ok(())
    }
}
