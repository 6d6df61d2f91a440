//! Puts the meshes that a draw takes in its order.

use kernels::boxes::Depth;

use super::detail::Detail;
use super::{Order, Selection};
use crate::error::Result;
use crate::memory::TryGrow;
use crate::pool::scene::Scene;
use crate::pool::scene::storage::Range;
use crate::sort::Sort;

/// In a key for `Order::Any`, the bits below the kind of mesh. No buffer has more 4-byte words than these count.
const PLACE_BITS: u32 = 29;
/// The kind of a placed mesh. Any other's is its mode.
const PLACED: u32 = 7;

/// What, besides their geometries, keeps meshes from being drawn alike.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Variant {
    /// 0 is full detail.
    pub level: u8,
    pub is_mirrored: bool,
}

/// What a draw needs of a mesh. The meshes on screen are scattered through memory, so each is fetched only once, by a
/// loop short enough for the processor to fetch many at a time.
#[derive(Clone, Copy)]
pub struct Taken {
    pub slot: u32,
    serial: u32,
    /// The slot of its geometry.
    pub geometry: u32,
    /// Its place in the instance buffer, if it is placed.
    pub instance: Option<u32>,
    pub variant: Variant,
}

/// A pool keeps one, so that a draw allocates nothing.
#[derive(Default)]
pub struct Queue {
    meshes: Vec<Taken>,
    sort: Sort,
    has_variants: bool,
}

/// Under this key, meshes that one call can draw are next to each other.
#[inline]
fn place_in_buffers(scene: &Scene, mesh: &Taken) -> u32 {
    match mesh.instance {
        Some(instance) => PLACED << PLACE_BITS | instance,
        None => scene.geometries.at(mesh.geometry).map_or(0, |own| {
            let Range { start, .. } = if own.index_range.len == 0 { own.vertices } else { own.index_range };
            own.mode << PLACE_BITS | start
        }),
    }
}

impl Queue {
    pub fn len(&self) -> usize {
        self.meshes.len()
    }

    /// Whether any of its meshes is mirrored, or at less than full detail.
    pub fn has_variants(&self) -> bool {
        self.has_variants
    }

    pub fn iter(&self) -> impl Iterator<Item = &Taken> {
        self.sort.places().map(|place| &self.meshes[place as usize])
    }

    /// Starts over with the meshes in these slots.
    pub fn fill(&mut self, scene: &Scene, selection: &Selection, slots: &[u32]) -> Result<()> {
        self.meshes.clear();
        self.meshes.make_room(slots.len())?;
        for &slot in slots {
            let Some(mesh) = scene.meshes.at(slot) else { continue };
            let variant = Variant { level: 0, is_mirrored: mesh.is_mirrored };
            self.meshes.push(Taken {
                slot,
                serial: mesh.serial,
                geometry: mesh.geometry.index(),
                instance: scene.meshes.instance_of(mesh),
                variant,
            });
        }
        self.sort.start(self.meshes.len())?;
        let Selection { order, cull, is_depth_reversed, tolerance, .. } = *selection;
        if let Some(camera) = cull.filter(|_| tolerance > 0.0) {
            let detail = Detail::new(&camera, tolerance);
            for Taken { slot, geometry, variant, .. } in &mut self.meshes {
                variant.level =
                    scene.geometries.at(*geometry).map_or(0, |geometry| detail.level_of(scene, *slot, geometry));
            }
        }
        self.has_variants = self.meshes.iter().any(|mesh| mesh.variant != Variant::default());
        if order == Order::Any {
            self.sort_by(|mesh| place_in_buffers(scene, mesh))?;
            if self.has_variants {
                self.sort_by(|Taken { variant, .. }| {
                    u32::from(variant.is_mirrored) << u8::BITS | u32::from(variant.level)
                })?;
            }
            return Ok(());
        }
        self.sort_by(|mesh| mesh.serial)?;
        let Some(matrix) = cull.filter(|_| order != Order::Added) else { return Ok(()) };
        let depth = Depth::new(&matrix, is_depth_reversed);
        let flip = if order == Order::BackToFront { u32::MAX } else { 0 };
        // The sort is stable, so equal depths stay in the order of adding.
        self.sort_by(|mesh| depth.key(scene.spatial.bounds(mesh.slot)) ^ flip)
    }

    fn sort_by(&mut self, key_of: impl Fn(&Taken) -> u32) -> Result<()> {
        self.sort.by(|place| key_of(&self.meshes[place as usize]))
    }
}
