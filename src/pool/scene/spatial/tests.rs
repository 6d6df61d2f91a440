use std::cell::Cell;

use kernels::region::Region;

use super::*;
use crate::pool::scene::tree::Probe;

/// Meshes on a plane, beside the `Spatial` that is told of them.
#[derive(Default)]
struct Field {
    spatial: Spatial,
    places: Vec<Option<[f32; 2]>>,
    seed: u32,
}

/// It sees 20 by 20 around a point.
fn frustum_at([x, y]: [f32; 2]) -> Frustum {
    Frustum::new(
        &[[0.1, 0.0, 0.0, 0.0], [0.0, 0.1, 0.0, 0.0], [0.0, 0.0, 0.1, 0.0], [-0.1 * x, -0.1 * y, 0.0, 1.0]],
        1.0,
    )
}

fn bounds_at([x, y]: [f32; 2]) -> Bounds {
    Bounds { centre: [x, y, 0.0, 1.0], reach: [0.5, 0.5, 0.5, x.abs() + y.abs() + 1.5] }
}

impl Field {
    fn random(&mut self, below: u32) -> u32 {
        self.seed = self.seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.seed >> 8) % below
    }

    fn somewhere(&mut self, side: u32) -> [f32; 2] {
        [self.random(side) as f32, self.random(side) as f32]
    }

    /// Adds, moves or removes the mesh in a slot.
    fn set(&mut self, slot: u32, place: Option<[f32; 2]>) {
        self.places.resize(self.places.len().max(slot as usize + 1), None);
        self.spatial.make_room(self.places.len()).unwrap();
        match (std::mem::replace(&mut self.places[slot as usize], place), place) {
            (None, Some(_)) => self.spatial.add(slot, 1),
            (Some(_), Some(_)) => self.spatial.note_move(slot),
            (Some(_), None) => self.spatial.remove(slot),
            (None, None) => {}
        }
    }

    fn check_search(&mut self, at: [f32; 2]) {
        let (frustum, mut found) = (frustum_at(at), Vec::new());
        self.spatial.measure(|slot| self.places[slot as usize].map(bounds_at));
        self.spatial.search(1, &frustum, &mut found).unwrap();
        found.sort();
        let is_seen = |&slot: &u32| self.places[slot as usize].is_some_and(|place| !frustum.misses(&bounds_at(place)));
        assert_eq!(found, (0..self.places.len() as u32).filter(is_seen).collect::<Vec<_>>());
        assert_eq!(self.spatial.count_in(1) as usize, self.places.iter().flatten().count());
    }

    /// The meshes that a search has to look at.
    fn tested(&self, at: [f32; 2]) -> usize {
        let mut count = self.spatial.loose.len();
        let mut visit = |slots: &[u32], _| {
            count += slots.len();
            Ok(())
        };
        self.spatial.tree.search(1, &frustum_at(at), &mut visit).unwrap();
        count
    }
}

#[test]
fn a_search_agrees_with_a_sweep_while_meshes_come_go_and_move() {
    let mut field = Field::default();
    for round in 0..400 {
        for _ in 0..if round % 50 == 0 { 3000 } else { field.random(60) } {
            let (slot, place) = (field.random(4000), field.somewhere(100));
            let place = match field.random(200) {
                0 => Some([f32::NAN, 0.0]),
                1 => Some([3e38, -3e38]),
                choice => (choice % 3 > 0 && round != 200).then_some(place),
            };
            field.set(slot, place);
        }
        let at = field.somewhere(100);
        field.check_search(at);
    }
}

#[test]
fn a_search_looks_at_few_meshes_even_once_all_have_been_replaced_one_by_one() {
    const MESHES: u32 = 40_000;
    let mut field = Field::default();
    for turn in 0..3 * MESHES {
        let place = field.somewhere(400);
        field.set(turn % MESHES, None);
        field.set(turn % MESHES, Some(place));
        if turn >= MESHES && turn % 400 == 0 {
            field.check_search(place);
        }
    }
    (0..2).for_each(|_| field.check_search([200.0; 2]));
    // About 110 are in view.
    assert!(field.tested([200.0; 2]) < 600);
}

#[test]
fn meshes_that_have_stopped_moving_go_back_into_the_tree() {
    let mut field = Field::default();
    for round in 0..2 + usize::from(REST) + 10_000 / FEWEST_INSERTIONS + 1 {
        let before = field.spatial.tree.len();
        for slot in if round < 2 { 0..10_000 } else { 0..0 } {
            let place = field.somewhere(200);
            field.set(slot, Some(place));
        }
        field.check_search([100.0; 2]);
        assert!(round != 1 || field.tested([100.0; 2]) > 9000);
        assert!(round == 0 || field.spatial.tree.len() <= before + FEWEST_INSERTIONS);
    }
    assert!(field.tested([100.0; 2]) < 400);
}

#[test]
fn a_search_passes_over_hidden_meshes() {
    let mut field = Field::default();
    for slot in 0..10_000 {
        let place = field.somewhere(20);
        field.set(slot, Some(place));
    }
    field.check_search([10.0; 2]);
    for shown in [10, 20] {
        (0..10_000).for_each(|slot| field.spatial.set_mask(slot, if slot < shown { 1 } else { 2 }));
        field.spatial.measure(|_| None);
        let mut found = Vec::new();
        field.spatial.search(1, &frustum_at([10.0; 2]), &mut found).unwrap();
        assert!(found.len() == shown as usize && field.tested([10.0; 2]) < 400);
    }
}

struct CountedRay {
    region: Region,
    tests: Cell<u32>,
}

impl Probe for CountedRay {
    fn entry(&self, aabb: &Aabb) -> f32 {
        self.tests.set(self.tests.get() + 1);
        if self.region.misses(aabb) { f32::NAN } else { 0.0 }
    }
}

#[test]
fn a_ray_looks_at_few_of_the_meshes_that_move() {
    let mut field = Field::default();
    for (round, moved) in [10_000, 10_000, 100, 0, 100, 100, 10_000].into_iter().enumerate() {
        for slot in 0..moved {
            let place = if slot == 7 { [1e6; 2] } else { field.somewhere(200) };
            field.set(slot, Some(place));
        }
        field.spatial.measure(|slot| field.places[slot as usize].map(bounds_at));
        let ([x, y], mut found) = (field.places[round % 7].unwrap(), Vec::new());
        let sides = [[1.0, 0.0, 0.0, -x], [-1.0, 0.0, 0.0, x], [0.0, 1.0, 0.0, -y], [0.0, -1.0, 0.0, y]];
        let ray = CountedRay { region: Region::new(sides.into_iter()), tests: Cell::new(0) };
        field.spatial.cast(1, &ray, &mut |slot, _| found.try_push(slot).map(|()| f64::INFINITY)).unwrap();
        found.sort();
        assert_eq!(found, (0..10_000).filter(|&slot| field.places[slot as usize] == Some([x, y])).collect::<Vec<_>>());
        assert!(ray.tests.get() < 1000, "{} boxes in round {round}", ray.tests.get());
    }
}
