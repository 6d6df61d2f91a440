//! Vertex arrays, each kept as the list of what the user set.
//!
//! Nothing derived is stored except as a cache. `resolve` reads the list against the buffers and the program
//! as they are now, so a refilled buffer, a relinked program and a restored context all need no special case.

mod binding;
mod by_name;
mod constant;
mod fetch;
mod inspect;
mod options;
mod plan;
mod planning;
mod pointer;
mod ranges;
mod readers;
mod replace;
mod resolve;
mod settings;
#[cfg(test)]
mod tests;
mod vao;
mod zero_buffer;

pub use constant::Constant;
pub use fetch::{Fetch, FetchOptions, Optional, check_mode};
pub use inspect::{Answer, Content, Row};
pub use options::{ConstantZero, Options};
pub use plan::{Indices, Plan};
pub use pointer::Pointer;
pub use ranges::Ranges;
pub use settings::{ArrayUpdate, Maker, Setting};
pub use vao::PointerOverrides;

use self::readers::Readers;
use self::settings::Settings;
use self::vao::{Vao, VaoState};
use self::zero_buffer::ZeroBuffer;
use crate::buffer::Buffers;
use crate::error::Result;
use crate::gl::{Disposal, Encoder, Gpu, Handle, Kind};
use crate::program::{Interface, Key, Programs};
use crate::store::{Id, Slab};

/// As in a `Plan`, the fields that every draw reads come first.
#[derive(Default)]
#[repr(C)]
pub struct VertexArray {
    /// Null for the default array, and for all arrays where the context has no VAOs.
    handle: Handle,
    /// The locations already warned about as unset.
    warned: u32,
    vao: Vao,
    plan: Plan,
    /// The plans for the other programs that it has been drawn with, latest first.
    other_plans: Vec<Plan>,
    label: String,
    maker: Maker,
    settings: Settings,
    /// One for each base type, since programs that share an array may read location 0 as different ones.
    zero: [ZeroBuffer; 3],
    /// The user can reach the VAO without us, so changes cannot wait for the next draw.
    exposed: bool,
    /// The slots of the buffers whose `Readers` have it.
    listed_under: Vec<u32>,
}

/// A context's vertex arrays.
pub struct VertexArrays {
    arrays: Slab<VertexArray>,
    options: Options,
    /// The array that the user has bound.
    bound: Id,
    /// The array that stands for the context's own attribute state, once it has been asked for.
    default: Id,
    readers: Readers,
    /// The default VAO, which all arrays share where the context has no others.
    shared_vao: Vao,
    /// What a VAO is about to be changed to. It is kept so that a change allocates nothing.
    wanted: VaoState,
    /// The emptied list of the last update. An allocation would add a sixth to a draw with a new constant.
    spare_settings: Vec<(Key, Setting)>,
}

impl Default for VertexArrays {
    fn default() -> Self {
        Self {
            arrays: Slab::new("vertex array"),
            options: Options::default(),
            bound: Id::NONE,
            default: Id::NONE,
            readers: Readers::default(),
            shared_vao: Vao::default(),
            wanted: VaoState::default(),
            spare_settings: Vec::new(),
        }
    }
}

impl VertexArrays {
    pub fn get(&self, id: Id) -> Result<&VertexArray> {
        self.arrays.get(id)
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// An array's plan for the user's own draws. It is rebuilt if it is stale.
    pub fn plan(&mut self, gpu: &Gpu, buffers: &Buffers, id: Id) -> Result<&Plan> {
        let array = self.arrays.get_mut(id)?;
        array.refresh_plan(gpu, buffers, &self.options, None, false);
        Ok(&array.plan)
    }

    /// `plan`, for a draw. `by_name` is as in `DrawOptions`.
    #[inline(always)]
    pub fn plan_for(
        &mut self,
        gpu: &Gpu,
        buffers: &Buffers,
        id: Id,
        program: &Interface,
        by_name: bool,
    ) -> Result<&mut Plan> {
        let array = self.arrays.get_mut(id)?;
        array.refresh_plan(gpu, buffers, &self.options, Some(program), by_name);
        Ok(&mut array.plan)
    }

    /// `adopt` is the slot of a VAO made elsewhere, or null.
    pub fn create(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        label: String,
        update: ArrayUpdate,
        adopt: Handle,
    ) -> Result<Id> {
        self.arrays.reserve()?;
        let mut array = VertexArray { label, maker: update.maker, handle: adopt, ..VertexArray::default() };
        let mut made = array.update(gpu, buffers, &self.options, update);
        if adopt == Handle::NULL {
            made = made.and_then(|()| array.create_vao(gpu));
        }
        if let Err(error) = made {
            _ = gpu.dispose(Kind::VertexArray, array.handle, Disposal::Release);
            return Err(error);
        }
        Ok(self.arrays.insert_reserved(array))
    }

    pub fn default_array(&mut self) -> Result<Id> {
        if self.arrays.find(self.default).is_none() {
            self.default =
                self.arrays.insert(VertexArray { label: "default".into(), exposed: true, ..VertexArray::default() })?;
        }
        Ok(self.default)
    }

    pub fn new_update(&mut self) -> ArrayUpdate {
        ArrayUpdate { settings: std::mem::take(&mut self.spare_settings), ..ArrayUpdate::default() }
    }

    /// Tells whether that took no more than replacing values.
    pub fn update(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        encoder: &mut Encoder,
        id: Id,
        mut update: ArrayUpdate,
    ) -> Result<bool> {
        let array = self.arrays.get_mut(id)?;
        let keeps_its_shape = array.keeps_its_shape(gpu, buffers, &update);
        if keeps_its_shape {
            array.replace_values(gpu, buffers, update.settings.drain(..));
            self.spare_settings = update.settings;
        } else {
            array.update(gpu, buffers, &self.options, update)?;
        }
        self.publish(gpu, buffers, encoder, id)?;
        Ok(keeps_its_shape)
    }

    /// The VAO's slot. From now on it is kept up to date, since the user may bind it themselves.
    pub fn expose(&mut self, gpu: &Gpu, buffers: &mut Buffers, encoder: &mut Encoder, id: Id) -> Result<Handle> {
        let array = self.arrays.get_mut(id)?;
        let handle = array.handle;
        array.exposed = true;
        self.publish(gpu, buffers, encoder, id)?;
        Ok(handle)
    }

    pub fn delete(
        &mut self,
        gpu: &Gpu,
        buffers: &mut Buffers,
        encoder: &mut Encoder,
        id: Id,
        disposal: Disposal,
    ) -> Result<()> {
        if self.bound == id {
            self.bound = Id::NONE;
            if disposal == Disposal::Delete {
                self.unbind(gpu, buffers, encoder)?;
            }
        }
        let Some(array) = self.arrays.find_mut(id) else { return Ok(()) };
        let mut deleted = gpu.dispose(Kind::VertexArray, array.handle, disposal);
        for zero in &array.zero {
            deleted = deleted.and(zero.delete(gpu, buffers, disposal));
        }
        self.readers.unlist(id, &mut array.listed_under, |_| true);
        self.arrays.discard(id);
        deleted
    }

    /// Gives each array the names that its program has now. One whose program is gone keeps those that it had.
    pub fn follow(&mut self, programs: &Programs) {
        for (_, array) in self.arrays.iter_mut() {
            if let Some(program) = programs.find(array.settings.interface.program) {
                array.settings.interface = program.interface().clone();
            }
        }
    }

    pub fn restore(&mut self, gpu: &Gpu, buffers: &mut Buffers, encoder: &mut Encoder) -> Result<()> {
        self.bound = Id::NONE;
        self.arrays
            .iter_mut()
            .filter(|(id, _)| *id != self.default)
            .try_for_each(|(_, array)| array.create_vao(gpu))?;
        self.republish(gpu, buffers, encoder, None)
    }
}

impl VertexArray {
    /// Makes its VAO, in the slot that it had if any.
    fn create_vao(&mut self, gpu: &Gpu) -> Result<()> {
        if !gpu.caps.vertex_arrays {
            return gpu.dispose(Kind::VertexArray, std::mem::take(&mut self.handle), Disposal::Release);
        }
        self.handle = gpu.gl.create(Kind::VertexArray, self.handle)?;
        self.vao = Vao::empty(gpu);
        Ok(())
    }
}
