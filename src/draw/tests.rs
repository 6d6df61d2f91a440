use super::*;
use crate::buffer::BufferProps;
use crate::data::{Accessor, Source};
use crate::error::Code;
use crate::fixture::{Fixture, first_vertices, name};
use crate::format::Type;
use crate::gl::GL;
use crate::protocol::{Op, StateSetter};
use crate::store::Id;
use crate::vertex_array::{ArrayUpdate, Constant, FetchOptions, Optional, Setting};

#[test]
fn a_repeated_draw_is_five_calls() {
    let mut fixture = Fixture::webgl2();
    let mesh = fixture.triangle();
    assert_eq!((fixture.draw(&mesh), fixture.draw(&mesh)), (Ok(true), Ok(true)));
    let expected = [Op::UseProgram, Op::BindVertexArray, Op::VertexAttrib4f, Op::DrawArrays, Op::BindVertexArray];
    assert_eq!(fixture.ops(), expected);
}

#[test]
fn a_repeated_draw_is_checked_again_when_its_options_or_its_buffer_change() {
    let mut fixture = Fixture::webgl2();
    let positions = fixture.floats(6);
    let mesh = DrawOptions { fetch: first_vertices(3), ..fixture.mesh_of(positions) };
    let commands = [0, 1, 2].map(|_| fixture.draw(&mesh).map(|_| fixture.log.commands.take()));
    assert_eq!(commands[1], commands[2]);
    assert!(
        fixture
            .draw(&DrawOptions { fetch: FetchOptions { offset: Optional::new(1), ..mesh.fetch }, ..mesh.clone() })
            .is_err()
    );
    let (buffer, gpu) = fixture.edit(positions);
    buffer.set_data(gpu, BufferProps { byte_length: Some(8), ..BufferProps::default() }).unwrap();
    assert!(fixture.draw(&mesh).is_err());
}

#[test]
fn a_refused_draw_names_the_numbers_and_calls_nothing() {
    let mut fixture = Fixture::webgl2();
    let mesh = DrawOptions { fetch: first_vertices(4), ..fixture.triangle() };
    assert_eq!(
        fixture.draw(&mesh).unwrap_err().message(),
        "attribute \"position\" (location 0): drawing 4 vertices needs 32 bytes, but buffer \"data\" holds 24, \
         enough for 3. Check vertexCount, or the accessor's size (2) and stride (8)."
    );
    assert!(fixture.ops().is_empty());
}

#[test]
fn only_the_indices_that_are_drawn_have_to_fit() {
    let mut fixture = Fixture::webgl2();
    let mesh = fixture.triangle();
    let indices = fixture.buffer(GL::ELEMENT_ARRAY_BUFFER, Source::of(Type::U16, &[0u16, 1, 2, 65535, 3]));
    let elements = Some(Setting::Buffer(indices, Accessor::default()));
    fixture.update(mesh.array, ArrayUpdate { elements, ..ArrayUpdate::default() }).unwrap();
    assert_eq!(fixture.draw(&DrawOptions { fetch: first_vertices(4), ..mesh.clone() }), Ok(true));
    assert_eq!(fixture.draw(&mesh).unwrap_err().code(), Code::BufferTooShort);
}

#[test]
fn a_buffer_that_was_not_retained_is_refused_after_a_loss() {
    let mut fixture = Fixture::webgl2();
    let mesh = fixture.triangle();
    fixture.log.lost.set(true);
    assert_eq!(fixture.draw(&mesh), Ok(false));
    let made_while_lost = fixture.triangle();
    fixture.restore();
    assert_eq!(fixture.draw(&mesh).unwrap_err().code(), Code::DataLost);
    assert_eq!(fixture.draw(&made_while_lost), Ok(true));
}

#[test]
fn a_list_plays_with_no_redundant_call() {
    let (mut fixture, mut list, mut staged) = (Fixture::webgl2(), DrawList::new(false), Vec::new());
    let (red, also_red) = (fixture.triangle(), fixture.triangle());
    let shift = fixture.stage("shift", &[0.5, 0.5]);
    for options in [red.clone(), red, also_red] {
        let id = list.set(fixture.owners(), Id::NONE, options, &[]).unwrap();
        staged.extend([id.to_number(), 0.0, 0.0, shift.len() as f64]);
        staged.extend(&shift);
    }
    for _ in 0..3 {
        fixture.log.clear();
        assert_eq!(list.draw(fixture.owners(), &staged), Ok(true));
    }
    use Op::{BindVertexArray, DrawArrays, UseProgram, VertexAttrib4f};
    let expected = [
        UseProgram,
        BindVertexArray,
        VertexAttrib4f,
        DrawArrays,
        DrawArrays,
        BindVertexArray,
        DrawArrays,
        BindVertexArray,
    ];
    assert_eq!(fixture.ops(), expected);
}

/// Sets one attribute, and tells whether that was done in place.
fn set(fixture: &mut Fixture, mesh: &DrawOptions, attribute: &str, setting: Setting) -> bool {
    let update = ArrayUpdate { settings: vec![(name(attribute), setting)], ..ArrayUpdate::default() };
    fixture.update(mesh.array, update).unwrap()
}

#[test]
fn a_new_constant_costs_no_more_calls_than_the_old_one() {
    let mut fixture = Fixture::webgl2();
    let mesh = fixture.triangle();
    fixture.draw(&mesh).and(fixture.draw(&mesh)).unwrap();
    let (ops, commands) = (fixture.ops(), fixture.log.commands.take());
    assert!(set(&mut fixture, &mesh, "color", Setting::Constant(Constant::of_numbers(&[0.5], None))));
    fixture.draw(&mesh).unwrap();
    assert_eq!(fixture.ops(), ops);
    assert_ne!(fixture.log.commands.take(), commands);
}

#[test]
fn another_buffer_moves_one_pointer_and_is_measured() {
    let mut fixture = Fixture::webgl2();
    let mesh = DrawOptions { fetch: first_vertices(3), ..fixture.triangle() };
    fixture.draw(&mesh).unwrap();
    let (long, short) = (fixture.floats(8), fixture.floats(4));
    assert!(set(&mut fixture, &mesh, "position", Setting::Buffer(long, Accessor::default())));
    fixture.draw(&mesh).unwrap();
    assert_eq!(fixture.ops().iter().filter(|&&op| op == Op::VertexAttribPointer).count(), 1);
    assert!(set(&mut fixture, &mesh, "position", Setting::Buffer(short, Accessor::default())));
    assert_eq!(fixture.draw(&mesh).unwrap_err().code(), Code::BufferTooShort);
}

#[test]
fn a_constant_in_place_of_a_buffer_is_a_new_shape() {
    let mut fixture = Fixture::webgl2();
    let mesh = fixture.triangle();
    fixture.draw(&mesh).unwrap();
    assert!(!set(&mut fixture, &mesh, "position", Setting::Constant(Constant::of_numbers(&[0.5], None))));
}

#[test]
fn a_uniform_is_sent_only_when_its_value_is_new() {
    let mut fixture = Fixture::webgl2();
    let mesh = fixture.triangle();
    let sent = [0.5, 0.5, 0.0, -0.0].map(|x| {
        let shift = fixture.stage("shift", &[x, 1.0]);
        fixture.log.clear();
        draw(fixture.owners(), false, &mesh, &shift).unwrap();
        fixture.ops().contains(&Op::Uniform)
    });
    assert_eq!(sent, [true, false, true, true]);
}

#[test]
fn nested_passes_read_a_setting_once_and_put_back_each_value() {
    let mut fixture = Fixture::webgl2();
    let Owners { gpu, passes, .. } = fixture.owners();
    for width in [2.0, 3.0] {
        let mut parameters = Parameters::default();
        parameters.add(ParameterKey::find("lineWidth").unwrap().unwrap(), &[width]).unwrap();
        passes.begin(gpu, &parameters, true).unwrap();
    }
    passes.end(gpu).and(passes.end(gpu)).unwrap();
    assert_eq!(fixture.log.states.take(), [2.0, 3.0, 2.0, 0.0].map(|width| (StateSetter::LineWidth, width)));
    assert_eq!(fixture.log.queries.take().len(), 1);
}
