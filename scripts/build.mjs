// `npm run build`, and what `npm pack` and `npm install` from git run. The latter runs it as `postprepare`,
// because npm warns whoever installs a tarball that has a `prepare` script.
import {build} from './build/index.mjs';

await build();
