//! How the meshes' constants suit the inputs of the shaders that draw them.

use std::rc::Rc;

use super::meshes::constant_words;
use super::{Constants, Scene, find};
use crate::data::MAX_STRIDE;
use crate::error::{Result, byte_length};
use crate::gl::{Capabilities, Glsl};
use crate::program::Interface;

/// What an edit has to suit.
pub struct Requirements {
    pub caps: Capabilities,
    /// The inputs of each program that the pool knows of.
    pub shaders: Vec<Rc<Interface>>,
}

impl Scene {
    pub(super) fn check_constants(&self, required: &Requirements, constants: &Constants) -> Result<()> {
        self.check_repeated(required, constants, 1)
    }

    /// The same, for constants that each of a count of vertices is to have.
    pub(super) fn check_repeated(&self, required: &Requirements, constants: &Constants, vertices: u32) -> Result<()> {
        required
            .shaders
            .iter()
            .try_for_each(|shader| byte_length(vertices, self.check_for(shader, constants)?).map(drop))
    }

    /// Checks every constant that there is, for a shader that is new to the pool.
    pub fn check_shader(&self, shader: &Interface) -> Result<()> {
        self.check_for(shader, &self.constants.defaults)?;
        for (_, mesh) in self.meshes.iter().take_while(|_| !self.constants.names().is_empty()) {
            self.check_for(shader, &mesh.constants)?;
            self.check_for(shader, &self.geometries.get(mesh.geometry)?.constants)?;
        }
        Ok(())
    }

    /// Returns the bytes that a vertex then needs for them.
    fn check_for(&self, shader: &Interface, constants: &Constants) -> Result<u32> {
        let mut stride = 0;
        for input in if constants.is_empty() { &[] } else { &shader.inputs[..] } {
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
        Ok(stride)
    }

    /// The name and type of each input that is fed a value for each mesh.
    fn per_mesh_inputs<'a>(&self, shader: &'a Interface) -> impl Iterator<Item = (&'a str, Glsl)> {
        let is_fed = |name: &str| self.constants.varies(name) && self.layout().attribute(name).is_none();
        let fed = shader.inputs.iter().filter(move |input| is_fed(&input.name));
        fed.filter_map(|input| Some((&*input.name, input.ty?)))
    }

    /// The same for several shaders, with each input once.
    fn inputs_of(&self, shaders: &[&Interface]) -> Vec<(String, Glsl)> {
        let mut inputs: Vec<(String, Glsl)> = Vec::new();
        for (name, ty) in shaders.iter().flat_map(|shader| self.per_mesh_inputs(shader)) {
            if !inputs.iter().any(|known| known.0 == name && known.1 == ty) {
                inputs.push((name.into(), ty));
            }
        }
        inputs
    }

    /// Whether the buffers of constants and instances have all that a shader reads from them.
    pub fn is_laid_out_for(&self, shader: &Interface) -> bool {
        let has = |(name, ty): (&str, Glsl)| self.constants.accessor(name, ty).is_some();
        self.constants.is_laid_out() && self.per_mesh_inputs(shader).all(has)
    }

    /// Starts those buffers over: for `all` the shaders if a vertex has room, and else for one.
    pub fn lay_out_for(&mut self, shader: &Interface, all: &[&Interface]) -> Result<()> {
        let mut inputs = self.inputs_of(all);
        if inputs.iter().map(|(_, ty)| 4 * ty.components()).sum::<u32>() > MAX_STRIDE {
            inputs = self.inputs_of(&[shader]);
        }
        self.meshes.placements.refill_all();
        self.constants.lay_out(inputs, self.geometries.vertices.capacity(), self.meshes.slots())
    }
}
