//! The runs that one kind of draw comes to. A pool keeps the last few, so each pass of a still scene finds its own again.

use kernels::boxes::{Seen, depth_key};
use kernels::sort;

use super::Contents;
use super::catalogue::{Catalogue, Entry};
use super::listing::{INDICES, INSTANCES, Listing, Run};
use super::meshes::layers_of;
use super::sight::Sight;
use crate::error::{Number, Result};

/// Drawing this many indices for nothing costs about as much as one more call.
const GAP: u32 = 1024;
/// A pool with fewer meshes has no calls to save.
const FEW_MESHES: usize = 64;
/// Uploading this many indices, or instances, costs less than one more call.
const INDICES_FOR_A_CALL: u32 = 48;
const INSTANCES_FOR_A_CALL: u32 = 64;
/// A draw that does not cull may upload this many indices more, to be one call.
const SPARE_INDICES: u32 = 2048;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Order {
    #[default]
    Added,
    Any,
    FrontToBack,
    BackToFront,
}

/// Which meshes a draw takes, and in what order.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Selection {
    pub(super) cull: Option<[[f32; 4]; 4]>,
    pub(super) layers: u32,
    pub(super) order: Order,
    pub(super) mode: Option<u32>,
}

impl Selection {
    pub fn new(cull: Option<&[f64]>, layers: Option<f64>, order: Order) -> Result<Self> {
        let mut selection = Self { layers: layers_of(layers.unwrap_or(-1.0))?, order, ..Self::default() };
        match cull {
            Some(numbers) if numbers.len() != 16 => {
                refuse!(InvalidSize, "cull takes the 16 numbers of a matrix, but got {}.", numbers.len())
            }
            Some(numbers) => {
                let matrix = selection.cull.get_or_insert_default().as_flattened_mut();
                for (float, &number) in matrix.iter_mut().zip(numbers) {
                    *float = number as f32;
                    if !float.is_finite() {
                        refuse!(InvalidData, "cull must be finite, but has {}.", Number(number));
                    }
                }
            }
            None if selection.is_sorted() => {
                refuse!(InvalidArgument, "this order goes by depth, so it needs cull: the view-projection matrix.")
            }
            None => {}
        }
        Ok(selection)
    }

    fn is_sorted(&self) -> bool {
        matches!(self.order, Order::FrontToBack | Order::BackToFront)
    }
}

#[derive(Default)]
pub struct View {
    pub selection: Selection,
    /// The pool's counts of changes when it was made. `None` until it is whole.
    pub made: Option<[u32; 3]>,
    pub runs: Vec<Run>,
    /// The meshes that are drawn, and those that are culled.
    pub counts: [u32; 2],
    /// Holds its own meshes' indices, or its instances, where ranges of the catalogue would take too many calls.
    pub listing: Listing,
    pub lists: [bool; 2],
    /// What `listing` was made from.
    listed: (Vec<Entry>, [u32; 2]),
}

/// Adds to the last run if it can.
#[inline(always)]
fn extend(runs: &mut Vec<Run>, run: Run) {
    match runs.last_mut() {
        Some(last) if last.first + last.count == run.first && run.shape.joins && last.shape == run.shape => {
            last.count += run.count
        }
        _ => runs.push(run),
    }
}

impl View {
    /// `sight` has just looked. `is_kept` says that its listing's buffers hold what they were last given.
    pub fn choose(&mut self, contents: &Contents, sight: &Sight, catalogue: &Catalogue, stride: u32, is_kept: bool) {
        let (is_sorted, mut chosen, before) = (self.selection.is_sorted(), Vec::new(), self.lists);
        if is_sorted {
            chosen = self.sorted(sight, catalogue);
        }
        let totals = self.take_ranges(&sight.seen, catalogue, if is_sorted { &chosen } else { &catalogue.entries });
        self.lists = self.would_list(totals);
        if self.lists == [false; 2] {
            return;
        }
        for entry in if is_sorted { &[] } else { &catalogue.entries[..] } {
            if sight.seen[entry.slot as usize] == Seen::Drawn && entry.count > 0 {
                chosen.push(*entry);
            }
        }
        self.runs.clear();
        self.listing.clear();
        for entry in &chosen {
            let mut run = Run { shape: catalogue.shapes[entry.shape as usize], first: entry.first, count: entry.count };
            match run.shape.shared.1 {
                0 if self.lists[INDICES] => run = self.listing.add_geometry(contents, entry.geometry, catalogue.mode),
                1.. if self.lists[INSTANCES] => run.first = self.listing.add_instance(entry.slot),
                _ => {}
            }
            extend(&mut self.runs, run);
        }
        let listed = (chosen, [catalogue.edition, contents.start_over]);
        if is_kept && before == self.lists && self.listed == listed {
            self.listing.skip(stride);
        }
        self.listed = listed;
    }

    /// Equal depths stay in the order of adding.
    fn sorted(&self, sight: &Sight, catalogue: &Catalogue) -> Vec<Entry> {
        let (matrix, drawn) = (self.selection.cull.unwrap_or_default(), self.counts[0] as usize);
        let (seen, boxes, places) = (&sight.seen[..], &sight.boxes[..], &catalogue.places[..]);
        let (mut pairs, mut chosen) = (Vec::with_capacity(drawn), Vec::with_capacity(drawn));
        let flip = if self.selection.order == Order::BackToFront { u32::MAX } else { 0 };
        for &slot in &catalogue.added {
            if seen[slot as usize] == Seen::Drawn {
                pairs.push([depth_key(&matrix, &boxes[slot as usize]) ^ flip, places[slot as usize]]);
            }
        }
        sort::by_key(&mut pairs, &mut Vec::new());
        for &[_, place] in &pairs {
            let entry = &catalogue.entries[place as usize];
            if entry.count > 0 {
                chosen.push(*entry);
            }
        }
        chosen
    }

    /// Makes runs of the catalogue's own ranges. Returns the count of indices, and of instances, that are to be drawn.
    #[inline(never)]
    fn take_ranges(&mut self, seen: &[Seen], catalogue: &Catalogue, entries: &[Entry]) -> [u32; 2] {
        let (shapes, mut totals) = (&catalogue.shapes[..], [0; 2]);
        let most_gap = if catalogue.entries.len() > FEW_MESHES { GAP } else { 0 };
        // The last run's shape, and where it would end with the culled meshes that follow it.
        let (mut shape, mut end, mut gap) = (u32::MAX, 0, 0);
        self.runs.clear();
        for entry in entries {
            let (seen, follows) = (seen[entry.slot as usize], entry.first == end + gap && entry.shape == shape);
            if seen != Seen::Drawn || entry.count == 0 {
                gap += if seen == Seen::Culled && follows { entry.count } else { 0 };
                continue;
            }
            let own = &shapes[entry.shape as usize];
            let is_near = gap == 0 || gap.saturating_mul(own.shared.1.max(1)) <= most_gap;
            match self.runs.last_mut() {
                Some(last) if follows && is_near && own.joins => last.count += gap + entry.count,
                _ => extend(&mut self.runs, Run { shape: *own, first: entry.first, count: entry.count }),
            }
            (shape, end, gap) = (entry.shape, entry.first + entry.count, 0);
            totals[usize::from(own.shared.1 > 0)] += if own.is_indexed { entry.count } else { 0 };
        }
        totals
    }

    /// Whether uploading a list of indices, and one of instances, would cost less than the calls that it saves.
    fn would_list(&self, totals: [u32; 2]) -> [bool; 2] {
        let (mut calls, mut saved, mut before) = (0u32, 0u32, None);
        for run in &self.runs {
            calls += u32::from(run.shape.shared.1 == 0);
            saved += u32::from(run.shape.shared.1 > 0 && before == Some(&run.shape));
            before = Some(&run.shape);
        }
        let spare = if self.selection.cull.is_none() { SPARE_INDICES } else { 0 };
        [
            (1..=calls.saturating_mul(INDICES_FOR_A_CALL).saturating_add(spare)).contains(&totals[INDICES]),
            saved.saturating_mul(INSTANCES_FOR_A_CALL) > totals[INSTANCES] + 256,
        ]
    }
}
