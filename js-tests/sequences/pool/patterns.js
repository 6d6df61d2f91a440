// What real apps do to a pool, frame after frame. Each pattern yields when it is time to draw.
import {EDITS, many, move, remove} from './steps.js';

const SMALL = {vertices: 3, indices: 3, column: 0};
const SHOWN = {x: 0, y: 0, z: 0, layers: 1, visible: true};

/** Places this many meshes, of some new geometries in turn. Returns a function that places more. */
function placeInTurn(scene, kinds, count) {
  const first = scene.geometries.length;
  for (let kind = 0; kind < kinds; kind++) EDITS.addGeometry.take(scene, {...SMALL, column: kind % 3});
  const more = count =>
    many((_, args) => EDITS.place.take(scene, {...args, which: first + (scene.serials % kinds)}))(scene, {count});
  more(count);
  return more;
}

function moveEvery(scene, nth, frame) {
  for (const [place, mesh] of scene.meshes.entries())
    if (place % nth === 0) move(mesh, {...mesh, x: (place + 5 * frame) % 40}, scene);
}

export const PATTERNS = {
  everyNthMoves: {
    args: {nth: [4, 1, 2, 7, 60, 300], count: [1000, 3000]},
    *frames(scene, {nth, count}) {
      yield placeInTurn(scene, 1, count);
      for (let frame = 0; frame < 3; frame++) yield moveEvery(scene, nth, frame);
    }
  },
  kindsArePlacedInTurn: {
    args: {kinds: [2, 3, 50], count: [500, 100]},
    *frames(scene, {kinds, count}) {
      const more = placeInTurn(scene, kinds, count);
      for (let frame = 0; frame < 6; frame++) yield more(count);
    }
  },
  tilesStream: {
    args: {vertices: [30_000, 3000], indices: [3000, 0], kept: [12, 4]},
    *frames(scene, {kept, ...geometry}) {
      const first = scene.meshes.length;
      for (let frame = 0; frame < 14; frame++) {
        if (scene.meshes.length - first >= kept) remove(scene.meshes[first], {}, scene);
        yield EDITS.add.take(scene, {...geometry, ...SHOWN, column: 0, x: frame});
      }
    }
  },
  meshesMoveAndThenRest: {
    args: {nth: [3, 1]},
    *frames(scene, {nth}) {
      yield placeInTurn(scene, 2, 1500);
      yield moveEvery(scene, nth, 1);
      // One keeps moving, so that each frame searches again.
      for (let frame = 0; frame < 40; frame++) yield moveEvery(scene, Infinity, frame);
    }
  },
  mostAreHidden: {
    args: {nth: [200, 7]},
    *frames(scene, {nth}) {
      yield placeInTurn(scene, 2, 2000);
      for (let frame = 0; frame < 4; frame++)
        yield scene.meshes.forEach((mesh, place) => (mesh.real.visible = mesh.visible = place % nth === frame));
    }
  },
  isClearedAndRefilled: {
    args: {count: [3000, 300], isDrawnEmpty: [true, false]},
    *frames(scene, {count, isDrawnEmpty}) {
      for (let frame = 0; frame < 2; frame++) {
        EDITS.addMany.take(scene, {...SMALL, count: count / 10});
        yield placeInTurn(scene, 2, count);
        EDITS.clear.take(scene);
        if (isDrawnEmpty) yield;
      }
    }
  }
};
