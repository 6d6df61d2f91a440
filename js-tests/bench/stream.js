// StreamBuffer's modes against plain bufferSubData: rewriting a buffer and drawing from it, again and again.
import {Buffer, GL, Program, StreamBuffer, VertexArray} from 'stridegl';
import {finish, newContext, shadersOf} from './scene.js';
import {compare, figure, timed} from './timing.js';

const WRITES = 30;
const VERTICES = [1000, 100_000];

const MODES = {
  '`Buffer.subData`': undefined,
  orphan: {mode: 'orphan'},
  'ring of 2': {mode: 'ring', buffers: 2},
  'ring of 3': {mode: 'ring', buffers: 3}
};

function contender(props, vertices) {
  const gl = newContext();
  const program = new Program(gl, shadersOf());
  // The points are off screen, so the time goes to the upload and the vertex shader.
  const data = new Float32Array(vertices * 3).fill(2);
  const buffer = props ? new StreamBuffer(gl, props) : new Buffer(gl, {data, usage: GL.DYNAMIC_DRAW});
  const options = {
    vertexArray: new VertexArray(gl, {program, attributes: {position: buffer}}),
    uniforms: {matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]},
    drawMode: GL.POINTS
  };
  return () => {
    const time = timed(() => {
      for (let frame = 0; frame < WRITES; frame++) {
        if (props) buffer.write(data);
        else buffer.subData(data);
        program.draw(options);
        gl.flush();
      }
      finish(gl);
    });
    return [time / WRITES];
  };
}

export async function run() {
  const results = [];
  for (const vertices of VERTICES) {
    const contenders = Object.fromEntries(
      Object.entries(MODES).map(([name, props]) => [name, contender(props, vertices)])
    );
    results.push(await compare(contenders, {rounds: 21, warmUp: 4}));
  }
  const columns = ['', ...VERTICES.map(vertices => `${(vertices * 12) / 1000} KB (ms per write and draw)`)];
  return [
    {
      title: 'Streaming',
      columns,
      rows: Object.keys(MODES).map(name => [name, ...results.map(result => figure(result[name][0]))])
    }
  ];
}
