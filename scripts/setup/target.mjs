// The one set-up step that may need root, on its own so that it can be run with sudo.
import {ensureTarget} from './rust.mjs';

ensureTarget();
