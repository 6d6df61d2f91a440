//! A context on the logging GL, for the native tests. What shaders receive is tested in browsers.

use std::rc::Rc;

use crate::buffer::{Buffer, BufferProps};
use crate::context::Context;
use crate::data::{Accessor, Source};
use crate::draw::{DrawOptions, Owners, draw};
use crate::error::{Code, Result};
use crate::gl::logging::{Log, LoggingGl};
use crate::gl::{Active, Capabilities, GL, Gpu, Handle, ProgramSource};
use crate::program::{Key, ProgramInput};
use crate::protocol::{Op, ValueKind};
use crate::store::Id;
use crate::vertex_array::{ArrayUpdate, Constant, FetchOptions, Optional, Setting};

pub fn active(name: &str, ty: u32, location: Option<u32>) -> Active {
    Active { name: name.into(), ty, size: 1, location, is_member: false }
}

pub fn name(name: &str) -> Key {
    Key::Name(name.into())
}

pub fn shaders() -> ProgramInput {
    ProgramInput::Source(ProgramSource { vertex: "main".into(), ..ProgramSource::default() })
}

pub fn first_vertices(count: u32) -> FetchOptions {
    FetchOptions { count: Optional::new(count), ..FetchOptions::default() }
}

pub fn code<T>(result: Result<T>) -> Option<Code> {
    result.err().map(|error| error.code())
}

pub struct Fixture {
    pub context: Context,
    pub log: Rc<Log>,
    pub program: Id,
}

impl Fixture {
    /// Its program has `vec2 position` at location 0, `vec4 color` at 1, `uniform vec2 shift`, and a varying `vec2 next`.
    pub fn new(caps: Capabilities) -> Self {
        let log = Rc::new(Log::default());
        let mut reflection = log.reflection.borrow_mut();
        reflection.attributes =
            vec![active("position", GL::FLOAT_VEC2, Some(0)), active("color", GL::FLOAT_VEC4, Some(1))];
        reflection.uniforms = vec![active("shift", GL::FLOAT_VEC2, None)];
        reflection.varyings = vec![active("next", GL::FLOAT_VEC2, None)];
        drop(reflection);
        let mut context = Context::new(Box::new(LoggingGl(log.clone(), caps))).unwrap();
        let program = context.owners.programs.create(&context.owners.gpu, "test", shaders()).unwrap();
        Self { context, log, program }
    }

    pub fn webgl1() -> Self {
        Self::new(Capabilities::typical(false))
    }

    pub fn webgl2() -> Self {
        Self::new(Capabilities::typical(true))
    }

    pub fn owners(&mut self) -> &mut Owners {
        &mut self.context.owners
    }

    pub fn buffer_with(&mut self, props: BufferProps) -> Id {
        let Owners { gpu, buffers, .. } = self.owners();
        buffers.create(gpu, "data".into(), props, None, Handle::NULL).unwrap()
    }

    pub fn buffer(&mut self, target: u32, data: Source) -> Id {
        self.buffer_with(BufferProps { data: Some(data), target: Some(target), ..BufferProps::default() })
    }

    pub fn floats(&mut self, count: usize) -> Id {
        self.buffer(GL::ARRAY_BUFFER, Source::plain(&vec![0.0; count]))
    }

    pub fn edit(&mut self, id: Id) -> (&mut Buffer, &Gpu) {
        let Owners { gpu, buffers, .. } = self.owners();
        (buffers.get_mut(id).unwrap(), gpu)
    }

    pub fn mesh(&mut self, position: Setting, color: (&str, f64)) -> DrawOptions {
        let program = self.program;
        let Owners { gpu, buffers, programs, arrays, .. } = self.owners();
        let update = ArrayUpdate {
            names: Some(programs.get(program).unwrap().interface().clone()),
            settings: vec![
                (name("position"), position),
                (name(color.0), Setting::Constant(Constant::of_numbers(&[color.1], None))),
            ],
            ..ArrayUpdate::default()
        };
        let array = arrays.create(gpu, buffers, "mesh".into(), update, Handle::NULL).unwrap();
        DrawOptions { program, array, ..DrawOptions::default() }
    }

    pub fn mesh_of(&mut self, positions: Id) -> DrawOptions {
        self.mesh(Setting::Buffer(positions, Accessor::default()), ("color", 1.0))
    }

    pub fn triangle(&mut self) -> DrawOptions {
        let positions = self.floats(6);
        self.mesh_of(positions)
    }

    pub fn update(&mut self, array: Id, update: ArrayUpdate) -> Result<bool> {
        let Owners { gpu, encoder, buffers, arrays, .. } = self.owners();
        arrays.update(gpu, buffers, encoder, array, update)
    }

    /// Numbers for one uniform, as the TypeScript stages them.
    pub fn stage(&mut self, name: &str, values: &[f64]) -> Vec<f64> {
        let Owners { gpu, programs, .. } = &mut self.context.owners;
        let (slot, _) = programs.get_mut(self.program).unwrap().uniform_slot(gpu, name).unwrap().unwrap();
        [&[slot.into(), (ValueKind::Numbers as u32).into(), values.len() as f64], values].concat()
    }

    pub fn draw(&mut self, options: &DrawOptions) -> Result<bool> {
        self.log.clear();
        draw(&mut self.context.owners, self.log.lost.get(), options, &[])
    }

    pub fn restore(&mut self) {
        self.log.lost.set(false);
        self.log.clear();
        self.context.restore(1).unwrap();
    }

    pub fn ops(&self) -> Vec<Op> {
        self.log.commands.borrow().iter().map(|command| command.0).collect()
    }
}
