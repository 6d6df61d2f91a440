//! A layout's JSON, as docs/layout-format.md defines it.

use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use crate::bindings::arguments::{Argument, checked, float, items};
use crate::bindings::structured::{Given, from_js};
use crate::error::Result;
use crate::format::Format;
use crate::layout::{Attribute, Decoding, FORMAT_VERSION, Layout, Part};

/// A layout as it is read. A spec is read in this form too, without its offsets and its stride.
#[derive(Default, Deserialize)]
#[serde(default)]
struct GivenLayout {
    version: Given<u32>,
    stride: Given<u32>,
    attributes: Vec<GivenAttribute>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct GivenAttribute {
    name: Given<String>,
    format: Given<String>,
    offset: Given<u32>,
    divisor: Given<u32>,
    from: Option<Vec<GivenPart>>,
    origin: Given<Components>,
    scale: Given<Components>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct GivenPart {
    name: Given<String>,
    size: Given<u32>,
}

/// An origin or a scale.
enum Components {
    Same(f64),
    Each(Vec<f64>),
}

impl Argument for Components {
    fn read(what: &str, value: &JsValue) -> Self {
        value.as_f64().map_or_else(|| Self::Each(items(value).map(|item| float(what, &item)).collect()), Self::Same)
    }
}

impl Components {
    fn for_format(self, format: Format) -> Vec<f64> {
        match self {
            Self::Same(number) => vec![number; format.rows as usize],
            Self::Each(numbers) => numbers,
        }
    }
}

impl GivenPart {
    fn read(&self) -> Part {
        Part { name: self.name.required("name"), size: self.size.optional("size").unwrap_or(0) }
    }
}

impl GivenAttribute {
    fn add_to(&self, layout: &mut Layout, name: &str, version: u32) -> Result<()> {
        let parts = self.from.as_ref().map(|parts| parts.iter().map(GivenPart::read).collect());
        let format = self.format.required("format");
        let divisor = self.divisor.optional("divisor");
        let stored_offset = self.offset.optional("offset");
        checked()?;
        let added = layout.push(name, Format::parse(&format)?, parts)?;
        added.divisor = divisor;
        if added.version() > version {
            refuse!(
                InvalidLayout,
                "format version {version} has no {format}. Was the JSON edited? Use it as toJSON() gave it."
            );
        }
        if version >= 2 {
            self.add_decoding(added)?;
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

    fn add_decoding(&self, Attribute { format, decoding, .. }: &mut Attribute) -> Result<()> {
        let origin = self.origin.optional("origin");
        let scale = self.scale.optional("scale");
        checked()?;
        if let Some(origin) = origin {
            decoding.set(*format, false, &origin.for_format(*format))?;
        }
        if let Some(scale) = scale {
            decoding.set(*format, true, &scale.for_format(*format))?;
        }
        Ok(())
    }
}

pub fn parse(json: &JsValue) -> Result<Layout> {
    let given: GivenLayout = from_js(json)?;
    let version = given.version.optional("version").unwrap_or(0);
    if !(1..=FORMAT_VERSION).contains(&version) {
        refuse!(
            InvalidLayout,
            "the layout's format version is {version}, and this release reads 1 to {FORMAT_VERSION}. Upgrade stridegl to read a later one."
        );
    }
    let mut layout = Layout::default();
    for attribute in &given.attributes {
        let name = attribute.name.required("name");
        checked()?;
        attribute.add_to(&mut layout, &name, version).map_err(|error| error.in_attribute(&name))?;
    }
    let stored_stride = given.stride.optional("stride").unwrap_or(layout.stride);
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
