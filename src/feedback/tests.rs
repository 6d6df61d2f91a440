use super::*;
use crate::draw::{DrawOptions, Owners};
use crate::error::Code;
use crate::fixture::{Fixture, code, name, shaders};
use crate::gl::GL;
use crate::protocol::Op;

fn feedback_into(fixture: &mut Fixture, buffer: Id) -> Id {
    let outputs = vec![(name("next"), Some(BufferRange { buffer, offset: 0, size: None }))];
    let update = FeedbackUpdate { program: fixture.program, outputs, ..FeedbackUpdate::default() };
    let Owners { gpu, buffers, programs, feedbacks, .. } = fixture.owners();
    feedbacks.create(gpu, buffers, programs, &update).unwrap()
}

/// Begins a capture with room for two triangles, and returns it with its buffer.
fn begin(fixture: &mut Fixture) -> (Id, Id) {
    let output = fixture.floats(12);
    let feedback = feedback_into(fixture, output);
    let Owners { gpu, encoder, buffers, programs, feedbacks, .. } = fixture.owners();
    feedbacks.begin(gpu, buffers, programs, encoder, feedback, GL::TRIANGLES).unwrap();
    (feedback, output)
}

#[test]
fn a_draw_detaches_its_outputs_when_it_is_done() {
    let mut fixture = Fixture::webgl2();
    let output = fixture.floats(6);
    let options = DrawOptions { feedback: feedback_into(&mut fixture, output), ..fixture.triangle() };
    fixture.draw(&options).unwrap();
    assert_eq!(fixture.log.calls(Op::BindBufferRange).last().unwrap(), &[GL::TRANSFORM_FEEDBACK_BUFFER, 0, 0, 0, 0]);
    assert_eq!(fixture.log.calls(Op::BindTransformFeedback).last().unwrap(), &[0]);
}

#[test]
fn a_draw_cannot_read_the_buffer_that_it_writes() {
    let mut fixture = Fixture::webgl2();
    let both = fixture.floats(6);
    let options = DrawOptions { feedback: feedback_into(&mut fixture, both), ..fixture.mesh_of(both) };
    assert_eq!(code(fixture.draw(&options)), Some(Code::FeedbackConflict));
}

#[test]
fn the_draws_of_one_capture_share_its_room() {
    let mut fixture = Fixture::webgl2();
    let mesh = fixture.triangle();
    begin(&mut fixture);
    assert_eq!([0; 3].map(|_| code(fixture.draw(&mesh))), [None, None, Some(Code::FeedbackOverflow)]);
}

#[test]
fn another_program_may_draw_only_while_it_is_paused() {
    let mut fixture = Fixture::webgl2();
    let (feedback, _) = begin(&mut fixture);
    let Owners { gpu, encoder, programs, feedbacks, .. } = fixture.owners();
    let other = programs.create(gpu, "other", shaders()).unwrap();
    assert_eq!(code(programs.usable(other)), Some(Code::FeedbackState));
    feedbacks.pause(gpu, programs, encoder, feedback).unwrap();
    assert_eq!(code(programs.usable(other)), None);
}

#[test]
fn its_buffer_is_held_until_it_is_deleted_or_the_context_is_lost() {
    for lose in [false, true] {
        let mut fixture = Fixture::webgl2();
        let (feedback, output) = begin(&mut fixture);
        assert!(fixture.edit(output).0.may_be_held());
        if lose {
            fixture.restore();
        } else {
            let Owners { gpu, encoder, buffers, programs, feedbacks, .. } = fixture.owners();
            feedbacks.delete(gpu, buffers, programs, encoder, feedback, Disposal::Delete).unwrap();
        }
        assert!(!fixture.edit(output).0.may_be_held());
    }
}
