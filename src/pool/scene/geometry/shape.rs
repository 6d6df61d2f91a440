//! Finds the primitives of a geometry that a query enters. A large one that is asked gets a tree, which its placements share.

use std::cell::{Cell, OnceCell};

use glam::{DVec3, Vec3};
use kernels::boxes::Aabb;

use super::primitives::{Primitives, list_corners};
use super::{Geometries, Geometry};
use crate::error::Result;
use crate::memory;
use crate::pool::scene::tree::{Items, Probe, Tree};

/// Up to this many indices or vertices, testing each primitive is about as quick as a tree.
const FEW: u32 = 768;
/// The children of each node. It is fewer than the meshes' tree has, since this one is never edited.
const BRANCHES: usize = 4;
/// A tree takes about as long to build as this many queries take without one.
const QUERIES_FOR_A_TREE: u8 = 16;

/// Whether a query is likely to be the first of many like it.
#[derive(Clone, Copy, PartialEq)]
pub enum Asking {
    /// A ray, as under a pointer that moves. It reaches few geometries.
    Often,
    /// A rectangle, which may reach thousands.
    Seldom,
}

/// A point, a segment or a triangle, as `Primitives::corners` has it.
pub struct Primitive {
    pub number: u32,
    pub vertices: [u32; 3],
    /// As they are stored. They are finite.
    pub corners: [DVec3; 3],
}

/// What queries read of a geometry. It is in the wasm memory, where its vertices are not.
struct Shape {
    positions: Vec<[f32; 3]>,
    /// If its indices have restarts, the corners of each primitive.
    listed: Option<Vec<u32>>,
    tree: Tree,
}

/// A geometry's shape, once that has a tree.
#[derive(Default)]
pub struct KeptShape {
    shape: OnceCell<Box<Shape>>,
    /// The queries since its positions or its indices last changed.
    queries: Cell<u8>,
    /// One that has changed may well do so again before a tree has paid for itself.
    has_changed: bool,
}

impl KeptShape {
    pub fn changed() -> Self {
        Self { has_changed: true, ..Self::default() }
    }

    /// Counts a query that finds no tree, and tells whether it should build one.
    fn is_due(&self, asking: Asking) -> bool {
        let earlier = self.queries.replace(self.queries.get().saturating_add(1));
        earlier >= QUERIES_FOR_A_TREE || asking == Asking::Often && !self.has_changed
    }
}

struct Boxes<'a> {
    positions: &'a [[f32; 3]],
    primitives: Primitives<'a>,
}

impl Items for Boxes<'_> {
    #[inline(always)]
    fn aabb(&self, number: u32) -> Aabb {
        let [a, b, c] = self.primitives.corners(number);
        Aabb::around([&self.positions[a as usize], &self.positions[b as usize], &self.positions[c as usize]])
    }

    #[inline]
    fn layers(&self, _: u32) -> u32 {
        u32::MAX
    }
}

impl<'a> Boxes<'a> {
    fn of(shape: &'a Shape, geometry: &'a Geometry) -> Self {
        let primitives =
            shape.listed.as_deref().map_or(Primitives::of(&geometry.full, geometry.mode), Primitives::listed);
        Self { positions: &shape.positions, primitives }
    }

    /// `None` if it is nowhere.
    #[inline]
    fn primitive(&self, number: u32) -> Option<Primitive> {
        let vertices @ [a, b, c] = self.primitives.corners(number);
        let corner = |vertex: u32| Vec3::from_array(self.positions[vertex as usize]).as_dvec3();
        let corners = [corner(a), corner(b), corner(c)];
        (corners[0] + corners[1] + corners[2]).is_finite().then_some(Primitive { number, vertices, corners })
    }

    #[cold]
    fn tree(&self) -> Result<Tree> {
        let (mut numbers, mut tree) = (memory::collected(0..self.primitives.count())?, Tree::with_branches(BRANCHES));
        if !self.positions.as_flattened().iter().all(|number| number.is_finite()) {
            numbers.retain(|&number| self.primitive(number).is_some());
        }
        tree.build(&numbers, self)?;
        tree.shrink_to_fit();
        Ok(tree)
    }
}

impl Geometry {
    /// Whether it has a primitive, where that can be told at once.
    pub fn surely_has_primitives(&self) -> bool {
        !self.full.restarts && Primitives::of(&self.full, self.mode).count() > 0
    }
}

impl Geometries {
    fn read_shape(&self, geometry: &Geometry) -> Result<Shape> {
        let restarted = geometry.full.indices.as_deref().filter(|_| geometry.full.restarts);
        let listed = restarted.map(|indices| list_corners(indices, geometry.mode)).transpose()?;
        Ok(Shape { positions: self.positions(geometry)?, listed, tree: Tree::default() })
    }

    /// `Tree::walk`, over a geometry's primitives at full detail, with or without a tree.
    pub fn walk(
        &self,
        geometry: &Geometry,
        asking: Asking,
        mut reach: f64,
        probe: &impl Probe,
        visit: &mut dyn FnMut(&Primitive) -> Result<f64>,
    ) -> Result<()> {
        let kept = &geometry.shape;
        let mut walk_tree = |shape: &Shape| {
            let boxes = Boxes::of(shape, geometry);
            let mut visit_number = |number| boxes.primitive(number).map_or(Ok(reach), |primitive| visit(&primitive));
            shape.tree.walk(&boxes, u32::MAX, reach, probe, &mut visit_number)
        };
        if let Some(shape) = kept.shape.get() {
            return walk_tree(shape);
        }
        let shape = self.read_shape(geometry)?;
        let boxes = Boxes::of(&shape, geometry);
        // Without the memory for a tree, it is still answered.
        if geometry.full.count.max(geometry.vertices.len) > FEW
            && kept.is_due(asking)
            && let Ok(tree) = boxes.tree()
        {
            return walk_tree(kept.shape.get_or_init(|| Box::new(Shape { tree, ..shape })));
        }
        for number in 0..boxes.primitives.count() {
            if f64::from(probe.entry(&boxes.aabb(number))) <= reach
                && let Some(primitive) = boxes.primitive(number)
            {
                reach = visit(&primitive)?;
                if reach < 0.0 {
                    break;
                }
            }
        }
        Ok(())
    }
}
