//! The calls that draws come to, on a recording GL. What shaders receive is tested in browsers.

use std::rc::Rc;

use super::*;
use crate::error::{Code, Result};
use crate::format::Type;
use crate::gl::recording::{Log, RecordingGl};
use crate::gl::{Active, Capabilities, Handle, Op, ProgramSource, enums};
use crate::layout::{Accessor, Layout, Source};
use crate::resource::*;

const VEC2: u32 = 0x8B50;
const VEC4: u32 = 0x8B52;

struct Scene {
    device: Device,
    log: Rc<Log>,
    program: Id,
}

impl Scene {
    /// A program with `vec2 position` at location 0, `vec4 color` at 1, and `uniform vec2 shift`.
    fn new(caps: Capabilities) -> Self {
        let log = Rc::new(Log::default());
        let active = |name: &str, ty, location| Active { name: name.into(), ty, size: 1, location };
        log.reflection.borrow_mut().attributes =
            vec![active("position", VEC2, Some(0)), active("color", VEC4, Some(1))];
        log.reflection.borrow_mut().uniforms = vec![active("shift", VEC2, None)];
        let mut device = Device::new(Box::new(RecordingGl(log.clone(), caps))).unwrap();
        let source = ProgramSource { vertex: "main".into(), ..ProgramSource::default() };
        let program = device.create_program("test", ProgramOrigin::Source(source)).unwrap();
        Self { device, log, program }
    }

    fn webgl2() -> Self {
        Self::new(Capabilities::typical(true))
    }

    fn buffer(&mut self, target: u32, data: Source) -> Setting {
        let props = BufferProps { data: Some(data), target: Some(target), ..BufferProps::default() };
        Setting::Buffer(self.device.create_buffer("data", props, None, Handle::NULL).unwrap(), Accessor::default())
    }

    fn mesh(&mut self, position: Setting, color: (&str, f64)) -> DrawOptions {
        let names = Some((self.program, self.device.programs.get(self.program).unwrap().interface.clone()));
        let settings = vec![
            (Key::Name("position".into()), position),
            (Key::Name(color.0.into()), Setting::Constant(Constant::number(color.1))),
        ];
        let array =
            self.device.create_array("mesh", ArrayUpdate { names, settings, ..ArrayUpdate::default() }, Handle::NULL);
        DrawOptions { program: self.program, array: array.unwrap(), ..DrawOptions::default() }
    }

    fn triangle(&mut self, color: f64) -> DrawOptions {
        let position = self.buffer(enums::ARRAY_BUFFER, Source::plain(&[0.0; 6]));
        self.mesh(position, ("color", color))
    }

    fn draw(&mut self, options: &DrawOptions) -> Result<bool> {
        self.log.clear();
        draw(&mut self.device, self.log.lost.get(), options, &[], None)
    }

    fn pool(&mut self, mode: u32, sizes: &[usize]) -> (MeshPool, Vec<Id>) {
        let layout = Rc::new(Layout::of(&[("position", "float32x2")]));
        let mut pool =
            MeshPool::new(&mut self.device, "pool", self.program, layout, Some(mode), "id", Vec::new()).unwrap();
        let data =
            |size: &usize| MeshData { sources: vec![Some(Source::plain(&vec![0.0; 2 * size]))], ..MeshData::default() };
        let meshes = sizes.iter().map(|size| pool.add(&self.device, data(size)).unwrap()).collect();
        (pool, meshes)
    }

    fn draw_pool(&mut self, pool: &mut MeshPool) {
        self.log.clear();
        assert_eq!(pool.draw(&mut self.device, false, &DrawOptions::default(), &[], None), Ok(true));
    }

    fn ops(&self) -> Vec<u32> {
        self.log.commands.borrow().iter().map(|command| command.0).collect()
    }

    fn last_indices(&self) -> Vec<u16> {
        self.log.uploads.borrow().last().unwrap().chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect()
    }
}

#[test]
fn a_repeated_draw_is_five_calls() {
    let mut scene = Scene::webgl2();
    let mesh = scene.triangle(1.0);
    assert_eq!((scene.draw(&mesh), scene.draw(&mesh)), (Ok(true), Ok(true)));
    let expected = [Op::UseProgram, Op::BindVertexArray, Op::VertexAttrib4f, Op::DrawArrays, Op::BindVertexArray];
    assert_eq!(scene.ops(), expected.map(|op| op as u32));
}

#[test]
fn a_remembered_draw_is_checked_again_when_its_options_or_its_buffer_change() {
    let mut scene = Scene::webgl2();
    let position = scene.buffer(enums::ARRAY_BUFFER, Source::plain(&[0.0; 6]));
    let Setting::Buffer(buffer, _) = position else { unreachable!() };
    let mesh = DrawOptions { count: Some(3), ..scene.mesh(position, ("color", 1.0)) };
    let commands = [0, 1, 2].map(|_| scene.draw(&mesh).map(|_| scene.log.commands.take()));
    assert_eq!(commands[1], commands[2]);
    assert!(scene.draw(&DrawOptions { offset: Some(1), ..mesh.clone() }).is_err());
    scene.device.set_data(buffer, BufferProps { byte_length: Some(8), ..BufferProps::default() }).unwrap();
    assert!(scene.draw(&mesh).is_err());
}

#[test]
fn a_refused_draw_names_the_numbers_and_calls_nothing() {
    let mut scene = Scene::webgl2();
    let mesh = DrawOptions { count: Some(4), ..scene.triangle(1.0) };
    assert_eq!(
        scene.draw(&mesh).unwrap_err().message(),
        "attribute \"position\" (location 0): drawing 4 vertices needs 32 bytes, but buffer \"data\" holds 24, \
         enough for 3. Check vertexCount, or the accessor's size (2) and stride (8)."
    );
    assert!(scene.ops().is_empty());
}

#[test]
fn only_the_indices_that_are_drawn_have_to_fit() {
    let mut scene = Scene::webgl2();
    let mesh = scene.triangle(1.0);
    let elements = Some(scene.buffer(enums::ELEMENT_ARRAY_BUFFER, Source::of(Type::U16, &[0u16, 1, 2, 65535, 3])));
    scene.device.update_array(mesh.array, ArrayUpdate { elements, ..ArrayUpdate::default() }).unwrap();
    assert_eq!(scene.draw(&DrawOptions { count: Some(4), ..mesh.clone() }), Ok(true));
    assert_eq!(scene.draw(&mesh).unwrap_err().code(), Code::BufferTooShort);
}

#[test]
fn the_location_zero_buffer_is_rewritten_only_to_grow_and_goes_with_its_array() {
    let mut scene = Scene::new(Capabilities::typical(false));
    let objects = scene.log.live_objects.get();
    let mesh = scene.mesh(Setting::Constant(Constant::number(2.0)), ("color", 1.0));
    let uploads = [5, 3, 5, 9].map(|count| {
        scene.draw(&DrawOptions { count: Some(count), ..mesh.clone() }).unwrap();
        scene.log.uploads.borrow().iter().map(Vec::len).sum::<usize>()
    });
    assert_eq!(uploads, [80, 0, 0, 144]);
    scene.device.delete_array(mesh.array, true).unwrap();
    assert_eq!(scene.log.live_objects.get(), objects);
}

#[test]
fn an_unset_input_is_warned_of_once_with_its_near_miss() {
    let mut scene = Scene::webgl2();
    let position = scene.buffer(enums::ARRAY_BUFFER, Source::plain(&[0.0; 6]));
    let mesh = scene.mesh(position, ("colour", 1.0));
    scene.draw(&mesh).unwrap();
    scene.device.configure(None, None);
    scene.draw(&mesh).unwrap();
    assert!(
        matches!(&scene.log.warnings.borrow()[..], [warning] if warning.contains("\"color\"") && warning.contains("\"colour\""))
    );
}

#[test]
fn after_a_throw_the_array_is_unbound_and_then_pointed_again() {
    let mut scene = Scene::webgl2();
    let mesh = scene.triangle(1.0);
    scene.log.throw_on.set(Some(Op::VertexAttribPointer));
    assert_eq!(scene.draw(&mesh).unwrap_err().code(), Code::Thrown);
    assert_eq!(scene.log.calls(Op::BindVertexArray).last().unwrap(), &[0]);
    scene.draw(&mesh).unwrap();
    assert_eq!(scene.log.calls(Op::EnableVertexAttribArray), [[0]]);
}

#[test]
fn a_buffer_that_was_not_retained_is_refused_after_a_loss() {
    let mut scene = Scene::webgl2();
    let mesh = scene.triangle(1.0);
    scene.log.lost.set(true);
    assert_eq!(scene.draw(&mesh), Ok(false));
    let made_while_lost = scene.triangle(1.0);
    scene.log.lost.set(false);
    scene.device.restore(1).unwrap();
    assert_eq!(scene.draw(&mesh).unwrap_err().code(), Code::DataLost);
    assert_eq!(scene.draw(&made_while_lost), Ok(true));
}

#[test]
fn a_list_replays_with_no_redundant_call() {
    let (mut scene, mut list, mut staged) = (Scene::webgl2(), DrawList::new(false), Vec::new());
    let (red, also_red) = (scene.triangle(1.0), scene.triangle(1.0));
    let shift = f64::from(scene.device.uniform_slot(scene.program, "shift").unwrap().unwrap().0);
    for options in [red.clone(), red, also_red] {
        let id = list.set(&mut scene.device, Id::NONE, Item { options, ..Item::default() }, &[]).unwrap();
        staged.extend([id.to_number(), 0.0, 5.0, shift, 0.0, 2.0, 0.5, 0.5]);
    }
    for _ in 0..3 {
        scene.log.clear();
        assert_eq!(list.draw(&mut scene.device, &staged), Ok(true));
    }
    use Op::*;
    let expected = [
        UseProgram,
        Uniform,
        BindVertexArray,
        VertexAttrib4f,
        DrawArrays,
        DrawArrays,
        BindVertexArray,
        DrawArrays,
        BindVertexArray,
    ];
    assert_eq!(scene.ops(), expected.map(|op| op as u32));
}

#[test]
fn a_pool_lists_its_visible_meshes_once_until_something_changes() {
    let mut scene = Scene::webgl2();
    let (mut pool, meshes) = scene.pool(enums::TRIANGLES, &[4, 3, 3]);
    pool.set_visible(meshes[1], false).unwrap();
    scene.draw_pool(&mut pool);
    assert_eq!(scene.last_indices(), [0, 1, 2, 7, 8, 9]);
    scene.draw_pool(&mut pool);
    assert_eq!((scene.log.calls(Op::DrawElements).len(), scene.log.uploads.borrow().len()), (1, 0));
}

#[test]
fn strips_are_joined_by_restarts_then_by_multi_draw_then_by_a_loop() {
    let webgl1 = Capabilities::typical(false);
    let contexts = [
        (Capabilities::typical(true), (1, 0)),
        (Capabilities { multi_draw: true, ..webgl1 }, (0, 1)),
        (webgl1, (2, 0)),
    ];
    for (caps, expected) in contexts {
        let mut scene = Scene::new(caps);
        let (mut pool, _) = scene.pool(5, &[4, 4]);
        scene.draw_pool(&mut pool);
        assert_eq!((scene.log.calls(Op::DrawElements).len(), scene.log.calls(Op::MultiDrawElements).len()), expected);
    }
}

#[test]
fn sixteen_bit_indices_reach_far_vertices_by_moving_the_pointers() {
    let mut scene = Scene::new(Capabilities { uint32_indices: false, ..Capabilities::typical(false) });
    let (mut pool, _) = scene.pool(enums::TRIANGLES, &[30_000, 30_000, 30_000]);
    scene.draw_pool(&mut pool);
    let offsets: Vec<u32> = scene.log.calls(Op::VertexAttribPointer).iter().map(|call| call[5]).collect();
    assert_eq!((offsets, scene.log.calls(Op::DrawElements).len()), (vec![0, 60_000 * 8], 2));
}
