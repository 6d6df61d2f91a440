//! `Gl` on the WebGL 1 or 2 context of the call in progress.

use std::rc::Rc;

use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{WebGlActiveInfo, WebGlProgram, WebGlShader};

use super::methods::{Context, VertexArrayExtension};
use super::{
    Active, BlockLayout, Capabilities, GL, Gl, Glsl, Handle, Kind, Link, MAX_LOCATIONS, Member, Place, ProgramSource,
    Reflection, Transfer,
};
use crate::error::{Error, Result};
use crate::host::{self, context};
use crate::protocol::{Extension, StateSetter, TransferKind};

/// The default of Firefox's `webgl.max-vert-ids-per-draw`, which no query reveals.
const FIREFOX_DRAW_COUNT: u32 = 30_000_000;

pub struct WebGl {
    pub webgl2: bool,
    pub is_mock: bool,
}

fn unless_thrown(succeeded: bool) -> Result<()> {
    if succeeded { Ok(()) } else { Err(error!(Thrown, "")) }
}

// A context from another realm, or a debug wrapper, is of another class. So none of the casts here can be checked.
fn gl() -> Context {
    context::gl().unchecked_into()
}

/// `None` if the context has been lost for as long as the package has known it.
fn vertex_array_extension() -> Option<VertexArrayExtension> {
    Some(context::vertex_array_extension()).filter(JsValue::is_truthy).map(JsCast::unchecked_into)
}

fn program_at(handle: Handle) -> WebGlProgram {
    context::object(handle.0).unchecked_into()
}

/// Empty for the null that a lost context answers.
fn text(answer: std::result::Result<JsValue, JsValue>) -> Result<String> {
    Ok(answer?.as_string().unwrap_or_default())
}

fn bound_at(name: u32, point: Option<u32>) -> Result<JsValue> {
    host::check_stack();
    Ok(context::binding(name, point)?)
}

fn limit(name: u32) -> Result<u32> {
    Ok(gl().parameter(name)?.unchecked_into_f64() as u32)
}

fn is_vertex_shader(shader: &WebGlShader) -> Result<bool> {
    Ok(gl().shader_parameter(shader, GL::SHADER_TYPE)? == GL::VERTEX_SHADER)
}

type ActiveGetter = fn(&Context, &WebGlProgram, u32) -> std::result::Result<WebGlActiveInfo, JsValue>;

fn actives(gl: &Context, program: &WebGlProgram, count: u32, getter: ActiveGetter) -> Result<Vec<Active>> {
    let mut found = Vec::new();
    for index in 0..gl.program_parameter(program, count)? {
        let info = getter(gl, program, index)?;
        if info.is_truthy() {
            found.push(Active { name: info.name(), ty: info.type_(), size: info.size() as u32, ..Active::default() });
        }
    }
    Ok(found)
}

/// Finds a program's blocks, and marks the uniforms that are in them.
fn blocks(gl: &Context, program: &WebGlProgram, uniforms: &mut [Active]) -> Result<Vec<Rc<BlockLayout>>> {
    let mut blocks = Vec::new();
    for index in 0..gl.program_parameter(program, GL::ACTIVE_UNIFORM_BLOCKS)? {
        let byte_length = gl.block_parameter(program, index, GL::UNIFORM_BLOCK_DATA_SIZE)?;
        blocks.push(BlockLayout { name: text(gl.block_name(program, index))?, byte_length, members: Vec::new() });
    }
    if blocks.is_empty() {
        return Ok(Vec::new());
    }
    let indices = Array::new();
    for index in 0..uniforms.len() as u32 {
        indices.push(&index.into());
    }
    let ask = |name| gl.uniform_parameters(program, &indices, name);
    let (owners, offsets) = (ask(GL::UNIFORM_BLOCK_INDEX)?, ask(GL::UNIFORM_OFFSET)?);
    let (array_strides, matrix_strides) = (ask(GL::UNIFORM_ARRAY_STRIDE)?, ask(GL::UNIFORM_MATRIX_STRIDE)?);
    let are_row_major = ask(GL::UNIFORM_IS_ROW_MAJOR)?;
    // A context that has died gives no lists.
    for (index, uniform) in (0..host::length(&are_row_major)).zip(uniforms) {
        let number = |list| host::number_at(list, index);
        let Some(owner) = blocks.get(number(&owners) as usize).filter(|_| number(&owners) >= 0.0) else { continue };
        let (stem, is_matrix) = (String::from(owner.stem()), Glsl::from_gl(uniform.ty).columns > 1);
        // GL puts the block's name first if the block has an instance name.
        let name = uniform.name.strip_prefix(stem.as_str()).and_then(|rest| rest.strip_prefix('.'));
        let place = Place {
            ty: uniform.ty,
            elements: uniform.size,
            offset: number(&offsets) as u32,
            array_stride: number(&array_strides) as u32,
            matrix_stride: number(&matrix_strides) as u32,
            is_row_major: is_matrix && number(&are_row_major) == 1.0,
        };
        // The members of an array of blocks are listed once, for them all.
        for block in blocks.iter_mut().filter(|block| block.stem() == stem) {
            block.members.push(Member { name: name.unwrap_or(&uniform.name).into(), place });
        }
        uniform.is_member = true;
    }
    Ok(blocks.into_iter().map(Rc::new).collect())
}

pub fn vertex_attribute(location: u32, name: u32) -> Result<JsValue> {
    Ok(gl().vertex_attribute(location, name)?)
}

impl Gl for WebGl {
    fn is_lost(&self) -> bool {
        context::is_lost()
    }

    fn has_died(&self) -> Result<bool> {
        host::check_stack();
        Ok(context::probe()?)
    }

    fn capabilities(&self) -> Result<Capabilities> {
        let mut typical = Capabilities { is_mock: self.is_mock, ..Capabilities::typical(self.webgl2) };
        if context::is_firefox() {
            typical.draw_count = FIREFOX_DRAW_COUNT;
        }
        if self.is_lost() {
            return Ok(typical);
        }
        let mut found = typical;
        let extension =
            |which: Extension, name| Ok::<_, Error>(context::use_extension(which as u32, &gl().extension(name)?));
        found.multi_draw = extension(Extension::MultiDraw, "WEBGL_multi_draw")?;
        found.locations = limit(GL::MAX_VERTEX_ATTRIBS)?.clamp(1, MAX_LOCATIONS);
        found.texture_units = limit(GL::MAX_COMBINED_TEXTURE_IMAGE_UNITS)?;
        found.texture_size = limit(GL::MAX_TEXTURE_SIZE)?;
        if self.webgl2 {
            found.uniform_bindings = limit(GL::MAX_UNIFORM_BUFFER_BINDINGS)?;
            found.feedback_bindings = limit(GL::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS)?;
            found.uniform_alignment = limit(GL::UNIFORM_BUFFER_OFFSET_ALIGNMENT)?.max(1);
        } else {
            found.vertex_arrays = extension(Extension::VertexArrays, "OES_vertex_array_object")?;
            found.instancing = extension(Extension::Instancing, "ANGLE_instanced_arrays")?;
            found.vertex_textures = limit(GL::MAX_VERTEX_TEXTURE_IMAGE_UNITS)? > 0;
            found.uint32_indices = self.has_extension("OES_element_index_uint")?;
        }
        Ok(if limit(GL::MAX_VERTEX_ATTRIBS)? == 0 && self.has_died()? { typical } else { found })
    }

    fn play(&self, words: &[u32]) -> Result<()> {
        unless_thrown(context::play(words.as_ptr(), words.len()))
    }

    fn create(&self, kind: Kind, slot: Handle) -> Result<Handle> {
        let gl = gl();
        let object = match kind {
            Kind::Buffer => gl.create_buffer(),
            Kind::VertexArray if self.webgl2 => gl.create_vertex_array(),
            Kind::VertexArray => vertex_array_extension().map_or(Ok(JsValue::NULL), |arrays| arrays.create()),
            Kind::Program => gl.create_program(),
            Kind::Feedback => gl.create_feedback(),
            Kind::Texture => gl.create_texture(),
            Kind::Fence => gl.create_fence(GL::SYNC_GPU_COMMANDS_COMPLETE, 0),
        }?;
        if kind == Kind::Fence {
            gl.flush()?;
        }
        Ok(Handle(context::keep(&object, slot.0)))
    }

    fn delete(&self, kind: Kind, handle: Handle) -> Result<()> {
        let (gl, object) = (gl(), &context::object(handle.0));
        context::release(handle.0, true);
        Ok(match kind {
            Kind::Buffer => gl.delete_buffer(object),
            Kind::VertexArray if self.webgl2 => gl.delete_vertex_array(object),
            Kind::VertexArray => vertex_array_extension().map_or(Ok(()), |arrays| arrays.delete(object)),
            Kind::Program => gl.delete_program(object),
            Kind::Feedback => gl.delete_feedback(object),
            Kind::Texture => gl.delete_texture(object),
            Kind::Fence => gl.delete_fence(object),
        }?)
    }

    fn release(&self, handle: Handle) {
        context::release(handle.0, false);
    }

    fn hand_out(&self, buffer: Handle) {
        context::hand_out(buffer.0);
    }

    fn is_handed_out(&self, buffer: Handle) -> bool {
        context::is_handed_out(buffer.0)
    }

    fn is_same_object(&self, one: Handle, other: Handle) -> bool {
        let object = context::object(one.0);
        object.is_truthy() && object == context::object(other.0)
    }

    fn transfer(&self, target: u32, transfer: &Transfer) -> Result<()> {
        let (kind, number, bytes) = match *transfer {
            Transfer::Allocate { len, usage } => return unless_thrown(context::allocate_buffer(target, len, usage)),
            Transfer::Upload { data, usage } => (TransferKind::Upload, usage, data),
            Transfer::Write { offset, data } => (TransferKind::Write, offset, data),
            Transfer::Read { offset, into } => (TransferKind::Read, offset, into),
        };
        unless_thrown(context::transfer(kind as u32, target, number, &bytes.array, bytes.offset, bytes.len))
    }

    fn buffer_size(&self, target: u32, buffer: Handle) -> Result<Option<u32>> {
        let (gl, buffer) = (gl(), context::object(buffer.0));
        let binding =
            if target == GL::ARRAY_BUFFER { GL::ARRAY_BUFFER_BINDING } else { GL::ELEMENT_ARRAY_BUFFER_BINDING };
        let before = gl.parameter(binding)?;
        gl.bind_buffer(target, &buffer)?;
        if gl.parameter(binding)? != buffer {
            gl.error()?;
            return Ok(None);
        }
        let size = gl.buffer_parameter(target, GL::BUFFER_SIZE);
        gl.bind_buffer(target, &before)?;
        Ok(Some(size?))
    }

    fn start_link(
        &self,
        program: Handle,
        source: &ProgramSource,
        fragment: &str,
        locations: &[(&str, u32)],
    ) -> Result<()> {
        let (gl, program) = (gl(), &program_at(program));
        for &(stage, code) in &[(GL::VERTEX_SHADER, source.vertex.as_str()), (GL::FRAGMENT_SHADER, fragment)] {
            let shader = &gl.create_shader(stage)?;
            // A lost context may make neither.
            if shader.is_falsy() || program.is_falsy() {
                return Ok(());
            }
            gl.set_shader_source(shader, code)?;
            gl.compile_shader(shader)?;
            gl.attach_shader(program, shader)?;
        }
        for &(name, location) in locations {
            gl.bind_attribute(program, location, name)?;
        }
        if !source.varyings.is_empty() {
            let names = Array::new();
            for name in &source.varyings {
                names.push(&name.into());
            }
            gl.set_varyings(
                program,
                &names,
                if source.interleaved { GL::INTERLEAVED_ATTRIBS } else { GL::SEPARATE_ATTRIBS },
            )?;
        }
        Ok(gl.link_program(program)?)
    }

    fn is_link_done(&self, program: Handle) -> Result<bool> {
        const COMPLETION_STATUS: u32 = 0x91B1;
        let can_ask = self.has_extension("KHR_parallel_shader_compile")?;
        Ok(!can_ask || gl().program_parameter(&program_at(program), COMPLETION_STATUS)? != 0)
    }

    fn finish_link(&self, program: Handle) -> Result<Link> {
        let (gl, program) = (gl(), &program_at(program));
        if program.is_falsy() {
            return Ok(Link::Failed { log: String::new() });
        }
        let is_linked = gl.program_parameter(program, GL::LINK_STATUS)? != 0;
        let mut link = if is_linked { Link::Linked } else { Link::Failed { log: text(gl.program_log(program))? } };
        let shaders = gl.attached_shaders(program)?;
        for index in 0..host::length(&shaders) {
            let shader = &host::item(&shaders, index).unchecked_into();
            if !is_linked && gl.shader_parameter(shader, GL::COMPILE_STATUS)? == 0 {
                // Engines list the shaders in different orders. If both fail, the vertex shader is the one to report.
                let in_vertex_shader = is_vertex_shader(shader)?;
                if in_vertex_shader || matches!(link, Link::Failed { .. }) {
                    link = Link::CompileFailed { in_vertex_shader, log: text(gl.shader_log(shader))? };
                }
            }
            // Deleting an attached shader only marks it, so that it goes when the program does.
            gl.delete_shader(shader)?;
        }
        Ok(link)
    }

    fn reflect(&self, program: Handle, webgl2: bool) -> Result<Option<Reflection>> {
        let (gl, program) = (&gl(), &program_at(program));
        if !gl.is_program(program)? || gl.program_parameter(program, GL::LINK_STATUS)? == 0 {
            return Ok(None);
        }
        let mut found = Reflection {
            attributes: actives(gl, program, GL::ACTIVE_ATTRIBUTES, Context::active_attribute)?,
            uniforms: actives(gl, program, GL::ACTIVE_UNIFORMS, Context::active_uniform)?,
            ..Reflection::default()
        };
        for attribute in found.attributes.iter_mut().filter(|attribute| !attribute.name.starts_with("gl_")) {
            let location = gl.attribute_location(program, &attribute.name)?;
            attribute.location = (location < MAX_LOCATIONS).then_some(location);
        }
        if webgl2 {
            found.varyings = actives(gl, program, GL::TRANSFORM_FEEDBACK_VARYINGS, Context::active_varying)?;
            found.interleaved =
                gl.program_parameter(program, GL::TRANSFORM_FEEDBACK_BUFFER_MODE)? == GL::INTERLEAVED_ATTRIBS;
            found.blocks = blocks(gl, program, &mut found.uniforms)?;
        }
        // The context may have died meanwhile.
        Ok(gl.is_program(program)?.then_some(found))
    }

    fn shader_sources(&self, program: Handle) -> Result<ProgramSource> {
        let gl = gl();
        let (shaders, mut source) = (gl.attached_shaders(&program_at(program))?, ProgramSource::default());
        for index in 0..host::length(&shaders) {
            let shader = &host::item(&shaders, index).unchecked_into();
            let code = if is_vertex_shader(shader)? { &mut source.vertex } else { &mut source.fragment };
            *code = text(gl.shader_source(shader))?;
        }
        Ok(source)
    }

    fn uniform_location(&self, program: Handle, name: &str) -> Result<Handle> {
        let location = gl().uniform_location(&program_at(program), name)?;
        Ok(if location.is_truthy() { Handle(context::keep(&location, 0)) } else { Handle::NULL })
    }

    fn sampler_unit(&self, program: Handle, location: Handle) -> Result<u32> {
        Ok(gl().sampler_unit(&program_at(program), &context::object(location.0))?)
    }

    fn block_point(&self, program: Handle, index: u32) -> Result<u32> {
        Ok(gl().block_parameter(&program_at(program), index, GL::UNIFORM_BLOCK_BINDING)?)
    }

    fn binding(&self, name: u32, point: Option<u32>) -> Result<Option<Handle>> {
        let object = bound_at(name, point)?;
        Ok(object.is_truthy().then(|| Handle(context::slot_of(&object))))
    }

    fn keep_binding(&self, name: u32) -> Result<Handle> {
        Ok(Handle(context::keep(&bound_at(name, None)?, Handle::NULL.0)))
    }

    fn block_range(&self, point: u32) -> Result<(u32, u32)> {
        let number = |name| Ok::<_, Error>(gl().indexed_parameter(name, point)?.unchecked_into_f64() as u32);
        Ok((number(GL::UNIFORM_BUFFER_START)?, number(GL::UNIFORM_BUFFER_SIZE)?))
    }

    fn has_extension(&self, name: &str) -> Result<bool> {
        Ok(gl().extension(name)?.is_truthy())
    }

    fn is_signalled(&self, fence: Handle) -> Result<bool> {
        Ok(gl().fence_parameter(&context::object(fence.0), GL::SYNC_STATUS)? == GL::SIGNALED)
    }

    fn is_enabled(&self, capability: u32) -> Result<bool> {
        Ok(gl().is_enabled(capability)?)
    }

    fn state(&self, name: u32, values: &mut [f64]) -> Result<()> {
        let answer = gl().parameter(name)?;
        for (index, value) in (0..).zip(values) {
            *value = if answer.is_object() { host::number_at(&answer, index) } else { answer.unchecked_into_f64() };
        }
        Ok(())
    }

    fn time_reads(&self, read: &mut dyn FnMut() -> Result<()>) -> Result<()> {
        context::begin_reads();
        read().map(|()| context::end_reads())
    }

    fn set_state(&self, setter: StateSetter, &[a, b, c, d]: &[f64; 4]) -> Result<()> {
        unless_thrown(context::set_state(setter as u32, a, b, c, d))
    }
}
