//! A vertex array for each program that draws a pool.

use std::rc::Rc;

use super::Renderer;
use super::buffers::DeviceSink;
use crate::data::Accessor;
use crate::device::Device;
use crate::error::Result;
use crate::gl::Disposal;
use crate::layout::Attribute;
use crate::pool::scene::storage::BufferName;
use crate::pool::scene::{Requirements, Scene};
use crate::program::{Interface, Key};
use crate::store::Id;
use crate::vertex_array::{ArrayUpdate, Row, Setting};

pub struct ProgramArray {
    pub id: Id,
    /// The program's inputs when it last drew. Every constant in the pool suits them.
    shader: Rc<Interface>,
    /// Whether it reads the buffers as they are laid out now.
    is_pointed: bool,
}

impl ProgramArray {
    /// False if its program is gone, or has new shaders.
    fn is_current(&self, device: &Device) -> bool {
        device.program(self.shader.program).is_ok_and(|program| Rc::ptr_eq(program.interface(), &self.shader))
    }
}

/// Direct3D has no formats of three 8-bit or 16-bit components, so a browser converts those on the CPU. A layout pads
/// each attribute to four bytes, and that can be read as a fourth component if the input drops it.
fn can_read_padding(attribute: &Attribute, shader: &Interface) -> bool {
    let (format, input) = (attribute.format, shader.named(&attribute.name).and_then(|input| input.ty));
    let is_padded = format.components() == 3 && format.ty.bytes() < 4;
    is_padded && input.is_some_and(|ty| ty.rows < 4 && ty.columns == 1)
}

impl Renderer {
    /// What feeds each location. An attribute has its own format here, even if it is read with its padding.
    pub fn describe(&mut self, device: &mut Device, scene: &mut Scene) -> Result<Vec<Row>> {
        let array = self.array_for(device, scene, Id::NONE)?;
        let mut rows = device.describe(array)?;
        for Row { name, format, .. } in &mut rows {
            let attribute = name.as_ref().and_then(|name| scene.layout().attribute(name));
            if let Some(own) = attribute.map(|attribute| attribute.format).filter(|own| own.components() == 3) {
                *format = format.map(|read| if read.rows == 4 { own } else { read });
            }
        }
        Ok(rows)
    }

    pub fn requirements(&self, device: &Device) -> Result<Requirements> {
        let own = (self.program != Id::NONE).then(|| device.program(self.program)).transpose()?;
        let others = self.arrays.iter().filter(|array| array.is_current(device)).map(|array| &array.shader);
        let shaders = own.map(|program| program.interface()).into_iter().chain(others).cloned().collect();
        Ok(Requirements { caps: *device.caps(), shaders })
    }

    /// The array that feeds a program, with its buffers up to date. `Id::NONE` is the pool's own, or else the latest.
    pub(in crate::pool) fn array_for(&mut self, device: &mut Device, scene: &mut Scene, program: Id) -> Result<Id> {
        let latest = self.arrays.last().map_or(Id::NONE, |array| array.shader.program);
        let Some(program) = [program, self.program, latest].into_iter().find(|&program| program != Id::NONE) else {
            refuse!(InvalidArgument, "the pool has no program yet. Draw it with one first.")
        };
        scene.give_back_room()?;
        self.texture.trim(device, scene)?;
        if !device.has_kept(self.uploaded) {
            scene.resend()?;
            self.views.resend();
        }
        self.uploaded = device.now();
        let place = self.find_array(device, scene, program)?;
        if !scene.is_laid_out_for(&self.arrays[place].shader) {
            self.arrays.iter_mut().for_each(|array| array.is_pointed = false);
            let shaders: Vec<_> = self.arrays.iter().map(|array| &*array.shader).collect();
            scene.lay_out_for(shaders[place], &shaders)?;
        }
        let sink = &mut DeviceSink { device, buffers: &mut self.buffers };
        scene.upload(sink)?;
        self.views.trim(scene, sink)?;
        let ProgramArray { id, ref shader, is_pointed } = self.arrays[place];
        if !is_pointed {
            device.update_array(id, self.settings_for(scene, shader))?;
            self.arrays[place].is_pointed = true;
        }
        Ok(id)
    }

    /// Drops the arrays that are not current, and returns the place of this program's.
    fn find_array(&mut self, device: &mut Device, scene: &Scene, program: Id) -> Result<usize> {
        while let Some(place) = self.arrays.iter().position(|array| !array.is_current(device)) {
            device.delete_array(self.arrays.remove(place).id, Disposal::Delete)?;
        }
        if let Some(place) = self.arrays.iter().position(|array| array.shader.program == program) {
            return Ok(place);
        }
        let shader = device.program(program)?.interface().clone();
        scene.check_shader(&shader)?;
        self.arrays.push(ProgramArray { id: device.create_array(scene.label.clone())?, shader, is_pointed: false });
        Ok(self.arrays.len() - 1)
    }

    /// What points an array at the pool's buffers.
    fn settings_for(&self, scene: &Scene, shader: &Rc<Interface>) -> ArrayUpdate {
        let [vertices, constants] = [BufferName::Vertices, BufferName::Constants].map(|name| self.buffers.id(name));
        let layout = scene.layout();
        let mut update = ArrayUpdate { clear_settings: true, names: Some(shader.clone()), ..ArrayUpdate::default() };
        let mut set = |name: &str, setting| update.settings.push((Key::Name(name.into()), setting));
        for (name, constant) in &scene.constants.defaults {
            set(name, Setting::Constant(constant.clone()));
        }
        for name in scene.constants.names() {
            // Listed only so that a misspelt name shows up as unused.
            if shader.named(name).is_none() && layout.parts().iter().all(|part| part.name != **name) {
                set(name, Setting::Buffer(constants, Accessor::default()));
            }
        }
        for attribute in &layout.attributes {
            let accessor = Accessor { divisor: Some(0), ..layout.accessor(attribute) };
            let size = if can_read_padding(attribute, shader) { Some(4) } else { accessor.size };
            set(&attribute.name, Setting::Buffer(vertices, Accessor { size, ..accessor }));
        }
        for input in &shader.inputs {
            if let Some(accessor) = input.ty.and_then(|ty| scene.constants.accessor(&input.name, ty)) {
                set(&input.name, Setting::Buffer(constants, accessor));
            }
        }
        update
    }
}
