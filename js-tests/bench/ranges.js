// Thousands of ranges of one vertex array, of which another half is drawn in each frame.
import {Buffer, GL, Program, VertexArray} from 'stridegl';
import {IDENTITY} from '../conformance/kit.js';
import {seeded, times} from '../random.js';
import {INDICES, checkPixels, discard, frame, merged, meshesOf, newContext, shadersOf} from './scene.js';
import {TARGET_COLUMNS, compare, figure, target} from './timing.js';

const COUNT = 5000;

/** `drawWith` is given the program and the array, and returns a function that draws some ranges. */
function contender(meshes, drawWith) {
  const [gl, {position, indices}] = [newContext(), merged(meshes)];
  const program = new Program(gl, {...shadersOf(), uniforms: {matrix: IDENTITY, color: [1, 0.5, 0, 1]}});
  const vertexArray = new VertexArray(gl, {
    program,
    attributes: {position: new Buffer(gl, position)},
    elements: new Buffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, data: indices})
  });
  return {gl, draw: drawWith(gl, program, vertexArray)};
}

const raw =
  drawRanges =>
  (gl, {handle: program}, {handle: vertexArray}) => {
    const extension = gl.getExtension('WEBGL_multi_draw');
    return ranges => {
      gl.useProgram(program);
      gl.bindVertexArray(vertexArray);
      drawRanges(gl, extension, ranges);
      gl.bindVertexArray(null);
    };
  };

const [OURS, LOOP, MULTI] = ['`ranges`', 'a raw loop of `drawElements`', 'a raw `multiDrawElementsWEBGL`'];

const WAYS = {
  [LOOP]: raw((gl, _, {offsets, counts}) => {
    for (let at = 0; at < counts.length; at++) gl.drawElements(gl.TRIANGLES, counts[at], gl.UNSIGNED_INT, offsets[at]);
  }),
  [MULTI]: raw((gl, extension, {offsets, counts}) =>
    extension.multiDrawElementsWEBGL(gl.TRIANGLES, counts, 0, gl.UNSIGNED_INT, offsets, 0, counts.length)
  ),
  [OURS]:
    (_, program, vertexArray) =>
    ({starts, counts}) =>
      program.draw({vertexArray, ranges: {starts, counts}})
};

export async function run() {
  const [meshes, random] = [meshesOf(2 * COUNT), seeded(1)];
  const halves = times(7, () => {
    const starts = Int32Array.from(times(COUNT, at => INDICES.length * (2 * at + Number(random.chance(0.5)))));
    return {starts, offsets: starts.map(start => 4 * start), counts: starts.map(() => INDICES.length)};
  });
  const ways = Object.entries(WAYS).filter(([name]) => name !== MULTI || newContext().getExtension('WEBGL_multi_draw'));
  const contenders = Object.fromEntries(ways.map(([name, way]) => [name, contender(meshes, way)]));
  // A frame is shorter than a step of the browser's clock, so each sample is the mean of many.
  const timer = one => () => {
    const frames = times(14, turn => frame(one, halves[turn % 7]));
    return [0, 1].map(which => frames.reduce((sum, timings) => sum + timings[which], 0) / frames.length);
  };
  const timers = Object.fromEntries(Object.entries(contenders).map(([name, one]) => [name, timer(one)]));
  const found = await compare(timers, {rounds: 9, warmUp: 2});
  checkPixels(contenders, halves[0]);
  Object.values(contenders).forEach(discard);
  return [
    {
      title: '5,000 ranges (µs)',
      columns: ['', 'CPU', 'whole frame'],
      rows: Object.entries(found).map(([name, timings]) => [name, ...timings.map(time => figure(1000 * time))])
    },
    {
      title: 'CPU time',
      columns: TARGET_COLUMNS,
      rows: [target('`ranges`, over the raw loop', found[OURS][0] / found[LOOP][0], 'at most', 1)]
    }
  ];
}
