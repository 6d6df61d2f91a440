// Bundles the examples, and makes their data, in examples/dist/.
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {root} from './setup/shell.mjs';

const DIST = join(root, 'examples/dist');

/** @returns {Promise<void>} */
export async function buildExamples() {
  // Imported late, because the npm packages may only just have been installed.
  const {build} = await import('esbuild');
  const {makeModel} = await import('../examples/skinning/make-model.mjs');
  const {makeSurvey} = await import('../examples/points/make-survey.mjs');
  await build({
    entryPoints: {
      'skinning/main': './examples/skinning/main.js',
      'map/main': './examples/map/main.js',
      'map/maplibre-worker': './node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs',
      'points/main': './examples/points/main.js',
      'points/worker': './examples/points/worker.js',
      'cad/main': './examples/cad/main.js',
      'cad/worker': './examples/cad/worker.js',
      'react/main': './examples/react/main.jsx'
    },
    outdir: DIST,
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    jsx: 'automatic',
    // Only glTF Transform's NodeIO imports these, and the page uses WebIO.
    external: ['node:*']
  });
  writeFileSync(join(DIST, 'skinning/tentacle.glb'), await makeModel());
  writeFileSync(join(DIST, 'points/survey.arrows'), makeSurvey());
}
