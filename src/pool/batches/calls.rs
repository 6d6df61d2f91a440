//! The GL calls that draw a view.

use super::runs::Run;
use super::{Scene, View};
use crate::draw::Owners;
use crate::error::Result;
use crate::format::Type;
use crate::gl::enums::{CCW, CW, ELEMENT_ARRAY_BUFFER};
use crate::gl::{Base, Commands, Encoder, Generic, Handle};
use crate::protocol::Op;
use crate::store::Id;
use crate::vertex_array::{Fetch, Pointer, PointerOverrides};

/// The inputs that take each mesh's id and constants, and where they are reading them from.
struct MeshInputs {
    /// As the array has them, for meshes with vertices of their own.
    pointers: Vec<Pointer>,
    source: Source,
}

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Vertices,
    Instances,
    Constants,
}

impl MeshInputs {
    /// `first` is a vertex or an instance. With no `buffer`, it is the array's own.
    fn read(&mut self, encoder: &mut Encoder, source: Source, buffer: Option<Handle>, first: u32) {
        let before = std::mem::replace(&mut self.source, source);
        for pointer in if before == source && source != Source::Instances { &[] } else { &self.pointers[..] } {
            if (before == Source::Constants) != (source == Source::Constants) {
                let op = if source == Source::Constants {
                    Op::DisableVertexAttribArray
                } else {
                    Op::EnableVertexAttribArray
                };
                encoder.push(op, &[pointer.location]);
            }
            let offset = pointer.offset + first * pointer.stride;
            Pointer { handle: buffer.unwrap_or(pointer.handle), offset, ..*pointer }.record(encoder);
            if (before == Source::Instances) != (source == Source::Instances) {
                encoder.push(Op::VertexAttribDivisor, &[pointer.location, (source == Source::Instances).into()]);
            }
        }
    }

    /// Draws placed meshes with a call each, where they cannot be instanced.
    fn draw_each<'a>(
        &mut self,
        encoder: &mut Encoder,
        scene: &Scene,
        call: &Fetch,
        slots: impl Iterator<Item = &'a u32>,
    ) -> Result<()> {
        self.read(encoder, Source::Constants, None, 0);
        let mut words = Vec::new();
        for (slot, mesh) in slots.filter_map(|&slot| Some((slot, scene.meshes.at(slot)?))) {
            words.clear();
            scene.constants.append(scene.geometries, slot, mesh, &mut words)?;
            self.set_constants(encoder, &words);
            call.emit(&mut encoder.commands);
        }
        Ok(())
    }

    fn set_constants(&self, encoder: &mut Encoder, words: &[u32]) {
        for pointer in &self.pointers {
            let mut value = Generic::unset(if pointer.integer { Base::of_integer(pointer.ty) } else { Base::Float });
            let size = pointer.size as usize;
            value.words[..size].copy_from_slice(&words[pointer.offset as usize / 4..][..size]);
            encoder.set_constant(pointer.location, &value);
        }
    }
}

/// Turns the front faces round for the meshes that are mirrored.
struct Winding {
    /// The draw's own. It is known if any mesh is mirrored.
    front_face: Option<u32>,
    is_turned: bool,
}

impl Winding {
    #[inline]
    fn set(&mut self, encoder: &mut Encoder, is_mirrored: bool) {
        if std::mem::replace(&mut self.is_turned, is_mirrored) != is_mirrored {
            encoder.push(Op::FrontFace, &[if (self.front_face == Some(CW)) != is_mirrored { CW } else { CCW }]);
        }
    }
}

fn multi_draw(commands: &mut Commands, runs: &[Run], ty: Type) {
    let counts_then_offsets = (0..2 * runs.len()).map(|place| match runs.get(place) {
        Some(run) => run.span.count,
        None => runs[place - runs.len()].span.first * ty.bytes(),
    });
    commands.push_all(Op::MultiDrawElements, &[runs[0].shape.mode.into(), ty.gl()], counts_then_offsets);
}

impl View {
    /// Records its calls, each of which is `call` with a run's numbers. Returns how many there are.
    pub fn record(
        &self,
        owners: &mut Owners,
        scene: &Scene,
        call: &mut Fetch,
        array: Id,
        front_face: Option<u32>,
    ) -> Result<u32> {
        let Owners { gpu, encoder, buffers, arrays, .. } = owners;
        let handle = |id| buffers.find(id).map_or(Handle::NULL, |buffer| buffer.handle());
        let shared_indices = handle(scene.geometries.indices().buffer());
        let own_indices = if self.lists_indices { handle(self.indices.buffer()) } else { shared_indices };
        let instance_buffer =
            handle(if self.lists_instances { self.instances.buffer() } else { scene.meshes.instance_buffer() });

        let (plan, ty, repeats) = (arrays.get(array)?.last_plan(), scene.format.ty(), call.instances);
        let pointers: Vec<_> =
            plan.pointers.iter().filter(|pointer| pointer.buffer == scene.constants.buffer()).copied().collect();
        // WebGL 1 fails an instanced draw unless something is read for each vertex.
        let reads_vertices = plan.zero.is_some()
            || plan
                .pointers
                .iter()
                .any(|pointer| pointer.buffer != scene.constants.buffer() && plan.reads(pointer.location));
        let can_instance = gpu.caps.instancing && repeats.is_none() && (gpu.caps.webgl2 || reads_vertices);
        let mut inputs = MeshInputs { pointers, source: Source::Vertices };
        let mut winding = Winding { front_face, is_turned: false };

        let (mut base_vertex, mut bound, mut calls) = (None, Handle::NULL, 0);
        let (mut runs, mut placed) = (self.runs.runs(), self.runs.placed().iter());
        while let [run @ Run { shape, span, instances }, ..] = *runs {
            if base_vertex != Some(shape.base_vertex) {
                inputs.read(encoder, Source::Vertices, None, base_vertex.unwrap_or(0));
                let overrides = PointerOverrides { base_vertex: shape.base_vertex, ..PointerOverrides::default() };
                arrays.record(gpu, buffers, encoder, array, call.vertices, overrides)?;
                base_vertex = Some(shape.base_vertex);
            }
            let indices = if run.is_placed() { shared_indices } else { own_indices };
            if std::mem::replace(&mut bound, indices) != indices {
                encoder.push(Op::BindBuffer, &[ELEMENT_ARRAY_BUFFER, indices.0]);
            }
            winding.set(encoder, shape.is_mirrored);
            call.mode = shape.mode.into();
            call.index_type = shape.is_indexed.then_some(ty);
            call.offset = span.first * call.index_type.map_or(1, Type::bytes);
            call.count = span.count;
            call.instances = repeats;

            let mut taken = 1;
            if !run.is_placed() {
                inputs.read(encoder, Source::Vertices, None, shape.base_vertex);
                if gpu.caps.multi_draw && repeats.is_none() && shape.is_indexed {
                    taken = runs.iter().take_while(|run| run.shape == shape && !run.is_placed()).count();
                }
                if taken > 1 {
                    multi_draw(&mut encoder.commands, &runs[..taken], ty);
                } else {
                    call.emit(&mut encoder.commands);
                }
                calls += 1;
            } else if can_instance {
                inputs.read(encoder, Source::Instances, Some(instance_buffer), instances.first);
                call.instances = Some(instances.count);
                call.emit(&mut encoder.commands);
                calls += 1;
            } else {
                inputs.draw_each(encoder, scene, call, placed.by_ref().take(instances.count as usize))?;
                calls += instances.count;
            }
            runs = &runs[taken..];
        }
        winding.set(encoder, false);
        // The array is left as its owner knows it.
        inputs.read(encoder, Source::Vertices, None, base_vertex.unwrap_or(0));
        encoder.push(Op::BindBuffer, &[ELEMENT_ARRAY_BUFFER, Handle::NULL.0]);
        Ok(calls)
    }
}
