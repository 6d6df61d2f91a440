//! A vertex array, kept as the list of what the user set.
//!
//! Nothing derived is stored here except as a cache. `resolve` reads the list against the buffers and the program
//! as they are now, so a refilled buffer, a relinked program and a restored context all need no special case.

use std::rc::Rc;

use super::bind::ZeroBuffer;
use super::encoder::Applied;
use super::pointer::index_type;
use super::{Constant, Device, Id, Interface, Plan};
use crate::error::Result;
use crate::gl::{Handle, Kind};
use crate::layout::{Accessor, DrawRange};

#[derive(Clone, Debug, PartialEq)]
pub enum Key {
    Location(u32),
    Name(String),
}

#[derive(Clone, Debug)]
pub enum Setting {
    Unset,
    Buffer(Id, Accessor),
    Constant(Constant),
    Enable(bool, Force),
    Divisor(u32),
}

/// Whether disabling holds at location 0 too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Force {
    Never,
    Always,
    /// Where a constant there needs no buffer.
    IfNative,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub key: Key,
    pub setting: Setting,
    /// A buffer's declared accessor when it was set, with its serial number.
    pub snapshot: (Accessor, u32),
}

#[derive(Clone, Default)]
pub(super) struct Declarations {
    /// The program that the names belong to, if they came from one.
    pub program: Id,
    pub interface: Rc<Interface>,
    /// Later entries override earlier ones, location by location.
    pub entries: Vec<Rc<Entry>>,
    pub elements: Option<Rc<Entry>>,
    pub range: DrawRange,
}

/// `repr(C)` puts what a repeated draw reads first. Among thousands of arrays, each cache line is a miss.
#[derive(Default)]
#[repr(C)]
pub struct VertexArray {
    /// A slab marks an empty place in this field's spare values, so it is read on every look-up.
    pub(super) label: String,
    /// Null for the default array, and for all arrays where the context has no VAOs.
    pub(super) handle: Handle,
    pub(super) plan: Plan,
    pub(super) declared: Declarations,
    pub(super) applied: Applied,
    pub(super) zero: ZeroBuffer,
    /// The user can reach the VAO without us, so changes cannot wait for the next draw.
    pub(super) exposed: bool,
    /// The locations already warned about as unset.
    pub(super) warned: u32,
}

/// Changes that are made together or not at all.
#[derive(Default)]
pub struct ArrayUpdate {
    pub clear_settings: bool,
    /// New names, and the program that they are from, if any.
    pub names: Option<(Id, Rc<Interface>)>,
    pub settings: Vec<(Key, Setting)>,
    /// `Setting::Buffer` or `Setting::Unset`.
    pub elements: Option<Setting>,
    pub range: Option<DrawRange>,
}

impl ArrayUpdate {
    /// Makes it start the array over, unless all that it does is to give names to locations.
    pub fn start_over(&mut self) {
        let only_names =
            matches!(self.names, Some((Id::NONE, _))) && self.settings.is_empty() && self.elements.is_none();
        self.clear_settings = !only_names;
        self.names.get_or_insert_default();
    }
}

impl Device {
    /// `adopt` is the slot of a VAO made elsewhere, or null.
    pub fn create_array(&mut self, label: &str, update: ArrayUpdate, adopt: Handle) -> Result<Id> {
        let id = self.arrays.insert(VertexArray { label: label.into(), handle: adopt, ..VertexArray::default() });
        let made = self
            .update_array(id, update)
            .and_then(|()| if adopt == Handle::NULL { self.restore_array(id) } else { Ok(()) });
        if made.is_err() {
            _ = self.delete_array(id, false);
        }
        made.map(|()| id)
    }

    /// The array that stands for the context's own attribute state.
    pub fn default_array(&mut self) -> Id {
        if self.arrays.find(self.default_array).is_none() {
            self.default_array =
                self.arrays.insert(VertexArray { label: "default".into(), exposed: true, ..VertexArray::default() });
        }
        self.default_array
    }

    pub(super) fn restore_array(&mut self, id: Id) -> Result<()> {
        let array = self.arrays.get_mut(id)?;
        array.zero.forget_contents();
        if id != self.default_array && self.caps.vertex_arrays {
            array.handle = self.gl.create(Kind::VertexArray, array.handle)?;
            array.applied = Applied::empty(self.trust);
        } else if array.handle != Handle::NULL {
            self.gl.release(std::mem::take(&mut array.handle));
        }
        self.publish(id)
    }

    pub fn delete_array(&mut self, id: Id, delete: bool) -> Result<()> {
        if self.bound == id {
            self.bound = Id::NONE;
            if delete {
                self.unbind_array()?;
            }
        }
        let Some(array) = self.arrays.remove(id) else { return Ok(()) };
        self.touch();
        self.delete_buffer(array.zero.buffer, delete).and(self.dispose(Kind::VertexArray, array.handle, delete))
    }

    /// The VAO's slot. From now on it is kept up to date, since the user may bind it themselves.
    pub fn expose_array(&mut self, id: Id) -> Result<Handle> {
        self.arrays.get_mut(id)?.exposed = true;
        self.publish(id)?;
        Ok(self.arrays.get(id)?.handle)
    }

    fn entry(&self, key: Key, setting: Setting) -> Rc<Entry> {
        let buffer = if let Setting::Buffer(id, _) = setting { self.buffers.find(id) } else { None };
        let snapshot = buffer.map_or((Accessor::default(), 0), |buffer| (buffer.declared, buffer.declared_serial));
        Rc::new(Entry { key, setting, snapshot })
    }

    pub fn update_array(&mut self, id: Id, update: ArrayUpdate) -> Result<()> {
        let mut declared = self.arrays.get(id)?.declared.clone();
        let (renamed, mut elements) = (update.names.is_some(), update.elements);
        if update.clear_settings {
            declared =
                Declarations { program: declared.program, interface: declared.interface, ..Declarations::default() };
        }
        declared.range = update.range.unwrap_or(declared.range);
        if let Some(names) = update.names {
            (declared.program, declared.interface) = names;
        }
        let mut first_new = declared.entries.len();
        for (key, setting) in update.settings {
            match setting {
                // As in luma.gl, an index buffer under any key is the element buffer, unless the key names an input.
                Setting::Buffer(buffer, _)
                    if self.buffers.find(buffer).is_some_and(|buffer| buffer.is_index())
                        && declared.interface.find(&key).is_none() =>
                {
                    elements = Some(setting);
                }
                Setting::Enable(false, force)
                    if declared.interface.location_of(&key) == Some(0)
                        && (force == Force::Never || force == Force::IfNative && self.buffers_constant_zero()) => {}
                _ => declared.entries.push(self.entry(key, setting)),
            }
        }
        if let Some(setting) = elements {
            declared.elements = matches!(setting, Setting::Buffer(..)).then(|| self.entry(Key::Location(0), setting));
            if let Some(entry) = &declared.elements {
                index_type(self.elements(entry)?.1.ty)?;
            }
        }
        if renamed {
            first_new = 0;
        }
        declared.entries = self.prune(&declared, first_new)?;
        for entry in &declared.entries {
            if let Setting::Buffer(buffer, Accessor { ty: Some(ty), .. }) = entry.setting
                && let Some(buffer) = self.buffers.find_mut(buffer)
            {
                buffer.note_read_as(ty);
            }
        }
        let array = self.arrays.get_mut(id)?;
        (array.declared, array.plan.built_at) = (declared, 0);
        self.touch();
        self.publish(id)
    }
}
