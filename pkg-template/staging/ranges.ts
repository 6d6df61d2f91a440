// Stages a draw's ranges. `Ranges::read` in src/vertex_array/ranges.rs gives the format.
import {isList, numeric} from '../data/arrays.js';
import type {Fields} from '../data/description.js';
import {noteKeys} from '../data/keys.js';
import {VertexError, expected, isObject} from '../errors.js';
import {Keys} from '../protocol.js';
import {pushFlat} from '../wasm/numbers.js';
import {push} from '../wasm/stage.js';

/** Three words for each still fit one command. More are refused here, before the stage has grown for them. */
const MOST_RANGES = 2 ** 22;

function stageColumn(name: string, list: unknown): void {
  if (!isList(list)) throw expected(`ranges.${name}`, 'an array', list);
  const {length} = list;
  if (length > MOST_RANGES)
    throw new VertexError(
      'LIMIT_EXCEEDED',
      `there are ${length} ranges, over the limit of ${MOST_RANGES}. Draw them in parts.`
    );
  push(length);
  if (!pushFlat(list)) for (let index = 0; index < length; index++) push(numeric(list[index] ?? NaN));
}

/** Tells whether they have counts of instances. */
export function stageRanges(ranges: unknown): boolean {
  if (!isObject(ranges) || isList(ranges)) throw expected('ranges', 'an object such as {starts, counts}', ranges);
  const {starts, counts, instanceCounts} = ranges as Fields;
  noteKeys(Keys.Ranges, ranges);
  stageColumn('starts', starts);
  stageColumn('counts', counts);
  if (instanceCounts != null) stageColumn('instanceCounts', instanceCounts);
  return instanceCounts != null;
}
