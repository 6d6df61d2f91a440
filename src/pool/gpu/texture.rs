//! The float texture that shaders read the records from.

use crate::device::{Device, OwnTexture, TextureStorage};
use crate::error::Result;
use crate::gl::{Disposal, Handle};
use crate::memory::TryGrow;
use crate::pool::scene::Scene;
use crate::pool::scene::meshes::{ROWS, Records};
use crate::pool::scene::storage::ample;
use crate::store::Stamp;

/// Shaders get ids as floats, and add a half to them.
const MOST_MESHES: u32 = 1 << 23;
const TEXEL_BYTES: u32 = size_of::<[f32; 4]>() as u32;

pub fn check_context(device: &Device) -> Result<()> {
    if !device.has_float_textures()? {
        refuse!(Unsupported, "a pool's matrices and fields need WebGL2 or the OES_texture_float extension.");
    }
    if !device.caps().vertex_textures {
        refuse!(
            Unsupported,
            "a pool's matrices and fields need textures in the vertex shader, which this context lacks."
        );
    }
    Ok(())
}

#[derive(Default)]
pub struct RecordTexture {
    handle: Handle,
    made: Stamp,
    rows: u32,
    /// Whether GL has every record but those that are marked as unsent.
    is_whole: bool,
}

impl RecordTexture {
    pub fn byte_length(&self, records: &Records) -> u32 {
        (TEXEL_BYTES * records.stride * records.per_row()).saturating_mul(self.rows)
    }

    pub fn binding<'a>(&self, records: &'a Records) -> OwnTexture<'a> {
        OwnTexture { handle: self.handle, sampler: records.sampler(), height: (ROWS, self.rows) }
    }

    /// Deletes it if three quarters of its rows are unused. The next upload makes a smaller one.
    pub fn trim(&mut self, device: &mut Device, scene: &Scene) -> Result<()> {
        let needed = scene.meshes.slots().div_ceil(scene.records.per_row());
        if self.rows > 4 * needed.max(1) { self.delete(device, Disposal::Delete) } else { Ok(()) }
    }

    /// Uploads the records that GL lacks, of the first `slots`.
    pub fn upload(&mut self, device: &mut Device, records: &mut Records, slots: u32) -> Result<()> {
        let per_row = records.per_row();
        let (needed, most) = (slots.div_ceil(per_row), device.caps().texture_size.min(MOST_MESHES / per_row));
        if needed > most {
            refuse!(
                LimitExceeded,
                "this context has room for {} meshes' records in a pool. Split the meshes between pools.",
                most * per_row
            );
        }
        // Taken first, so that after an error the next upload sends everything.
        let is_whole = std::mem::take(&mut self.is_whole) && device.has_kept(self.made);
        if is_whole && needed <= self.rows {
            return self.send(device, records, needed, TextureStorage::default());
        }
        let rows = match self.rows {
            0 => needed + needed / 8,
            rows if rows < needed => ample(needed),
            rows => rows,
        };
        let old_rows = if is_whole && device.can_copy_texels()? { self.rows } else { 0 };
        if old_rows == 0 {
            records.unsent.mark_range(0..needed * per_row);
        }
        check_context(device)?;
        let new = Self { handle: device.create_texture()?, made: device.now(), rows: rows.min(most), is_whole: false };
        let mut old = std::mem::replace(self, new);
        let sent = self.send(device, records, needed, TextureStorage { rows: self.rows, old: old.handle, old_rows });
        sent.and(old.delete(device, Disposal::Delete))
    }

    /// Uploads the marked records in the first `rows`.
    fn send(&mut self, device: &mut Device, records: &mut Records, rows: u32, storage: TextureStorage) -> Result<()> {
        let (stride, per_row, mut spans) = (records.stride, records.per_row(), Vec::new());
        let mut list = |slots: std::ops::Range<u32>| spans.try_push(slots.start * stride..slots.end * stride);
        records.unsent.drain_uploads(TEXEL_BYTES * stride, rows * per_row, &mut list)?;
        if !spans.is_empty() || storage.rows > 0 {
            device.write_texels(self.handle, &records.texels, stride * per_row, storage, &spans)?;
        }
        self.is_whole = true;
        Ok(())
    }

    pub fn delete(&mut self, device: &mut Device, disposal: Disposal) -> Result<()> {
        let Self { handle, made, .. } = std::mem::take(self);
        // Deleting one that went with an earlier context would be a GL error.
        device.delete_texture(handle, if device.has_kept(made) { disposal } else { Disposal::Release })
    }
}
