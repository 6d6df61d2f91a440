//! An R-tree of the meshes' boxes: built by median splits, and then kept up to date by insertion and removal.
//! Each node also knows the layers that are drawn below it.

use kernels::boxes::{Aabb, Bounds, Frustum, Side};

use crate::error::Result;
use crate::memory::{self, TryGrow};

/// The most children of a node.
const WIDTH: usize = 16;
/// The most that `build` gives one, which leaves room for newcomers.
const FILL: usize = 12;
/// An insertion goes to the child that would have to grow least, but it counts this share of each child's size against
/// it. Otherwise one huge mesh would draw every newcomer to its node.
const SIZE_PENALTY: f32 = 0.1;

const NONE: u32 = u32::MAX;

/// By slot, what the tree needs of each mesh.
#[derive(Default)]
pub struct Extents {
    pub boxes: Vec<Bounds>,
    /// A mesh's layers, or 0 if it is hidden or gone.
    pub masks: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Node {
    /// Around all of its children.
    aabb: Aabb,
    /// Every layer of the meshes below it.
    layers: u32,
    /// For a node that is not in use, the next such.
    parent: u32,
    /// 0 for a leaf.
    height: u8,
    len: u8,
    /// Whether it has lost a child or a layer since it was fitted.
    is_slack: bool,
    /// Nodes, or for a leaf the slots of meshes.
    children: [u32; WIDTH],
}

impl Node {
    fn children(&self) -> &[u32] {
        &self.children[..self.len as usize]
    }
}

/// A node by its index, or a mesh by its slot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Child {
    Node(u32),
    Mesh(u32),
}

/// A mesh or a node, to be sorted into one side or the other of a split.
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
    /// By slot, the leaf of each mesh that is in the tree.
    leaves: Vec<u32>,
    /// The nodes that `refit` has to shrink.
    slack: Vec<u32>,
    len: usize,
}

impl Default for Tree {
    fn default() -> Self {
        Self { nodes: Vec::new(), root: NONE, unused_node: NONE, leaves: Vec::new(), slack: Vec::new(), len: 0 }
    }
}

impl Tree {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn make_room(&mut self, slots: usize) -> Result<()> {
        self.leaves.make_room(slots)?;
        self.leaves.resize(slots, NONE);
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

    pub fn root(&self) -> Option<Child> {
        (self.root != NONE).then_some(Child::Node(self.root))
    }

    /// `None` if it has no mesh in these layers.
    pub fn aabb(&self, index: u32, layers: u32) -> Option<&Aabb> {
        Some(self.node(index)).filter(|node| node.layers & layers != 0).map(|node| &node.aabb)
    }

    pub fn children(&self, index: u32) -> impl Iterator<Item = Child> {
        let node = self.node(index);
        node.children().iter().map(|&child| if node.height == 0 { Child::Mesh(child) } else { Child::Node(child) })
    }

    /// Shows `visit` the meshes of each leaf that may be in the layers and the frustum, and whether the leaf is wholly inside it.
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

    /// Whether a mesh that has moved is still within its leaf, so that it can stay there.
    #[inline]
    pub fn still_holds(&self, slot: u32, bounds: &Bounds) -> bool {
        self.node(self.leaves[slot as usize]).aabb.contains(&bounds.aabb())
    }

    /// Starts over with these meshes. An error leaves it as it was.
    pub fn build(&mut self, slots: &[u32], meshes: &Extents) -> Result<()> {
        let mut entries = memory::with_capacity(slots.len())?;
        entries
            .extend(slots.iter().map(|&child| Entry { centre: meshes.boxes[child as usize].aabb().centre(), child }));
        // Even splits leave every node well over half full.
        self.nodes.make_exact_room(slots.len() / 8 + WIDTH)?;
        self.clear();
        self.len = slots.len();
        let height = (slots.len().max(2) - 1).ilog(FILL) as u8;
        self.root = self.build_node(&mut entries, height, meshes);
        Ok(())
    }

    fn build_node(&mut self, entries: &mut [Entry], height: u8, meshes: &Extents) -> u32 {
        let node = self.new_node(height);
        if height == 0 {
            entries.iter().for_each(|entry| self.adopt(node, entry.child));
        } else {
            self.build_children(node, entries, meshes);
        }
        self.fit(node, meshes);
        node
    }

    /// Halves the entries until each part fits under one child.
    fn build_children(&mut self, parent: u32, entries: &mut [Entry], meshes: &Extents) {
        let height = self.node(parent).height;
        let parts = entries.len().div_ceil(FILL.pow(height.into())) as u64;
        if parts == 1 {
            let child = self.build_node(entries, height - 1, meshes);
            return self.adopt(parent, child);
        }
        let (first, second) = split(entries, (entries.len() as u64 * (parts / 2) / parts) as usize);
        self.build_children(parent, first, meshes);
        self.build_children(parent, second, meshes);
    }

    /// An error leaves it as it was.
    pub fn insert(&mut self, slot: u32, meshes: &Extents) -> Result<()> {
        if self.root == NONE {
            return self.build(&[slot], meshes);
        }
        // Every node on the way may split, and then there is a new root.
        self.nodes.make_room(self.nodes.len() + self.node(self.root).height as usize + 2)?;
        let (aabb, mut index) = (meshes.boxes[slot as usize].aabb(), self.root);
        loop {
            let node = self.node_mut(index);
            node.aabb = node.aabb.union(&aabb);
            node.layers |= meshes.masks[slot as usize];
            if node.height == 0 {
                break;
            }
            index = self.best_child(index, &aabb);
        }
        self.add_child(index, slot, meshes);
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
    fn add_child(&mut self, index: u32, child: u32, meshes: &Extents) {
        let Node { height, len, children, parent, .. } = *self.node(index);
        if (len as usize) < WIDTH {
            return self.adopt(index, child);
        }
        let mut entries: [Entry; WIDTH + 1] = std::array::from_fn(|place| {
            let child = children.get(place).copied().unwrap_or(child);
            Entry { centre: self.aabb_of(height, child, meshes).centre(), child }
        });
        let (first, second) = split(&mut entries, WIDTH / 2);
        let sibling = self.new_node(height);
        self.node_mut(index).len = 0;
        for (node, half) in [(index, first), (sibling, second)] {
            half.iter().for_each(|entry| self.adopt(node, entry.child));
            self.fit(node, meshes);
        }
        if parent != NONE {
            return self.add_child(parent, sibling, meshes);
        }
        self.root = self.new_node(height + 1);
        self.adopt(self.root, index);
        self.adopt(self.root, sibling);
        self.fit(self.root, meshes);
    }

    /// It needs no memory. Nodes that empty are freed, and the others stay as large as they were until `refit`.
    pub fn remove(&mut self, slot: u32) {
        self.len -= 1;
        if self.len == 0 {
            return self.clear();
        }
        let (mut child, mut index) = (slot, self.leaves[slot as usize]);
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

    /// A mesh in the tree has another mask. Its nodes gain layers at once, and lose them in `refit`.
    pub fn change_layers(&mut self, slot: u32, old: u32, new: u32) {
        let mut index = self.leaves[slot as usize];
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
    pub fn refit(&mut self, meshes: &Extents) {
        while let Some(mut index) = self.slack.pop() {
            let mut may_shrink = std::mem::take(&mut self.node_mut(index).is_slack);
            while may_shrink && index != NONE {
                let Node { aabb, layers, .. } = *self.node(index);
                self.fit(index, meshes);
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
        if node.height == 0 { self.leaves[child as usize] = index } else { self.node_mut(child).parent = index }
    }

    /// The box of a child of a node of this height.
    fn aabb_of(&self, height: u8, child: u32, meshes: &Extents) -> Aabb {
        if height == 0 { meshes.boxes[child as usize].aabb() } else { self.node(child).aabb }
    }

    fn fit(&mut self, index: u32, meshes: &Extents) {
        let node = self.node(index);
        let aabbs = node.children().iter().map(|&child| self.aabb_of(node.height, child, meshes));
        let aabb = aabbs.fold(Aabb::EMPTY, |all, aabb| all.union(&aabb));
        let layers_of =
            |&child: &u32| if node.height == 0 { meshes.masks[child as usize] } else { self.node(child).layers };
        let layers = node.children().iter().map(layers_of).fold(0, |all, layers| all | layers);
        let node = self.node_mut(index);
        (node.aabb, node.layers) = (aabb, layers);
    }
}
