//! `Program`.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::values::{self, List, Props};
use super::{device, id, lock, reply};
use crate::error::Result;
use crate::format::Format;
use crate::gl::{Base, Glsl, Handle, ProgramSource, enums};
use crate::resource::{Id, ProgramOrigin};

fn origin(props: &JsValue, adopt: u32) -> Result<ProgramOrigin> {
    if adopt != 0 {
        return Ok(ProgramOrigin::Linked(Handle(adopt)));
    }
    let props = Props::new("a program's props", props)?;
    let mut source =
        ProgramSource { vertex: props.text("vs")?, fragment: props.text("fs")?, ..ProgramSource::default() };
    for name in values::items(&props.get("varyings")?) {
        source.varyings.push(values::text("a varying", &name)?);
    }
    source.default_precision = props.flag("defaultPrecision")? == Some(true);
    source.interleaved = match props.number("bufferMode")? {
        None | Some(enums::SEPARATE_ATTRIBS) => false,
        Some(enums::INTERLEAVED_ATTRIBS) => true,
        Some(mode) => {
            refuse!(InvalidArgument, "bufferMode {mode} is neither GL.SEPARATE_ATTRIBS nor GL.INTERLEAVED_ATTRIBS.")
        }
    };
    Ok(ProgramOrigin::Source(source))
}

/// Makes a program, or gives `program` new shaders if that is not 0.
#[wasm_bindgen]
pub fn program_link(context: f64, program: f64, label: &str, props: &JsValue, adopt: u32) -> f64 {
    reply(|| {
        let (origin, mut device) = (origin(props, adopt)?, device(context)?);
        if id(program) == Id::NONE {
            return Ok(device.create_program(label, origin)?.to_number());
        }
        device.relink(id(program), origin).map(|()| program)
    })
}

#[wasm_bindgen]
pub fn program_slot(context: f64, program: f64) -> u32 {
    reply(|| Ok(device(context)?.programs.get(id(program))?.handle.0))
}

#[derive(Serialize)]
struct Variable {
    name: String,
    location: u32,
    #[serde(rename = "type")]
    ty: u32,
    size: u32,
    divisor: Option<u32>,
    integer: bool,
    /// The layout format that holds it unchanged.
    format: String,
}

impl Variable {
    fn new(name: &str, location: u32, ty: Glsl, len: u32, divisor: Option<u32>) -> Self {
        let format = Format { ty: ty.base.storage(), normalized: false, rows: ty.rows, columns: ty.columns };
        let (size, integer) = (len * ty.components(), ty.base != Base::Float);
        Self { name: name.into(), location, ty: format.ty.gl(), size, divisor, integer, format: format!("{format}") }
    }
}

/// The attributes in order of location, or the varyings in order of capture.
#[wasm_bindgen]
pub fn program_variables(context: f64, program: f64, varyings: bool) -> JsValue {
    reply(|| {
        let (device, mut found) = (device(context)?, Vec::new());
        let program = device.programs.get(id(program))?;
        if varyings {
            for (index, varying) in (0..).zip(&program.reflection.varyings) {
                found.push(Variable::new(&varying.name, index, Glsl::from_gl(varying.ty), varying.size, None));
            }
        } else {
            for input in &program.interface.inputs {
                found.extend(
                    input.ty.map(|ty| Variable::new(&input.name, input.location, ty, 1, input.accessor().divisor)),
                );
            }
        }
        values::serialize(&found)
    })
}

/// Four times the slot, plus what it `Takes`; or -1 if the program has no such name.
#[wasm_bindgen]
pub fn program_uniform_slot(context: f64, program: f64, name: &str) -> i32 {
    reply(|| {
        Ok(device(context)?.uniform_slot(id(program), name)?.map_or(-1, |(slot, takes)| 4 * slot as i32 + takes as i32))
    })
}

#[wasm_bindgen]
pub fn program_set_uniforms(context: f64, program: f64, start: u32, end: u32) {
    reply(|| {
        let context = &mut *lock(context)?;
        context.stage(start, end)?;
        context.device.set_uniforms(id(program), &context.staged)
    });
}

/// For each uniform that was given numbers, a list of its name and then those.
#[wasm_bindgen]
pub fn program_uniform_values(context: f64, program: f64) -> JsValue {
    reply(|| {
        let all = List::new();
        for (name, values) in device(context)?.programs.get(id(program))?.uniform_values() {
            let one = List::new();
            one.push(name.into());
            values.iter().for_each(|&value| one.push(value.into()));
            all.push(one.done()?);
        }
        all.done()
    })
}

#[wasm_bindgen]
pub fn program_use(context: f64, program: f64) {
    reply(|| device(context)?.use_program(id(program)));
}

#[wasm_bindgen]
pub fn program_block_binding(context: f64, program: f64, index: &JsValue, binding: &JsValue) {
    reply(|| {
        let (index, binding) = (values::number("blockIndex", index)?, values::number("blockBinding", binding)?);
        device(context)?.set_block_binding(id(program), index, binding)
    });
}

/// Checks a query that the TypeScript then passes to GL, so that it leaves no error there.
/// `about` is 0 for the program, 1 for a block, 2 for uniforms and 3 for a block's index by name.
#[wasm_bindgen]
pub fn program_check_query(context: f64, program: f64, about: u32, indices: &JsValue, name: &JsValue) {
    reply(|| {
        let (name, device) = (values::number("pname", name)?, device(context)?);
        let reflection = &device.programs.get(id(program))?.reflection;
        let (count, webgl1) = match (about, name) {
            (0, 0x8B80 | 0x8B82 | 0x8B83 | 0x8B85 | 0x8B86 | 0x8B89) => (0, true),
            (0, 0x8A36 | 0x8C7F | 0x8C83) | (3, _) => (0, false),
            (1, 0x8A3F | 0x8A40 | 0x8A42..=0x8A44 | 0x8A46) => (reflection.blocks.len(), false),
            (2, 0x8A37 | 0x8A38 | 0x8A3A..=0x8A3E) => (reflection.uniforms.len(), false),
            _ => refuse!(InvalidArgument, "pname {name} is not one that this query takes."),
        };
        if !webgl1 {
            device.caps.require_webgl2("such query")?;
        }
        for index in values::items(indices) {
            let index = values::number("an index", &index)?;
            if index as usize >= count {
                refuse!(OutOfRange, "index {index} is past the {count} that the program has.");
            }
        }
        Ok(())
    });
}
