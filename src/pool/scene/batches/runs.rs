//! Joins meshes that are next to each other, in the order and in a buffer, into runs that take one call each.

use super::order::{Queue, Variant};
use crate::data::Span;
use crate::error::Result;
use crate::gl::{Capabilities, GL, primitive_size};
use crate::memory::TryGrow;
use crate::pool::scene::Scene;
use crate::pool::scene::geometry::{Geometry, IndexList};

/// Uploading this many indices, or this many instances, costs less than one more call does.
const INDICES_FOR_A_CALL: u32 = 48;
const INSTANCES_FOR_A_CALL: u32 = 64;
/// An upload itself costs as much as this many instances.
const INSTANCES_FOR_AN_UPLOAD: u32 = 256;
/// A draw may upload this many indices more, to be one call. The first is for one that does not cull, and so seldom
/// changes. The second is for any on a context that has no multi-draw.
const SPARE_INDICES: i64 = 2048;
const SPARE_INDICES_WITHOUT_MULTI_DRAW: i64 = 8192;

/// The geometries that are fetched into the cache at a time. The loop that uses them is too long for the processor to
/// overlap its waits for memory, which would then be most of its time.
const PREFETCHED: usize = 128;

/// What meshes must share to be drawn by one call.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct CallState {
    pub base_vertex: u32,
    pub mode: u8,
    pub is_indexed: bool,
    /// False where nothing keeps one strip from the next.
    pub joins: bool,
    /// Whether its front faces wind the other way.
    pub is_mirrored: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Run {
    pub state: CallState,
    /// Its indices, or without any, its vertices.
    pub span: Span,
    /// None for meshes that have vertices of their own.
    pub instances: Span,
}

impl Run {
    pub fn is_placed(&self) -> bool {
        self.instances.count > 0
    }

    /// Whether both are of meshes that place one geometry.
    fn places_the_same(&self, other: &Self) -> bool {
        self.is_placed() && other.is_placed() && self.span == other.span && self.state == other.state
    }
}

#[derive(Default)]
pub struct Runs {
    runs: Vec<Run>,
    /// The slots of the placed meshes, in order.
    placed: Vec<u32>,
    triangles: u64,
}

/// The count of a list's indices that make whole primitives, so that it borrows no vertex from the next.
/// `None` if they make strips, which only a restart can keep apart.
#[inline]
fn whole_primitives(indices: &IndexList, mode: u32) -> Option<u32> {
    let size = primitive_size(mode).filter(|_| !indices.restarts)?;
    Some(indices.count - indices.count % size)
}

/// A geometry as one run, from the lasting index buffer or at the end of `list`.
#[inline(always)]
fn run_of(
    scene: &Scene,
    caps: &Capabilities,
    geometry: &Geometry,
    variant: Variant,
    mode: u32,
    list: Option<&mut Vec<u32>>,
) -> Result<Run> {
    let indices = geometry.list(variant.level);
    let whole = whole_primitives(indices, mode);
    let count = whole.unwrap_or(indices.count);
    let mut run = Run::default();
    run.state.mode = mode as u8;
    run.state.is_mirrored = variant.is_mirrored;
    // Points gain nothing from indices that only count their vertices, unless those join them to others in a list.
    let is_plain = geometry.index_range.len == 0 || mode == GL::POINTS && indices.indices.is_none();
    let is_indexed = count > 0 && (list.is_some() || !is_plain);
    let Some(base_vertex) = scene.geometries.index_format().base_vertex(geometry).filter(|_| is_indexed) else {
        run.state.joins = whole.is_some();
        return Ok(Run { span: Span { first: geometry.vertices.start, count }, ..run });
    };
    let is_separated = whole.is_none() && if list.is_some() { caps.webgl2 } else { indices.is_separated };
    run.state = CallState { base_vertex, is_indexed: true, joins: whole.is_some() || is_separated, ..run.state };
    run.span = Span { first: geometry.index_range.start + indices.offset, count: count + u32::from(is_separated) };
    if let Some(words) = list {
        run.span.first = words.len() as u32;
        // The kernel works on four indices at a time.
        words.make_room(words.len() + count as usize + 4)?;
        indices.append_to(words, geometry.vertices.start - base_vertex, count, is_separated);
    }
    Ok(run)
}

impl Runs {
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub fn placed(&self) -> &[u32] {
        &self.placed
    }

    pub fn triangles(&self) -> u64 {
        self.triangles
    }

    /// Starts over with the meshes of a queue. `mode` is the draw's. With a `list`, the meshes that have vertices of
    /// their own are drawn from that, and their indices are appended to it.
    pub fn gather(
        &mut self,
        scene: &Scene,
        caps: &Capabilities,
        mode: Option<u32>,
        queue: &Queue,
        mut list: Option<&mut Vec<u32>>,
    ) -> Result<()> {
        self.runs.clear();
        self.placed.clear();
        self.triangles = 0;
        // The last mesh's geometry and variant, and what they came to, since many meshes in a row may be alike.
        let (mut known, mut run, mut triangles) = (None, Run::default(), 0);
        let mut ahead = queue.iter();
        for (turn, mesh) in queue.iter().enumerate() {
            if turn % PREFETCHED == 0 {
                ahead.by_ref().take(PREFETCHED).for_each(|mesh| scene.geometries.prefetch(mesh.geometry));
            }
            let is_alike = known.replace((mesh.geometry, mesh.variant)) == Some((mesh.geometry, mesh.variant));
            if !is_alike && let Some(geometry) = scene.geometries.at(mesh.geometry) {
                let list = list.as_deref_mut().filter(|_| mesh.instance.is_none());
                let mode = mode.unwrap_or(geometry.mode);
                run = run_of(scene, caps, geometry, mesh.variant, mode, list)?;
                triangles = geometry.list(mesh.variant.level).triangles(mode);
            }
            self.triangles += u64::from(triangles);
            match mesh.instance {
                _ if run.span.count == 0 => {}
                None => self.push_own(run, caps.draw_count)?,
                Some(instance) => self.push_placed(run, instance, is_alike, mesh.slot)?,
            }
        }
        Ok(())
    }

    /// Adds to the last run if it can, up to the `most` indices that one call takes.
    #[inline(always)]
    fn push_own(&mut self, run: Run, most: u32) -> Result<()> {
        if let Some(last) = self.runs.last_mut()
            && last.span.first + last.span.count == run.span.first
            && last.state == run.state
            && last.state.joins
            && !last.is_placed()
            && last.span.count + run.span.count <= most
        {
            last.span.count += run.span.count;
            return Ok(());
        }
        self.runs.try_push(run)
    }

    #[inline(always)]
    fn push_placed(&mut self, run: Run, instance: u32, is_alike: bool, slot: u32) -> Result<()> {
        self.placed.try_push(slot)?;
        match self.runs.last_mut() {
            Some(Run { instances, .. }) if is_alike && instances.first + instances.count == instance => {
                instances.count += 1;
                Ok(())
            }
            _ => self.runs.try_push(Run { instances: Span { first: instance, count: 1 }, ..run }),
        }
    }

    /// Whether uploading the indices of the meshes that are not placed would cost less than the calls that it saves.
    pub fn would_list_indices(&self, caps: &Capabilities, culls: bool) -> bool {
        let as_listed = |run: &Run| CallState { joins: true, is_indexed: true, ..run.state };
        let would_join = |[first, second]: [&Run; 2]| {
            let is_alike = !first.is_placed() && !second.is_placed() && as_listed(first) == as_listed(second);
            is_alike && (first.state.joins || caps.webgl2)
        };
        let own_runs = || self.runs.iter().filter(|run| !run.is_placed());
        let excess: i64 = own_runs().map(|run| i64::from(run.span.count) - i64::from(INDICES_FOR_A_CALL)).sum();
        let spare = match (caps.multi_draw, culls) {
            (false, _) => SPARE_INDICES_WITHOUT_MULTI_DRAW,
            // Points that are one call without indices are given some only if that saves much.
            _ if own_runs().all(|run| !run.state.is_indexed) => -SPARE_INDICES,
            (true, false) => SPARE_INDICES,
            (true, true) => 0,
        };
        excess <= spare && self.runs.windows(2).any(|pair| would_join([&pair[0], &pair[1]]))
    }

    /// The same, for the instances of the meshes that are. With `is_scattered`, culling or variants have split them up.
    /// The list then follows what is on screen, and is worth any call that it saves.
    pub fn would_list_instances(&self, caps: &Capabilities, is_scattered: bool) -> bool {
        let saved_calls = || self.runs.windows(2).filter(|pair| pair[0].places_the_same(&pair[1])).count() as u32;
        let cost = if is_scattered { 0 } else { self.placed.len() as u32 + INSTANCES_FOR_AN_UPLOAD };
        caps.instancing && !self.placed.is_empty() && saved_calls().saturating_mul(INSTANCES_FOR_A_CALL) > cost
    }

    /// Has the placed meshes drawn from a list of their instances, which has them in the order of `placed`.
    pub fn list_instances(&mut self) {
        self.runs.dedup_by(|run, last| {
            let joins = last.places_the_same(run);
            last.instances.count += if joins { run.instances.count } else { 0 };
            joins
        });
        let mut first = 0;
        for Run { instances, .. } in &mut self.runs {
            instances.first = first;
            first += instances.count;
        }
    }
}
