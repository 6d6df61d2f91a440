//! Binding vertex arrays, for our draws and for the user's own.

use super::{Device, Generic, Id, Variation};
use crate::bytes::Bytes;
use crate::error::Result;
use crate::format::Type;
use crate::gl::{Handle, Op, enums};

/// At 16 bytes each, 1 GiB. No one asks for this buffer, so it must not be what exhausts the GPU.
const MAX_ZERO_VERTICES: u32 = 1 << 26;

/// The buffer that repeats a constant for location 0.
#[derive(Default)]
pub struct ZeroBuffer {
    pub buffer: Id,
    /// The value, and the vertices that it is repeated for.
    holds: Option<Generic>,
    vertices: u32,
}

impl ZeroBuffer {
    pub fn forget_contents(&mut self) {
        (self.holds, self.vertices) = (None, 0);
    }
}

impl Device {
    pub fn check_zero_size(vertices: u32) -> Result<()> {
        if vertices > MAX_ZERO_VERTICES {
            refuse!(
                LimitExceeded,
                "the constant at location 0 cannot be repeated for {vertices} vertices: the limit is {MAX_ZERO_VERTICES}. \
                 Set constantAttributeZero to 'native'."
            );
        }
        Ok(())
    }

    /// The array's location-0 buffer, made when first needed.
    pub(super) fn own_buffer(&mut self, id: Id) -> Result<Id> {
        if self.arrays.get(id)?.zero.buffer == Id::NONE {
            self.arrays.get_mut(id)?.zero.buffer = self.internal_buffer("constant", enums::ARRAY_BUFFER)?;
        }
        Ok(self.arrays.get(id)?.zero.buffer)
    }

    /// Makes the location-0 buffer of an array's last plan hold its constant `vertices` times or more.
    fn fill_zero(&mut self, id: Id, vertices: u32) -> Result<()> {
        let array = self.arrays.get(id)?;
        let (Some(generic), zero) = (array.plan.zero, &array.zero) else { return Ok(()) };
        if zero.holds == array.plan.zero && zero.vertices >= vertices {
            return Ok(());
        }
        Self::check_zero_size(vertices)?;
        // Growing by half again keeps a slowly rising count from rewriting it on every draw.
        let roomy = if vertices > zero.vertices { zero.vertices + zero.vertices / 2 } else { zero.vertices };
        let vertices = roomy.min(MAX_ZERO_VERTICES).max(vertices).max(1);
        let bytes = Bytes::zeroed(Type::U8, vertices * 16)?;
        bytes.write(0, bytemuck::cast_slice(&generic.words));
        bytes.repeat(16);
        let buffer = self.own_buffer(id)?;
        self.arrays.get_mut(id)?.zero.forget_contents();
        self.replace(buffer, bytes.len, Some((0, &bytes)), enums::DYNAMIC_DRAW, false)?;
        self.arrays.get_mut(id)?.zero = ZeroBuffer { buffer, holds: Some(generic), vertices };
        self.touch();
        Ok(())
    }

    /// Records what binds an array as last planned, for a draw that fetches `vertices`.
    #[inline]
    pub fn record_array(&mut self, id: Id, vertices: u32, variation: Variation) -> Result<()> {
        if self.arrays.get(id)?.plan.zero.is_some() {
            self.fill_zero(id, vertices)?;
        }
        let array = self.arrays.get(id)?;
        if self.caps.vertex_arrays {
            self.encoder.bind_array(array.handle);
        }
        self.encoder.constants(&array.plan.constants);
        if array.plan.applied && variation == Variation::default() { Ok(()) } else { self.sync_array(id, variation) }
    }

    /// Starts a recording that binds arrays.
    #[inline]
    pub fn begin_draws(&mut self) {
        self.begin();
        if self.bound != Id::NONE && self.caps.vertex_arrays {
            self.encoder.commands.push(Op::Save, &[enums::VERTEX_ARRAY_BINDING, Handle::SAVED_ARRAY.0]);
        }
    }

    /// Ends it, leaving no array bound but the one that the user bound.
    #[inline]
    pub fn end_draws(&mut self) -> Result<()> {
        if self.bound != Id::NONE || !self.caps.vertex_arrays {
            self.record_resting_array()?;
        } else if self.encoder.array.is_some() {
            self.encoder.bind_array(Handle::NULL);
        }
        self.encoder.unbind_buffers();
        Ok(())
    }

    #[inline(never)]
    fn record_resting_array(&mut self) -> Result<()> {
        let resting = if self.bound == Id::NONE { self.default_array } else { self.bound };
        if self.caps.vertex_arrays {
            self.encoder.bind_array(Handle::SAVED_ARRAY);
            self.plan(resting, Id::NONE)?;
            self.encoder.constants(&self.arrays.get(resting)?.plan.constants);
        } else if self.arrays.find(resting).is_some() {
            self.record_for_user(resting, 0)?;
        } else {
            self.clear_shared();
        }
        Ok(())
    }

    /// Like `record_array`, for a draw of which only a guess at the vertex count is known.
    fn record_for_user(&mut self, id: Id, vertices: u32) -> Result<()> {
        let plan = self.plan(id, Id::NONE)?;
        let mut vertices = vertices.max(plan.vertices.unwrap_or(0));
        if let (Some(_), Some(indices)) = (plan.zero, plan.indices) {
            let range = self.index_range(indices.buffer, indices.ty, 0, indices.len / indices.ty.bytes())?;
            vertices = vertices.max(range.map_or(0, |(_, max)| max.saturating_add(1)));
        }
        self.record_array(id, vertices, Variation::default())
    }

    /// Binds an array with its constants, and returns the one that the user had bound.
    /// With a count of vertices it is for a draw, and what would fail any draw is refused.
    pub fn bind_array(&mut self, id: Id, vertices: Option<u32>) -> Result<Id> {
        let fault = self.plan(id, Id::NONE)?.fault.clone();
        if let Some(fault) = fault.filter(|_| vertices.is_some() && !self.gl.is_lost()) {
            return Err(fault);
        }
        let before = self.bound;
        self.begin();
        self.record_for_user(id, vertices.unwrap_or(0))?;
        self.encoder.unbind_buffers();
        self.submit()?;
        let array = self.arrays.get_mut(id)?;
        (array.applied.trust, array.plan.applied, self.bound) = (0, false, id);
        self.touch();
        Ok(before)
    }

    /// Binds `before` again if it still exists, and otherwise no array.
    pub fn rebind_array(&mut self, before: Id) -> Result<()> {
        if self.arrays.find(before).is_some() { self.bind_array(before, None).map(drop) } else { self.unbind_array() }
    }

    pub fn unbind_array(&mut self) -> Result<()> {
        self.bound = Id::NONE;
        self.touch();
        self.begin();
        if self.caps.vertex_arrays {
            self.encoder.bind_array(Handle::NULL);
        }
        self.end_draws()?;
        self.submit()
    }

    /// Brings an array's GL state up to date now, if the user can get at it before our next draw.
    pub(super) fn publish(&mut self, id: Id) -> Result<()> {
        let array = self.arrays.get(id)?;
        let reachable =
            if self.caps.vertex_arrays { array.exposed } else { id == self.default_array && self.bound == Id::NONE };
        if id != self.bound && !reachable || self.gl.is_lost() {
            return Ok(());
        }
        self.begin();
        if self.caps.vertex_arrays {
            self.encoder.commands.push(Op::Save, &[enums::VERTEX_ARRAY_BINDING, Handle::SAVED_ARRAY.0]);
        }
        if id == self.bound || id == self.default_array && self.bound == Id::NONE {
            self.record_for_user(id, 0)?;
        } else {
            // Constants belong to the context, so only the array in use may set them.
            self.plan(id, Id::NONE)?;
            self.encoder.bind_array(self.arrays.get(id)?.handle);
            self.sync_array(id, Variation::default())?;
            self.arrays.get_mut(id)?.plan.applied = false;
        }
        if self.caps.vertex_arrays {
            self.encoder.bind_array(Handle::SAVED_ARRAY);
        }
        self.encoder.unbind_buffers();
        self.submit()
    }
}
