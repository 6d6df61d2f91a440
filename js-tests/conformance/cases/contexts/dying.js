// The context dies inside a call, at each of its GL calls in turn.
import {Buffer, DrawList, GL, Model, Program, StreamBuffer, getCapabilities} from 'stridegl';
import {check, equal} from '../../assert.js';
import {WEBGL2, test} from '../../harness.js';
import {COVER, GREEN, RED, YELLOW, arrayOf, block, clear, colored, covering, drawn, pixel} from '../../kit.js';
import {dieInEachCall} from '../../recovery-kit.js';

const BOTH = [...WEBGL2, 'webgl1'];
const tinted = gl => colored(gl, 'in vec4 color; uniform vec4 tint;', 'max(color, tint)');

test('a model is whole once the context is back, wherever that died in its making and first draw', BOTH, gl => {
  getCapabilities(gl);
  return dieInEachCall(gl, {
    work() {
      const props = {attributes: {position: COVER, color: RED}, indices: [0, 1, 2], uniforms: {tint: GREEN}};
      const model = new Model(gl, {...tinted(gl), ...props});
      model.draw({parameters: {blend: false}});
      return model;
    },
    checkAfter(model, note) {
      clear(gl);
      equal([model.draw(), pixel(gl)], [true, YELLOW], note);
      model.delete();
    }
  });
});

test('new shaders and a first value are kept, wherever the context died', BOTH, gl =>
  dieInEachCall(gl, {
    prepare: () => new Program(gl, colored(gl, '', 'vec4(1)')),
    work: program => program.initialize(tinted(gl)).setUniforms({tint: GREEN}),
    checkAfter(program, note) {
      equal(drawn(program, covering(program).setAttributes({color: RED})), YELLOW, note);
      program.delete();
    }
  })
);

test('what a retained buffer was given is kept, wherever the context died', WEBGL2, gl => {
  const made = () => [new Buffer(gl, {data: [1, 2], retain: true}), new StreamBuffer(gl, {data: [1], retain: true})];
  return dieInEachCall(gl, {
    prepare: made,
    work: ([buffer, stream]) => [buffer.setData([3, 4, 5]).subData([6], 4).resize(16), stream.append([2]).append([3])],
    checkAfter: (buffers, note) =>
      equal(
        buffers.map(buffer => buffer.getData()),
        [
          [3, 6, 5, 0],
          [1, 2, 3]
        ],
        note
      )
  });
});

test('a read gives the data or CONTEXT_LOST, and never zeros, wherever the context died', WEBGL2, gl => {
  const buffer = new Buffer(gl, {data: [7], retain: true});
  return dieInEachCall(gl, {
    work() {
      try {
        return buffer.getData()[0];
      } catch (error) {
        return error.code;
      }
    },
    checkAfter: (read, note) => check([7, 'CONTEXT_LOST'].includes(read), `${note} it gave ${read}`)
  });
});

test('a list draws once the context is back, wherever that died in its first draw', BOTH, gl =>
  dieInEachCall(gl, {
    prepare() {
      const [program, list] = [new Program(gl, tinted(gl)), new DrawList(gl)];
      list.add({program, vertexArray: covering(program).setAttributes({color: RED}), uniforms: {tint: GREEN}});
      return list;
    },
    work: list => (list.draw(), list),
    checkAfter(list, note) {
      clear(gl);
      equal([list.draw(), pixel(gl)], [true, YELLOW], note);
    }
  })
);

test("a draw that asks for the user's block is not refused for what a dying context answers", WEBGL2, gl => {
  const color = new Buffer(gl, {target: GL.UNIFORM_BUFFER, data: GREEN, retain: true});
  const position = new Buffer(gl, {data: COVER, retain: true});
  return dieInEachCall(gl, {
    prepare() {
      const program = new Program(gl, colored(gl, block('A'), 'inA'));
      gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, color.handle);
      return {program, vertexArray: arrayOf(program, {position})};
    },
    work: made => (made.program.draw({vertexArray: made.vertexArray}), made),
    checkAfter({program, vertexArray}, note) {
      color.bind({index: 0});
      equal(drawn(program, vertexArray), GREEN, note);
      program.delete();
    }
  });
});
