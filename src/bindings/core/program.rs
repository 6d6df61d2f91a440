//! `Program`.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{id, lock, lock_instance, owners};
use crate::bindings::arguments::{Props, float, items, note, number, or_note, text, texts};
use crate::bindings::reply;
use crate::bindings::stage::staged;
use crate::bindings::structured::to_js;
use crate::data::Accessor;
use crate::draw::Owners;
use crate::error::{Result, whole};
use crate::format::Format;
use crate::gl::{Base, GL, Glsl, Handle, ProgramSource};
use crate::host;
use crate::program::{Interface, ProgramInput, start_link};
use crate::store::Id;

/// `list` holds `[name, location]` for each.
pub(super) fn named_locations(context: f64, list: &JsValue) -> Result<Vec<(String, u32)>> {
    let mut locations = Vec::new();
    for pair in items(list) {
        let name = text("a name", &host::item(&pair, 0));
        let location = float(&name, &host::item(&pair, 1));
        // -1 is what `getAttribLocation` gives for an input that was dropped.
        if location != -1.0 {
            let location = whole(&name, location)?;
            owners(context)?.gpu.caps.check_location(location).map_err(|error| error.in_attribute(&name))?;
            locations.push((name, location));
        }
    }
    Ok(locations)
}

fn source(context: f64, props: &JsValue) -> ProgramSource {
    let props = Props::if_object(props);
    let mut source = ProgramSource {
        vertex: props.text("vs"),
        fragment: props.text("fs"),
        varyings: texts("a varying", &props.get("varyings")),
        default_precision: props.flag("defaultPrecision") == Some(true),
        is_assembled: props.flag("isAssembled") == Some(true),
        locations: props.optional("locations").map(|list| or_note(named_locations(context, &list))),
        interleaved: false,
    };
    match props.number("bufferMode") {
        None | Some(GL::SEPARATE_ATTRIBS) => {}
        Some(GL::INTERLEAVED_ATTRIBS) => source.interleaved = true,
        Some(mode) => note(error!(
            InvalidArgument,
            "bufferMode {mode} is neither GL.SEPARATE_ATTRIBS nor GL.INTERLEAVED_ATTRIBS."
        )),
    }
    source
}

/// Starts to link shaders, and returns the slot of their GL program.
#[wasm_bindgen]
pub fn program_start(context: f64, props: JsValue) -> u32 {
    reply(|| {
        let source = source(context, &props);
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
pub fn program_link(context: f64, program: f64, label: &str, props: JsValue, adopt: u32) -> f64 {
    reply(|| {
        let input = match Handle(adopt) {
            handle if props.is_undefined() => ProgramInput::Linked(handle),
            Handle::NULL => ProgramInput::Source(source(context, &props)),
            handle => ProgramInput::Started(handle, source(context, &props)),
        };
        let context = &mut *lock(context)?;
        if id(program) == Id::NONE {
            return Ok(context.owners.programs.create(&context.owners.gpu, label, input)?.to_number());
        }
        context.relink(id(program), input)?;
        Ok(program)
    })
}

#[wasm_bindgen]
pub fn program_expose(context: f64, program: f64) {
    reply(|| lock_instance(context).map(|mut instance| instance.context.owners.programs.expose(id(program))));
}

#[wasm_bindgen]
pub fn program_slot(context: f64, program: f64) -> u32 {
    reply(|| Ok(owners(context)?.programs.get(id(program))?.handle().0))
}

/// An attribute or a varying, as `program.configuration` lists it.
#[derive(Serialize)]
struct Variable<'a> {
    name: &'a str,
    location: u32,
    /// The layout format that holds it unchanged.
    format: Format,
    accessor: Accessor,
}

impl<'a> Variable<'a> {
    /// `len` is its array length, and 1 if it is no array.
    fn new(name: &'a str, location: u32, ty: Glsl, len: u32, divisor: Option<u32>) -> Self {
        let format = Format::new(ty.base.storage(), false, ty.rows, ty.columns);
        let accessor = Accessor {
            ty: Some(format.ty),
            size: Some(len * ty.components()),
            divisor,
            integer: (ty.base != Base::Float).then_some(true),
            ..Accessor::default()
        };
        Self { name, location, format, accessor }
    }
}

#[derive(Serialize)]
struct Configuration<'a> {
    /// In order of location.
    attributes: Vec<Variable<'a>>,
    /// In order of capture.
    varyings: Vec<Variable<'a>>,
}

#[wasm_bindgen]
pub fn program_configuration(context: f64, program: f64) -> JsValue {
    reply(|| {
        let owners = owners(context)?;
        let program = owners.programs.get(id(program))?;
        let declared = owners.gpu.caps.is_mock.then(|| program.declared());
        let reflection = declared.as_ref().unwrap_or(program.reflection());
        let interface = Interface::new(Id::NONE, &reflection.attributes);
        let attributes = interface.inputs.iter().filter_map(|input| {
            Some(Variable::new(&input.name, input.location, input.ty?, 1, input.accessor().divisor))
        });
        let varyings = (0..)
            .zip(&reflection.varyings)
            .map(|(index, varying)| Variable::new(&varying.name, index, Glsl::from_gl(varying.ty), varying.size, None));
        to_js(&Configuration { attributes: attributes.collect(), varyings: varyings.collect() })
    })
}

/// The names of its active uniforms, or of only those that have never been given a value.
#[wasm_bindgen]
pub fn program_uniform_names(context: f64, program: f64, only_unset: bool) -> JsValue {
    reply(|| {
        let owners = owners(context)?;
        let program = owners.programs.get(id(program))?;
        let uniforms =
            if only_unset { program.unset_uniforms() } else { program.reflection().uniforms.iter().collect() };
        to_js(&uniforms.iter().map(|active| active.name.trim_end_matches("[0]")).collect::<Vec<_>>())
    })
}

/// `[slot, Takes]`, or undefined if the program has no such name.
#[wasm_bindgen]
pub fn program_uniform_slot(context: f64, program: f64, name: &str) -> JsValue {
    reply(|| {
        let Owners { gpu, programs, .. } = &mut *owners(context)?;
        let found = programs.get_mut(id(program))?.uniform_slot(gpu, name)?;
        to_js(&found.map(|(slot, takes)| (slot, takes as u32)))
    })
}

#[wasm_bindgen]
pub fn program_set_uniforms(context: f64, program: f64, start: usize, end: usize) {
    reply(|| {
        let instance = &mut *lock_instance(context)?;
        let Owners { gpu, encoder, buffers, programs, .. } = &mut instance.context.owners;
        programs.set_uniforms(gpu, buffers, encoder, id(program), &staged(start, end)?)
    });
}

/// `[name, numbers]` for each uniform that has a value.
#[wasm_bindgen]
pub fn program_uniform_values(context: f64, program: f64) -> JsValue {
    reply(|| to_js(&owners(context)?.programs.get(id(program))?.uniform_values().collect::<Vec<_>>()))
}

#[wasm_bindgen]
pub fn program_use(context: f64, program: f64) {
    reply(|| {
        let Owners { gpu, encoder, buffers, programs, .. } = &mut *owners(context)?;
        programs.make_current(gpu, buffers, encoder, id(program))
    });
}

#[wasm_bindgen]
pub fn program_block_binding(context: f64, program: f64, index: JsValue, binding: JsValue) {
    reply(|| {
        let (index, binding) = (number("blockIndex", &index), number("blockBinding", &binding));
        let Owners { gpu, programs, .. } = &mut *owners(context)?;
        programs.get_mut(id(program))?.set_block_binding(gpu, index, binding)
    });
}

#[wasm_bindgen]
pub fn program_check_query(context: f64, program: f64, query: u32, list: JsValue, name: JsValue) {
    reply(|| {
        let name = number("pname", &name);
        let indices: Vec<_> = items(&list).map(|index| number("an index", &index)).collect();
        let Owners { gpu, programs, .. } = &*owners(context)?;
        programs.get(id(program))?.check_query(&gpu.caps, query.into(), name, &indices)
    });
}
