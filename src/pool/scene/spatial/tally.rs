//! Counts the meshes in the layers that draws ask for, so that a draw can say how many it culled without visiting them.

/// More than the kinds of draw in any frame.
const MOST_TALLIES: usize = 16;

struct Tally {
    layers: u32,
    meshes: u32,
}

#[derive(Default)]
pub struct Tallies(Vec<Tally>);

impl Tallies {
    /// A mesh's mask has changed.
    #[inline]
    pub fn replace(&mut self, old: u32, new: u32) {
        for Tally { layers, meshes } in &mut self.0 {
            *meshes = *meshes + u32::from(new & *layers != 0) - u32::from(old & *layers != 0);
        }
    }

    /// The `masks` that share a bit with `layers`. They are swept only the first time that those are asked for.
    pub fn count(&mut self, layers: u32, masks: &[u32]) -> u32 {
        if let Some(tally) = self.0.iter().find(|tally| tally.layers == layers) {
            return tally.meshes;
        }
        let meshes = masks.iter().filter(|&mask| mask & layers != 0).count() as u32;
        self.0.truncate(MOST_TALLIES - 1);
        self.0.insert(0, Tally { layers, meshes });
        meshes
    }
}
