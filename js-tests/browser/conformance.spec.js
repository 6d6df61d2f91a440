import {cases} from '../conformance/index.js';
import {declare} from './fixtures.js';

declare(cases, '/js-tests/conformance/index.js');
