//! A pool's draw: its checks, and the GL calls for its view.

use glam::{DVec3, Mat4};

use super::buffers::{DeviceSink, PoolBuffers};
use super::{Renderer, Stats};
use crate::device::{Batch, BatchOptions, Device};
use crate::draw::DrawOptions;
use crate::error::Result;
use crate::pool::scene::Scene;
use crate::pool::scene::batches::{Run, Selection, View};
use crate::pool::scene::meshes::SAMPLER;
use crate::pool::scene::storage::BufferName;
use crate::program::Program;
use crate::vertex_array::{FetchOptions, Optional};

impl Renderer {
    /// Of `given`, the program, the mode, the instances and the parameters apply. Tells whether it drew.
    pub fn draw(
        &mut self,
        device: &mut Device,
        scene: &mut Scene,
        waiting: bool,
        given: &DrawOptions,
        selection: Selection,
        uniforms: &[f64],
    ) -> Result<bool> {
        if selection.cull.is_some() {
            scene.geometries.require_position("cull")?;
        }
        let options = if waiting { None } else { Some(self.options_for(device, scene, given)?) };
        let fetch = options.as_ref().map_or(Ok(None), |options| device.check(options, uniforms))?;
        let Some((draw, fetch)) = options.as_ref().zip(fetch) else {
            self.last_draw = Stats::default();
            return device.draw_nothing(given.program, uniforms);
        };
        let tolerance = if scene.geometries.has_levels() { selection.tolerance } else { 0.0 };
        let (selection, caps) = (Selection { mode: given.fetch.mode.get(), tolerance, ..selection }, *device.caps());
        let sink = &mut DeviceSink { device, buffers: &mut self.buffers };
        let view = self.views.view(scene, sink, &caps, selection)?;
        self.last_draw = Stats { drawn: view.drawn, culled: view.culled, ..Stats::default() };
        if let Some(cull) = selection.cull.filter(|_| view.drawn + view.culled > 0)
            && !std::mem::replace(&mut self.has_culled, true)
            && view.drawn == 0
        {
            warn_of_origin(scene, &cull)?;
        }
        if view.runs.runs().is_empty() {
            return device.draw_nothing(given.program, uniforms);
        }
        if caps.draw_count < u32::MAX {
            view.runs.runs().iter().try_for_each(|run| caps.check_draw_count(run.span.count))?;
        }
        let reads_records = reads_records(scene, device.program(given.program)?)?;
        if reads_records {
            self.texture.upload(device, &mut scene.records, scene.meshes.slots())?;
        }
        let batch = BatchOptions {
            draw,
            uniforms,
            fetch,
            texture: reads_records.then(|| self.texture.binding(&scene.records)),
            object_buffer: self.buffers.id(BufferName::Constants),
            may_mirror: view.has_mirrored,
        };
        self.last_draw.triangles = view.runs.triangles() as f64 * f64::from(fetch.instances.unwrap_or(1));
        self.last_draw.draw_calls = device.draw(&batch, |batch| encode(batch, scene, view, &self.buffers))?;
        Ok(true)
    }

    /// Every geometry's indices were checked against its own vertices, so a draw of all the vertices stands for any.
    fn options_for(&mut self, device: &mut Device, scene: &mut Scene, given: &DrawOptions) -> Result<DrawOptions> {
        if device.is_capturing() {
            refuse!(
                FeedbackState,
                "feedback cannot capture a pool, whose draws may be indexed. Call pause() or end()."
            );
        }
        Ok(DrawOptions {
            program: given.program,
            array: self.array_for(device, scene, given.program)?,
            fetch: FetchOptions {
                mode: given.fetch.mode.get().or(scene.geometries.props.mode).map_or(Optional::default(), Optional::new),
                count: Optional::new(scene.geometries.vertices.end()),
                indexed: Optional::new(0),
                instances: given.fetch.instances,
                instanced: given.fetch.instanced,
                ..FetchOptions::default()
            },
            parameters: given.parameters.clone(),
            own_sampler: Some(SAMPLER),
            ..DrawOptions::default()
        })
    }
}

/// Gives a batch the runs of a view. The batch's object inputs take each mesh's id and constants.
fn encode(batch: &mut Batch, scene: &Scene, view: &View, buffers: &PoolBuffers) -> Result<()> {
    let [shared_indices, own_indices, instance_buffer] =
        [BufferName::Indices, view.index_buffer, view.instance_buffer].map(|name| buffers.id(name));
    let (ty, can_instance) = (scene.geometries.index_format().ty(), batch.can_instance()?);
    let (mut placed, mut words) = (view.runs.placed().iter(), Vec::new());
    let are_alike =
        |first: &Run, second: &Run| first.state == second.state && !first.is_placed() && !second.is_placed();
    for runs in view.runs.runs().chunk_by(are_alike) {
        let first @ Run { state, instances, .. } = runs[0];
        let (mode, index_type, spans) =
            (state.mode.into(), state.is_indexed.then_some(ty), runs.iter().map(|run| run.span));
        batch.set_base_vertex(state.base_vertex)?;
        batch.set_index_buffer(if first.is_placed() { shared_indices } else { own_indices });
        batch.set_mirrored(state.is_mirrored);
        if !first.is_placed() {
            batch.read_per_vertex();
            batch.draw(mode, index_type, None, spans);
        } else if can_instance {
            batch.read_per_instance(instance_buffer, instances.first);
            batch.draw(mode, index_type, Some(instances.count), spans);
        } else {
            for &slot in placed.by_ref().take(instances.count as usize) {
                words.clear();
                scene.constants.append(scene.meshes.by_slot(), &scene.geometries, &[slot], &mut words)?;
                batch.read_constants(&words);
                batch.draw(mode, index_type, None, spans.clone());
            }
        }
    }
    Ok(())
}

fn reads_records(scene: &Scene, program: &Program) -> Result<bool> {
    match program.reflection().uniforms.iter().find(|active| active.name.starts_with(SAMPLER)) {
        Some(active) if active.name != scene.records.sampler() => refuse!(
            IncompatibleProgram,
            "program \"{}\" has the glsl of a pool with other fields. Make it with this pool's.",
            program.label()
        ),
        Some(_) if program.interface().named(&scene.constants.id_name).is_none() => refuse!(
            IncompatibleProgram,
            "program \"{}\" has the glsl of a pool whose idAttribute is not \"{}\". Make it with this pool's.",
            program.label(),
            scene.constants.id_name
        ),
        None if scene.records.fits() => refuse!(
            IncompatibleProgram,
            "the pool fits its positions, so program \"{}\" must multiply them by meshMatrix(), from pool.glsl.",
            program.label()
        ),
        found => Ok(found.is_some()),
    }
}

/// For the first draw that has meshes to cull, if it leaves none. What the shader does about an origin cannot be known,
/// but that is the likely result of leaving one out.
fn warn_of_origin(scene: &Scene, cull: &[[f32; 4]; 4]) -> Result<()> {
    if scene.records.origin() != DVec3::ZERO && scene.is_seen_by(&Mat4::from_cols_array_2d(cull).as_dmat4())? {
        warn!(
            AllCulled,
            "cull leaves none of the meshes of pool \"{}\", which has an origin. Give pool.relative(camera) to cull and to \
             the shader, in place of the camera's own matrix.",
            scene.label
        );
    } else if let Some(position) = scene.geometries.position().filter(|position| position.decoding.origin != [0.0; 4]) {
        warn!(
            AllCulled,
            "cull leaves none of the meshes of pool \"{}\". Their bounds include the origin of attribute \"{}\". \
             If your shader and your camera leave it out, multiply cull by a translation by minus that origin.",
            scene.label,
            position.name
        );
    }
    Ok(())
}
