//! The type that data takes on its way into a buffer.

use super::Buffer;
use crate::data::indices::TopValue;
use crate::data::{ArrayKind, Source, indices};
use crate::error::Result;
use crate::format::Type;
use crate::gl::Capabilities;

/// How much a buffer's type says about data that is written into part of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Typing {
    /// It has had no data, or its accessor was cleared, so the next typed array says what it holds.
    #[default]
    Open,
    /// It is the type of the user's own array.
    Given,
    /// The user's numbers were converted to it.
    Converted,
    /// An array reads it as another type too, as with the bytes of a layout.
    Mixed,
}

impl Buffer {
    /// New contents, as they are stored.
    pub(super) fn stored_form(&self, data: Source, ty: Option<Type>, caps: &Capabilities) -> Result<Source> {
        // WebGL 1 has no restart index, so 65535 can stay a vertex where wider indices are not to be had.
        let top = if caps.uint32_indices { TopValue::Unused } else { TopValue::Vertex };
        if self.is_index() { indices::stored(data, ty, top) } else { data.stored(ty) }
    }

    /// Whether it chose the width of its indices itself, and would have chosen a greater one for these.
    pub(super) fn needs_wider_indices(&self, data: &Source, caps: &Capabilities) -> Result<bool> {
        let has_chosen = self.is_index() && self.typing == Typing::Converted && self.declared.ty.is_none();
        if !has_chosen || self.inferred.ty != Some(Type::U16) || !caps.uint32_indices || data.kind == ArrayKind::Raw {
            return Ok(false);
        }
        // Its user knows what the top value of an unsigned array means.
        Ok(data.ty != Type::U16 && indices::largest(data, caps.webgl2)? >= Type::U16.max(0))
    }

    /// Whether this data, written into part of the buffer, says how to read the whole.
    pub(super) fn is_open_to(&self, data: &Source) -> bool {
        self.declared.ty.is_none()
            && (self.inferred.ty.is_none() || self.typing == Typing::Open && data.ty != Type::F64)
    }

    /// Tight data for part of the buffer, in the form of the data around it.
    pub(super) fn patch_form(&self, data: Source, caps: &Capabilities) -> Result<Source> {
        let accessor = self.accessor();
        let is_mixed_bytes =
            self.typing == Typing::Mixed && self.declared.ty.is_none() && accessor.ty == Some(Type::U8);
        let Some(ty) = accessor.ty.filter(|_| !is_mixed_bytes && !self.is_open_to(&data)) else {
            return self.stored_form(data, None, caps);
        };
        if data.ty == ty || data.ty == Type::F64 || data.kind == ArrayKind::Raw {
            return self.stored_form(data, Some(ty), caps);
        }
        if self.is_index() {
            // The user cannot be expected to match a width that they did not choose.
            let converts = self.typing == Typing::Converted;
            return if converts {
                indices::retyped(&data, ty, caps.webgl2)
            } else {
                self.stored_form(data, Some(ty), caps)
            };
        }
        // A bare typed array is bytes to be written as they are, but another library's attribute is values.
        let holds_one_attribute = self.typing != Typing::Mixed
            && accessor.stride.unwrap_or(0) == 0
            && (ty != Type::U8 || accessor.size.is_some());
        if data.size.is_none() || !holds_one_attribute {
            return Ok(data);
        }
        let normalized = data.meaning.normalized_for(!ty.is_float()) == Some(true);
        if !ty.is_float() && (normalized || accessor.normalized == Some(true)) || data.ty.is_packed() || ty.is_packed()
        {
            refuse!(TypeMismatch, "it holds {ty}, which this {} data does not convert to. Use setData.", data.ty);
        }
        data.mapped(ty, normalized)
    }

    pub(super) fn note_stored(&mut self, converted: bool) {
        if self.typing != Typing::Mixed {
            self.typing = if converted { Typing::Converted } else { Typing::Given };
        }
    }

    pub fn note_read_as(&mut self, ty: Type) {
        if self.typing != Typing::Open && self.accessor().ty.is_some_and(|own| own != ty) {
            self.typing = Typing::Mixed;
        }
    }
}
