//! Draws recorded once and replayed until something that they rest on changes.

use std::ops::Range;
use std::rc::Rc;

use super::call::{Call, check_afresh};
use super::{DrawOptions, Parameters};
use crate::error::{Error, Result};
use crate::resource::{Device, Id, Sequence};

#[derive(Default)]
pub struct Item {
    pub options: DrawOptions,
    pub parameters: Option<Rc<Parameters>>,
    pub hidden: bool,
    /// Where its uniforms are in those that were last staged.
    pub uniforms: Range<usize>,
    /// Whether one of its textures was then still loading.
    pub waiting: bool,
}

impl Item {
    fn sort_key(&self) -> (u32, u32) {
        (self.options.program.index(), self.options.array.index())
    }

    fn check(&self, device: &mut Device, uniforms: &[f64]) -> Result<Option<Call>> {
        self.parameters.as_ref().map_or(Ok(()), |parameters| parameters.check(device))?;
        Ok(check_afresh(device, &self.options, uniforms)?.filter(|_| !self.waiting))
    }
}

pub struct DrawList {
    items: Sequence<Item>,
    /// Whether items are grouped by program and array, rather than kept in the order of adding.
    sorted: bool,
    words: Vec<u32>,
    /// Where each run of `words` with the same parameters ends.
    runs: Vec<(usize, Option<Rc<Parameters>>)>,
    /// What each visible item came to when it was last checked.
    calls: Vec<Option<Call>>,
    /// The uniforms, and the device's two epochs, that `words` is right for. An epoch of 0 matches none.
    staged: Vec<f64>,
    epochs: (u64, u64),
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
            epochs: (0, 0),
        }
    }

    /// Adds an item, or replaces the one that `id` names.
    pub fn set(&mut self, device: &mut Device, id: Id, mut item: Item, uniforms: &[f64]) -> Result<Id> {
        if !device.gl.is_lost() {
            item.check(device, uniforms)?;
        }
        self.epochs.0 = 0;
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
        if std::mem::replace(&mut self.items.get_mut(id)?.hidden, !visible) == visible {
            self.epochs.0 = 0;
        }
        Ok(())
    }

    pub fn remove(&mut self, id: Id) {
        self.items.remove(id);
        self.epochs.0 = 0;
    }

    /// `staged` has, for each item with uniforms, its id, whether it is waiting, a count, and that many numbers.
    /// Tells whether any item drew.
    pub fn draw(&mut self, device: &mut Device, staged: &[f64]) -> Result<bool> {
        if device.gl.is_lost() {
            return Ok(false);
        }
        if device.running_capture().is_some() {
            refuse!(
                FeedbackState,
                "a list cannot be drawn between begin() and end(). Give its items a transformFeedback."
            );
        }
        // A list with no uniforms of its own does not care what the programs' are.
        let same_uniforms = staged.is_empty() || self.epochs.1 == device.uniform_epoch;
        let bits = bytemuck::cast_slice::<f64, u64>;
        if self.epochs.0 != device.epoch || !same_uniforms || !bits(staged).iter().eq(bits(&self.staged)) {
            self.epochs.0 = 0;
            self.stage(staged);
            self.check(device)?;
            // Work that is only needed once, such as pointing a VAO, moves the epoch on. So it is not replayed.
            let epoch = device.epoch;
            let recorded = self.record(device);
            device.settle(recorded)?;
            self.epochs = (epoch, device.uniform_epoch);
        }
        let played = self.play(device);
        device.settle(played).map(|()| self.calls.iter().any(Option::is_some))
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
    fn check(&mut self, device: &mut Device) -> Result<()> {
        self.calls.clear();
        let mut bases = Vec::new();
        for (position, item) in self.items.iter().enumerate().filter(|(_, item)| !item.hidden) {
            let blame = |error: Error| error.about(format_args!("item {position}"));
            let call = item.check(device, &self.staged[item.uniforms.clone()]).map_err(blame)?;
            // An array has one location-0 buffer, which is filled before any of the list is played.
            if let Some(constant) =
                device.last_plan(item.options.array)?.zero.filter(|_| call.is_some() && device.caps.webgl2)
            {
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

    fn record(&mut self, device: &mut Device) -> Result<()> {
        self.runs.clear();
        let mut parameters = &None;
        device.begin_draws();
        for (item, call) in self.items.iter().filter(|item| !item.hidden).zip(&self.calls) {
            let uniforms = &self.staged[item.uniforms.clone()];
            let Some(call) = call else {
                if !uniforms.is_empty() {
                    device.record_uniforms(item.options.program, uniforms)?;
                }
                continue;
            };
            if *parameters != item.parameters {
                self.runs.push((device.encoder.commands.words.len(), parameters.clone()));
                parameters = &item.parameters;
            }
            // An array has one plan, which a later item may have had made for another program.
            device.plan(item.options.array, item.options.program)?;
            call.record(device, &item.options, uniforms)?;
        }
        device.end_draws()?;
        self.runs.push((device.encoder.commands.words.len(), parameters.clone()));
        std::mem::swap(&mut self.words, &mut device.encoder.commands.words);
        Ok(())
    }

    fn play(&self, device: &Device) -> Result<()> {
        let mut start = 0;
        for (end, parameters) in &self.runs {
            let words = &self.words[std::mem::replace(&mut start, *end)..*end];
            match parameters {
                Some(parameters) => parameters.play(device, words)?,
                None => device.gl.play(words)?,
            }
        }
        Ok(())
    }
}
