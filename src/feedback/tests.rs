use super::*;
use crate::draw::{DrawOptions, Owners};
use crate::error::Code;
use crate::fixture::{Scene, code, name, shaders};
use crate::gl::enums::{TRANSFORM_FEEDBACK_BUFFER, TRIANGLES};
use crate::protocol::Op;

fn feedback_into(scene: &mut Scene, buffer: Id) -> Id {
    let outputs = vec![(name("next"), Some(BufferRange { buffer, offset: 0, size: None }))];
    let update = FeedbackUpdate { program: scene.program, outputs, ..FeedbackUpdate::default() };
    let Owners { gpu, buffers, programs, feedbacks, .. } = scene.owners();
    feedbacks.create(gpu, buffers, programs, &update).unwrap()
}

/// Begins a capture with room for two triangles, and returns it with its buffer.
fn begin(scene: &mut Scene) -> (Id, Id) {
    let output = scene.floats(12);
    let feedback = feedback_into(scene, output);
    let Owners { gpu, encoder, buffers, programs, feedbacks, .. } = scene.owners();
    feedbacks.begin(gpu, buffers, programs, encoder, feedback, TRIANGLES).unwrap();
    (feedback, output)
}

#[test]
fn a_draw_detaches_its_outputs_when_it_is_done() {
    let mut scene = Scene::webgl2();
    let output = scene.floats(6);
    let options = DrawOptions { feedback: feedback_into(&mut scene, output), ..scene.triangle() };
    scene.draw(&options).unwrap();
    assert_eq!(scene.log.calls(Op::BindBufferRange).last().unwrap(), &[TRANSFORM_FEEDBACK_BUFFER, 0, 0, 0, 0]);
    assert_eq!(scene.log.calls(Op::BindTransformFeedback).last().unwrap(), &[0]);
}

#[test]
fn a_draw_cannot_read_the_buffer_that_it_writes() {
    let mut scene = Scene::webgl2();
    let both = scene.floats(6);
    let options = DrawOptions { feedback: feedback_into(&mut scene, both), ..scene.mesh_of(both) };
    assert_eq!(code(scene.draw(&options)), Some(Code::FeedbackConflict));
}

#[test]
fn the_draws_of_one_capture_share_its_room() {
    let mut scene = Scene::webgl2();
    let mesh = scene.triangle();
    begin(&mut scene);
    assert_eq!([0; 3].map(|_| code(scene.draw(&mesh))), [None, None, Some(Code::FeedbackOverflow)]);
}

#[test]
fn another_program_may_draw_only_while_it_is_paused() {
    let mut scene = Scene::webgl2();
    let (feedback, _) = begin(&mut scene);
    let Owners { gpu, encoder, programs, feedbacks, .. } = scene.owners();
    let other = programs.create(gpu, "other", shaders()).unwrap();
    assert_eq!(code(programs.usable(other)), Some(Code::FeedbackState));
    feedbacks.pause(gpu, programs, encoder, feedback).unwrap();
    assert_eq!(code(programs.usable(other)), None);
}

#[test]
fn its_buffer_is_held_until_it_is_deleted_or_the_context_is_lost() {
    for lose in [false, true] {
        let mut scene = Scene::webgl2();
        let (feedback, output) = begin(&mut scene);
        assert!(scene.edit(output).0.may_be_held());
        if lose {
            scene.restore();
        } else {
            let Owners { gpu, encoder, buffers, programs, feedbacks, .. } = scene.owners();
            feedbacks.delete(gpu, buffers, programs, encoder, feedback, Disposal::Delete).unwrap();
        }
        assert!(!scene.edit(output).0.may_be_held());
    }
}
