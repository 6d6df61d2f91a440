// `npm run build`, and what `npm install` from git runs.
import {build} from './build/index.mjs';

await build();
