//! `Gl` on the WebGL 1 or 2 context of the call in progress.
//!
//! web-sys declares WebGL's methods as never throwing, but debug wrappers do throw, and an exception that crossed
//! wasm frames would skip their clean-up. So calls go through `host::context`, which catches.

use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::WebGlActiveInfo;

use super::{
    Active, Capabilities, Gl, Handle, Kind, Link, MAX_LOCATIONS, ProgramSource, Reflection, Transfer, enums::*,
};
use crate::error::Result;
use crate::host::{self, context};
use crate::protocol::{Extension, StateSetter, TransferKind};

const VERTEX_SHADER: u32 = 0x8B31;
const FRAGMENT_SHADER: u32 = 0x8B30;
const SHADER_TYPE: u32 = 0x8B4F;
const COMPILE_STATUS: u32 = 0x8B81;
const CURRENT_PROGRAM: u32 = 0x8B8D;
const MAX_VERTEX_ATTRIBS: u32 = 0x8869;
const MAX_COMBINED_TEXTURE_IMAGE_UNITS: u32 = 0x8B4D;
const MAX_UNIFORM_BUFFER_BINDINGS: u32 = 0x8A2F;
const UNIFORM_BUFFER_OFFSET_ALIGNMENT: u32 = 0x8A34;
const MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS: u32 = 0x8C8B;
const SYNC_GPU_COMMANDS_COMPLETE: u32 = 0x9117;
const SYNC_STATUS: u32 = 0x9114;
const SIGNALED: u32 = 0x9119;

pub struct WebGl {
    pub webgl2: bool,
}

#[derive(Clone, Copy)]
enum Arg<'a> {
    Int(u32),
    Text(&'a str),
    Object(Handle),
    Value(&'a JsValue),
}
use Arg::{Int, Object, Text, Value};

fn unless_thrown(succeeded: bool) -> Result<()> {
    if succeeded { Ok(()) } else { Err(error!(Thrown, "")) }
}

#[inline(never)]
fn call(method: &str, args: &[Arg]) -> Result<JsValue> {
    let list = Array::new();
    for arg in args {
        list.push(&match *arg {
            Int(number) => number.into(),
            Text(text) => text.into(),
            Object(handle) => context::object(handle.0),
            Value(value) => value.clone(),
        });
    }
    context::invoke(method, &list).map_err(|_| error!(Thrown, ""))
}

#[inline(never)]
fn run(method: &str, args: &[Arg]) -> Result<()> {
    call(method, args).map(drop)
}

/// Booleans are 0 and 1, and the null that a lost context answers is 0.
#[inline(never)]
fn number(method: &str, args: &[Arg]) -> Result<u32> {
    Ok(call(method, args)?.unchecked_into_f64() as i64 as u32)
}

#[inline(never)]
fn text(method: &str, args: &[Arg]) -> Result<String> {
    Ok(call(method, args)?.as_string().unwrap_or_default())
}

fn program_parameter(program: Handle, name: u32) -> Result<u32> {
    number("getProgramParameter", &[Object(program), Int(name)])
}

fn actives(program: Handle, count: u32, method: &str) -> Result<Vec<Active>> {
    let mut found = Vec::new();
    for index in 0..program_parameter(program, count)? {
        let info = call(method, &[Object(program), Int(index)])?;
        if info.is_truthy() {
            // A context from another realm returns that realm's class, so this cannot be a checked cast.
            let info: WebGlActiveInfo = info.unchecked_into();
            found.push(Active { name: info.name(), ty: info.type_(), size: info.size() as u32, location: None });
        }
    }
    Ok(found)
}

pub fn vertex_attribute(location: u32, name: u32) -> Result<JsValue> {
    call("getVertexAttrib", &[Int(location), Int(name)])
}

impl Gl for WebGl {
    fn is_lost(&self) -> bool {
        context::is_lost()
    }

    fn capabilities(&self) -> Result<Capabilities> {
        let mut found = Capabilities::typical(self.webgl2);
        if self.is_lost() {
            return Ok(found);
        }
        let get = |name| call("getExtension", &[Text(name)]);
        let extension = |which: Extension, name| Ok(context::use_extension(which as u32, &get(name)?));
        let limit = |name: u32| number("getParameter", &[Int(name)]);
        found.multi_draw = extension(Extension::MultiDraw, "WEBGL_multi_draw")?;
        found.locations = limit(MAX_VERTEX_ATTRIBS)?.clamp(1, MAX_LOCATIONS);
        found.texture_units = limit(MAX_COMBINED_TEXTURE_IMAGE_UNITS)?;
        if self.webgl2 {
            found.uniform_bindings = limit(MAX_UNIFORM_BUFFER_BINDINGS)?;
            found.feedback_bindings = limit(MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS)?;
            found.uniform_alignment = limit(UNIFORM_BUFFER_OFFSET_ALIGNMENT)?.max(1);
        } else {
            found.vertex_arrays = extension(Extension::VertexArrays, "OES_vertex_array_object")?;
            found.instancing = extension(Extension::Instancing, "ANGLE_instanced_arrays")?;
            found.uint32_indices = get("OES_element_index_uint")?.is_truthy();
        }
        Ok(found)
    }

    fn play(&self, words: &[u32]) -> Result<()> {
        unless_thrown(context::play(words.as_ptr(), words.len()))
    }

    fn create(&self, kind: Kind, slot: Handle) -> Result<Handle> {
        let object = match kind {
            Kind::Buffer => call("createBuffer", &[]),
            Kind::VertexArray if self.webgl2 => call("createVertexArray", &[]),
            Kind::VertexArray => call("createVertexArrayOES", &[]),
            Kind::Program => call("createProgram", &[]),
            Kind::Feedback => call("createTransformFeedback", &[]),
            Kind::Fence => {
                let fence = call("fenceSync", &[Int(SYNC_GPU_COMMANDS_COMPLETE), Int(0)]);
                run("flush", &[]).and(fence)
            }
        };
        Ok(Handle(context::keep(&object?, slot.0)))
    }

    fn delete(&self, kind: Kind, handle: Handle) -> Result<()> {
        let method = match kind {
            Kind::Buffer => "deleteBuffer",
            Kind::VertexArray if self.webgl2 => "deleteVertexArray",
            Kind::VertexArray => "deleteVertexArrayOES",
            Kind::Program => "deleteProgram",
            Kind::Feedback => "deleteTransformFeedback",
            Kind::Fence => "deleteSync",
        };
        let deleted = run(method, &[Object(handle)]);
        self.release(handle);
        deleted
    }

    fn release(&self, handle: Handle) {
        context::release(handle.0);
    }

    fn transfer(&self, target: u32, transfer: &Transfer) -> Result<()> {
        let (kind, number, bytes) = match *transfer {
            Transfer::Allocate { len, usage } => return unless_thrown(context::allocate_buffer(target, len, usage)),
            Transfer::Upload { data, usage } => (TransferKind::BufferData, usage, data),
            Transfer::Write { offset, data } => (TransferKind::BufferSubData, offset, data),
            Transfer::Read { offset, into } => (TransferKind::GetBufferSubData, offset, into),
        };
        unless_thrown(context::transfer(kind as u32, target, number, &bytes.array, bytes.offset, bytes.len))
    }

    fn buffer_size(&self, target: u32, buffer: Handle) -> Result<Option<u32>> {
        let binding = if target == ARRAY_BUFFER { ARRAY_BUFFER_BINDING } else { ELEMENT_ARRAY_BUFFER_BINDING };
        let bound = || call("getParameter", &[Int(binding)]);
        let before = bound()?;
        run("bindBuffer", &[Int(target), Object(buffer)])?;
        if bound()? != context::object(buffer.0) {
            return run("getError", &[]).map(|()| None);
        }
        let size = number("getBufferParameter", &[Int(target), Int(BUFFER_SIZE)]);
        run("bindBuffer", &[Int(target), Value(&before)]).and(size.map(Some))
    }

    fn link(&self, program: Handle, source: &ProgramSource, fragment: &str, earlier: &[Active]) -> Result<Link> {
        for (stage, code) in [(VERTEX_SHADER, source.vertex.as_str()), (FRAGMENT_SHADER, fragment)] {
            let shader = &call("createShader", &[Int(stage)])?;
            if self.is_lost() {
                return Ok(Link::LinkFailed { log: String::new() });
            }
            run("shaderSource", &[Value(shader), Text(code)])?;
            run("compileShader", &[Value(shader)])?;
            let mut failure = None;
            if number("getShaderParameter", &[Value(shader), Int(COMPILE_STATUS)])? == 0 {
                failure = Some(text("getShaderInfoLog", &[Value(shader)])?);
            }
            // Deleting an attached shader only marks it, so that it goes when the program does.
            run("attachShader", &[Object(program), Value(shader)])?;
            run("deleteShader", &[Value(shader)])?;
            if let Some(log) = failure {
                return Ok(Link::CompileFailed { in_vertex_shader: stage == VERTEX_SHADER, log });
            }
        }
        for attribute in earlier {
            if let Some(location) = attribute.location {
                run("bindAttribLocation", &[Object(program), Int(location), Text(&attribute.name)])?;
            }
        }
        if !source.varyings.is_empty() {
            let names = Array::new();
            source.varyings.iter().for_each(|name| _ = names.push(&name.into()));
            let mode = if source.interleaved { INTERLEAVED_ATTRIBS } else { SEPARATE_ATTRIBS };
            run("transformFeedbackVaryings", &[Object(program), Value(&names), Int(mode)])?;
        }
        run("linkProgram", &[Object(program)])?;
        if program_parameter(program, LINK_STATUS)? == 0 {
            return Ok(Link::LinkFailed { log: text("getProgramInfoLog", &[Object(program)])? });
        }
        Ok(Link::Linked)
    }

    fn reflect(&self, program: Handle, webgl2: bool) -> Result<Option<Reflection>> {
        if number("isProgram", &[Object(program)])? == 0 || program_parameter(program, LINK_STATUS)? == 0 {
            return Ok(None);
        }
        let mut found = Reflection {
            attributes: actives(program, ACTIVE_ATTRIBUTES, "getActiveAttrib")?,
            uniforms: actives(program, ACTIVE_UNIFORMS, "getActiveUniform")?,
            ..Reflection::default()
        };
        for attribute in found.attributes.iter_mut().filter(|attribute| !attribute.name.starts_with("gl_")) {
            let location = number("getAttribLocation", &[Object(program), Text(&attribute.name)])?;
            attribute.location = (location < MAX_LOCATIONS).then_some(location);
        }
        if webgl2 {
            found.varyings = actives(program, TRANSFORM_FEEDBACK_VARYINGS, "getTransformFeedbackVarying")?;
            found.interleaved = program_parameter(program, TRANSFORM_FEEDBACK_BUFFER_MODE)? == INTERLEAVED_ATTRIBS;
            for index in 0..program_parameter(program, ACTIVE_UNIFORM_BLOCKS)? {
                let block = [Object(program), Int(index), Int(UNIFORM_BLOCK_DATA_SIZE)];
                let name = text("getActiveUniformBlockName", &block[..2])?;
                found.blocks.push(Active {
                    name,
                    size: number("getActiveUniformBlockParameter", &block)?,
                    ..Active::default()
                });
            }
        }
        Ok(Some(found))
    }

    fn shader_sources(&self, program: Handle) -> Result<ProgramSource> {
        let (shaders, mut source) = (call("getAttachedShaders", &[Object(program)])?, ProgramSource::default());
        for index in 0..host::length(&shaders) {
            let shader = &host::item(&shaders, index);
            let is_vertex = number("getShaderParameter", &[Value(shader), Int(SHADER_TYPE)])? == VERTEX_SHADER;
            let code = if is_vertex { &mut source.vertex } else { &mut source.fragment };
            *code = text("getShaderSource", &[Value(shader)])?;
        }
        Ok(source)
    }

    fn uniform_location(&self, program: Handle, name: &str) -> Result<Handle> {
        let location = call("getUniformLocation", &[Object(program), Text(name)])?;
        Ok(if location.is_truthy() { Handle(context::keep(&location, 0)) } else { Handle::NULL })
    }

    fn sampler_unit(&self, program: Handle, location: Handle) -> Result<u32> {
        number("getUniform", &[Object(program), Object(location)])
    }

    fn is_current_program(&self, program: Handle) -> Result<bool> {
        Ok(call("getParameter", &[Int(CURRENT_PROGRAM)])? == context::object(program.0))
    }

    fn is_signalled(&self, fence: Handle) -> Result<bool> {
        Ok(number("getSyncParameter", &[Object(fence), Int(SYNC_STATUS)])? == SIGNALED)
    }

    fn is_enabled(&self, capability: u32) -> Result<bool> {
        Ok(number("isEnabled", &[Int(capability)])? != 0)
    }

    fn state(&self, name: u32, values: &mut Vec<f64>) -> Result<()> {
        let value = call("getParameter", &[Int(name)])?;
        match host::length(&value) {
            0 => values.push(value.unchecked_into_f64()),
            len => (0..len).for_each(|index| values.push(host::item(&value, index).unchecked_into_f64())),
        }
        Ok(())
    }

    fn set_state(&self, setter: StateSetter, values: &[f64]) -> Result<()> {
        let value = |index: usize| values.get(index).copied().unwrap_or(0.0);
        unless_thrown(context::set_state(setter as u32, value(0), value(1), value(2), value(3)))
    }

    fn warn(&self, message: &str) {
        web_sys::console::warn_1(&message.into());
    }
}
