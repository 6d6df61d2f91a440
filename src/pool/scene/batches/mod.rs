//! From the meshes that a draw takes to the runs that its GL calls draw.
//!
//! A view is what one kind of draw comes to. A pool keeps the last few, so each pass of a still scene finds its own again.

mod detail;
mod list;
mod order;
mod runs;
mod selection;

use kernels::boxes::Frustum;

use self::list::List;
use self::order::Queue;
pub use self::runs::Run;
use self::runs::Runs;
pub use self::selection::{Order, Selection};
use super::Scene;
use super::storage::{BufferName, Sink};
use crate::error::Result;
use crate::format::Type;
use crate::gl::Capabilities;
use crate::gl::GL;

/// Enough for the cascades of a shadow, and opaque, transparent and picking passes.
const MOST_VIEWS: usize = 8;
/// A point is drawn around its vertex. Twice the viewport takes in any that is no larger than the viewport itself.
const ROOM_FOR_POINTS: f32 = 2.0;

pub struct View {
    /// What it was made for, and the scene's revision then. `None` unless it is whole.
    made_for: Option<(Selection, u64)>,
    /// The meshes that it takes, and those of its layers that the camera has left out.
    pub drawn: u32,
    pub culled: u32,
    pub has_mirrored: bool,
    pub runs: Runs,
    /// What the runs read: the scene's buffers, or its own lists. Placed meshes always read the scene's indices.
    pub index_buffer: BufferName,
    pub instance_buffer: BufferName,
    reads_shared_indices: bool,
    indices: List,
    instances: List,
}

impl View {
    fn new(number: usize) -> Result<Self> {
        Ok(Self {
            made_for: None,
            drawn: 0,
            culled: 0,
            has_mirrored: false,
            runs: Runs::default(),
            index_buffer: BufferName::Indices,
            instance_buffer: BufferName::Instances,
            reads_shared_indices: false,
            indices: List::new(BufferName::ViewIndices(number))?,
            instances: List::new(BufferName::ViewInstances(number))?,
        })
    }
}

#[derive(Default)]
pub struct Views {
    /// The last one to be drawn is first.
    views: Vec<View>,
    queue: Queue,
    /// Memory for the next list.
    words: Vec<u32>,
}

impl Views {
    /// Has the next uploads send all of their lists.
    pub fn resend(&mut self) {
        for view in &mut self.views {
            view.indices.resend();
            view.instances.resend();
        }
    }

    /// Empties the lists that were made for a much larger scene.
    pub fn trim(&mut self, scene: &Scene, sink: &mut dyn Sink) -> Result<()> {
        self.views.iter_mut().try_for_each(|view| {
            view.indices.trim(sink, scene.geometries.most_indices().saturating_mul(4))?;
            view.instances.trim(sink, scene.meshes.count().saturating_mul(4 * scene.constants.stride()))
        })
    }

    /// The view of a selection, with the lists and the indices that it reads uploaded.
    pub fn view(
        &mut self,
        scene: &mut Scene,
        sink: &mut dyn Sink,
        caps: &Capabilities,
        selection: Selection,
    ) -> Result<&View> {
        scene.geometries.for_upload().choose_index_format(caps)?;
        // Only a view that culls can see that meshes have moved.
        let wanted = Some((selection, scene.revision() + selection.cull.map_or(0, |_| scene.spatial.moves())));
        self.bring_forward(&selection)?;
        if self.views[0].made_for != wanted {
            self.views[0].made_for = None;
            scene.find_meshes(&selection)?;
            self.make_first(scene, sink, caps, &selection)?;
            self.views[0].made_for = wanted;
        }
        // Any view but one of points may need them as soon as the camera turns.
        if self.views[0].reads_shared_indices || selection.mode != Some(GL::POINTS) {
            scene.geometries.for_upload().fill_indices(&mut scene.words)?;
            scene.geometries.for_upload().upload_indices(sink)?;
        }
        Ok(&self.views[0])
    }

    /// Puts the view for a selection first. If there is none, that is a new one or else the oldest.
    fn bring_forward(&mut self, selection: &Selection) -> Result<()> {
        let known = self.views.iter().position(|view| view.made_for.is_some_and(|(own, _)| own == *selection));
        if known.is_none() && self.views.len() < MOST_VIEWS {
            self.views.push(View::new(self.views.len())?);
        }
        let place = known.unwrap_or(self.views.len() - 1);
        self.views[..=place].rotate_right(1);
        Ok(())
    }

    /// Makes the first view that of the meshes which the scene has found.
    fn make_first(
        &mut self,
        scene: &mut Scene,
        sink: &mut dyn Sink,
        caps: &Capabilities,
        selection @ Selection { mode, cull, layers, .. }: &Selection,
    ) -> Result<()> {
        let view = &mut self.views[0];
        self.queue.fill(scene, selection, &scene.found)?;
        view.drawn = self.queue.len() as u32;
        view.culled = scene.spatial.count_in(*layers) - view.drawn;
        view.runs.gather(scene, caps, *mode, &self.queue, None)?;
        view.index_buffer = BufferName::Indices;
        if view.runs.would_list_indices(caps, cull.is_some()) {
            self.words.clear();
            view.runs.gather(scene, caps, *mode, &self.queue, Some(&mut self.words))?;
            view.index_buffer = view.indices.send(sink, scene.geometries.index_format().ty(), &mut self.words)?;
        }
        view.instance_buffer = BufferName::Instances;
        if view.runs.would_list_instances(caps, view.culled > 0 || self.queue.has_variants()) {
            self.words.clear();
            view.runs.list_instances();
            scene.constants.append(scene.meshes.by_slot(), &scene.geometries, view.runs.placed(), &mut self.words)?;
            view.instance_buffer = view.instances.send(sink, Type::U32, &mut self.words)?;
        }
        let is_shared = |run: &Run| run.is_placed() || view.index_buffer == BufferName::Indices;
        view.reads_shared_indices = view.runs.runs().iter().any(|run| run.state.is_indexed && is_shared(run));
        view.has_mirrored = self.queue.has_variants() && view.runs.runs().iter().any(|run| run.state.is_mirrored);
        Ok(())
    }
}

impl Scene {
    /// Fills `found`.
    fn find_meshes(&mut self, selection: &Selection) -> Result<()> {
        let Some(matrix) = &selection.cull else { return self.spatial.list_all(selection.layers, &mut self.found) };
        self.measure_moved();
        let has_points = selection.mode.map_or(self.geometries.has_points(), |mode| mode == GL::POINTS);
        let frustum = Frustum::new(matrix, if has_points { ROOM_FOR_POINTS } else { 1.0 });
        self.spatial.search(selection.layers, &frustum, &mut self.found)
    }
}
