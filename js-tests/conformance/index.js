// The cases that every engine runs. They are plain modules, so that any driver can load them.
import './core.js';
import './cases/layout/attributes.js';
import './cases/layout/fitting.js';
import './cases/layout/formats.js';
import './cases/layout/memory.js';
import './cases/layout/mistakes.js';
import './cases/pool/costs.js';
import './cases/pool/culling.js';
import './cases/pool/drawing.js';
import './cases/pool/edits.js';
import './cases/pool/fitting.js';
import './cases/pool/leaks.js';
import './cases/pool/levels.js';
import './cases/pool/loss.js';
import './cases/pool/meshes.js';
import './cases/pool/mistakes.js';
import './cases/pool/origin.js';
import './cases/pool/packed.js';
import './cases/pool/queries.js';
import './cases/pool/rays.js';
import './cases/pool/records.js';
import './cases/pool/recovery.js';
import './cases/pool/sharing.js';
import './cases/pool/sources.js';
import './cases/pool/textures.js';

export {cases, run} from './harness.js';
