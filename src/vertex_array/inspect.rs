//! Reports what a vertex array holds.

use serde::Serialize;

use super::options::Options;
use super::resolve::{Feed, Slot};
use super::zero_buffer::ZeroBuffer;
use super::{Plan, Setting, VertexArray, VertexArrays};
use crate::buffer::Buffers;
use crate::data::Accessor;
use crate::error::{Number, Result};
use crate::format::Format;
use crate::gl::{GL, Generic, Gpu, Handle};
use crate::program::Key;
use crate::protocol::DrawParamsField;
use crate::store::Id;

/// A row of `describe()`.
#[derive(Debug, Default, Serialize)]
pub struct Row {
    pub name: Option<String>,
    pub location: Option<u32>,
    #[serde(rename = "type")]
    pub ty: Option<String>,
    pub source: String,
    pub format: Option<Format>,
    pub offset: Option<u32>,
    pub stride: Option<u32>,
    pub divisor: Option<u32>,
    pub vertices: Option<u32>,
    #[serde(rename = "repeatedFor", skip_serializing_if = "Option::is_none")]
    pub repeated_for: Option<u32>,
}

/// The value of a vertex attribute parameter.
pub enum Answer {
    Flag(bool),
    Number(u32),
    Buffer(Handle),
    Constant(Generic),
    /// The array has no constant there, so the context's current value stands.
    AskContext(u32),
}

/// What is at a location, or what the elements are.
pub enum Content {
    Nothing,
    Buffer(Id, Accessor),
    /// The accessor's size is the count of the words that are the constant's own.
    Constant(Generic, Accessor),
}

impl Plan {
    /// luma.gl's `getDrawParams()`.
    pub fn draw_params(&self) -> DrawParamsField {
        let vertices = self.inferred_vertices().filter(|_| !self.lacks_vertices).unwrap_or(self.is_one_vertex().into());
        let mut params = DrawParamsField {
            is_instanced: self.inferred_instances().is_some().into(),
            vertex_count: self.range.within(vertices).len() as f64,
            instance_count: self.inferred_instances().unwrap_or(0).into(),
            ..DrawParamsField::default()
        };
        if let Some(indices) = self.indices {
            let drawn = self.range.within(if indices.is_unfilled { 0 } else { indices.count() });
            params.is_indexed = true.into();
            params.vertex_count = vertices.into();
            params.index_count = drawn.len() as f64;
            params.index_type = indices.ty.gl().into();
            params.index_offset = (indices.offset + drawn.start * indices.ty.bytes()).into();
        }
        params
    }
}

impl VertexArray {
    /// The names that are set but that the program lacks.
    pub(super) fn unused_names(&self) -> impl Iterator<Item = &str> {
        self.settings.entries.iter().filter_map(|entry| match (&entry.key, &entry.setting) {
            (Key::Name(name), Setting::Buffer(..) | Setting::Constant(_)) => {
                self.settings.interface.find(&entry.key).is_none().then_some(&**name)
            }
            _ => None,
        })
    }

    /// The value of a slot's constant, as `bind()` sets it.
    fn constant_at(&self, slot: &Slot) -> Option<Generic> {
        let (&Feed::Constant { first, count }, constant) = (&slot.feed, slot.constant()?) else { return None };
        let ty = self.settings.interface.at(slot.pointer.location).and_then(|input| input.ty);
        constant.column(ty.map_or(constant.own_base(false), |ty| ty.base), first, count).ok()
    }

    /// What is at each location, and last what the elements are.
    pub fn contents(&self, gpu: &Gpu, buffers: &Buffers) -> Vec<Content> {
        let content_of = |slot: &Slot| match (&slot.feed, self.constant_at(slot)) {
            (Feed::Buffer, _) => Content::Buffer(slot.pointer.buffer, slot.pointer.accessor()),
            (&Feed::Constant { count, .. }, Some(value)) => {
                Content::Constant(value, Accessor { size: Some(count), ..Accessor::DEFAULTS })
            }
            _ => Content::Nothing,
        };
        let elements = self.settings.elements.as_ref().and_then(|entry| {
            let (_, accessor) = entry.index_view(buffers).ok()?;
            Some(Content::Buffer(entry.buffer(), accessor))
        });
        self.settings.slots(gpu, buffers).iter().map(content_of).chain([elements.unwrap_or(Content::Nothing)]).collect()
    }

    pub fn parameter(&self, gpu: &Gpu, buffers: &Buffers, key: &Key, name: u32) -> Result<Answer> {
        let interface = &self.settings.interface;
        let Some(location) = interface.location_of(key).or(gpu.caps.is_mock.then_some(0)) else {
            refuse!(
                InvalidLocation,
                "the vertex array's program has no attribute of that name. describe() lists those that it has."
            )
        };
        gpu.caps.check_location(location)?;
        let slot = &self.settings.slots(gpu, buffers)[location as usize];
        let pointer = &slot.pointer;
        Ok(match name {
            GL::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING => Answer::Buffer(pointer.handle),
            GL::VERTEX_ATTRIB_ARRAY_ENABLED => Answer::Flag(slot.enabled),
            GL::VERTEX_ATTRIB_ARRAY_SIZE => Answer::Number(pointer.size),
            GL::VERTEX_ATTRIB_ARRAY_STRIDE => Answer::Number(pointer.stride),
            GL::VERTEX_ATTRIB_ARRAY_TYPE => Answer::Number(pointer.ty.gl()),
            GL::VERTEX_ATTRIB_ARRAY_POINTER => Answer::Number(pointer.offset),
            GL::VERTEX_ATTRIB_ARRAY_NORMALIZED => Answer::Flag(pointer.normalized),
            GL::VERTEX_ATTRIB_ARRAY_INTEGER => Answer::Flag(pointer.integer),
            GL::VERTEX_ATTRIB_ARRAY_DIVISOR => Answer::Number(pointer.divisor),
            GL::CURRENT_VERTEX_ATTRIB => self.constant_at(slot).map_or(Answer::AskContext(location), Answer::Constant),
            _ => {
                let error = error!(InvalidArgument, "{name} is not a parameter such as GL.VERTEX_ATTRIB_ARRAY_SIZE.");
                return Err(interface.attribute_at(location).blame(error));
            }
        })
    }

    /// A row for each location that the program reads or the array feeds, then one for each unused name.
    fn describe(&self, gpu: &Gpu, buffers: &Buffers, options: &Options) -> Vec<Row> {
        let (mut rows, slots) = (Vec::new(), self.settings.slots(gpu, buffers));
        for slot in &slots {
            let pointer = &slot.pointer;
            let input = self.settings.interface.at(pointer.location);
            let mut row = Row::default();
            row.source = match (&slot.feed, buffers.find(pointer.buffer), slot.constant()) {
                (_, Some(buffer), _) => {
                    row.format = Some(Format::new(pointer.ty, pointer.normalized, pointer.size, 1));
                    row.vertices = Some(if buffer.is_unfilled() { 0 } else { pointer.available(buffer) });
                    row.offset = Some(pointer.offset);
                    row.stride = Some(pointer.step());
                    row.divisor = Some(pointer.divisor);
                    format!("buffer \"{}\"{}", buffer.label(), if slot.enabled { "" } else { ", disabled" })
                }
                (&Feed::Constant { first, count }, _, Some(constant)) => {
                    let mut text = String::from("constant");
                    for component in first..first + count {
                        let value = constant.value(component, false).unwrap_or(0.0);
                        // Four places are enough to read, and hide the noise of a float widened to a double.
                        text = format!("{text} {}", Number((value * 1e4).round_ties_even() / 1e4));
                    }
                    text
                }
                (Feed::Fault(error), ..) => error.message().into(),
                _ if input.is_some() => "unset".into(),
                _ => continue,
            };
            row.name = input.map(|input| input.name.clone());
            row.ty = input.and_then(|input| input.ty).map(|ty| format!("{ty}"));
            row.location = Some(pointer.location);
            rows.push(row);
        }
        let has_no_array = slots.first().is_some_and(|slot| !slot.enabled && !matches!(slot.feed, Feed::Fault(_)));
        if has_no_array
            && options.needs_zero_buffer(&gpu.caps)
            && rows.first().is_some_and(|row| row.location == Some(0))
        {
            let is_read = |row: &&Row| row.location != Some(0) && row.name.is_some() && row.divisor == Some(0);
            let whole = rows.iter().filter(is_read).filter_map(|row| row.vertices).min();
            rows[0].repeated_for = self.zero.iter().map(ZeroBuffer::vertices).max().max(whole);
        }
        for name in self.unused_names() {
            rows.push(Row { name: Some(name.into()), source: "unused".into(), ..Row::default() });
        }
        rows
    }
}

impl VertexArrays {
    pub fn describe(&self, gpu: &Gpu, buffers: &Buffers, id: Id) -> Result<Vec<Row>> {
        Ok(self.get(id)?.describe(gpu, buffers, &self.options))
    }
}
