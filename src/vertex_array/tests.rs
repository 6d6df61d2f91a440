use super::*;
use crate::draw::{DrawOptions, Owners};
use crate::error::Code;
use crate::fixture::{Scene, code, first_vertices, name, shaders};
use crate::gl::Capabilities;
use crate::layout::Accessor;
use crate::program::Key;
use crate::protocol::{ObjectKind, Op};

fn setting(settings: Vec<(Key, Setting)>) -> ArrayUpdate {
    ArrayUpdate { settings, ..ArrayUpdate::default() }
}

#[test]
fn one_wrong_setting_makes_none_of_them() {
    let mut scene = Scene::webgl2();
    let (mesh, other) = (scene.triangle(), scene.floats(12));
    let misaligned = Accessor { offset: Some(2), ..Accessor::default() };
    let update = setting(vec![
        (name("position"), Setting::Buffer(other, Accessor::default())),
        (name("color"), Setting::Buffer(other, misaligned)),
    ]);
    assert_eq!(code(scene.update(mesh.array, update)), Some(Code::Misaligned));
    assert!(!scene.owners().arrays.get(mesh.array).unwrap().uses(other));
}

#[test]
fn a_buffer_that_is_replaced_by_location_is_let_go() {
    let mut scene = Scene::webgl2();
    let positions = scene.floats(6);
    let mesh = scene.mesh_of(positions);
    assert!(scene.owners().arrays.get(mesh.array).unwrap().uses(positions));
    scene.update(mesh.array, setting(vec![(Key::Location(0), Setting::Unset)])).unwrap();
    assert!(!scene.owners().arrays.get(mesh.array).unwrap().uses(positions));
}

#[test]
fn names_follow_a_relink_to_their_new_locations() {
    let mut scene = Scene::webgl2();
    let mesh = scene.triangle();
    scene.draw(&mesh).unwrap();
    scene.log.reflection.borrow_mut().attributes[0].location = Some(3);
    scene.context.relink(scene.program, shaders()).unwrap();
    scene.draw(&mesh).unwrap();
    let switched = [Op::DisableVertexAttribArray, Op::EnableVertexAttribArray].map(|op| scene.log.calls(op));
    assert_eq!(switched, [[[0]], [[3]]]);
}

#[test]
fn the_location_zero_buffer_is_rewritten_only_to_grow_and_goes_with_its_array() {
    let mut scene = Scene::webgl1();
    let objects = scene.log.live_objects.get();
    let mesh = scene.mesh(Setting::Constant(Constant::number(2.0)), ("color", 1.0));
    let uploads = [5, 3, 5, 9].map(|count| {
        scene.draw(&DrawOptions { fetch: first_vertices(count), ..mesh.clone() }).unwrap();
        scene.log.uploads.borrow().iter().map(Vec::len).sum::<usize>()
    });
    assert_eq!(uploads, [80, 0, 0, 144]);
    scene.context.dispose(ObjectKind::VertexArray, mesh.array, Disposal::Delete).unwrap();
    assert_eq!(scene.log.live_objects.get(), objects);
}

#[test]
fn an_unset_input_is_warned_of_once_with_its_near_miss_and_strict_refuses_it() {
    let mut scene = Scene::webgl2();
    let position = Setting::Buffer(scene.floats(6), Accessor::default());
    let mesh = scene.mesh(position, ("colour", 1.0));
    let faults = [false, false, true].map(|strict| {
        let Owners { gpu, arrays, .. } = scene.owners();
        arrays.options_mut().configure(gpu, None, Some(strict));
        code(scene.draw(&mesh))
    });
    assert_eq!(faults, [None, None, Some(Code::UnsetAttribute)]);
    let warnings = crate::warning::native::GIVEN.take();
    assert!(matches!(&warnings[..], [(_, only)] if only.contains("\"color\"") && only.contains("\"colour\"")));
}

#[test]
fn after_a_throw_the_array_is_unbound_and_then_pointed_again() {
    let mut scene = Scene::webgl2();
    let mesh = scene.triangle();
    scene.log.throw_on.set(Some(Op::VertexAttribPointer));
    assert_eq!(code(scene.draw(&mesh)), Some(Code::Thrown));
    assert_eq!(scene.log.calls(Op::BindVertexArray).last().unwrap(), &[0]);
    scene.draw(&mesh).unwrap();
    assert_eq!(scene.log.calls(Op::EnableVertexAttribArray), [[0]]);
}

#[test]
fn without_vaos_every_draw_sets_its_pointers_and_takes_them_down() {
    let mut scene = Scene::new(Capabilities { vertex_arrays: false, ..Capabilities::typical(false) });
    let mesh = scene.triangle();
    for _ in 0..3 {
        scene.draw(&mesh).unwrap();
        assert_eq!(scene.log.calls(Op::VertexAttribPointer).len(), 1);
        assert_eq!(scene.log.calls(Op::DisableVertexAttribArray).last().unwrap(), &[0]);
    }
}

#[test]
fn a_draw_puts_back_the_array_that_the_user_bound() {
    let mut scene = Scene::webgl2();
    let (bound, drawn) = (scene.triangle(), scene.triangle());
    let Owners { gpu, encoder, buffers, arrays, .. } = scene.owners();
    arrays.bind(gpu, buffers, encoder, bound.array, None).unwrap();
    scene.draw(&drawn).unwrap();
    assert_eq!(scene.ops()[0], Op::Save);
    assert_eq!(scene.log.calls(Op::BindVertexArray).last().unwrap(), &[Handle::SAVED_ARRAY.0]);
}
