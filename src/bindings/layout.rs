//! `Accessor`, `Layout` and the index utilities.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::values::{self, List, Props};
use super::{data, reply};
use crate::error::Result;
use crate::format::{Format, Type};
use crate::host;
use crate::layout::{Accessor, FORMAT_VERSION, Layout, Origin, Packing, Part, Source, gltf, indices, synonyms};

#[wasm_bindgen]
pub fn accessor_merge(accessors: &JsValue, with_defaults: bool) -> JsValue {
    reply(|| {
        let mut merged = Accessor::default();
        for accessor in values::items(accessors) {
            merged = merged.merged(&values::accessor(&accessor)?);
        }
        if with_defaults {
            // As in luma.gl, 32-bit integers are taken to be meant as integers.
            let integer = Some(matches!(merged.ty, Some(Type::I32 | Type::U32)) && merged.normalized != Some(true));
            merged = Accessor { integer, ..Accessor::DEFAULTS }.merged(&merged);
        }
        Ok(values::accessor_to_js(&merged))
    })
}

/// The bytes of a vertex, or of one of its components.
#[wasm_bindgen]
pub fn accessor_bytes(accessor: &JsValue, vertex: bool) -> u32 {
    reply(|| {
        values::accessor(accessor)
            .map(|accessor| if vertex { accessor.element_bytes() } else { accessor.component_type().bytes() })
    })
}

#[wasm_bindgen]
pub fn accessor_from_gltf(accessor: &JsValue, view: &JsValue) -> JsValue {
    reply(|| {
        let accessor = Props::new("accessor", accessor)?;
        // One with no `count` is not out of a file, but written by hand to describe the user's own bytes.
        let lacks_view = values::is_absent(view)
            && values::is_absent(&accessor.get("bufferView")?)
            && !values::is_absent(&accessor.get("count")?);
        let view = Props::new("bufferView", view)?;
        Ok(values::accessor_to_js(&gltf::accessor(&gltf::Description {
            sparse: !values::is_absent(&accessor.get("sparse")?),
            lacks_view,
            component_type: values::number("componentType", &accessor.get("componentType")?)?,
            element_type: &accessor.text("type")?,
            normalized: accessor.flag("normalized")?.unwrap_or(false),
            accessor_offset: accessor.number_or_zero("byteOffset")?,
            view_offset: view.number_or_zero("byteOffset")?,
            view_stride: view.number_or_zero("byteStride")?,
        })?))
    })
}

fn push_attribute(layout: &mut Layout, name: &str, attribute: &Props) -> Result<()> {
    let (list, mut parts) = (attribute.get("from")?, Vec::new());
    for part in values::items(&list) {
        let part = Props::new("a part", &part)?;
        parts.push(Part { name: part.text("name")?, size: part.number_or_zero("size")? });
    }
    let (format, from) =
        (Format::parse(&attribute.text("format")?)?, Some(parts).filter(|_| !values::is_absent(&list)));
    let offset = layout.push(name, format, from, attribute.number("divisor")?)?;
    if let Some(stored) = attribute.number("offset")?.filter(|&stored| stored != offset) {
        refuse!(InvalidLayout, "its offset is stored as {stored}, but the formats before it give {offset}.");
    }
    Ok(())
}

/// Reads a layout's JSON, in which the offsets and the stride may be left out.
fn parse(json: &JsValue) -> Result<Layout> {
    let (json, mut layout) = (Props::new("a layout", json)?, Layout::default());
    let version = json.number_or_zero("version")?;
    if version != FORMAT_VERSION {
        refuse!(InvalidLayout, "the layout's format version is {version}, and this release reads {FORMAT_VERSION}.");
    }
    for attribute in values::items(&json.get("attributes")?) {
        let attribute = Props::new("an attribute", &attribute)?;
        let name = attribute.text("name")?;
        push_attribute(&mut layout, &name, &attribute).map_err(|error| error.in_attribute(&name))?;
    }
    match json.number("stride")? {
        _ if layout.attributes.is_empty() => {
            refuse!(InvalidLayout, "a layout needs an attribute, as in {{position: 'float32x3'}}.")
        }
        Some(stored) if stored != layout.stride => {
            refuse!(InvalidLayout, "the stride is stored as {stored}, but the formats give {}.", layout.stride)
        }
        _ => Ok(layout),
    }
}

/// The layout with this serial number. A JS `Layout` owns nothing in wasm memory, so it needs no `delete()`:
/// the last few are kept here, and any other is read again from its JSON.
pub fn cached(serial: u32, json: &JsValue) -> Result<Rc<Layout>> {
    const KEPT: usize = 16;
    type Place = Option<(u32, Rc<Layout>)>;
    thread_local! {
        static RECENT: &'static RefCell<[Place; KEPT]> = Box::leak(Box::default());
    }
    let (recent, place) = (RECENT.with(|recent| *recent), serial as usize % KEPT);
    if let Some((_, layout)) = recent.borrow()[place].as_ref().filter(|(own, _)| *own == serial) {
        return Ok(layout.clone());
    }
    let layout = Rc::new(parse(json)?);
    recent.borrow_mut()[place] = Some((serial, layout.clone()));
    Ok(layout)
}

#[derive(Serialize)]
struct PartJson<'a> {
    name: &'a str,
    size: u32,
}

#[derive(Serialize)]
struct AttributeJson<'a> {
    name: &'a str,
    format: String,
    offset: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    divisor: Option<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    from: Vec<PartJson<'a>>,
}

#[derive(Serialize)]
struct LayoutJson<'a> {
    version: u32,
    stride: u32,
    attributes: Vec<AttributeJson<'a>>,
}

/// Checks a layout, and returns a list of its complete JSON and then each attribute's accessor.
#[wasm_bindgen]
pub fn layout_describe(serial: u32, json: &JsValue) -> JsValue {
    reply(|| {
        let (layout, all) = (cached(serial, json)?, List::new());
        let mut json = LayoutJson { version: FORMAT_VERSION, stride: layout.stride, attributes: Vec::new() };
        for attribute in &layout.attributes {
            let (name, mut from) = (attribute.name.as_str(), Vec::new());
            if !matches!(&attribute.parts[..], [part] if part.name == name) {
                attribute.parts.iter().for_each(|part| from.push(PartJson { name: &part.name, size: part.size }));
            }
            let (format, offset, divisor) = (format!("{}", attribute.format), attribute.offset, attribute.divisor);
            json.attributes.push(AttributeJson { name, format, offset, divisor, from });
        }
        all.push(values::serialize(&json)?);
        layout.attributes.iter().for_each(|attribute| all.push(values::accessor_to_js(&layout.accessor(attribute))));
        all.done()
    })
}

/// `list` has a value for each of the layout's parts. A part that has none, and that `is_wanted`,
/// is looked for in the object `named` under the names that other libraries give it.
pub fn sources(
    layout: &Layout,
    list: &JsValue,
    named: &JsValue,
    is_wanted: &dyn Fn(&str) -> bool,
) -> Result<Vec<Option<Source>>> {
    let (parts, named) = (layout.parts(), Props::new("the sources", named)?);
    let mut sources = Vec::with_capacity(parts.len());
    for (index, part) in (0..).zip(&parts) {
        let mut value = host::item(list, index);
        if values::is_absent(&value) && is_wanted(&part.name) {
            let capitals = part.name.to_ascii_uppercase();
            let mut names = synonyms(&part.name);
            names.push(&capitals);
            for name in names {
                if values::is_absent(&value) && parts.iter().all(|other| other.name != name) {
                    value = named.get(name)?;
                }
            }
        }
        sources.push(data::optional_source(&value).map_err(|error| error.in_attribute(&part.name))?);
    }
    Ok(sources)
}

/// Returns the new bytes, or if `out` is given, how many of its bytes were written.
#[wasm_bindgen]
pub fn layout_pack(serial: u32, json: &JsValue, list: &JsValue, named: &JsValue, out: &JsValue) -> JsValue {
    reply(|| {
        let layout = cached(serial, json)?;
        let (sources, out) = (sources(&layout, list, named, &|_| true)?, data::optional_source(out)?);
        let packing = Packing::new(&layout, &sources, false)?;
        match out {
            Some(out) => packing.write_to(&out.bytes).map(|()| packing.byte_length().into()),
            None => Ok(packing.to_bytes()?.array),
        }
    })
}

#[wasm_bindgen]
pub fn layout_unpack(serial: u32, json: &JsValue, bytes: &JsValue) -> JsValue {
    reply(|| {
        let arrays = List::new();
        cached(serial, json)?
            .unpack(&data::source(bytes)?.bytes)?
            .into_iter()
            .for_each(|bytes| arrays.push(bytes.array));
        arrays.done()
    })
}

fn index_source(value: &JsValue) -> Result<Source> {
    let source = data::source(value)?;
    if source.origin == Origin::Raw {
        return Err(values::expected("indices", "an array of numbers", value));
    }
    Ok(source)
}

#[wasm_bindgen]
pub fn indices_narrow(value: &JsValue, options: &JsValue) -> JsValue {
    reply(|| {
        let options = Props::new("options", options)?;
        let at_least = if options.flag("bytes")?.unwrap_or(true) { Type::U8 } else { Type::U16 };
        let keep_restarts = options.flag("restart")?.unwrap_or(false);
        Ok(indices::narrowed(index_source(value)?, at_least, true, keep_restarts)?.bytes.array)
    })
}

/// The smallest and the largest, or an empty list.
#[wasm_bindgen]
pub fn indices_range(value: &JsValue, options: &JsValue) -> JsValue {
    reply(|| {
        let restart = Props::new("options", options)?.flag("restart")?.unwrap_or(true);
        let (source, range) = (indices::stored(index_source(value)?, None, true)?, List::new());
        if let Some((min, max)) = indices::range(source.ty, &source.bytes, restart)? {
            range.push(min.into());
            range.push(max.into());
        }
        range.done()
    })
}

#[wasm_bindgen]
pub fn indices_expand(vertices: &JsValue, value: &JsValue, size: &JsValue) -> JsValue {
    reply(|| {
        let (data, indices) = (data::source(vertices)?, indices::stored(index_source(value)?, None, true)?);
        let size = data.size.filter(|_| values::is_absent(size)).map_or_else(|| values::number("size", size), Ok)?;
        if !(1..=crate::layout::MAX_STRIDE).contains(&size) {
            refuse!(InvalidSize, "size is {size}, but must be 1 to 255.");
        }
        Ok(indices::expand(data, size, &indices)?.array)
    })
}
