//! Each item of a list is checked as if those before it had been drawn, and then what they set is taken back.

use super::uniform::Uniforms;
use super::{Program, Programs};
use crate::error::Result;
use crate::gl::Gpu;
use crate::store::Id;

#[derive(Default)]
pub struct Rehearsal {
    before: Vec<(Id, Uniforms)>,
    /// The block points that the items so far will have unbound.
    pub spent_points: Vec<u32>,
}

impl Rehearsal {
    /// Sets checked uniforms as an item will.
    #[inline(always)]
    pub fn set(&mut self, gpu: &Gpu, programs: &mut Programs, id: Id, staged: &[f64], draws: bool) -> Result<()> {
        let program = programs.get_mut(id)?;
        if program.needs_no_check(gpu) { Ok(()) } else { self.set_in(gpu, program, id, staged, draws) }
    }

    #[inline(never)]
    fn set_in(&mut self, gpu: &Gpu, program: &mut Program, id: Id, staged: &[f64], draws: bool) -> Result<()> {
        if self.before.iter().all(|(saved, _)| *saved != id) {
            self.before.push((id, program.uniforms.clone()));
        }
        program.uniforms.rehearse(staged);
        if draws {
            for point in program.block_points(gpu)?.into_iter().flatten() {
                self.spend(point);
            }
        }
        Ok(())
    }

    pub fn spend(&mut self, point: u32) {
        if !self.spent_points.contains(&point) {
            self.spent_points.push(point);
        }
    }

    pub fn take_back(mut self, programs: &mut Programs) {
        while let Some((id, uniforms)) = self.before.pop() {
            if let Ok(program) = programs.get_mut(id) {
                program.uniforms = uniforms;
            }
        }
    }
}
