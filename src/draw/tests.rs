use super::*;
use crate::buffer::BufferProps;
use crate::error::Code;
use crate::fixture::Scene;
use crate::format::Type;
use crate::gl::enums;
use crate::layout::{Accessor, Source};
use crate::protocol::{Compiled, Op, RecipeField, StateSetter};
use crate::store::{Id, Stamp};
use crate::vertex_array::{ArrayUpdate, Setting};

#[test]
fn a_repeated_draw_is_five_calls() {
    let mut scene = Scene::webgl2();
    let mesh = scene.triangle();
    assert_eq!((scene.draw(&mesh), scene.draw(&mesh)), (Ok(true), Ok(true)));
    let expected = [Op::UseProgram, Op::BindVertexArray, Op::VertexAttrib4f, Op::DrawArrays, Op::BindVertexArray];
    assert_eq!(scene.ops(), expected);
}

#[test]
fn a_repeated_draw_is_checked_again_when_its_options_or_its_buffer_change() {
    let mut scene = Scene::webgl2();
    let positions = scene.floats(6);
    let mesh = DrawOptions { count: Some(3), ..scene.mesh_of(positions) };
    let commands = [0, 1, 2].map(|_| scene.draw(&mesh).map(|_| scene.log.commands.take()));
    assert_eq!(commands[1], commands[2]);
    assert!(scene.draw(&DrawOptions { offset: Some(1), ..mesh.clone() }).is_err());
    let (buffer, gpu) = scene.edit(positions);
    buffer.set_data(gpu, BufferProps { byte_length: Some(8), ..BufferProps::default() }).unwrap();
    assert!(scene.draw(&mesh).is_err());
}

#[test]
fn a_refused_draw_names_the_numbers_and_calls_nothing() {
    let mut scene = Scene::webgl2();
    let mesh = DrawOptions { count: Some(4), ..scene.triangle() };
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
    let mesh = scene.triangle();
    let indices = scene.buffer(enums::ELEMENT_ARRAY_BUFFER, Source::of(Type::U16, &[0u16, 1, 2, 65535, 3]));
    let elements = Some(Setting::Buffer(indices, Accessor::default()));
    scene.update(mesh.array, ArrayUpdate { elements, ..ArrayUpdate::default() }).unwrap();
    assert_eq!(scene.draw(&DrawOptions { count: Some(4), ..mesh.clone() }), Ok(true));
    assert_eq!(scene.draw(&mesh).unwrap_err().code(), Code::BufferTooShort);
}

#[test]
fn a_buffer_that_was_not_retained_is_refused_after_a_loss() {
    let mut scene = Scene::webgl2();
    let mesh = scene.triangle();
    scene.log.lost.set(true);
    assert_eq!(scene.draw(&mesh), Ok(false));
    let made_while_lost = scene.triangle();
    scene.restore();
    assert_eq!(scene.draw(&mesh).unwrap_err().code(), Code::DataLost);
    assert_eq!(scene.draw(&made_while_lost), Ok(true));
}

#[test]
fn a_list_plays_with_no_redundant_call() {
    let (mut scene, mut list, mut staged) = (Scene::webgl2(), DrawList::new(false), Vec::new());
    let (red, also_red) = (scene.triangle(), scene.triangle());
    let shift = scene.stage("shift", &[0.5, 0.5]);
    for options in [red.clone(), red, also_red] {
        let id = list.set(scene.owners(), Id::NONE, options, &[]).unwrap();
        staged.extend([id.to_number(), 0.0, 0.0, shift.len() as f64]);
        staged.extend(&shift);
    }
    for _ in 0..3 {
        scene.log.clear();
        assert_eq!(list.draw(scene.owners(), &staged), Ok(true));
    }
    use Op::{BindVertexArray, DrawArrays, Uniform, UseProgram, VertexAttrib4f};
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
    assert_eq!(scene.ops(), expected);
}

fn compile(scene: &mut Scene, options: &DrawOptions) -> (Compiled, Vec<f64>) {
    let mut numbers = Vec::new();
    (recipe::compile(scene.owners(), options, &mut numbers).unwrap(), numbers)
}

fn recipe_of(scene: &mut Scene, options: &DrawOptions) -> RecipeField {
    scene.draw(options).unwrap();
    *bytemuck::from_bytes(&bytemuck::cast_slice(&compile(scene, options).1)[..size_of::<RecipeField>()])
}

#[test]
fn a_draw_compiles_only_once_its_vao_is_pointed_and_compiling_calls_nothing() {
    let mut scene = Scene::webgl2();
    let mesh = scene.triangle();
    assert_eq!(compile(&mut scene, &mesh).0, Compiled::Not);
    scene.draw(&mesh).unwrap();
    scene.log.clear();
    assert_eq!((compile(&mut scene, &mesh).0, scene.ops()), (Compiled::Ready, Vec::new()));
}

#[test]
fn a_recipe_admits_other_indices_only_if_they_all_fit() {
    for (last, limits) in [(2u16, (0.0, 8.0)), (3, (2.0, 6.0))] {
        let mut scene = Scene::webgl2();
        let mesh = DrawOptions { first_index: Some(1), count: Some(2), ..scene.triangle() };
        let indices = scene.buffer(enums::ELEMENT_ARRAY_BUFFER, Source::of(Type::U16, &[0, 1, 2, last]));
        let elements = Some(Setting::Buffer(indices, Accessor::default()));
        scene.update(mesh.array, ArrayUpdate { elements, ..ArrayUpdate::default() }).unwrap();
        let recipe = recipe_of(&mut scene, &mesh);
        assert_eq!((recipe.least, recipe.most), limits);
    }
}

#[test]
fn a_recipe_outlives_a_change_to_any_buffer_but_its_own() {
    let mut scene = Scene::webgl2();
    let (own, other) = (scene.floats(6), scene.floats(6));
    let mesh = scene.mesh_of(own);
    let made = Stamp::from_number(recipe_of(&mut scene, &mesh).made);
    let holds = [other, own].map(|id| {
        let (buffer, gpu) = scene.edit(id);
        buffer.reallocate(gpu, 64).unwrap();
        recipe::is_unchanged_since(scene.owners(), mesh.array, made)
    });
    assert_eq!(holds, [true, false]);
}

#[test]
fn nested_passes_read_a_setting_once_and_put_back_each_value() {
    let mut scene = Scene::webgl2();
    let Owners { gpu, passes, .. } = scene.owners();
    for width in [2.0, 3.0] {
        let mut parameters = Parameters::default();
        parameters.add("lineWidth", 0, vec![width]).unwrap();
        passes.begin(gpu, &parameters, true).unwrap();
    }
    passes.end(gpu).and(passes.end(gpu)).unwrap();
    assert_eq!(scene.log.states.take(), [2.0, 3.0, 2.0, 0.0].map(|width| (StateSetter::LineWidth, width)));
    assert_eq!(scene.log.queries.take().len(), 1);
}
