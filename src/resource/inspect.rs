//! Reports what a vertex array holds.

use serde::Serialize;

use super::resolve::Slot;
use super::vertex_array::VertexArray;
use super::{Device, Feed, Generic, Id, Key, Setting, Subject};
use crate::error::{Number, Result};
use crate::format::Format;
use crate::gl::{Handle, enums::*};
use crate::layout::Accessor;

/// A row of `describe()`.
#[derive(Debug, Default, Serialize)]
pub struct Row {
    pub name: Option<String>,
    pub location: Option<u32>,
    #[serde(rename = "type")]
    pub ty: Option<String>,
    pub source: String,
    pub format: Option<String>,
    pub offset: Option<u32>,
    pub stride: Option<u32>,
    pub divisor: Option<u32>,
    pub vertices: Option<u32>,
}

/// luma.gl's `getDrawParams()`.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct DrawParams {
    pub is_indexed: bool,
    pub is_instanced: bool,
    pub vertex_count: u32,
    pub instance_count: u32,
    pub index_count: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub element_count: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index_type: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index_offset: Option<u32>,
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

impl VertexArray {
    /// The names that are set but that the program lacks.
    pub(super) fn unused(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for entry in &self.declared.entries {
            if let (Key::Name(name), Setting::Buffer(..) | Setting::Constant(_)) = (&entry.key, &entry.setting)
                && self.declared.interface.find(&entry.key).is_none()
            {
                names.push(name.as_str());
            }
        }
        names
    }
}

impl Slot {
    pub fn accessor(&self) -> Option<Accessor> {
        let pointer = &self.pointer;
        match self.feed {
            Feed::Buffer => Some(Accessor {
                ty: Some(pointer.ty),
                size: Some(pointer.size),
                offset: Some(pointer.offset),
                stride: Some(pointer.stride),
                divisor: Some(pointer.divisor),
                normalized: Some(pointer.normalized),
                integer: Some(pointer.integer),
                ..Accessor::default()
            }),
            Feed::Constant(_, rows) => Some(Accessor { size: Some(rows), ..Accessor::DEFAULTS }),
            _ => None,
        }
    }
}

impl Device {
    /// What feeds each location.
    pub fn slots(&self, id: Id) -> Result<Vec<Slot>> {
        self.resolve(&self.arrays.get(id)?.declared, usize::MAX)
    }

    pub fn array_uses(&self, id: Id, buffer: Id) -> Result<bool> {
        let declared = &self.arrays.get(id)?.declared;
        Ok(declared
            .entries
            .iter()
            .chain(&declared.elements)
            .any(|entry| matches!(entry.setting, Setting::Buffer(used, _) if used == buffer)))
    }

    /// The element buffer and its merged accessor, if there is one that still exists.
    pub fn element_buffer(&self, id: Id) -> Result<Option<(Id, Accessor)>> {
        Ok(self.arrays.get(id)?.declared.elements.as_ref().and_then(|entry| self.elements(entry).ok()))
    }

    /// The value of a slot's constant, as `bind()` sets it.
    pub fn slot_constant(&self, id: Id, slot: &Slot) -> Option<Generic> {
        let (&Feed::Constant(first, rows), constant) = (&slot.feed, slot.constant()?) else { return None };
        let ty = self.arrays.find(id)?.declared.interface.at(slot.pointer.location).and_then(|input| input.ty);
        constant.column(ty.map_or(constant.own_base(false), |ty| ty.base), first, rows).ok()
    }

    pub fn draw_params(&mut self, id: Id) -> Result<DrawParams> {
        let plan = self.plan(id, Id::NONE)?;
        let drawn = |held: u32| plan.range.within(held);
        let indices = plan.indices.map(|indices| (indices, drawn(indices.count())));
        let index_count = indices.as_ref().map(|(_, drawn)| drawn.len() as u32);
        let vertices = plan.inferred_vertices().unwrap_or(0);
        Ok(DrawParams {
            is_indexed: indices.is_some(),
            is_instanced: plan.inferred_instances().is_some(),
            vertex_count: if indices.is_some() { vertices } else { drawn(vertices).len() as u32 },
            instance_count: plan.inferred_instances().unwrap_or(0),
            index_count: index_count.unwrap_or(0),
            element_count: index_count,
            index_type: plan.indices.map(|indices| indices.ty.gl()),
            index_offset: indices.map(|(indices, drawn)| indices.offset + drawn.start * indices.ty.bytes()),
        })
    }

    pub fn array_parameter(&self, id: Id, key: &Key, name: u32) -> Result<Answer> {
        let interface = &self.arrays.get(id)?.declared.interface;
        let Some(location) = interface.location_of(key) else {
            refuse!(InvalidLocation, "the vertex array's program has no attribute of that name.")
        };
        self.caps.check_location(location)?;
        let slot = &self.slots(id)?[location as usize];
        let pointer = &slot.pointer;
        Ok(match name {
            VERTEX_ATTRIB_ARRAY_BUFFER_BINDING => Answer::Buffer(pointer.handle),
            VERTEX_ATTRIB_ARRAY_ENABLED => Answer::Flag(slot.enabled),
            VERTEX_ATTRIB_ARRAY_SIZE => Answer::Number(pointer.size),
            VERTEX_ATTRIB_ARRAY_STRIDE => Answer::Number(pointer.stride),
            VERTEX_ATTRIB_ARRAY_TYPE => Answer::Number(pointer.ty.gl()),
            VERTEX_ATTRIB_ARRAY_POINTER => Answer::Number(pointer.offset),
            VERTEX_ATTRIB_ARRAY_NORMALIZED => Answer::Flag(pointer.normalized),
            VERTEX_ATTRIB_ARRAY_INTEGER => Answer::Flag(pointer.integer),
            VERTEX_ATTRIB_ARRAY_DIVISOR => Answer::Number(pointer.divisor),
            CURRENT_VERTEX_ATTRIB => {
                self.slot_constant(id, slot).map_or(Answer::AskContext(location), Answer::Constant)
            }
            _ => {
                let error = error!(InvalidArgument, "{name} is not a parameter such as GL.VERTEX_ATTRIB_ARRAY_SIZE.");
                return Err(Subject(interface.at(location), location).blame(error));
            }
        })
    }

    /// A row for each location that the program reads or the array feeds, then one for each unused name.
    pub fn describe(&self, id: Id) -> Result<Vec<Row>> {
        let (array, mut rows) = (self.arrays.get(id)?, Vec::new());
        for slot in &self.slots(id)? {
            let (pointer, mut row) = (&slot.pointer, Row::default());
            let input = array.declared.interface.at(pointer.location);
            row.source = match (&slot.feed, self.buffers.find(pointer.buffer), slot.constant()) {
                (_, Some(buffer), _) => {
                    let format =
                        Format { ty: pointer.ty, normalized: pointer.normalized, rows: pointer.size, columns: 1 };
                    (row.format, row.vertices) = (Some(format!("{format}")), Some(pointer.available(buffer)));
                    (row.offset, row.stride, row.divisor) =
                        (Some(pointer.offset), Some(pointer.step()), Some(pointer.divisor));
                    format!("buffer \"{}\"{}", buffer.label, if slot.enabled { "" } else { ", disabled" })
                }
                (&Feed::Constant(first, count), _, Some(constant)) => {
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
        for name in array.unused() {
            rows.push(Row { name: Some(name.into()), source: "unused".into(), ..Row::default() });
        }
        Ok(rows)
    }
}
