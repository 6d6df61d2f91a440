//! Many meshes in shared buffers, drawn in few calls. docs/architecture.md tells how its parts work together.

mod gpu;
pub mod scene;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use self::gpu::Renderer;
pub use self::gpu::check_context;
use self::scene::geometry::MeshData;
use self::scene::{Scene, SceneProps};
use crate::device::Device;
use crate::error::Result;
use crate::gl::Disposal;
use crate::layout::Layout;
use crate::protocol::PoolEdit;
use crate::store::Id;

pub struct MeshPool {
    pub scene: Scene,
    pub renderer: Renderer,
}

impl MeshPool {
    /// `program` is for draws that name none.
    pub fn new(device: &mut Device, layout: Rc<Layout>, program: Id, props: SceneProps) -> Result<Self> {
        let needs_records = !props.fields.is_empty() || props.fits || props.origin.is_some();
        let (mut renderer, mut scene) = (Renderer::new(props.label.clone(), program), Scene::new(layout, props)?);
        if needs_records {
            check_context(device)?;
        }
        if program != Id::NONE {
            renderer
                .array_for(device, &mut scene, program)
                .inspect_err(|_| _ = renderer.delete(device, Disposal::Delete))?;
        }
        Ok(Self { scene, renderer })
    }

    /// Returns the id of what was added or changed. `staged` has a mesh's values.
    pub fn edit(&mut self, device: &Device, edit: PoolEdit, subject: Id, data: MeshData, staged: &[f64]) -> Result<Id> {
        let scene = &mut self.scene;
        if edit == PoolEdit::Update && data.is_empty() {
            return scene.set_values(subject, staged).map(|()| subject);
        }
        let required = &self.renderer.requirements(device)?;
        match edit {
            PoolEdit::Add => scene.add(required, data, staged),
            PoolEdit::Update => scene.update(required, subject, data, staged).map(|()| subject),
            PoolEdit::AddGeometry => scene.add_geometry(required, data),
            PoolEdit::UpdateGeometry => scene.update_geometry(required, subject, data).map(|()| subject),
            PoolEdit::Place => scene.place(required, subject, data, staged),
        }
    }
}
