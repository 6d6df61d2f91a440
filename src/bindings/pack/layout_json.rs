//! A layout's JSON, as docs/layout-format.md defines it.

use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::bindings::arguments::{Props, checked, items, numbers};
use crate::error::Result;
use crate::format::Format;
use crate::layout::{Attribute, Decoding, FORMAT_VERSION, Layout, Part, Term};

fn part(value: JsValue) -> Part {
    let part = Props::new("a part", &value);
    Part { name: part.text("name"), size: part.number_or_zero("size") }
}

/// An origin or a scale, which is a number for each component or one for all.
fn components(value: &JsValue, format: Format) -> Vec<f64> {
    value.as_f64().map_or_else(|| numbers(value), |number| vec![number; format.rows as usize])
}

fn add_attribute(layout: &mut Layout, given: Props, name: &str, version: u32) -> Result<()> {
    let parts = given.optional("from").map(|parts| items(&parts).map(part).collect());
    let (format, divisor, stored_offset) = (given.text("format"), given.number("divisor"), given.number("offset"));
    checked()?;
    let added = layout.push(name, Format::parse(&format)?, parts)?;
    added.divisor = divisor;
    if added.version() > version {
        refuse!(
            InvalidLayout,
            "format version {version} has no {format}. Was the JSON edited? Use it as toJSON() gave it."
        );
    }
    for (key, term) in [("origin", Term::Origin), ("scale", Term::Scale)] {
        if let Some(value) = given.optional(key).filter(|_| version >= 2) {
            added.decoding.set(added.format, term, &components(&value, added.format))?;
        }
    }
    let offset = added.offset;
    if let Some(stored) = stored_offset.filter(|&stored| stored != offset) {
        refuse!(
            InvalidLayout,
            "its offset is stored as {stored}, but the formats before it give {offset}. Use the JSON as toJSON() gave it."
        );
    }
    Ok(())
}

/// A spec is read in this form too, without its offsets and its stride.
pub fn parse(json: &JsValue) -> Result<Layout> {
    let given = Props::if_object(json);
    let version = given.number_or_zero("version");
    if !(1..=FORMAT_VERSION).contains(&version) {
        refuse!(
            InvalidLayout,
            "the layout's format version is {version}, and this release reads 1 to {FORMAT_VERSION}. Upgrade stridegl to read a later one."
        );
    }
    let mut layout = Layout::default();
    for attribute in items(&given.get("attributes")) {
        let attribute = Props::if_object(&attribute);
        let name = attribute.text("name");
        checked()?;
        add_attribute(&mut layout, attribute, &name, version).map_err(|error| error.in_attribute(&name))?;
    }
    let stored_stride = given.number("stride").unwrap_or(layout.stride);
    checked()?;
    if layout.attributes.is_empty() {
        refuse!(InvalidLayout, "a layout needs an attribute, as in {{position: 'float32x3'}}.");
    }
    if stored_stride != layout.stride {
        refuse!(
            InvalidLayout,
            "the stride is stored as {stored_stride}, but the formats give {}. Use the JSON as toJSON() gave it.",
            layout.stride
        );
    }
    Ok(layout)
}

/// A layout as it is written.
#[derive(Serialize)]
pub struct LayoutJson<'a> {
    version: u32,
    stride: u32,
    attributes: Vec<AttributeJson<'a>>,
}

impl<'a> LayoutJson<'a> {
    /// In the earliest version that holds it.
    pub fn new(Layout { attributes, stride, .. }: &'a Layout) -> Self {
        Self {
            version: attributes.iter().map(Attribute::version).fold(1, u32::max),
            stride: *stride,
            attributes: attributes.iter().map(|attribute| AttributeJson::new(attribute, &attribute.decoding)).collect(),
        }
    }
}

#[derive(Serialize)]
pub struct AttributeJson<'a> {
    name: &'a str,
    format: Format,
    offset: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    divisor: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<&'a [Part]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<&'a [f64]>,
}

impl<'a> AttributeJson<'a> {
    pub fn new(attribute: &'a Attribute, decoding: &'a Decoding) -> Self {
        let is_merged = !matches!(&attribute.parts[..], [only] if only.name == attribute.name);
        let rows = attribute.format.rows as usize;
        Self {
            name: &attribute.name,
            format: attribute.format,
            offset: attribute.offset,
            divisor: attribute.divisor,
            from: is_merged.then_some(&attribute.parts),
            origin: decoding.has_origin.then_some(&decoding.origin[..rows]),
            scale: decoding.has_scale.then_some(&decoding.scale[..rows]),
        }
    }
}
