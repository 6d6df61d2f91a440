//! Reads the options of a draw, which `pkg-template/staging/request.ts` has staged.

use std::rc::Rc;

use super::{Instance, id};
use crate::draw::{Count, DrawOptions};
use crate::error::{Result, whole};
use crate::gl::Borrowed;
use crate::protocol::{DrawOption, Request, integer};
use crate::store::Id;
use crate::vertex_array::{Optional, Ranges};

const FIELDS: usize = size_of::<Request>() / size_of::<f64>();

#[inline(always)]
fn split_off_end(numbers: &[f64], len: usize) -> (&[f64], &[f64]) {
    numbers.split_at(numbers.len() - len)
}

impl Instance {
    #[inline]
    pub(super) fn read_count(&mut self, count: Count, value: f64) -> Result<u32> {
        self.counts.read(self.context.owners.arrays.options().is_strict(), count, value)
    }

    /// Fills in `options`, and returns the uniforms among what was staged.
    #[inline(always)]
    pub(super) fn read_draw<'a>(&mut self, staged: &'a [f64]) -> Result<&'a [f64]> {
        let uniforms = self.read_request(staged)?;
        if self.options.array == Id::NONE && self.options.program != Id::NONE {
            self.options.array = self.context.empty_array()?;
        }
        Ok(uniforms)
    }

    /// `read_draw`, for a draw that brings its own array.
    #[inline(always)]
    pub fn read_request<'a>(&mut self, staged: &'a [f64]) -> Result<&'a [f64]> {
        let (staged, request) = split_off_end(staged, FIELDS);
        let request: &Request = &bytemuck::cast_slice(request)[0];
        self.options =
            DrawOptions { program: id(request.program), array: id(request.vertex_array), ..DrawOptions::default() };
        let (staged, options) = split_off_end(staged, integer(request.options) as usize);
        let (uniforms, parameters) = split_off_end(staged, integer(request.parameters) as usize);
        if !options.is_empty() || !parameters.is_empty() {
            return self.read_options(options, parameters, uniforms);
        }
        Ok(uniforms)
    }

    /// Returns the uniforms among what was staged `before` the parameters.
    #[inline(never)]
    fn read_options<'a>(&mut self, options: &[f64], parameters: &[f64], mut before: &'a [f64]) -> Result<&'a [f64]> {
        let mut framebuffer = None;
        for &[option, value] in options.as_chunks().0 {
            let number = |name| whole(name, value).map(Optional::new);
            let fetch = &mut self.options.fetch;
            match DrawOption::from(integer(option) as u32) {
                DrawOption::DrawMode => fetch.mode = number("drawMode")?,
                DrawOption::VertexCount => {
                    self.options.fetch.count = Optional::new(self.read_count(Count::Vertices, value)?)
                }
                DrawOption::InstanceCount => self.read_instance_count(value)?,
                DrawOption::Offset => fetch.offset = number("offset")?,
                DrawOption::FirstIndex => fetch.first_index = number("firstIndex")?,
                DrawOption::FirstInstance => fetch.first_instance = number("firstInstance")?,
                DrawOption::BaseVertex => fetch.base_vertex = whole("baseVertex", value)?,
                DrawOption::Ranges => {
                    let (uniforms, ranges) = split_off_end(before, integer(value) as usize);
                    self.options.ranges = Some(Rc::new(Ranges::read(ranges)?));
                    before = uniforms;
                }
                DrawOption::IndexType => fetch.index_type = number("indexType")?,
                DrawOption::Start => fetch.start = number("start")?,
                DrawOption::End => fetch.end = number("end")?,
                DrawOption::IsIndexed => fetch.indexed = Optional::new(integer(value) as u32),
                DrawOption::IsInstanced => fetch.instanced = Optional::new(integer(value) as u32),
                DrawOption::TransformFeedback => self.options.feedback = id(value),
                DrawOption::Framebuffer => framebuffer = Some(integer(value) as Borrowed),
                DrawOption::ByName => self.options.by_name = true,
            }
        }
        if !parameters.is_empty() || framebuffer.is_some() {
            self.read_parameters(parameters, framebuffer)?;
            self.options.parameters = Some(self.parameters.clone());
        }
        Ok(before)
    }

    fn read_instance_count(&mut self, value: f64) -> Result<()> {
        let count = self.read_count(Count::Instances, value)?;
        let fetch = &mut self.options.fetch;
        fetch.instances = Optional::new(count);
        // Only a plain 0 can mean "not instanced".
        if count == 0 && value != 0.0 && fetch.instanced.get().is_none() {
            fetch.instanced = Optional::new(1);
        }
        Ok(())
    }

    /// Fills in `parameters`.
    #[inline(never)]
    pub(super) fn read_parameters(&mut self, staged: &[f64], framebuffer: Option<Borrowed>) -> Result<()> {
        let parameters = Rc::make_mut(&mut self.parameters);
        parameters.read(staged, framebuffer)?;
        parameters.check(&self.context.owners.gpu, &mut self.context.owners.passes)
    }
}
