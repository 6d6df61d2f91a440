//! The float texture that shaders read the records from.

use std::ops::Range;

use crate::device::{Device, OwnTexture};
use crate::error::Result;
use crate::gl::{Disposal, Handle};
use crate::memory::TryGrow;
use crate::pool::scene::meshes::{ROWS, Records};
use crate::pool::scene::storage::ample;
use crate::store::Stamp;

/// Shaders get ids as floats, and add a half to them.
const MOST_MESHES: u32 = 1 << 23;
/// Changed records with no more than this many between them are sent together.
const GAP: u32 = 2;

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
        (size_of::<[f32; 4]>() as u32 * records.stride * records.per_row()).saturating_mul(self.rows)
    }

    pub fn binding<'a>(&self, records: &'a Records) -> OwnTexture<'a> {
        OwnTexture { handle: self.handle, sampler: records.sampler(), height: (ROWS, self.rows) }
    }

    /// Uploads the records that GL lacks.
    pub fn upload(&mut self, device: &mut Device, records: &mut Records) -> Result<()> {
        let (stride, per_row, len) = (records.stride, records.per_row(), records.texels.len() as u32);
        let (needed, most) = (len / (stride * per_row), device.caps().texture_size.min(MOST_MESHES / per_row));
        if needed > most {
            refuse!(
                LimitExceeded,
                "this context has room for {} meshes' records in a pool. Split the meshes between pools.",
                most * per_row
            );
        }
        if !device.has_kept(self.made) {
            self.create(device)?;
        }
        // Taken first, so that after an error the next upload sends everything.
        let sends_all = !std::mem::take(&mut self.is_whole) || needed > self.rows;
        if needed > self.rows {
            self.rows = if self.rows == 0 { needed + needed / 8 } else { ample(needed) }.min(most);
        }
        let mut spans: Vec<Range<u32>> = Vec::from_iter(sends_all.then_some(0..len));
        for start in records.unsent.drain().filter(|_| !sends_all).map(|slot| slot * stride) {
            match spans.last_mut() {
                Some(last) if start - last.end <= GAP * stride => last.end = start + stride,
                _ => spans.try_push(start..start + stride)?,
            }
        }
        if !spans.is_empty() {
            device.write_texels(
                self.handle,
                &records.texels,
                stride * per_row,
                sends_all.then_some(self.rows),
                &spans,
            )?;
        }
        self.is_whole = true;
        Ok(())
    }

    fn create(&mut self, device: &mut Device) -> Result<()> {
        check_context(device)?;
        self.delete(device, Disposal::Delete)?;
        self.handle = Handle::NULL;
        self.is_whole = false;
        self.handle = device.create_texture()?;
        self.made = device.now();
        Ok(())
    }

    pub fn delete(&self, device: &mut Device, disposal: Disposal) -> Result<()> {
        // Deleting one that went with an earlier context would be a GL error.
        device.delete_texture(self.handle, if device.has_kept(self.made) { disposal } else { Disposal::Release })
    }
}
