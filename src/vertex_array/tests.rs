use super::*;
use crate::data::Accessor;
use crate::draw::{DrawOptions, Owners};
use crate::error::Code;
use crate::fixture::{Fixture, code, first_vertices, name, shaders};
use crate::gl::Capabilities;
use crate::program::Key;
use crate::protocol::{ObjectKind, Op};

fn setting(settings: Vec<(Key, Setting)>) -> ArrayUpdate {
    ArrayUpdate { settings, ..ArrayUpdate::default() }
}

#[test]
fn one_wrong_setting_makes_none_of_them() {
    let mut fixture = Fixture::webgl2();
    let (mesh, other) = (fixture.triangle(), fixture.floats(12));
    let misaligned = Accessor { offset: Some(2), ..Accessor::default() };
    let update = setting(vec![
        (name("position"), Setting::Buffer(other, Accessor::default())),
        (name("color"), Setting::Buffer(other, misaligned)),
    ]);
    assert_eq!(code(fixture.update(mesh.array, update)), Some(Code::Misaligned));
    assert!(!fixture.owners().arrays.get(mesh.array).unwrap().uses(other));
}

#[test]
fn a_buffer_that_is_replaced_by_location_is_let_go() {
    let mut fixture = Fixture::webgl2();
    let positions = fixture.floats(6);
    let mesh = fixture.mesh_of(positions);
    assert!(fixture.owners().arrays.get(mesh.array).unwrap().uses(positions));
    fixture.update(mesh.array, setting(vec![(Key::Location(0), Setting::Unset)])).unwrap();
    assert!(!fixture.owners().arrays.get(mesh.array).unwrap().uses(positions));
}

#[test]
fn names_follow_a_relink_to_their_new_locations() {
    let mut fixture = Fixture::webgl2();
    let mesh = fixture.triangle();
    fixture.draw(&mesh).unwrap();
    fixture.log.reflection.borrow_mut().attributes[0].location = Some(3);
    fixture.context.relink(fixture.program, shaders()).unwrap();
    fixture.draw(&mesh).unwrap();
    let switched = [Op::DisableVertexAttribArray, Op::EnableVertexAttribArray].map(|op| fixture.log.calls(op));
    assert_eq!(switched, [[[0]], [[3]]]);
}

#[test]
fn the_location_zero_buffer_is_rewritten_only_to_grow_and_goes_with_its_array() {
    let mut fixture = Fixture::webgl1();
    let objects = fixture.log.live_objects.get();
    let mesh = fixture.mesh(Setting::Constant(Constant::of_numbers(&[2.0], None)), ("color", 1.0));
    let uploads = [5, 3, 5, 9].map(|count| {
        fixture.draw(&DrawOptions { fetch: first_vertices(count), ..mesh.clone() }).unwrap();
        fixture.log.uploads.borrow().iter().map(Vec::len).sum::<usize>()
    });
    assert_eq!(uploads, [80, 0, 0, 144]);
    fixture.context.dispose(ObjectKind::VertexArray, mesh.array, Disposal::Delete).unwrap();
    assert_eq!(fixture.log.live_objects.get(), objects);
}

#[test]
fn an_unset_input_is_warned_of_once_with_its_near_miss_and_strict_refuses_it() {
    let mut fixture = Fixture::webgl2();
    let position = Setting::Buffer(fixture.floats(6), Accessor::default());
    let mesh = fixture.mesh(position, ("colour", 1.0));
    let faults = [false, false, true].map(|strict| {
        let Owners { gpu, arrays, .. } = fixture.owners();
        arrays.options_mut().configure(gpu, None, Some(strict));
        code(fixture.draw(&mesh))
    });
    assert_eq!(faults, [None, None, Some(Code::UnsetAttribute)]);
    let warnings = crate::warning::native::GIVEN.take();
    assert!(matches!(&warnings[..], [(_, only)] if only.contains("\"color\"") && only.contains("\"colour\"")));
}

#[test]
fn after_a_throw_the_array_is_unbound_and_then_pointed_again() {
    let mut fixture = Fixture::webgl2();
    let mesh = fixture.triangle();
    fixture.log.throw_on.set(Some(Op::VertexAttribPointer));
    assert_eq!(code(fixture.draw(&mesh)), Some(Code::Thrown));
    assert_eq!(fixture.log.calls(Op::BindVertexArray).last().unwrap(), &[0]);
    fixture.draw(&mesh).unwrap();
    assert_eq!(fixture.log.calls(Op::EnableVertexAttribArray), [[0]]);
}

#[test]
fn without_vaos_every_draw_sets_its_pointers_and_takes_them_down() {
    let mut fixture = Fixture::new(Capabilities { vertex_arrays: false, ..Capabilities::typical(false) });
    let mesh = fixture.triangle();
    for _ in 0..3 {
        fixture.draw(&mesh).unwrap();
        assert_eq!(fixture.log.calls(Op::VertexAttribPointer).len(), 1);
        assert_eq!(fixture.log.calls(Op::DisableVertexAttribArray).last().unwrap(), &[0]);
    }
}

#[test]
fn a_draw_puts_back_the_array_that_the_user_bound() {
    let mut fixture = Fixture::webgl2();
    let (bound, drawn) = (fixture.triangle(), fixture.triangle());
    let Owners { gpu, encoder, buffers, arrays, .. } = fixture.owners();
    arrays.bind(gpu, buffers, encoder, bound.array, None).unwrap();
    fixture.draw(&drawn).unwrap();
    assert_eq!(fixture.ops()[0], Op::Save);
    assert_eq!(fixture.log.calls(Op::BindVertexArray).last().unwrap(), &[Handle::SAVED_ARRAY.0]);
}
