import {GL, Layout, MeshPool, Program, withPass} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, near, refuses} from '../../assert.js';
import {checkWaits, meter} from '../../costs.js';
import {ALL, SIZE, WEBGL2, test} from '../../harness.js';
import {CLEAR, GREEN, IDENTITY, RED, clear, column, pixel, shaders, solidTexture, spy} from '../../kit.js';
import {BAR, EVERY, at, stage} from '../../pool-kit.js';

const NOTHING = {position: new Float32Array(9)};
const colored = (color, x) => ({fields: {color}, matrix: at(x)});

test('a pool that grows uploads only what is new, and keeps what it had', WEBGL2, gl => {
  const [{pool, program, shown}, measure] = [stage(gl), meter(gl)];
  const tile = {position: new Float32Array(3 * 70_000), indices: new Uint32Array(30_000)};
  const speck = pool.addGeometry(NOTHING);
  pool.add(BAR, colored(RED, 0));
  pool.place(pool.addGeometry(BAR), colored(GREEN, 1));
  pool.add(tile);
  const framebuffer = gl.createFramebuffer();
  for (let frame = 0; frame < 12; frame++) {
    equal(shown(3), [RED, GREEN, CLEAR], `frame ${frame}`);
    pool.add(tile);
    times(1000, () => pool.place(speck));
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
    const {bytes} = measure(() => pool.draw({program}));
    check(bytes < 1.4e6, `${bytes} bytes in frame ${frame}`);
    check(gl.getParameter(gl.READ_FRAMEBUFFER_BINDING) === framebuffer);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  }
});

test('vertices that lie across the parts of a large pool are written, measured and hit', ALL, gl => {
  const {pool, shown} = stage(gl);
  const position = new Float32Array(3 * 300_000);
  for (let first = 0; first < position.length; first += 3) position.set(BAR.position.slice(0, 3), first);
  position.set(BAR.position, position.length - BAR.position.length);
  const meshes = times(4, x => (shown(0), pool.add({position}, colored(x % 2 ? GREEN : RED, x))));
  equal(shown(5), [RED, GREEN, RED, GREEN, CLEAR]);
  for (const [x, mesh] of meshes.entries()) {
    near([mesh.getBounds().min[0]], [(2 * x) / SIZE - 1]);
    check(pool.pick([(2 * x + 1) / SIZE - 1, 0.1], IDENTITY).mesh === mesh);
  }
  meshes.slice(0, 3).forEach(mesh => pool.remove(mesh));
  equal(shown(5), [CLEAR, CLEAR, CLEAR, GREEN, CLEAR]);
});

test('a pool gives back what it no longer uses', EVERY, gl => {
  for (const empties of [pool => pool.clear(), (pool, many) => many.forEach(mesh => pool.remove(mesh))]) {
    const {pool, shown} = stage(gl);
    pool.add(BAR, colored(RED, 0));
    const [speck, small] = [pool.addGeometry(NOTHING), (shown(0), pool.stats.byteLength)];
    const many = times(6000, turn => (turn % 2 ? pool.place(speck) : pool.add(NOTHING, {visible: turn % 4 > 0})));
    check(shown(0) && pool.stats.byteLength > 10 * small);
    empties(pool, many);
    check(pool.add(BAR, colored(GREEN, 1)).id < 2);
    equal(shown(2)[1], GREEN);
    check(pool.stats.byteLength < 2 * small, `${pool.stats.byteLength} bytes are kept, where ${small} would do`);
    if (!pool.get(1)) refuses('DELETED', () => many[0].setMatrix(IDENTITY));
  }
});

test('giving back indices uploads no vertices', ALL, gl => {
  const [{pool, program, shown}, measure] = [stage(gl), meter(gl)];
  const long = pool.add({...NOTHING, indices: new Uint16Array(30_000)});
  pool.add({position: new Float32Array(3 * 20_000), indices: [0, 1, 2]});
  pool.add(BAR, colored(RED, 0));
  const before = (shown(1), pool.stats.byteLength);
  pool.remove(long);
  const {bytes} = measure(() => pool.draw({program}));
  check(bytes < 20_000, `${bytes} bytes`);
  check(pool.stats.byteLength < before - 50_000, 'the indices are kept');
  equal(shown(1), [RED]);
});

test('a pool that was past the limit of its records draws again once it is not', ALL, gl => {
  const {getParameter} = gl;
  gl.getParameter = name => (name === gl.MAX_TEXTURE_SIZE ? 4 : getParameter.call(gl, name));
  const {pool, shown} = stage(gl);
  const bar = pool.addGeometry(BAR);
  const meshes = times(1100, () => pool.place(bar, colored(RED, 0)));
  refuses('LIMIT_EXCEEDED', () => shown(1), '1024');
  meshes.slice(1000).forEach(mesh => pool.remove(mesh));
  equal(shown(1), [RED]);
  times(100, () => pool.place(bar));
  pool.clear();
  pool.add(BAR, colored(GREEN, 0));
  equal(shown(1), [GREEN]);
});

test('points that have no indices are given none', EVERY, gl => {
  const cloudAt = x => ({position: times(10_000, () => [(2 * x + 1) / SIZE - 1, 1 / SIZE - 1, 0])});
  for (const [ofPool, ofDraw] of [[{drawMode: GL.POINTS}], [{}, {drawMode: GL.POINTS}]]) {
    const [{pool, shown}, calls] = [stage(gl, ofPool), spy(gl, 'drawElements')];
    const clouds = times(4, x => pool.add(cloudAt(x), {fields: {color: RED}}));
    equal([shown(4, ofDraw), pool.stats.drawCalls], [[RED, RED, RED, RED], 1]);
    clouds[1].visible = false;
    equal(shown(4, ofDraw), [RED, CLEAR, RED, RED]);
    equal(calls, []);
    check(pool.stats.byteLength <= 16 * pool.stats.capacity + 32_768, 'it has an index buffer');
    shown(0, {drawMode: GL.LINE_STRIP});
  }
});

test('a pool asks GL nothing in a pass, while its meshes come, move and change', EVERY, gl => {
  const [{pool, program, shown}, measure] = [stage(gl), meter(gl)];
  const [bar, unit] = [pool.addGeometry(BAR), gl.getParameter(gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1];
  const [own, placed] = [pool.add(BAR, colored(RED, 0)), pool.place(bar, colored(GREEN, 0))];
  gl.activeTexture(gl.TEXTURE0 + unit);
  const mine = solidTexture(gl, RED);
  gl.bindTexture(gl.TEXTURE_2D, mine);
  gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
  const frame = turn => {
    placed.setMatrix(at(turn));
    pool.update(own, BAR);
    pool.place(bar, {visible: false});
    pool.add(NOTHING);
    clear(gl);
    pool.draw({program});
  };
  withPass(
    gl,
    {},
    () => (
      times(3, frame),
      checkWaits(
        gl,
        measure(() => times(3, frame))
      )
    )
  );
  equal(shown(3), [RED, CLEAR, GREEN]);
  gl.activeTexture(gl.TEXTURE0 + unit);
  equal([gl.getParameter(gl.TEXTURE_BINDING_2D), gl.getParameter(gl.UNPACK_FLIP_Y_WEBGL)], [mine, true]);
});

test("a pool's buffers are static, and three small components are read with their padding", ALL, gl => {
  const layout = new Layout({position: 'float32x2', rgb: 'unorm8x3', rgba: 'unorm16x3'});
  const body = 'gl_Position = vec4(position, 0, 1); v = vec4(rgb, rgba.a * rgba.r);';
  const program = new Program(gl, shaders(gl, 'in vec2 position; in vec3 rgb; in vec4 rgba;', body));
  const [pool, calls] = [new MeshPool(gl, {layout, program}), spy(gl, 'bufferData', 'vertexAttribPointer')];
  pool.add({position: column(0), rgb: times(6, () => [0, 1, 0]), rgba: times(6, () => [1, 0, 0])});
  pool.draw();
  equal(pixel(gl), GREEN);
  const [allocations, pointers] = ['bufferData', 'vertexAttribPointer'].map(name =>
    calls.filter(call => call[0] === name)
  );
  check(allocations.length > 0 && allocations.every(call => call[3] === gl.STATIC_DRAW));
  const sizeOf = type => pointers.findLast(call => call[3] === type)[2];
  equal([sizeOf(gl.UNSIGNED_BYTE), sizeOf(gl.UNSIGNED_SHORT)], [4, 3]);
  equal(pool.describe().find(({name}) => name === 'rgb').format, 'unorm8x3');
});
