// Ways to hear what the package says of a mistake.
import {Model, setWarningHandler} from 'stridegl';
import {times} from '../random.js';
import {check, equal} from './assert.js';
import {COVER, FLAT, RED, shaders} from './kit.js';

/** Does the work twice, and returns its warnings. */
export function heard(work) {
  const warnings = [];
  setWarningHandler(warning => warnings.push(warning));
  try {
    times(2, work);
  } finally {
    setWarningHandler(null);
  }
  return warnings;
}

export function warnsOnce(code, work, ...words) {
  const warnings = heard(work);
  equal(
    warnings.map(warning => warning.code),
    [code],
    `${work}: ${warnings.map(warning => warning.message)}`
  );
  for (const word of words) check(warnings[0].message.includes(word), `"${word}" is not in: ${warnings[0].message}`);
}

export const position = {value: COVER, size: 2};

export const modelOf = (gl, props) =>
  new Model(gl, {...shaders(gl, ...FLAT), attributes: {position, color: RED}, ...props});
