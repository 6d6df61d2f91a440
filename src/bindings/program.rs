//! `Program`.

use wasm_bindgen::prelude::*;

use super::arguments::{Props, items, number, text};
use super::replies::{List, Record, pair};
use super::{id, lock, lock_instance, owners, reply};
use crate::draw::Owners;
use crate::error::Result;
use crate::format::Format;
use crate::gl::{Base, Glsl, Handle, ProgramSource, enums};
use crate::program::{ProgramOrigin, start_link};
use crate::store::Id;

fn source(props: &JsValue) -> Result<ProgramSource> {
    let props = Props::new("a program's props", props);
    let mut source = ProgramSource { vertex: props.text("vs"), fragment: props.text("fs"), ..ProgramSource::default() };
    for name in items(&props.get("varyings")) {
        source.varyings.push(text("a varying", &name));
    }
    source.default_precision = props.flag("defaultPrecision") == Some(true);
    source.interleaved = match props.number("bufferMode") {
        None | Some(enums::SEPARATE_ATTRIBS) => false,
        Some(enums::INTERLEAVED_ATTRIBS) => true,
        Some(mode) => {
            refuse!(InvalidArgument, "bufferMode {mode} is neither GL.SEPARATE_ATTRIBS nor GL.INTERLEAVED_ATTRIBS.")
        }
    };
    Ok(source)
}

/// Starts to link shaders, and returns the slot of their GL program.
#[wasm_bindgen]
pub fn program_start(context: f64, props: &JsValue) -> u32 {
    reply(|| {
        let source = source(props)?;
        Ok(start_link(&owners(context)?.gpu, &source)?.0)
    })
}

#[wasm_bindgen]
pub fn program_is_ready(context: f64, started: u32) -> bool {
    reply(|| owners(context)?.gpu.gl.is_link_done(Handle(started)))
}

/// Makes a program, or gives `program` new shaders if that is not 0.
/// `adopt` is the slot of the user's own GL program if there are no `props`, and otherwise of one that was started, or 0.
#[wasm_bindgen]
pub fn program_link(context: f64, program: f64, label: &str, props: &JsValue, adopt: u32) -> f64 {
    reply(|| {
        let origin = match Handle(adopt) {
            handle if props.is_undefined() => ProgramOrigin::Linked(handle),
            Handle::NULL => ProgramOrigin::Source(source(props)?),
            handle => ProgramOrigin::Started(handle, source(props)?),
        };
        let context = &mut *lock(context)?;
        if id(program) == Id::NONE {
            return Ok(context.owners.programs.create(&context.owners.gpu, label, origin)?.to_number());
        }
        context.relink(id(program), origin)?;
        Ok(program)
    })
}

#[wasm_bindgen]
pub fn program_slot(context: f64, program: f64) -> u32 {
    reply(|| Ok(owners(context)?.programs.get(id(program))?.handle().0))
}

fn variable(name: &str, location: u32, ty: Glsl, len: u32, divisor: Option<u32>) -> JsValue {
    let format = Format::new(ty.base.storage(), false, ty.rows, ty.columns);
    let record = Record::with("name location type size divisor");
    record.set_text("name", Some(name));
    record.set_number("location", Some(location));
    record.set_number("type", Some(format.ty.gl()));
    record.set_number("size", Some(len * ty.components()));
    record.set_number("divisor", divisor);
    record.set_flag("integer", Some(ty.base != Base::Float));
    // The layout format that holds it unchanged.
    record.set_text("format", Some(&format!("{format}")));
    record.done()
}

/// The attributes in order of location, or the varyings in order of capture.
#[wasm_bindgen]
pub fn program_variables(context: f64, program: f64, varyings: bool) -> JsValue {
    reply(|| {
        let owners = owners(context)?;
        let (program, found) = (owners.programs.get(id(program))?, List::new());
        if varyings {
            for (index, varying) in (0..).zip(&program.reflection().varyings) {
                found.push(variable(&varying.name, index, Glsl::from_gl(varying.ty), varying.size, None));
            }
        } else {
            for input in &program.interface().inputs {
                let Some(ty) = input.ty else { continue };
                found.push(variable(&input.name, input.location, ty, 1, input.accessor().divisor));
            }
        }
        Ok(found.done())
    })
}

/// `[slot, Takes]`, or undefined if the program has no such name.
#[wasm_bindgen]
pub fn program_uniform_slot(context: f64, program: f64, name: &str) -> JsValue {
    reply(|| {
        let Owners { gpu, programs, .. } = &mut *owners(context)?;
        let found = programs.get_mut(id(program))?.uniform_slot(gpu, name)?;
        Ok(found.map(|(slot, takes)| pair(slot.into(), (takes as u32).into())).unwrap_or_default())
    })
}

#[wasm_bindgen]
pub fn program_set_uniforms(context: f64, program: f64, start: u32, end: u32) {
    reply(|| {
        let instance = &mut *lock_instance(context)?;
        instance.read_uniforms(start, end)?;
        let Owners { gpu, encoder, buffers, programs, .. } = &mut instance.context.owners;
        programs.set_uniforms(gpu, buffers, encoder, id(program), &instance.uniforms)
    });
}

/// For each uniform that has a value, a list of its name and then any numbers.
#[wasm_bindgen]
pub fn program_uniform_values(context: f64, program: f64) -> JsValue {
    reply(|| {
        let owners = owners(context)?;
        let (program, all) = (owners.programs.get(id(program))?, List::new());
        for (name, values) in program.uniform_values() {
            let one = List::new();
            one.push(name.into());
            for &value in values {
                one.push(value.into());
            }
            all.push(one.done());
        }
        Ok(all.done())
    })
}

#[wasm_bindgen]
pub fn program_use(context: f64, program: f64) {
    reply(|| {
        let Owners { gpu, encoder, buffers, programs, .. } = &mut *owners(context)?;
        programs.make_current(gpu, buffers, encoder, id(program))
    });
}

#[wasm_bindgen]
pub fn program_block_binding(context: f64, program: f64, index: &JsValue, binding: &JsValue) {
    reply(|| {
        let (index, binding) = (number("blockIndex", index), number("blockBinding", binding));
        let Owners { gpu, programs, .. } = &mut *owners(context)?;
        programs.get_mut(id(program))?.set_block_binding(gpu, index, binding)
    });
}

#[wasm_bindgen]
pub fn program_check_query(context: f64, program: f64, query: u32, list: &JsValue, name: &JsValue) {
    reply(|| {
        let (name, mut indices) = (number("pname", name), Vec::new());
        for index in items(list) {
            indices.push(number("an index", &index));
        }
        let Owners { gpu, programs, .. } = &*owners(context)?;
        programs.get(id(program))?.check_query(&gpu.caps, query.into(), name, &indices)
    });
}
