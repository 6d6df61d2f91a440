//! Draws that are checked together and played with no redundant call.

use std::rc::Rc;

use super::call::Call;
use super::check::check_afresh;
use super::pass::Advice;
use super::{DrawOptions, Owners, Parameters};
use crate::error::{Error, Result};
use crate::memory::{self, TryGrow};
use crate::program::Rehearsal;
use crate::protocol::integer;
use crate::sort::Sort;
use crate::store::{Id, Slab};
use crate::vertex_array::Ranges;

/// A visible item, for one draw of its list.
struct Item<'a> {
    position: usize,
    options: &'a DrawOptions,
    uniforms: &'a [f64],
    /// Whether one of its textures is still loading.
    waiting: bool,
    /// Its fetch is empty if the item draws nothing.
    call: Call,
}

/// Commands that share their parameters.
struct Segment {
    end: usize,
    parameters: Option<Rc<Parameters>>,
}

pub struct DrawList {
    items: Slab<DrawOptions>,
    /// Whether items are grouped by program and array, rather than kept in the order of adding.
    sorted: bool,
}

impl DrawList {
    pub fn new(sorted: bool) -> Self {
        Self { items: Slab::new("draw list item"), sorted }
    }

    /// Adds an item, or replaces the one that `id` names.
    pub fn set(&mut self, owners: &mut Owners, id: Id, options: DrawOptions, uniforms: &[f64]) -> Result<Id> {
        owners.encoder.settle(&owners.gpu)?;
        if !owners.gpu.gl.is_lost() {
            self.check_new(owners, &options, uniforms)?;
        }
        if id == Id::NONE {
            return self.items.insert(options);
        }
        *self.items.get_mut(id)? = options;
        Ok(id)
    }

    /// An item may count on an earlier one for its program's blocks and samplers. That is known only when it is drawn.
    fn check_new(&self, owners: &mut Owners, options: &DrawOptions, uniforms: &[f64]) -> Result<()> {
        let checked = check_afresh(owners, options, uniforms, &[], &mut Call::default());
        let Some(program) = owners.programs.find(options.program).filter(|_| checked.is_err()) else { return checked };
        let follows_another = self.items.iter().any(|(_, item)| item.program == options.program);
        let may_inherit = follows_another
            && program.check_for_draw(&owners.gpu, &owners.buffers, uniforms, &Default::default()) == checked;
        if may_inherit && program.check_uniforms(&owners.gpu, &owners.buffers, uniforms).is_ok() {
            Ok(())
        } else {
            checked
        }
    }

    /// Takes the items' ids in the order of adding, and returns their places among those in the order of drawing.
    pub fn order(&self, ids: &[f64]) -> Result<Vec<u32>> {
        let mut sort = Sort::default();
        sort.start(ids.len())?;
        let item_at = |place: u32| self.items.find(Id::from_number(ids[place as usize]));
        if self.sorted {
            sort.by(|place| item_at(place).map_or(0, |item| item.array.index()))?;
            sort.by(|place| item_at(place).map_or(0, |item| item.program.index()))?;
        }
        sort.to_vec()
    }

    /// Reads an item's ranges again, for the next draw. `position` is its place in that.
    pub fn read_ranges(&mut self, id: Id, position: usize, staged: &[f64]) -> Result<()> {
        self.items.get_mut(id)?.ranges = Some(Rc::new(Ranges::read(staged).map_err(|error| blame(position, error))?));
        Ok(())
    }

    pub fn remove(&mut self, id: Id) {
        self.items.discard(id);
    }

    /// `staged` has, for each visible item in order, its id, its position, whether it is waiting, a count, and that many
    /// numbers of uniforms. Tells whether any item drew.
    pub fn draw(&self, owners: &mut Owners, mut staged: &[f64]) -> Result<bool> {
        if owners.gpu.gl.is_lost() {
            return Ok(false);
        }
        if owners.feedbacks.is_running() {
            refuse!(
                FeedbackState,
                "a list cannot be drawn between begin() and end(). Give its items a transformFeedback."
            );
        }
        let mut items = memory::with_capacity(self.items.count())?;
        while let Some((&[id, position, waiting, count], rest)) = staged.split_first_chunk() {
            let (options, (uniforms, later)) =
                (self.items.get(Id::from_number(id))?, rest.split_at(integer(count) as usize));
            items.push(Item {
                position: integer(position) as usize,
                options,
                uniforms,
                waiting: waiting > 0.0,
                call: Call::default(),
            });
            staged = later;
        }
        owners.encoder.settle(&owners.gpu)?;
        // As a pass, it reads each parameter only once.
        owners.passes.begin(&owners.gpu, &Parameters::default(), true)?;
        let drawn = check(owners, &mut items).and_then(|()| {
            let played = play(owners, &items);
            owners.encoder.recover(&owners.gpu, played)
        });
        drawn.and(owners.passes.end(&owners.gpu))?;
        Ok(items.iter().any(|item| !item.call.fetch.is_empty()))
    }
}

fn blame(position: usize, error: Error) -> Error {
    error.about(format_args!("item {position}"))
}

/// Checks an item, and has the next checked as if it had been drawn. `refilled` gains the lost buffers that it captures into.
fn rehearse(owners: &mut Owners, item: &mut Item, rehearsal: &mut Rehearsal, refilled: &mut Vec<Id>) -> Result<()> {
    let Item { options, uniforms, waiting, .. } = *item;
    options.parameters.as_ref().map_or(Ok(()), |parameters| parameters.check(&owners.gpu, &mut owners.passes))?;
    check_afresh(owners, options, uniforms, &rehearsal.spent_points, &mut item.call)?;
    if waiting {
        item.call = Call::default();
    }
    let Owners { gpu, buffers, programs, .. } = owners;
    rehearsal.set(gpu, programs, options.program, uniforms, !item.call.fetch.is_empty())?;
    let Some(capture) = item.call.capture() else { return Ok(()) };
    for point in capture.block_points(gpu, buffers)? {
        rehearsal.spend(point);
    }
    for &output in &capture.buffers() {
        if buffers.get_mut(output)?.suppose_lost(gpu, false) {
            refilled.push(output);
        }
    }
    Ok(())
}

/// Checks every item before any has an effect.
fn check(owners: &mut Owners, items: &mut [Item]) -> Result<()> {
    let (mut rehearsal, mut refilled) = (Rehearsal::default(), Vec::new());
    let checked = items.iter_mut().try_for_each(|item| {
        let checked = rehearse(owners, item, &mut rehearsal, &mut refilled);
        checked.map_err(|error| blame(item.position, error))
    });
    rehearsal.take_back(&mut owners.programs);
    for &output in &refilled {
        owners.buffers.get_mut(output)?.suppose_lost(&owners.gpu, true);
    }
    checked
}

fn play(owners: &mut Owners, items: &[Item]) -> Result<()> {
    let (mut segments, mut parameters) = (Vec::new(), None);
    owners.arrays.begin_draws(&owners.gpu, &mut owners.encoder);
    for Item { options, uniforms, call, .. } in items {
        let Owners { gpu, encoder, buffers, programs, arrays, passes, .. } = owners;
        let program = programs.get_mut(options.program)?;
        if call.fetch.is_empty() {
            if !program.can_send(gpu, buffers, uniforms) {
                program.keep_for_later(uniforms);
            } else if !uniforms.is_empty() {
                program.encode_uniforms(gpu, encoder, uniforms);
            }
            continue;
        }
        let own = Parameters::for_program(options.parameters.as_ref(), gpu, passes, program)?;
        if parameters != own {
            segments.try_push(Segment {
                end: encoder.commands.position(),
                parameters: std::mem::replace(&mut parameters, own),
            })?;
        }
        // A later item may have put the array's plan for another program in use.
        arrays.plan_for(gpu, buffers, options.array, program.interface(), options.by_name)?;
        call.encode(owners, options, uniforms)?;
    }
    let Owners { gpu, encoder, buffers, arrays, passes, .. } = owners;
    encoder.unbind_samplers();
    arrays.end_draws(gpu, buffers, encoder)?;
    segments.try_push(Segment { end: encoder.commands.position(), parameters })?;
    let mut start = 0;
    for segment in &segments {
        passes.play(
            gpu,
            segment.parameters.as_deref(),
            Advice::Withheld,
            &encoder.commands.words()?[start..segment.end],
        )?;
        start = segment.end;
    }
    Ok(())
}
