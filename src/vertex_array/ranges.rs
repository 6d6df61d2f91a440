//! Many ranges of one vertex array: checking them, and drawing them in one GL call where the context can.

use super::fetch::find_fetch;
use super::{Fetch, FetchOptions, Optional, Plan};
use crate::buffer::Buffers;
use crate::data::Span;
use crate::error::{Error, MAX_SIZE, Result, whole};
use crate::format::Type;
use crate::gl::{Capabilities, Commands, Gpu};
use crate::memory;
use crate::program::Program;
use crate::protocol::{Op, integer, next_list};

/// A draw's `ranges`. One that draws nothing keeps its place, which is its `gl_DrawID`, and is all zeros.
#[derive(Debug)]
pub struct Ranges {
    starts: Vec<u32>,
    counts: Vec<u32>,
    instance_counts: Option<Vec<u32>>,
    /// The shortest span that has them all.
    hull: Span,
    longest: u32,
    most_instances: u32,
}

#[cold]
fn blame(place: usize, error: Error) -> Error {
    error.about(format_args!("range {place}"))
}

/// The next list, checked. `name` is what an error calls each number.
fn next_counts(staged: &mut &[f64], name: &str) -> Result<Option<Vec<u32>>> {
    let Some(list) = next_list(staged) else { return Ok(None) };
    let mut numbers = memory::with_capacity(list.len())?;
    numbers.extend(list.iter().map(|&number| integer(number) as u32 & MAX_SIZE));
    // With no early exit, this takes several numbers at a time.
    let are_whole =
        list.iter().zip(&numbers).fold(true, |all, (&given, &number)| all & (f64::from(number as i32) == given));
    if !are_whole {
        for (place, &number) in list.iter().enumerate() {
            whole(name, number).map_err(|error| blame(place, error))?;
        }
    }
    Ok(Some(numbers))
}

impl Ranges {
    /// `staged` has the starts, the counts and any counts of instances. Each list follows its length.
    pub fn read(mut staged: &[f64]) -> Result<Self> {
        let mut starts = next_counts(&mut staged, "its start")?.unwrap_or_default();
        let mut counts = next_counts(&mut staged, "its count")?.unwrap_or_default();
        let (mut instance_counts, len) = (next_counts(&mut staged, "its count of instances")?, starts.len());
        for (name, other) in
            [("counts", counts.len()), ("instanceCounts", instance_counts.as_ref().map_or(len, Vec::len))]
        {
            if other != len {
                refuse!(CountMismatch, "ranges: there are {len} starts, but {other} {name}. Give one for each range.");
            }
        }
        let (mut start, mut end, mut longest, mut most_instances) = (u32::MAX, 0, 0, 0);
        for (instances, count) in instance_counts.iter_mut().flatten().zip(&mut counts) {
            if *instances == 0 || *count == 0 {
                (*instances, *count) = (0, 0);
            }
            most_instances = most_instances.max(*instances);
        }
        for (first, &count) in starts.iter_mut().zip(&counts) {
            start = start.min(if count == 0 { u32::MAX } else { *first });
            *first = if count == 0 { 0 } else { *first };
            (end, longest) = (end.max(*first + count), longest.max(count));
        }
        let hull = Span { first: start.min(end), count: end.saturating_sub(start) };
        Ok(Self { starts, counts, instance_counts, hull, longest, most_instances })
    }

    fn spans(&self) -> impl ExactSizeIterator<Item = Span> {
        self.starts.iter().zip(&self.counts).map(|(&first, &count)| Span { first, count })
    }

    fn instances_at(&self, place: usize) -> Option<u32> {
        self.instance_counts.as_ref().map(|counts| counts[place])
    }

    /// The options of a single draw of a span.
    fn options_of(plan: &Plan, given: &FetchOptions, span: Span, instances: Option<u32>) -> FetchOptions {
        let mut options = FetchOptions { count: Optional::new(span.count), ..*given };
        let is_indexed = given.indexed.flag().unwrap_or(plan.has_elements());
        *if is_indexed { &mut options.first_index } else { &mut options.offset } = Optional::new(span.first);
        if let Some(count) = instances {
            (options.instances, options.instanced) = (Optional::new(count), Optional::new(1));
        }
        options
    }

    /// The options of a single draw that fetches all that the ranges do.
    pub fn hull_options(&self, plan: &Plan, given: &FetchOptions) -> FetchOptions {
        Self::options_of(plan, given, self.hull, self.instance_counts.as_ref().map(|_| self.most_instances))
    }

    /// Checks them all. The result's `offset` is the one that they count from, and its `count` is that of the longest.
    #[inline(never)]
    pub fn fetch(
        &self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        program: &Program,
        plan: &mut Plan,
        given: &FetchOptions,
    ) -> Result<Fetch> {
        if given.count.get().or(given.offset.get()).or(given.first_index.get()).is_some() {
            refuse!(InvalidArgument, "ranges take the place of vertexCount, offset and firstIndex. Leave those out.");
        }
        if self.instance_counts.is_some() && (given.instances.get().is_some() || given.instanced.flag() == Some(false))
        {
            refuse!(
                InvalidArgument,
                "instanceCounts take the place of instanceCount and isInstanced. Leave those out."
            );
        }
        let fetch = match plan.fetch(gpu, buffers, program, &self.hull_options(plan, given)) {
            Ok(fetch) => fetch,
            Err(_) => self.fetch_each(gpu, buffers, program, plan, given)?,
        };
        let offset = plan.indices.filter(|_| fetch.index_type.is_some()).map_or(0, |indices| indices.offset);
        Ok(Fetch { offset, count: self.longest, hint: None, ..fetch })
    }

    /// Finds the range that is at fault. There may be none, if the fault lies between them.
    #[cold]
    fn fetch_each(
        &self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        program: &Program,
        plan: &Plan,
        given: &FetchOptions,
    ) -> Result<Fetch> {
        let mut find =
            |span, instances| find_fetch(gpu, buffers, program, plan, &Self::options_of(plan, given, span, instances));
        // What refuses a draw of nothing is no range's fault.
        let mut all = find(Span { first: 0, count: 0 }, self.instance_counts.as_ref().map(|_| self.most_instances))?;
        for (place, span) in self.spans().enumerate() {
            let fetch = find(span, self.instances_at(place)).map_err(|error| blame(place, error))?;
            all.vertices = all.vertices.max(fetch.vertices);
        }
        Ok(all)
    }

    /// The vertices that feedback is given.
    pub fn captured(&self, fetch: &Fetch) -> u64 {
        self.spans().enumerate().fold(0, |sum: u64, (place, span)| {
            let instances = self.instances_at(place).or(fetch.instances);
            sum.saturating_add(Fetch { count: span.count, instances, ..*fetch }.captured())
        })
    }

    #[inline(never)]
    pub fn emit(&self, caps: &Capabilities, commands: &mut Commands, fetch: &Fetch) {
        fetch.emit_spans(caps, commands, self.spans(), self.instance_counts.as_deref());
    }
}

impl Fetch {
    /// Encodes a draw of each span, counted from its `offset`, and returns the count of GL calls. Without
    /// `instance_counts`, each has its own `instances`.
    #[inline]
    pub fn emit_spans(
        &self,
        caps: &Capabilities,
        commands: &mut Commands,
        spans: impl ExactSizeIterator<Item = Span>,
        instance_counts: Option<&[u32]>,
    ) -> u32 {
        let (len, unit) = (spans.len(), self.index_type.map_or(1, Type::bytes));
        let fetches = spans.enumerate().map(|(place, Span { first, count })| Self {
            offset: self.offset + first * unit,
            count,
            instances: instance_counts.map(|counts| counts[place]).or(self.instances),
            ..*self
        });
        if len < 2 || !caps.multi_draw {
            let mut calls = 0;
            for fetch in fetches.filter(|fetch| !fetch.is_empty()) {
                fetch.emit(commands);
                calls += 1;
            }
            return calls;
        }
        let head = [self.mode, self.index_type.map_or(0, Type::gl), len as u32];
        commands.push_with(Op::MultiDraw, &head, len * if self.instances.is_some() { 3 } else { 2 }, |lists| {
            for (place, fetch) in fetches.enumerate() {
                (lists[place], lists[len + place]) = (fetch.count, fetch.offset);
                if let Some(instances) = fetch.instances {
                    lists[2 * len + place] = instances;
                }
            }
        });
        1
    }
}
