//! The one rule for staleness: a cache is good if it was made after the last change to all that it rests on.
//! docs/architecture.md lists the caches.

use std::cell::Cell;

/// When something changed, or when a cache was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp(u64);

impl Stamp {
    /// A cache that was never made, which is stale; or a change that never happened.
    pub const NEVER: Self = Self(0);

    pub fn is_after(self, change: Self) -> bool {
        self.0 > change.0
    }
}

/// How far a change reaches. Each takes in those before it.
#[derive(Clone, Copy)]
pub enum Reach {
    /// The plans that read one buffer. Any other plan only has to see that its own buffers are as they were.
    Buffer,
    /// Any array may now feed its program differently: after a relink, or a change of the context's options.
    Plans,
    /// GL's objects may no longer hold what they were given: after a loss, or a throw partway through a command list.
    Gl,
}

#[derive(Default)]
pub struct Clock {
    /// The time of the last change of any kind.
    time: Cell<Stamp>,
    /// The time of the last change of each reach.
    last: [Cell<Stamp>; 3],
}

impl Clock {
    /// The stamp for a cache that is made now: after every change so far, and after none to come.
    pub fn now(&self) -> Stamp {
        Stamp(self.time.get().0 + 1)
    }

    /// Notes a change that reaches no further than the object which keeps the stamp.
    pub fn tick(&self) -> Stamp {
        self.time.set(self.now());
        self.time.get()
    }

    /// Notes a change. An object that caches rest on keeps the stamp that this returns.
    pub fn note(&self, reach: Reach) -> Stamp {
        let now = self.tick();
        for last in &self.last[..=reach as usize] {
            last.set(now);
        }
        now
    }

    /// Whether a cache was made after the last change of this reach.
    pub fn is_fresh(&self, made: Stamp, rests_on: Reach) -> bool {
        made.is_after(self.last[rests_on as usize].get())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_outdates_the_caches_within_its_reach() {
        let clock = Clock::default();
        let made = clock.now();
        clock.note(Reach::Plans);
        let fresh = [Reach::Buffer, Reach::Plans, Reach::Gl].map(|reach| clock.is_fresh(made, reach));
        assert_eq!(fresh, [false, false, true]);
    }

    #[test]
    fn a_cache_is_after_the_change_before_it_and_not_the_one_that_follows() {
        let clock = Clock::default();
        let before = clock.tick();
        let made = clock.now();
        let after = clock.tick();
        assert_eq!((made.is_after(before), made.is_after(after)), (true, false));
    }

    #[test]
    fn a_cache_that_was_never_made_is_stale_even_if_nothing_has_changed() {
        assert!(!Clock::default().is_fresh(Stamp::NEVER, Reach::Gl));
    }
}
