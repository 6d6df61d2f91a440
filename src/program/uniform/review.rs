//! Warns of the uniforms that a draw is likely to have been meant to have.
//!
//! A program is reviewed at its first draw, and again after it has been given a name that it lacks. Other draws pay nothing.

use super::samplers::Sampled;
use super::{Staged, Target, Uniform, is_within};
use crate::gl::{Active, Base, Glsl};
use crate::program::Program;
use crate::program::source_scan::declares_uniform;
use crate::protocol::ValueKind;
use crate::spelling::{is_slip, without_prefix};

/// Shared sets of uniforms have some tens of names that any one program lacks.
const MOST_UNKNOWN_NAMES: usize = 256;

#[derive(Clone, Default)]
pub struct Review {
    pub is_due: bool,
    /// The names that the program has been given and lacks.
    unknown_names: Vec<String>,
    /// The uniforms that have been warned of.
    warned: Vec<String>,
}

impl Review {
    pub fn note_unknown(&mut self, name: &str) {
        if self.unknown_names.len() < MOST_UNKNOWN_NAMES && !self.unknown_names.iter().any(|known| known == name) {
            self.unknown_names.push(name.into());
            self.is_due = true;
        }
    }
}

/// `lights[2].color` as `lights.color`. An array counts as set if any of its elements is.
pub(super) fn without_elements(name: &str) -> String {
    name.split(['[', ']']).step_by(2).collect()
}

/// Whether a given name is a near miss of a uniform, or of a struct that it is in.
pub(super) fn is_meant_for(given: &str, uniform: &str) -> bool {
    let ends = uniform.match_indices('.').map(|(at, _)| at).chain([uniform.len()]);
    ends.filter_map(|end| uniform.get(..end)).any(|name| {
        name != given && (is_slip(given, name) || without_prefix(given).eq_ignore_ascii_case(without_prefix(name)))
    })
}

impl Program {
    /// The active uniforms that have never been given a value. Those in blocks are left out.
    pub fn unset_uniforms(&self) -> Vec<&Active> {
        let has_value = |uniform: &&Uniform| !uniform.values.is_empty();
        let set: Vec<_> =
            self.uniforms.slots.iter().filter(has_value).map(|uniform| without_elements(&uniform.name)).collect();
        // Some engines list `gl_DepthRange`.
        let is_users = |active: &&Active| !active.is_member && !active.name.starts_with("gl_");
        let is_unset = |active: &&Active| !set.contains(&without_elements(&active.name));
        self.reflection.uniforms.iter().filter(is_users).filter(is_unset).collect()
    }

    /// The block that a name is in. The block's own name may be left off.
    fn block_with(&self, name: &str) -> Option<&str> {
        let found = self.reflection.blocks.iter().find(|block| {
            let name = name.strip_prefix(block.stem()).and_then(|rest| rest.strip_prefix('.')).unwrap_or(name);
            block.members.iter().any(|member| member.name == name || is_within(&member.name, name))
        });
        found.map(|block| block.name.as_str())
    }

    /// A name that was given for a uniform by mistake. One that a shader declares was only dropped by the compiler.
    fn misspelling_of(&self, uniform: &str) -> Option<&str> {
        let is_unplaced = |slot: &&Uniform| matches!(slot.target, Target::Nothing) && !slot.values.is_empty();
        let given_while_lost = self.uniforms.slots.iter().filter(is_unplaced).map(|slot| &slot.name);
        self.uniforms.review.unknown_names.iter().chain(given_while_lost).map(String::as_str).find(|given| {
            let given = without_elements(given);
            is_meant_for(&given, uniform)
                && ![&self.source.vertex, &self.source.fragment].iter().any(|source| declares_uniform(source, &given))
        })
    }

    /// To call once a draw's uniforms have been stored. `own_sampler` is as in `DrawOptions`.
    #[inline]
    pub fn review_uniforms(&mut self, own_sampler: Option<&str>) {
        if self.uniforms.review.is_due {
            self.review_now(own_sampler);
        }
    }

    #[cold]
    fn review_now(&mut self, own_sampler: Option<&str>) {
        let (label, mut warned) = (&self.label, self.uniforms.review.warned.clone());
        for given in &self.uniforms.review.unknown_names {
            if let Some(block) = self.block_with(given).filter(|_| !warned.contains(given)) {
                warn!(
                    UnknownUniform,
                    "\"{given}\" is in block \"{block}\" of program \"{label}\", so it is ignored among the uniforms. Set it on a \
                     UniformBlock, and give that as \"{block}\"."
                );
                warned.push(given.clone());
            }
        }
        let has_textures = self.uniforms.sampled.iter().any(|sampled| matches!(sampled, Sampled::Texture { .. }));
        for active in self.unset_uniforms() {
            let (name, ty) = (without_elements(&active.name), Glsl::from_gl(active.ty));
            if warned.contains(&name) || own_sampler.is_some_and(|own| name.starts_with(own)) {
                continue;
            }
            if let Some(given) = self.misspelling_of(&name) {
                // All the members of a misspelt struct are one mistake.
                let meant = name.split('.').take(given.split('.').count()).collect::<Vec<_>>().join(".");
                if !warned.iter().any(|other| other == given) {
                    warn!(
                        UnknownUniform,
                        "program \"{label}\" has no uniform \"{given}\", so that is ignored. Did you mean \"{meant}\", which has no value?"
                    );
                }
                warned.extend([given.into(), name]);
            } else if ty.columns > 1 && self.needs_every_value() {
                warn!(
                    UnsetUniform,
                    "uniform \"{name}\" of program \"{label}\" has no value, so it is a {ty} of zeros. Give it one in uniforms."
                );
                warned.push(name);
            } else if ty.base == Base::Sampler && has_textures && self.needs_every_value() {
                warn!(
                    UnsetUniform,
                    "sampler \"{name}\" of program \"{label}\" has no value, so it reads unit 0, which may have another sampler's \
                     texture. Give it a texture, a unit or null in uniforms."
                );
                warned.push(name);
            }
        }
        self.uniforms.review.warned = warned;
        self.uniforms.review.is_due = false;
        self.uniforms.slots.iter().for_each(|uniform| self.warn_of_nan_in(uniform, uniform.kind, &uniform.values));
    }

    /// False if the user may have set uniforms with GL calls of their own. False too with luma.gl's shader modules,
    /// which leave their matrices and samplers unset while they are switched off.
    fn needs_every_value(&self) -> bool {
        !self.uniforms.is_exposed && !self.source.is_assembled
    }

    /// For the first draw of an array, whose program may have been reviewed long before.
    #[cold]
    pub fn warn_of_nan(&self, staged: &[f64]) {
        for (slot, kind, values) in Staged(staged) {
            self.warn_of_nan_in(&self.uniforms.slots[slot], kind, values);
        }
    }

    fn warn_of_nan_in(&self, Uniform { name, target, .. }: &Uniform, kind: ValueKind, values: &[f64]) {
        let is_read = kind == ValueKind::Numbers && matches!(target, Target::Value { .. });
        let Some(position) = values.iter().position(|value| value.is_nan()).filter(|_| is_read) else { return };
        let label = &self.label;
        warn!(
            once for format!("{label} {name}"),
            NanUniform,
            "uniform \"{name}\" of program \"{label}\" has NaN at position {position}. Look for an undefined value, or a \
             division of 0 by 0, where you work it out."
        );
    }
}
