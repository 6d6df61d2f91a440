//! Everything that belongs to one WebGL context, and the few steps that span its owners.

use crate::buffer::Buffers;
use crate::draw::{DrawList, Owners};
use crate::error::Result;
use crate::gl::{Borrowed, Disposal, Gl, Gpu, Handle};
use crate::program::{ProgramInput, UniformBlocks};
use crate::protocol::ObjectKind;
use crate::store::{Id, Slab};
use crate::vertex_array::{ArrayUpdate, Maker};

pub struct Context {
    pub owners: Owners,
    pub lists: Slab<DrawList>,
    pub blocks: UniformBlocks,
    empty_array: Id,
}

impl Context {
    pub fn new(gl: Box<dyn Gl>) -> Result<Self> {
        let owners = Owners {
            gpu: Gpu::new(gl)?,
            encoder: Default::default(),
            buffers: Default::default(),
            programs: Default::default(),
            arrays: Default::default(),
            feedbacks: Default::default(),
            passes: Default::default(),
        };
        Ok(Self { owners, lists: Slab::new("draw list"), blocks: UniformBlocks::default(), empty_array: Id::NONE })
    }

    /// Rebuilds every object on a restored context. Lists, and whatever uses a `Device`, see from the clock that they must catch up.
    pub fn restore(&mut self, first_live: Borrowed) -> Result<()> {
        let Owners { gpu, encoder, buffers, programs, arrays, feedbacks, .. } = &mut self.owners;
        gpu.restore(first_live)?;
        feedbacks.restore(gpu, buffers, programs, encoder)?;
        buffers.restore(gpu)?;
        programs.restore(gpu)?;
        self.blocks.restore(gpu, buffers, encoder, programs)?;
        arrays.follow(programs);
        arrays.restore(gpu, buffers, encoder)
    }

    /// Forgets all that was worked out from what the user set, after a call that was cut short.
    pub fn drop_caches(&mut self) {
        self.owners.passes.drop_caches();
        self.owners.buffers.drop_caches();
        self.owners.encoder.abandon(&self.owners.gpu);
    }

    /// Gives a program new shaders, and its arrays the new names.
    pub fn relink(&mut self, id: Id, input: ProgramInput) -> Result<()> {
        let Owners { gpu, encoder, buffers, programs, arrays, .. } = &mut self.owners;
        let relinked = programs.relink(gpu, id, input);
        arrays.follow(programs);
        relinked?;
        arrays.republish(gpu, buffers, encoder, None)
    }

    /// Changes a buffer, and then the VAOs that the user can draw from without the package.
    pub fn change_buffer<T>(&mut self, id: Id, change: impl FnOnce(&Gpu, &mut Buffers) -> Result<T>) -> Result<T> {
        let Owners { gpu, encoder, buffers, arrays, .. } = &mut self.owners;
        let before = buffers.get(id)?.changed();
        let result = change(gpu, buffers)?;
        if buffers.get(id)?.changed() != before {
            arrays.republish(gpu, buffers, encoder, Some(id))?;
        }
        Ok(result)
    }

    /// The array that serves draws that name none.
    pub fn empty_array(&mut self) -> Result<Id> {
        if self.empty_array == Id::NONE {
            let Owners { gpu, buffers, arrays, .. } = &mut self.owners;
            let update = ArrayUpdate { maker: Maker::Context, ..ArrayUpdate::default() };
            self.empty_array = arrays.create(gpu, buffers, "none".into(), update, Handle::NULL)?;
        }
        Ok(self.empty_array)
    }

    pub fn dispose(&mut self, kind: ObjectKind, id: Id, disposal: Disposal) -> Result<()> {
        let Owners { gpu, encoder, buffers, programs, arrays, feedbacks, .. } = &mut self.owners;
        match kind {
            ObjectKind::Buffer => {
                let deleted = buffers.delete(gpu, id, disposal);
                if buffers.find(id).is_none() {
                    self.blocks.forget(id);
                }
                deleted
            }
            ObjectKind::Program => programs.delete(gpu, id, disposal),
            ObjectKind::VertexArray => arrays.delete(gpu, buffers, encoder, id, disposal),
            ObjectKind::TransformFeedback => feedbacks.delete(gpu, buffers, programs, encoder, id, disposal),
            ObjectKind::DrawList => {
                self.lists.discard(id);
                Ok(())
            }
        }
    }
}
