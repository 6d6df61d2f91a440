//! A pool's draw: its checks, and the steps from the meshes to GL.

use kernels::boxes::Frustum;

use super::batches::Scene;
use super::geometry::IndexFormat;
use super::meshes::{ROWS, SAMPLER};
use super::storage::Uploader;
use super::{DrawCounts, MeshPool, Selection};
use crate::draw::{Call, DrawOptions, Ending, Owners, check, draw_nothing, finish};
use crate::error::Result;
use crate::gl::{Handle, enums::POINTS};
use crate::protocol::{Op, UniformSetter};
use crate::store::Id;
use crate::vertex_array::{Fetch, FetchOptions, Given};

/// A point is drawn around its vertex. Twice the viewport takes in any that is no larger than the viewport itself.
const ROOM_FOR_POINTS: f32 = 2.0;

impl MeshPool {
    /// Of `options`, the program, the mode, the instances and the parameters apply. Tells whether it drew.
    pub fn draw(
        &mut self,
        owners: &mut Owners,
        waiting: bool,
        options: &DrawOptions,
        selection: Selection,
        uniforms: &[f64],
    ) -> Result<bool> {
        if selection.cull.is_some() {
            self.geometries.require_position("cull")?;
        }
        owners.encoder.settle(&owners.gpu)?;
        let checked = if waiting { None } else { self.check_draw(owners, options, uniforms)? };
        let Some((mut call, array)) = checked else {
            self.last_draw = DrawCounts::default();
            return draw_nothing(owners, options.program, uniforms);
        };
        let tolerance = if self.geometries.has_levels() { selection.tolerance } else { 0.0 };
        let format = self.make_view(owners, &Selection { mode: options.fetch.mode.get(), tolerance, ..selection })?;
        let drawn = self.views.latest().drawn();
        self.last_draw =
            DrawCounts { drawn, culled: self.spatial.count_in(selection.layers) - drawn, ..DrawCounts::default() };
        if selection.cull.is_some() && !std::mem::replace(&mut self.has_culled, true) {
            self.warn_of_origin();
        }
        if self.views.latest().is_empty() {
            return draw_nothing(owners, options.program, uniforms);
        }
        if owners.gpu.caps.draw_count < u32::MAX {
            owners.gpu.caps.check_draw_count(self.views.latest().longest_call())?;
        }
        let reads_records = self.reads_records(owners, options.program)?;
        if reads_records {
            self.records.flush(&owners.gpu)?;
        }
        let front_face = match self.views.latest().has_mirrored() {
            true => Some(owners.passes.front_face(&owners.gpu, options.parameters.as_deref())?),
            false => None,
        };
        self.last_draw.triangles = self.views.latest().triangles() * f64::from(call.instances.unwrap_or(1));

        owners.arrays.begin_draws(&owners.gpu, &mut owners.encoder);
        let recorded = self.record_program(owners, options.program, uniforms, reads_records).and_then(|unit| {
            let Self { geometries, meshes, records, constants, spatial, .. } = &*self;
            let scene = Scene { geometries, meshes, records, constants, spatial, format };
            self.last_draw.calls = self.views.latest().record(owners, &scene, &mut call, array, front_face)?;
            if let Some(unit) = unit {
                owners.encoder.push(Op::SwapTexture, &[unit, Handle::SAVED_TEXTURE.0]);
            }
            Ok(())
        });
        finish(owners, recorded, options, Ending::Unbind).map(|()| true)
    }

    /// Returns the call, and the array to make it with.
    fn check_draw(
        &mut self,
        owners: &mut Owners,
        options: &DrawOptions,
        uniforms: &[f64],
    ) -> Result<Option<(Fetch, Id)>> {
        if owners.feedbacks.is_running() {
            refuse!(FeedbackState, "feedback cannot capture a pool, whose draws are indexed. Call pause() or end().");
        }
        let array = self.feed(owners, options.program)?;
        // Every geometry's indices were checked against its own vertices, so checking all the vertices covers them.
        let fetch = FetchOptions {
            mode: options.fetch.mode.get().or(self.geometries.props().mode).map_or(Given::default(), Given::new),
            count: Given::new(self.geometries.vertices().end()),
            indexed: Given::new(0),
            instances: options.fetch.instances,
            instanced: options.fetch.instanced,
            ..FetchOptions::default()
        };
        let all = DrawOptions {
            program: options.program,
            array,
            fetch,
            own_sampler: Some(SAMPLER),
            ..DrawOptions::default()
        };
        let mut call = Call::default();
        check(owners, &all, uniforms, &[], &mut call)?;
        Ok((!call.fetch.is_empty()).then_some((call.fetch, array)))
    }

    /// Sends GL the indices and instances that it lacks, and makes the latest view that of a selection.
    fn make_view(&mut self, owners: &mut Owners, selection: &Selection) -> Result<IndexFormat> {
        let is_outdated = self.views.select(selection);
        if is_outdated {
            self.find_meshes(selection)?;
        }
        let Self { label, geometries, meshes, records, constants, spatial, scratch, .. } = self;
        let uploader = &mut Uploader { gpu: &owners.gpu, buffers: &mut owners.buffers, label, scratch };
        let format = geometries.flush_indices(uploader)?;
        let geometries = &*geometries;
        meshes.flush_instances(uploader, constants.stride(), &|slot, mesh, words| {
            constants.append(geometries, slot, mesh, words)
        })?;
        if is_outdated {
            let has_culled_any =
                selection.cull.is_some() && self.found.len() < spatial.count_in(selection.layers) as usize;
            let scene = Scene { geometries, meshes, records, constants, spatial, format };
            self.views.make(uploader, &scene, &self.found, has_culled_any)?;
        }
        Ok(format)
    }

    /// Fills `found`.
    fn find_meshes(&mut self, selection: &Selection) -> Result<()> {
        let Some(matrix) = &selection.cull else { return self.spatial.list_all(selection.layers, &mut self.found) };
        self.measure_moved();
        let has_points = selection.mode.map_or(self.geometries.has_points(), |mode| mode == POINTS);
        let frustum = Frustum::new(matrix, if has_points { ROOM_FOR_POINTS } else { 1.0 });
        self.spatial.search(selection.layers, &frustum, &mut self.found)
    }

    /// For the first draw that culls. Whether the shader adds the layout's origin back cannot be known, but if it does
    /// not, the likely result is that nothing is left.
    fn warn_of_origin(&self) {
        let Some(position) = self.geometries.position().filter(|position| position.decoding.origin != [0.0; 4]) else {
            return;
        };
        if self.last_draw.drawn == 0 && self.last_draw.culled > 0 {
            warn!(
                AllCulled,
                "cull leaves none of the meshes of pool \"{}\". Their bounds include the origin of attribute \"{}\". \
                 If your shader and your camera leave it out, multiply cull by a translation by minus that origin.",
                self.label,
                position.name
            );
        }
    }

    fn reads_records(&self, owners: &Owners, program: Id) -> Result<bool> {
        let program = owners.programs.get(program)?;
        match program.reflection().uniforms.iter().find(|active| active.name.starts_with(SAMPLER)) {
            Some(active) if active.name != self.records.sampler() => refuse!(
                IncompatibleProgram,
                "program \"{}\" has the glsl of a pool with other fields. Make it with this pool's.",
                program.label()
            ),
            None if self.records.fits() => refuse!(
                IncompatibleProgram,
                "the pool fits its positions, so program \"{}\" must multiply them by meshMatrix(), from pool.glsl.",
                program.label()
            ),
            found => Ok(found.is_some()),
        }
    }

    /// Returns the texture unit that it has borrowed for the records.
    fn record_program(
        &self,
        owners: &mut Owners,
        id: Id,
        uniforms: &[f64],
        reads_records: bool,
    ) -> Result<Option<u32>> {
        let Owners { gpu, encoder, buffers, programs, .. } = owners;
        let program = programs.get_mut(id)?;
        program.record(gpu, buffers, encoder, uniforms)?;
        program.review_uniforms(gpu)?;
        if !reads_records {
            return Ok(None);
        }
        let (unit, (texture, rows)) = (program.spare_unit(gpu), self.records.texture());
        program.record_unstored(gpu, encoder, self.records.sampler(), UniformSetter::Int, unit)?;
        program.record_unstored(gpu, encoder, ROWS, UniformSetter::Float, (rows as f32).to_bits())?;
        encoder.push(Op::SwapTexture, &[unit, texture.0]);
        Ok(Some(unit))
    }
}
