use super::*;
use crate::draw::Owners;
use crate::error::Code;
use crate::fixture::{Fixture, active, code, shaders};
use crate::gl::GL;
use crate::protocol::{Op, Takes};

fn set(fixture: &mut Fixture, staged: &[f64]) -> Result<()> {
    fixture.log.clear();
    let Owners { gpu, encoder, buffers, programs, .. } = &mut fixture.context.owners;
    programs.set_uniforms(gpu, buffers, encoder, fixture.program, staged)
}

fn sent_floats(fixture: &Fixture) -> Vec<Vec<f32>> {
    let values = |call: &Vec<u32>| call[2..].iter().map(|&bits| f32::from_bits(bits)).collect();
    fixture.log.calls(Op::Uniform).iter().map(values).collect()
}

#[test]
fn one_wrong_uniform_sets_none_of_them() {
    let mut fixture = Fixture::webgl2();
    let staged = [fixture.stage("shift", &[1.0, 2.0]), fixture.stage("shift", &[1.0, 2.0, 3.0])].concat();
    assert_eq!(
        set(&mut fixture, &staged).unwrap_err().message(),
        "uniform \"shift\": a vec2 takes 2 values, but got 3. Match the value to the shader's type."
    );
    assert!(fixture.ops().is_empty());
    assert_eq!(fixture.context.owners.programs.get(fixture.program).unwrap().uniform_values().count(), 0);
}

#[test]
fn an_integer_uniform_takes_only_whole_numbers() {
    let mut fixture = Fixture::webgl2();
    fixture.log.reflection.borrow_mut().uniforms.push(active("count", GL::INT, None));
    fixture.context.relink(fixture.program, shaders()).unwrap();
    let faults = [2.0, 2.5].map(|value| {
        let staged = fixture.stage("count", &[value]);
        code(set(&mut fixture, &staged))
    });
    assert_eq!(faults, [None, Some(Code::InvalidUniform)]);
}

#[test]
fn a_name_takes_a_value_or_members_or_is_not_there() {
    let mut fixture = Fixture::webgl2();
    fixture.log.reflection.borrow_mut().uniforms.push(active("light.power", GL::FLOAT, None));
    fixture.context.relink(fixture.program, shaders()).unwrap();
    let Owners { gpu, programs, .. } = &mut fixture.context.owners;
    let program = programs.get_mut(fixture.program).unwrap();
    let takes =
        ["light.power", "light", "ligh"].map(|name| program.uniform_slot(gpu, name).unwrap().map(|found| found.1));
    assert_eq!(takes, [Some(Takes::Numbers), Some(Takes::Members), None]);
}

#[test]
fn values_are_sent_again_after_a_relink_and_after_a_loss_but_only_once() {
    let mut fixture = Fixture::webgl2();
    let staged = fixture.stage("shift", &[1.0, 2.0]);
    set(&mut fixture, &staged).unwrap();
    for upset in [|fixture: &mut Fixture| fixture.context.relink(fixture.program, shaders()).unwrap(), Fixture::restore]
    {
        upset(&mut fixture);
        set(&mut fixture, &[]).unwrap();
        assert_eq!(sent_floats(&fixture), [[1.0, 2.0]]);
        set(&mut fixture, &[]).unwrap();
        assert!(sent_floats(&fixture).is_empty());
    }
}

#[test]
fn a_relink_that_fails_keeps_the_old_program_and_leaves_no_new_one() {
    let mut fixture = Fixture::webgl2();
    let state = |fixture: &Fixture| {
        (fixture.context.owners.programs.usable(fixture.program).unwrap().handle(), fixture.log.live_objects.get())
    };
    let before = state(&fixture);
    fixture.log.link_failure.set(Some("no main".into()));
    assert_eq!(code(fixture.context.relink(fixture.program, shaders())), Some(Code::ProgramLink));
    assert_eq!(state(&fixture), before);
}

#[test]
fn a_program_that_fails_to_link_on_restoring_keeps_the_fault_for_its_draws() {
    let mut fixture = Fixture::webgl2();
    fixture.log.link_failure.set(Some("no main".into()));
    fixture.restore();
    assert_eq!(code(fixture.context.owners.programs.usable(fixture.program)), Some(Code::ProgramLink));
}
