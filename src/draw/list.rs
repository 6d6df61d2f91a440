//! Draws recorded once and replayed until something that they rest on changes.

use std::ops::Range;
use std::rc::Rc;

use super::call::Call;
use super::check::check_afresh;
use super::{DrawOptions, Owners, Parameters};
use crate::error::{Error, Result};
use crate::gl::Gpu;
use crate::store::{Change, Id, Sequence, Stamp};

#[derive(Default)]
pub struct Item {
    options: DrawOptions,
    parameters: Option<Rc<Parameters>>,
    hidden: bool,
    /// Where its uniforms are in those that were last staged.
    uniforms: Range<usize>,
    /// Whether one of its textures was then still loading.
    waiting: bool,
}

impl Item {
    pub fn new(options: DrawOptions, parameters: Option<Rc<Parameters>>) -> Self {
        Self { options, parameters, ..Self::default() }
    }

    fn sort_key(&self) -> (u32, u32) {
        (self.options.program.index(), self.options.array.index())
    }

    fn check(&self, owners: &mut Owners, uniforms: &[f64]) -> Result<Option<Call>> {
        if let Some(parameters) = &self.parameters {
            parameters.check(&owners.gpu)?;
        }
        let call = check_afresh(owners, &self.options, uniforms)?;
        Ok(if self.waiting { None } else { call })
    }
}

/// Commands that share their parameters.
struct Run {
    end: usize,
    parameters: Option<Rc<Parameters>>,
}

pub struct DrawList {
    items: Sequence<Item>,
    /// Whether items are grouped by program and array, rather than kept in the order of adding.
    sorted: bool,
    words: Vec<u32>,
    runs: Vec<Run>,
    /// What each visible item came to when it was last checked.
    calls: Vec<Option<Call>>,
    /// When `words` was recorded, and with what uniforms.
    recorded: Stamp,
    staged: Vec<f64>,
}

impl DrawList {
    pub fn new(sorted: bool) -> Self {
        let items = Sequence::new("draw list item");
        Self {
            items,
            sorted,
            words: Vec::new(),
            runs: Vec::new(),
            calls: Vec::new(),
            staged: Vec::new(),
            recorded: Stamp::NEVER,
        }
    }

    /// Adds an item, or replaces the one that `id` names.
    pub fn set(&mut self, owners: &mut Owners, id: Id, mut item: Item, uniforms: &[f64]) -> Result<Id> {
        if !owners.gpu.gl.is_lost() {
            item.check(owners, uniforms)?;
        }
        self.recorded = Stamp::NEVER;
        let id = if id == Id::NONE {
            self.items.push(item)
        } else {
            let old = self.items.get_mut(id)?;
            item.hidden = old.hidden;
            *old = item;
            id
        };
        if self.sorted {
            self.items.sort_one(id, Item::sort_key);
        }
        Ok(id)
    }

    pub fn set_visible(&mut self, id: Id, visible: bool) -> Result<()> {
        let item = self.items.get_mut(id)?;
        if item.hidden == visible {
            item.hidden = !visible;
            self.recorded = Stamp::NEVER;
        }
        Ok(())
    }

    pub fn remove(&mut self, id: Id) {
        self.items.discard(id);
        self.recorded = Stamp::NEVER;
    }

    /// `staged` has, for each item with uniforms, its id, whether it is waiting, a count, and that many numbers.
    /// Tells whether any item drew.
    pub fn draw(&mut self, owners: &mut Owners, staged: &[f64]) -> Result<bool> {
        if owners.gpu.gl.is_lost() {
            return Ok(false);
        }
        if owners.feedbacks.is_running() {
            refuse!(
                FeedbackState,
                "a list cannot be drawn between begin() and end(). Give its items a transformFeedback."
            );
        }
        // A list with no uniforms of its own does not care what the programs' are.
        let rests_on = if staged.is_empty() { Change::Draws } else { Change::Uniforms };
        let bits = bytemuck::cast_slice::<f64, u64>;
        if !owners.gpu.clock.is_fresh(self.recorded, rests_on) || !bits(staged).iter().eq(bits(&self.staged)) {
            self.recorded = Stamp::NEVER;
            self.stage(staged);
            self.check(owners)?;
            let began = owners.gpu.clock.now();
            let recorded = self.record(owners);
            owners.encoder.recover(&owners.gpu, recorded)?;
            // Work that is only needed once, such as pointing a VAO, is a change. So it is not replayed.
            if owners.gpu.clock.is_fresh(began, Change::Draws) {
                self.recorded = owners.gpu.clock.now();
            }
        }
        owners.encoder.recover(&owners.gpu, self.play(&owners.gpu))?;
        Ok(self.calls.iter().any(Option::is_some))
    }

    fn stage(&mut self, staged: &[f64]) {
        self.items.for_each(&mut |_, item| {
            item.uniforms = 0..0;
            item.waiting = false;
        });
        self.staged.clear();
        self.staged.extend_from_slice(staged);
        let mut at = 0;
        while let Some(&[id, waiting, count]) = staged.get(at..at + 3) {
            let span = at + 3..at + 3 + count as usize;
            at = span.end;
            if let Ok(item) = self.items.get_mut(Id::from_number(id)) {
                item.uniforms = span;
                item.waiting = waiting > 0.0;
            }
        }
    }

    /// Checks every item before any has an effect.
    fn check(&mut self, owners: &mut Owners) -> Result<()> {
        self.calls.clear();
        let mut bases = Vec::new();
        for (position, item) in self.items.iter().enumerate().filter(|(_, item)| !item.hidden) {
            let blame = |error: Error| error.about(format_args!("item {position}"));
            let call = item.check(owners, &self.staged[item.uniforms.clone()]).map_err(blame)?;
            // An array has one location-0 buffer, which is filled before any of the list is played.
            let zero = owners.arrays.get(item.options.array)?.last_plan().zero;
            if let Some(constant) = zero.filter(|_| call.is_some() && owners.gpu.caps.webgl2) {
                let place = item.options.array.index() as usize;
                bases.resize(bases.len().max(place + 1), None);
                if bases[place].replace(constant.base).is_some_and(|base| base != constant.base) {
                    let error = error!(
                        TypeMismatch,
                        "an earlier item reads its constant at location 0 as another type. Use two arrays."
                    );
                    return Err(blame(error));
                }
            }
            self.calls.push(call);
        }
        Ok(())
    }

    fn record(&mut self, owners: &mut Owners) -> Result<()> {
        self.runs.clear();
        let mut parameters = &None;
        owners.arrays.begin_draws(&owners.gpu, &mut owners.encoder);
        for (item, call) in self.items.iter().filter(|item| !item.hidden).zip(&self.calls) {
            let Owners { gpu, encoder, buffers, programs, arrays, .. } = owners;
            let program = programs.get_mut(item.options.program)?;
            let uniforms = &self.staged[item.uniforms.clone()];
            let Some(call) = call else {
                if !uniforms.is_empty() {
                    program.record_uniforms(gpu, encoder, uniforms);
                }
                continue;
            };
            if *parameters != item.parameters {
                self.runs.push(Run { end: encoder.words().len(), parameters: parameters.clone() });
                parameters = &item.parameters;
            }
            // An array has one plan, which a later item may have had made for another program.
            arrays.plan(gpu, buffers, item.options.array, Some(program.interface()))?;
            call.record(owners, &item.options, uniforms)?;
        }
        let Owners { gpu, encoder, buffers, arrays, .. } = owners;
        arrays.end_draws(gpu, buffers, encoder)?;
        self.runs.push(Run { end: encoder.words().len(), parameters: parameters.clone() });
        std::mem::swap(&mut self.words, &mut encoder.commands.words);
        Ok(())
    }

    fn play(&self, gpu: &Gpu) -> Result<()> {
        let mut start = 0;
        for run in &self.runs {
            Parameters::play(run.parameters.as_deref(), gpu, &self.words[start..run.end])?;
            start = run.end;
        }
        Ok(())
    }
}
