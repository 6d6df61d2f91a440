//! An R-tree: built by median splits, and then kept up to date by insertion and removal. Its items are a pool's meshes,
//! or a geometry's primitives. Each node also knows the layers that are drawn below it.

mod walk;

use std::ops::Range;

use kernels::boxes::{Aabb, Bounds, Frustum, Side};

pub use self::walk::Probe;
use crate::error::Result;
use crate::memory::{self, TryGrow};

/// The most children of a node.
const WIDTH: usize = 16;
/// The most that `build` gives one, which leaves room for newcomers.
const FILL: usize = 12;
/// An insertion goes to the child that would have to grow least, but it counts this share of each child's size against
/// it. Otherwise one huge item would draw every newcomer to its node.
const SIZE_PENALTY: f32 = 0.1;

const NONE: u32 = u32::MAX;

/// What a tree needs to know of each of its items, by its number.
pub trait Items {
    fn aabb(&self, item: u32) -> Aabb;
    fn layers(&self, item: u32) -> u32;
}

#[derive(Clone, Copy)]
struct Node {
    /// Around all of its children.
    aabb: Aabb,
    /// Every layer of the items below it.
    layers: u32,
    /// For a node that is not in use, the next such.
    parent: u32,
    /// 0 for a leaf.
    height: u8,
    len: u8,
    /// Whether it has lost a child or a layer since it was fitted.
    is_slack: bool,
    /// Nodes, or for a leaf the numbers of items.
    children: [u32; WIDTH],
}

impl Node {
    #[inline]
    fn children(&self) -> &[u32] {
        &self.children[..self.len as usize]
    }
}

/// An item or a node, to be sorted into one side or the other of a split.
#[derive(Clone, Copy)]
struct Entry {
    centre: [f32; 3],
    child: u32,
}

/// Puts the `count` entries that come first along the longest axis before the others.
fn split(entries: &mut [Entry], count: usize) -> (&mut [Entry], &mut [Entry]) {
    let (mut low, mut high) = ([f32::INFINITY; 3], [f32::NEG_INFINITY; 3]);
    // A sample is enough to tell which axis that is.
    for entry in entries.iter().step_by(1 + entries.len() / 64) {
        for axis in 0..3 {
            low[axis] = low[axis].min(entry.centre[axis]);
            high[axis] = high[axis].max(entry.centre[axis]);
        }
    }
    let longest = (0..3).max_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b]))).unwrap_or(0);
    entries.select_nth_unstable_by(count, |a, b| a.centre[longest].total_cmp(&b.centre[longest]));
    entries.split_at_mut(count)
}

pub struct Tree {
    nodes: Vec<Node>,
    root: u32,
    unused_node: u32,
    /// The leaf of each item that is in the tree. A tree that is only ever built has made no room for these.
    leaves: Vec<u32>,
    /// The nodes that `refit` has to shrink.
    slack: Vec<u32>,
    len: usize,
    /// The most children that `build` gives a node that is no leaf.
    branches: usize,
}

impl Default for Tree {
    fn default() -> Self {
        Self::with_branches(FILL)
    }
}

impl Tree {
    /// With fewer, a ray tests fewer boxes, and the tree takes more memory.
    pub fn with_branches(branches: usize) -> Self {
        Self {
            nodes: Vec::new(),
            root: NONE,
            unused_node: NONE,
            leaves: Vec::new(),
            slack: Vec::new(),
            len: 0,
            branches,
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn make_room(&mut self, len: usize) -> Result<()> {
        self.leaves.make_room(len)?;
        self.leaves.resize(len, NONE);
        Ok(())
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.slack.clear();
        self.root = NONE;
        self.unused_node = NONE;
        self.len = 0;
    }

    fn node(&self, index: u32) -> &Node {
        &self.nodes[index as usize]
    }

    fn node_mut(&mut self, index: u32) -> &mut Node {
        &mut self.nodes[index as usize]
    }

    /// Shows `visit` the items of each leaf that may be in the layers and the frustum, and whether the leaf is wholly inside it.
    pub fn search(
        &self,
        layers: u32,
        frustum: &Frustum,
        visit: &mut impl FnMut(&[u32], bool) -> Result<()>,
    ) -> Result<()> {
        if self.root == NONE { Ok(()) } else { self.search_from(self.root, Side::Across, layers, frustum, visit) }
    }

    fn search_from(
        &self,
        index: u32,
        parents_side: Side,
        layers: u32,
        frustum: &Frustum,
        visit: &mut impl FnMut(&[u32], bool) -> Result<()>,
    ) -> Result<()> {
        let node = self.node(index);
        if node.layers & layers == 0 {
            return Ok(());
        }
        match if parents_side == Side::Inside { Side::Inside } else { frustum.side_of(&node.aabb) } {
            Side::Outside => Ok(()),
            side if node.height == 0 => visit(node.children(), side == Side::Inside),
            side => node.children().iter().try_for_each(|&child| self.search_from(child, side, layers, frustum, visit)),
        }
    }

    pub fn for_each(&self, visit: impl FnMut(u32)) {
        self.nodes.iter().filter(|node| node.height == 0).flat_map(Node::children).copied().for_each(visit);
    }

    /// Whether an item that has moved is still within its leaf, so that it can stay there.
    #[inline]
    pub fn still_holds(&self, item: u32, bounds: &Bounds) -> bool {
        self.node(self.leaves[item as usize]).aabb.contains(&bounds.aabb())
    }

    /// Starts over with these items. An error leaves it as it was.
    pub fn build(&mut self, numbers: &[u32], items: &impl Items) -> Result<()> {
        let mut entries = memory::with_capacity(numbers.len())?;
        entries.extend(numbers.iter().map(|&child| Entry { centre: items.aabb(child).centre(), child }));
        // Even splits leave every node well over half full.
        self.nodes.make_exact_room(numbers.len() / 8 * self.branches / (self.branches - 1) + 2 * WIDTH)?;
        self.clear();
        self.len = numbers.len();
        let height = (numbers.len().div_ceil(FILL).max(1) - 1).checked_ilog(self.branches).map_or(0, |log| log + 1);
        self.root = self.new_node(height as u8);
        self.fill(self.root..self.root + 1, &mut entries, items);
        Ok(())
    }

    /// Gives back the room for nodes that it does not have.
    pub fn shrink_to_fit(&mut self) {
        self.nodes.shrink_to_fit();
    }

    /// Shares the entries out among some empty siblings, by halving both. Siblings are next to each other in memory.
    fn fill(&mut self, siblings: Range<u32>, entries: &mut [Entry], items: &impl Items) {
        let (node, count) = (siblings.start, siblings.len() as u32);
        if count > 1 {
            let (first, second) =
                split(entries, (entries.len() as u64 * u64::from(count / 2) / u64::from(count)) as usize);
            self.fill(node..node + count / 2, first, items);
            return self.fill(node + count / 2..siblings.end, second, items);
        }
        if let Some(height) = self.node(node).height.checked_sub(1) {
            let first = self.nodes.len() as u32;
            for _ in 0..entries.len().div_ceil(FILL * self.branches.pow(height.into())) {
                let child = self.new_node(height);
                self.adopt(node, child);
            }
            self.fill(first..self.nodes.len() as u32, entries, items);
        } else {
            entries.iter().for_each(|entry| self.adopt(node, entry.child));
        }
        self.fit(node, items);
    }

    /// An error leaves it as it was.
    pub fn insert(&mut self, item: u32, items: &impl Items) -> Result<()> {
        if self.root == NONE {
            return self.build(&[item], items);
        }
        // Every node on the way may split, and then there is a new root.
        self.nodes.make_room(self.nodes.len() + self.node(self.root).height as usize + 2)?;
        let (aabb, mut index) = (items.aabb(item), self.root);
        loop {
            let node = self.node_mut(index);
            node.aabb = node.aabb.union(&aabb);
            node.layers |= items.layers(item);
            if node.height == 0 {
                break;
            }
            index = self.best_child(index, &aabb);
        }
        self.add_child(index, item, items);
        self.len += 1;
        Ok(())
    }

    fn best_child(&self, index: u32, aabb: &Aabb) -> u32 {
        let children = self.node(index).children();
        let (mut best, mut least) = (children[0], f32::INFINITY);
        for &child in children {
            let own = &self.node(child).aabb;
            let cost = own.union(aabb).margin() - (1.0 - SIZE_PENALTY) * own.margin();
            if cost < least {
                (best, least) = (child, cost);
            }
        }
        best
    }

    /// Splits the node in two if it is full.
    fn add_child(&mut self, index: u32, child: u32, items: &impl Items) {
        let Node { height, len, children, parent, .. } = *self.node(index);
        if (len as usize) < WIDTH {
            return self.adopt(index, child);
        }
        let mut entries: [Entry; WIDTH + 1] = std::array::from_fn(|place| {
            let child = children.get(place).copied().unwrap_or(child);
            Entry { centre: self.aabb_of(height, child, items).centre(), child }
        });
        let (first, second) = split(&mut entries, WIDTH / 2);
        let sibling = self.new_node(height);
        self.node_mut(index).len = 0;
        for (node, half) in [(index, first), (sibling, second)] {
            half.iter().for_each(|entry| self.adopt(node, entry.child));
            self.fit(node, items);
        }
        if parent != NONE {
            return self.add_child(parent, sibling, items);
        }
        self.root = self.new_node(height + 1);
        self.adopt(self.root, index);
        self.adopt(self.root, sibling);
        self.fit(self.root, items);
    }

    /// It needs no memory. Nodes that empty are freed, and the others stay as large as they were until `refit`.
    pub fn remove(&mut self, item: u32) {
        self.len -= 1;
        if self.len == 0 {
            return self.clear();
        }
        let (mut child, mut index) = (item, self.leaves[item as usize]);
        loop {
            let node = &mut self.nodes[index as usize];
            let place = node.children().iter().position(|&other| other == child).expect("a child is in its parent");
            node.len -= 1;
            node.children[place] = node.children[node.len as usize];
            if node.len > 0 {
                return self.slacken(index);
            }
            node.is_slack = false;
            child = index;
            index = std::mem::replace(&mut node.parent, self.unused_node);
            self.unused_node = child;
        }
    }

    /// An item in the tree has another mask. Its nodes gain layers at once, and lose them in `refit`.
    pub fn change_layers(&mut self, item: u32, old: u32, new: u32) {
        let mut index = self.leaves[item as usize];
        if old & !new != 0 {
            self.slacken(index);
        }
        while index != NONE && new & !self.node(index).layers != 0 {
            self.node_mut(index).layers |= new;
            index = self.node(index).parent;
        }
    }

    /// Without the memory to list it, the node stays larger than it need be.
    fn slacken(&mut self, index: u32) {
        let node = &mut self.nodes[index as usize];
        node.is_slack = node.is_slack || self.slack.try_push(index).is_ok();
    }

    /// Shrinks the nodes that have lost children or layers, and those above them.
    pub fn refit(&mut self, items: &impl Items) {
        while let Some(mut index) = self.slack.pop() {
            let mut may_shrink = std::mem::take(&mut self.node_mut(index).is_slack);
            while may_shrink && index != NONE {
                let Node { aabb, layers, .. } = *self.node(index);
                self.fit(index, items);
                may_shrink = self.node(index).aabb != aabb || self.node(index).layers != layers;
                index = self.node(index).parent;
            }
        }
    }

    fn new_node(&mut self, height: u8) -> u32 {
        let node =
            Node { aabb: Aabb::EMPTY, layers: 0, parent: NONE, height, len: 0, is_slack: false, children: [0; WIDTH] };
        if self.unused_node == NONE {
            self.nodes.push(node);
            return self.nodes.len() as u32 - 1;
        }
        let index = self.unused_node;
        self.unused_node = std::mem::replace(self.node_mut(index), node).parent;
        index
    }

    /// Gives a child to a node that has room for it.
    fn adopt(&mut self, index: u32, child: u32) {
        let node = self.node_mut(index);
        node.children[node.len as usize] = child;
        node.len += 1;
        if node.height > 0 {
            self.node_mut(child).parent = index;
        } else if let Some(leaf) = self.leaves.get_mut(child as usize) {
            *leaf = index;
        }
    }

    /// The box of a child of a node of this height.
    #[inline]
    fn aabb_of(&self, height: u8, child: u32, items: &impl Items) -> Aabb {
        if height == 0 { items.aabb(child) } else { self.node(child).aabb }
    }

    fn fit(&mut self, index: u32, items: &impl Items) {
        let node = self.node(index);
        let aabbs = node.children().iter().map(|&child| self.aabb_of(node.height, child, items));
        let aabb = aabbs.fold(Aabb::EMPTY, |all, aabb| all.union(&aabb));
        let layers_of = |&child: &u32| if node.height == 0 { items.layers(child) } else { self.node(child).layers };
        let layers = node.children().iter().map(layers_of).fold(0, |all, layers| all | layers);
        let node = self.node_mut(index);
        (node.aabb, node.layers) = (aabb, layers);
    }
}
