//! `Layout`.

use std::cell::RefCell;
use std::rc::Rc;

use wasm_bindgen::prelude::*;

use super::accessor::accessor_to_js;
use super::arguments::{Props, checked, float, is_absent, items};
use super::replies::{List, Record};
use super::{data, reply};
use crate::error::Result;
use crate::format::Format;
use crate::host;
use crate::layout::{Attribute, Decoding, FORMAT_VERSION, Layout, Packing, Part, Source, synonyms};

fn push_attribute(layout: &mut Layout, name: &str, attribute: Props, version: u32) -> Result<()> {
    let (from, mut parts) = (attribute.get("from"), Vec::new());
    for part in items(&from) {
        let part = Props::new("a part", &part);
        parts.push(Part { name: part.text("name"), size: part.number_or_zero("size") });
    }
    let format = attribute.text("format");
    let (divisor, stored_offset) = (attribute.number("divisor"), attribute.number("offset"));
    checked()?;
    let added = layout.push(name, Format::parse(&format)?, (!is_absent(&from)).then_some(parts))?;
    added.divisor = divisor;
    if added.version() > version {
        refuse!(InvalidLayout, "format version {version} has no {format}.");
    }
    for (key, is_scale) in [("origin", false), ("scale", true)] {
        let (given, mut numbers) = (attribute.get(key), Vec::new());
        if version < 2 || is_absent(&given) {
            continue;
        }
        match given.as_f64() {
            Some(number) => (0..added.format.rows).for_each(|_| numbers.push(number)),
            None => items(&given).for_each(|item| numbers.push(float(key, &item))),
        }
        checked()?;
        added.decoding.set(added.format, is_scale, &numbers)?;
    }
    let offset = added.offset;
    if let Some(stored) = stored_offset.filter(|&stored| stored != offset) {
        refuse!(InvalidLayout, "its offset is stored as {stored}, but the formats before it give {offset}.");
    }
    Ok(())
}

/// Reads a layout's JSON, in which the offsets and the stride may be left out.
fn parse(json: &JsValue) -> Result<Layout> {
    let json = Props::new("a layout", json);
    let version = json.number_or_zero("version");
    if !(1..=FORMAT_VERSION).contains(&version) {
        refuse!(
            InvalidLayout,
            "the layout's format version is {version}, and this release reads 1 to {FORMAT_VERSION}."
        );
    }
    let mut layout = Layout::default();
    for attribute in items(&json.get("attributes")) {
        let attribute = Props::new("an attribute", &attribute);
        let name = attribute.text("name");
        checked()?;
        push_attribute(&mut layout, &name, attribute, version).map_err(|error| error.in_attribute(&name))?;
    }
    let stored_stride = json.number("stride").unwrap_or(layout.stride);
    checked()?;
    if layout.attributes.is_empty() {
        refuse!(InvalidLayout, "a layout needs an attribute, as in {{position: 'float32x3'}}.");
    }
    if stored_stride != layout.stride {
        refuse!(InvalidLayout, "the stride is stored as {stored_stride}, but the formats give {}.", layout.stride);
    }
    Ok(layout)
}

/// The layout with this serial number. A JS `Layout` owns nothing in wasm memory, so it needs no `delete()`:
/// the last few are kept here, and any other is read again from its JSON.
pub fn cached(serial: u32, json: &JsValue) -> Result<Rc<Layout>> {
    const KEPT: usize = 16;
    type Place = Option<(u32, Rc<Layout>)>;
    thread_local! {
        static RECENT: &'static RefCell<[Place; KEPT]> = Box::leak(Box::new(RefCell::new([const { None }; KEPT])));
    }
    let (recent, place) = (RECENT.with(|recent| *recent), serial as usize % KEPT);
    if let Some((_, layout)) = recent.borrow()[place].as_ref().filter(|(own, _)| *own == serial) {
        return Ok(layout.clone());
    }
    let layout = Rc::new(Layout { serial, ..parse(json)? });
    recent.borrow_mut()[place] = Some((serial, layout.clone()));
    Ok(layout)
}

fn attribute_json(attribute: &Attribute, decoding: &Decoding) -> JsValue {
    let json = Record::new();
    json.set("name", attribute.name.as_str().into());
    json.set("format", format!("{}", attribute.format).into());
    json.set_number("offset", Some(attribute.offset));
    json.set_number("divisor", attribute.divisor);
    let is_merged = !matches!(&attribute.parts[..], [only] if only.name == attribute.name);
    if is_merged {
        let parts = List::new();
        for part in &attribute.parts {
            let record = Record::new();
            record.set("name", part.name.as_str().into());
            record.set_number("size", Some(part.size));
            parts.push(record.done());
        }
        json.set("from", parts.done());
    }
    for (key, numbers, is_given) in
        [("origin", &decoding.origin, decoding.has_origin), ("scale", &decoding.scale, decoding.has_scale)]
    {
        if is_given {
            let list = List::new();
            numbers[..attribute.format.rows as usize].iter().for_each(|&number| list.push(number.into()));
            json.set(key, list.done());
        }
    }
    json.done()
}

/// Checks a layout, and returns `{json, accessors}`: its complete JSON, and each attribute's accessor.
#[wasm_bindgen]
pub fn layout_describe(serial: u32, json: &JsValue) -> JsValue {
    reply(|| {
        let layout = cached(serial, json)?;
        let (attributes, accessors, mut version) = (List::new(), List::new(), 1);
        for attribute in &layout.attributes {
            version = attribute.version().max(version);
            attributes.push(attribute_json(attribute, &attribute.decoding));
            accessors.push(accessor_to_js(&layout.accessor(attribute)));
        }
        let (json, described) = (Record::new(), Record::new());
        json.set_number("version", Some(version));
        json.set_number("stride", Some(layout.stride));
        json.set("attributes", attributes.done());
        described.set("json", json.done());
        described.set("accessors", accessors.done());
        Ok(described.done())
    })
}

/// `list` has a value for each of the layout's parts. A part that has none, and that `is_wanted`,
/// is looked for in the object `named` under the names that other libraries give it.
pub fn sources(
    layout: &Layout,
    list: &JsValue,
    named: &JsValue,
    is_wanted: &dyn Fn(&str) -> Result<bool>,
) -> Result<Vec<Option<Source>>> {
    let (parts, by_name) = (layout.parts(), Props::if_object(named));
    let mut sources = Vec::with_capacity(parts.len());
    for (index, part) in (0..).zip(&parts) {
        let mut value = host::item(list, index);
        if is_absent(&value) && is_wanted(&part.name)? {
            let capitals = part.name.to_ascii_uppercase();
            let mut names = synonyms(&part.name);
            names.push(&capitals);
            for name in &names {
                if is_absent(&value) && parts.iter().all(|other| other.name != *name) {
                    value = by_name.named(name);
                }
            }
        }
        sources.push(data::optional_source(&value).map_err(|error| error.in_attribute(&part.name))?);
    }
    Ok(sources)
}

/// Returns the JSON of the attributes, fitted to the sources.
#[wasm_bindgen]
pub fn layout_fit(serial: u32, json: &JsValue, list: &JsValue, named: &JsValue) -> JsValue {
    reply(|| {
        let (layout, attributes) = (cached(serial, json)?, List::new());
        let decodings = layout.fitted(&sources(&layout, list, named, &|_| Ok(true))?)?;
        for (attribute, decoding) in layout.attributes.iter().zip(&decodings) {
            attributes.push(attribute_json(attribute, decoding));
        }
        Ok(attributes.done())
    })
}

/// Returns the new bytes, or if `out` is given, how many of its bytes were written.
#[wasm_bindgen]
pub fn layout_pack(serial: u32, json: &JsValue, list: &JsValue, named: &JsValue, out: &JsValue) -> JsValue {
    reply(|| {
        let layout = cached(serial, json)?;
        let sources = sources(&layout, list, named, &|_| Ok(true))?;
        let packing = Packing::new(&layout, &sources, false)?;
        let Some(out) = data::optional_source(out)? else { return Ok(packing.to_bytes()?.array) };
        packing.write_to(&out.bytes)?;
        Ok(packing.byte_length().into())
    })
}

#[wasm_bindgen]
pub fn layout_unpack(serial: u32, json: &JsValue, bytes: &JsValue) -> JsValue {
    reply(|| {
        let unpacked = cached(serial, json)?.unpack(&data::source(bytes)?.bytes)?;
        let arrays = List::new();
        for bytes in &unpacked {
            arrays.push(bytes.array.clone());
        }
        Ok(arrays.done())
    })
}
