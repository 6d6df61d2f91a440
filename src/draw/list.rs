//! Draws that are checked together and played with no redundant call.

use std::ops::Range;
use std::rc::Rc;

use super::call::Call;
use super::check::check_afresh;
use super::{DrawOptions, Owners, Parameters};
use crate::error::{Error, Result};
use crate::program::Rehearsal;
use crate::store::{Id, Sequence};

#[derive(Default)]
struct Item {
    options: DrawOptions,
    hidden: bool,
    /// Where its uniforms are in those that were last staged.
    uniforms: Range<usize>,
    /// Whether one of its textures was then still loading.
    waiting: bool,
}

impl Item {
    fn sort_key(&self) -> (u32, u32) {
        (self.options.program.index(), self.options.array.index())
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
}

impl DrawList {
    pub fn new(sorted: bool) -> Self {
        Self { items: Sequence::new("draw list item"), sorted }
    }

    /// Adds an item, or replaces the one that `id` names.
    pub fn set(&mut self, owners: &mut Owners, id: Id, options: DrawOptions, uniforms: &[f64]) -> Result<Id> {
        if !owners.gpu.gl.is_lost() {
            self.check_new(owners, &options, uniforms)?;
        }
        let id = if id == Id::NONE { self.items.push(Item::default()) } else { id };
        self.items.get_mut(id)?.options = options;
        if self.sorted {
            self.items.sort_one(id, Item::sort_key);
        }
        Ok(id)
    }

    /// An item may count on an earlier one for its program's blocks and samplers. That is known only when it is drawn.
    fn check_new(&self, owners: &mut Owners, options: &DrawOptions, uniforms: &[f64]) -> Result<()> {
        let checked = check_afresh(owners, options, uniforms, &[]).map(drop);
        let Some(program) = owners.programs.find(options.program).filter(|_| checked.is_err()) else { return checked };
        let follows_another = self.items.iter().any(|item| item.options.program == options.program);
        let may_inherit = follows_another
            && program.check_for_draw(&owners.gpu, &owners.buffers, uniforms, &Default::default()) == checked;
        if may_inherit && program.check_uniforms(&owners.gpu, &owners.buffers, uniforms).is_ok() {
            Ok(())
        } else {
            checked
        }
    }

    pub fn set_visible(&mut self, id: Id, visible: bool) -> Result<()> {
        self.items.get_mut(id).map(|item| item.hidden = !visible)
    }

    pub fn remove(&mut self, id: Id) {
        self.items.discard(id);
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
        self.find_uniforms(staged);
        let calls = self.check(owners, staged)?;
        let played = self.play(owners, &calls, staged);
        owners.encoder.recover(&owners.gpu, played)?;
        Ok(calls.iter().any(Option::is_some))
    }

    fn find_uniforms(&mut self, staged: &[f64]) {
        self.items.for_each(&mut |_, item| {
            item.uniforms = 0..0;
            item.waiting = false;
        });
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

    /// Checks every visible item before any has an effect, each as if those before it had been drawn.
    fn check(&self, owners: &mut Owners, staged: &[f64]) -> Result<Vec<Option<Call>>> {
        let (mut calls, mut rehearsal, mut refilled) = (Vec::new(), Rehearsal::default(), Vec::new());
        let mut check = |item: &Item| {
            let (options, uniforms) = (&item.options, &staged[item.uniforms.clone()]);
            options.parameters.as_ref().map_or(Ok(()), |parameters| parameters.check(&owners.gpu))?;
            let call = check_afresh(owners, options, uniforms, &rehearsal.spent_points)?.filter(|_| !item.waiting);
            let Owners { gpu, buffers, programs, .. } = owners;
            rehearsal.set(gpu, programs, options.program, uniforms, call.is_some())?;
            if let Some(Call { capture: Some(capture), .. }) = &call {
                capture.block_points(gpu, buffers)?.iter().for_each(|&point| rehearsal.spend(point));
                for &output in &capture.buffers() {
                    if buffers.get_mut(output)?.suppose_lost(gpu, false) {
                        refilled.push(output);
                    }
                }
            }
            calls.push(call);
            Ok(())
        };
        let mut visible = self.items.iter().enumerate().filter(|(_, item)| !item.hidden);
        let checked: Result<()> = visible.try_for_each(|(position, item)| {
            check(item).map_err(|error: Error| error.about(format_args!("item {position}")))
        });
        rehearsal.take_back(&mut owners.programs);
        for &output in &refilled {
            owners.buffers.get_mut(output)?.suppose_lost(&owners.gpu, true);
        }
        checked.map(|()| calls)
    }

    fn play(&self, owners: &mut Owners, calls: &[Option<Call>], staged: &[f64]) -> Result<()> {
        let (mut runs, mut parameters) = (Vec::new(), None);
        owners.arrays.begin_draws(&owners.gpu, &mut owners.encoder);
        for (item, call) in self.items.iter().filter(|item| !item.hidden).zip(calls) {
            let Owners { gpu, encoder, buffers, programs, arrays, .. } = owners;
            let program = programs.get_mut(item.options.program)?;
            let uniforms = &staged[item.uniforms.clone()];
            let Some(call) = call else {
                if !uniforms.is_empty() {
                    program.record_uniforms(gpu, encoder, uniforms);
                }
                continue;
            };
            let own = Parameters::for_program(item.options.parameters.as_ref(), gpu, program)?;
            if parameters != own {
                runs.push(Run { end: encoder.words().len(), parameters: std::mem::replace(&mut parameters, own) });
            }
            // An array has one plan, which a later item may have had made for another program.
            arrays.plan(gpu, buffers, item.options.array, Some(program.interface()))?;
            call.record(owners, &item.options, uniforms)?;
        }
        let Owners { gpu, encoder, buffers, arrays, passes, .. } = owners;
        arrays.end_draws(gpu, buffers, encoder)?;
        runs.push(Run { end: encoder.words().len(), parameters });
        let mut start = 0;
        for run in &runs {
            passes.play(gpu, run.parameters.as_deref(), &encoder.words()[start..run.end])?;
            start = run.end;
        }
        Ok(())
    }
}
