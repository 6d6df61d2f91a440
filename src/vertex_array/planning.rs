//! Keeps a vertex array's plans up to date: one for each program that it has lately been drawn with.

use super::plan::Reader;
use super::resolve::{Feed, Slot};
use super::settings::Entry;
use super::{Maker, Options, Plan, Setting, VertexArray};
use crate::buffer::Buffers;
use crate::error::{Error, Result};
use crate::gl::Gpu;
use crate::program::{AttributeAt, Input, Interface, Key};
use crate::spelling::is_near;
use crate::store::Id;

/// Besides the one in use. Enough for the shadow, picking and colour passes of a frame.
const MOST_OTHER_PLANS: usize = 7;

impl VertexArray {
    /// The plan that was last asked for.
    pub fn last_plan(&self) -> &Plan {
        &self.plan
    }

    pub(super) fn vao_holds_plan(&self) -> bool {
        self.plan.pointed.is_after(self.vao.changed())
    }

    pub(super) fn discard_plans(&mut self) {
        self.plan.discard();
        self.other_plans.clear();
    }

    /// Without a program, the plan is for the user's own draws, and the array's own program stands in.
    #[inline(always)]
    pub(super) fn refresh_plan(
        &mut self,
        gpu: &Gpu,
        buffers: &Buffers,
        options: &Options,
        program: Option<&Interface>,
        by_name: bool,
    ) {
        let reader = Reader { program: program.unwrap_or(&self.settings.interface).program, by_name };
        if self.plan.reader != reader {
            self.switch_plan(reader);
        }
        if !self.plan.catch_up(gpu, buffers) {
            self.rebuild_plan(gpu, buffers, options, program);
        }
        if let Some(program) = program
            && self.plan.unset & !self.warned != 0
        {
            self.warn_of_unset(program);
        }
    }

    #[inline(never)]
    fn switch_plan(&mut self, reader: Reader) {
        if self.plan.is_discarded() && self.other_plans.is_empty() {
            self.plan.reader = reader;
            return;
        }
        let known = self.other_plans.iter().position(|plan| plan.reader == reader);
        let next = known.map_or_else(|| Plan::new(reader), |place| self.other_plans.remove(place));
        let last = std::mem::replace(&mut self.plan, next);
        if !last.is_discarded() {
            self.other_plans.truncate(MOST_OTHER_PLANS - 1);
            self.other_plans.insert(0, last);
        }
    }

    #[inline(never)]
    fn rebuild_plan(&mut self, gpu: &Gpu, buffers: &Buffers, options: &Options, program: Option<&Interface>) {
        let adapted = match program {
            Some(program) if self.plan.reader.by_name => Some(self.settings.by_name_for(program, buffers)),
            Some(program) => self.settings.with_matrices_of(program),
            None => None,
        };
        let settings = adapted.as_ref().unwrap_or(&self.settings);
        let interface = program.unwrap_or(&settings.interface);
        let mut plan = Plan::new(self.plan.reader);
        plan.range = settings.range;
        plan.maker = self.maker;
        plan.shape.needs_full_rebuild = adapted.is_some();
        plan.shape.buffers.extend(settings.buffers().filter(|&id| buffers.find(id).is_some()));
        if let Some(entry) = &settings.elements {
            plan.add_indices(buffers, entry);
        }
        // With no shader to ask, every location counts as read.
        let reads_all = interface.program == Id::NONE;
        let end_of_inputs = interface.inputs.iter().map(|input| input.location + input.columns()).max().unwrap_or(0);
        for slot in &settings.first_slots(gpu, buffers, if reads_all { u32::MAX } else { end_of_inputs }) {
            let attribute = interface.attribute_at(slot.pointer.location);
            let ty = attribute.input.and_then(|input| input.ty);
            let is_read = ty.is_some() || reads_all;
            let named_right = match (program, attribute.input) {
                (Some(_), Some(input)) if !plan.reader.by_name => self.check_name(&settings.interface, slot, input),
                _ => Ok(()),
            };
            plan.note_feeder(slot);
            let added = match &slot.feed {
                Feed::Fault(error) if is_read => Err(error.clone()),
                Feed::Fault(_) => Ok(()),
                _ if slot.enabled => plan.add_buffer(buffers, &slot.pointer, ty, is_read),
                _ if is_read => plan.add_constant(gpu, options, slot, ty),
                _ => Ok(()),
            };
            if let Err(error) = named_right.and(added) {
                plan.fault.get_or_insert(attribute.blame(error));
            }
        }
        if options.is_strict() && plan.fault.is_none() {
            let unset = interface.inputs.iter().find(|input| plan.unset >> input.location & 1 == 1);
            plan.fault = unset.map(|input| self.unset_error(input, "strict is on"));
        }
        plan.measure(gpu, buffers);
        self.plan = plan;
    }

    #[cold]
    fn warn_of_unset(&mut self, program: &Interface) {
        if self.plan.fault.is_some() {
            return;
        }
        let news = self.plan.unset & !self.warned;
        for input in program.inputs.iter().filter(|input| news >> input.location & 1 == 1) {
            warn!(UnsetAttribute, "{}", self.unset_error(input, "it reads (0, 0, 0, 1)").message());
        }
        self.warned |= news;
    }

    /// Checks that what the array set by name is where this program looks for that name.
    fn check_name(&self, names: &Interface, slot: &Slot, input: &Input) -> Result<()> {
        let own = names.at(slot.pointer.location);
        if own.is_some_and(|own| own.name == input.name && own.location == input.location) {
            return Ok(());
        }
        let is_set = |entry: &Entry| !matches!(entry.setting, Setting::Unset);
        let is_misplaced = match slot.feed_entry.filter(|entry| is_set(entry) || matches!(entry.key, Key::Location(_)))
        {
            Some(entry) => matches!(entry.key, Key::Name(_)),
            None => self.settings.entries.iter().any(|entry| entry.key.is_named(&input.name) && is_set(entry)),
        };
        if is_misplaced {
            refuse!(
                IncompatibleProgram,
                "vertex array \"{}\" has \"{}\" at this location. Make the array with this program, or give this one locations: other.getLocations().",
                self.label,
                own.map_or("nothing", |own| &own.name)
            );
        }
        Ok(())
    }

    fn unset_error(&self, input: &Input, outcome: &str) -> Error {
        let attribute = AttributeAt { input: Some(input), location: input.location };
        if self.maker == Maker::Context {
            return error!(
                UnsetAttribute,
                "the draw has no vertexArray, so {attribute} is not set, and {outcome}. Give it one."
            );
        }
        let near = self.unused_names().find(|name| is_near(name, &input.name));
        let hint = near.map(|name| format!(" \"{name}\" is set but unused: is it misspelled?"));
        let hint = hint.unwrap_or_else(|| " Give it a buffer or a constant.".into());
        error!(UnsetAttribute, "{attribute} is not set in vertex array \"{}\", and {outcome}.{hint}", self.label)
    }
}
