import {GL, TransformFeedback} from 'stridegl';
import {isHeld} from '../model.js';
import {BUFFER} from './buffers.js';
import {PROGRAM} from './programs.js';

const FEEDBACK = [0, 1];

const TURNS = {
  begin(world, feedback, verdict) {
    const {buffer, program} = feedback;
    verdict.refuseIf(feedback.capture || world.running(), 'out of turn');
    verdict.refuseIf(
      program.deleted || buffer.deleted || isHeld(world, buffer) || !buffer.bytes.length,
      'nothing to capture'
    );
    Object.assign(feedback, {capture: {buffer, program, written: 0}, paused: false});
    buffer.state = 'written';
  },
  pause(_, feedback, verdict) {
    verdict.refuseIf(!feedback.capture, 'out of turn');
    feedback.paused = true;
  },
  resume(world, feedback, verdict) {
    verdict.refuseIf(!feedback.capture || (feedback.paused && world.running()), 'out of turn');
    verdict.refuseIf(feedback.paused && feedback.capture?.program.deleted, 'a deleted program');
    feedback.paused = false;
  },
  end(world, feedback, verdict) {
    verdict.refuseIf(!feedback.capture || (feedback.paused && world.running()), 'out of turn');
    feedback.capture = undefined;
  }
};

export const feedbackSteps = {
  newFeedback: {
    weight: 1,
    args: {feedback: FEEDBACK, program: PROGRAM, buffer: [3, 3, ...BUFFER]},
    plan(world, args) {
      const [program, buffer] = [world.programs[args.program], world.buffers[args.buffer]];
      if (!world.webgl2 || program.deleted || buffer.deleted || world.feedbacks[args.feedback]?.capture)
        return undefined;
      const feedback = world.place('feedbacks', args.feedback, {program, buffer});
      const props = {program: program.real, buffers: {o: buffer.real}};
      return {call: () => void (feedback.real = new TransformFeedback(world.gl, props))};
    }
  },
  turnFeedback: {
    weight: 5,
    args: {feedback: [0, ...FEEDBACK], turn: ['begin', 'end', 'pause', 'resume', 'end', 'pause']},
    plan(world, {feedback: which, turn}, verdict) {
      const feedback = world.feedbacks[which];
      if (!feedback || world.lost) return undefined;
      verdict.refuseIf(feedback.deleted, 'a deleted feedback');
      TURNS[turn](world, feedback, verdict);
      return {may: 'capture', call: () => feedback.real[turn](GL.POINTS)};
    }
  },
  deleteFeedback: {
    weight: 0.2,
    args: {feedback: FEEDBACK},
    plan(world, args, verdict) {
      const feedback = world.feedbacks[args.feedback];
      if (!feedback || world.lost) return undefined;
      verdict.refuseIf(feedback.capture && feedback.paused && world.running(), 'another is running');
      Object.assign(feedback, {deleted: true, capture: undefined});
      return {may: 'capture', call: () => feedback.real.delete()};
    }
  }
};
