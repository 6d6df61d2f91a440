import {Layout, withPass} from 'stridegl';
import {WEBGL2, test} from '../../harness.js';
import {IDENTITY} from '../../kit.js';
import {warnsOnce} from '../../mistake-kit.js';
import {stage} from '../../pool-kit.js';

test('an async pass, clamped colours and a pick in pixels are warned of', WEBGL2, gl => {
  const [layout, {pool}] = [new Layout({color: 'unorm8x4'}), stage(gl)];
  warnsOnce('ASYNC_PASS', () => withPass(gl, {}, async () => {}), 'await');
  warnsOnce('CLAMPED', () => layout.pack({color: [255, 128, 0, 255]}), 'divide', 'Uint8Array');
  warnsOnce('OFF_SCREEN', () => pool.pick([400, 300], IDENTITY), '-1 to 1');
});
