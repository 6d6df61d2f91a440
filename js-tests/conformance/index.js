// The cases that every engine runs. They are plain modules, so that any driver can load them.
import './cases/arguments.js';
import './cases/attributes.js';
import './cases/buffers.js';
import './cases/combinations.js';
import './cases/constants.js';
import './cases/data.js';
import './cases/draw-list.js';
import './cases/draw-options.js';
import './cases/draws.js';
import './cases/feedback.js';
import './cases/formats.js';
import './cases/geometries.js';
import './cases/lifetime.js';
import './cases/linking.js';
import './cases/loss.js';
import './cases/luma-clients.js';
import './cases/mesh-pool.js';
import './cases/model.js';
import './cases/older-api.js';
import './cases/programs.js';
import './cases/properties.js';
import './cases/refusals.js';
import './cases/replay.js';
import './cases/resize.js';
import './cases/shared-contexts.js';
import './cases/tutorials.js';

export {cases, run} from './harness.js';
