//! The walk that every query takes, among meshes and within a geometry: through the boxes that it enters, depth first,
//! and the nearer of siblings first.

use kernels::boxes::Aabb;

use super::{Items, NONE, Tree, WIDTH};
use crate::error::Result;
use crate::memory::TryGrow;

/// Marks a node, as against an item.
const NODE: u32 = 1 << 31;

/// What a walk asks of a query.
pub trait Probe {
    /// A distance that nothing in the box is nearer than, and that is 0 or more. NaN if it can find nothing there.
    fn entry(&self, aabb: &Aabb) -> f32;
}

#[derive(Clone, Copy)]
struct Waiting {
    entry: f32,
    child: u32,
}

impl Tree {
    /// Shows `visit` the items that share a bit with `layers`, and that a probe enters within `reach`. It returns the
    /// reach from then on: that of the nearest hit so far, or below zero to stop.
    pub fn walk(
        &self,
        items: &impl Items,
        layers: u32,
        mut reach: f64,
        probe: &impl Probe,
        visit: &mut dyn FnMut(u32) -> Result<f64>,
    ) -> Result<()> {
        if self.root == NONE {
            return Ok(());
        }
        let mut stack = Vec::new();
        stack.make_room(4 * WIDTH)?;
        stack.push(Waiting { entry: 0.0, child: NODE | self.root });
        while let Some(Waiting { entry, child }) = stack.pop() {
            if f64::from(entry) > reach {
                continue;
            }
            if child & NODE == 0 {
                reach = visit(child)?;
                continue;
            }
            let (node, first) = (self.node(child & !NODE), stack.len());
            stack.make_room(first + WIDTH)?;
            // It keeps these children in order, with the nearest on top.
            let mut push = |entry: f32, child: u32, own_layers: u32| {
                if f64::from(entry) <= reach && own_layers & layers != 0 {
                    stack.push(Waiting { entry, child });
                    let mut place = stack.len() - 1;
                    while place > first && stack[place - 1].entry < entry {
                        stack.swap(place - 1, place);
                        place -= 1;
                    }
                }
            };
            if node.height == 0 {
                for &item in node.children() {
                    push(probe.entry(&items.aabb(item)), item, items.layers(item));
                }
            } else {
                for &index in node.children() {
                    let own = self.node(index);
                    push(probe.entry(&own.aabb), NODE | index, own.layers);
                }
            }
        }
        Ok(())
    }
}
