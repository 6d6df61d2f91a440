// A CAD viewer's controls: clicks, a rubber band, a section, zooming and measuring.
import {v3} from 'twgl.js';
import {Viewer} from './viewer.js';

/** @type {(selector: string) => HTMLElement} */
const $ = selector => document.querySelector(selector);
const canvas = $('canvas');
const worker = new Worker(new URL('worker.js', import.meta.url), {type: 'module'});
worker.onerror = ({message}) => reportError(new Error(message ?? 'worker.js did not load'));
const {data} = await new Promise(resolve => (worker.onmessage = resolve));
worker.terminate();
const viewer = new Viewer(canvas.getContext('webgl2'), data);

/** Where the pointer went down, and the corners that have been chosen to measure between. */
let [pressed, corners] = [undefined, []];

/** @type {(event: PointerEvent) => import('./viewer.js').Point} */
const pointOf = ({offsetX, offsetY}) => [
  (2 * offsetX) / canvas.clientWidth - 1,
  1 - (2 * offsetY) / canvas.clientHeight
];
/** @type {(path: string) => void} */
const outline = path => $('path').setAttribute('d', path);

function status() {
  if (corners.length === 2) return `Distance: ${v3.distance(...corners).toFixed(1)} mm`;
  if ($('#measure').checked) return `Click near ${corners.length ? 'another' : 'a'} corner.`;
  const names = viewer.selection.map(mesh => mesh.userData.name);
  return names.length ? `Selected: ${names.join(', ')}` : 'Click a part, or drag a band.';
}

function show() {
  viewer.isCut = $('#section').checked;
  viewer.draw();
  const ends = corners.map(corner => viewer.onScreen(corner));
  outline(ends.map(end => `M${end} m-0.01,-0.016 h0.02 v0.032 h-0.02 z M${ends[0]} L${end}`).join(' '));
  $('[role=status]').textContent = status();
}

canvas.onpointerdown = event => {
  canvas.setPointerCapture(event.pointerId);
  pressed = pointOf(event);
};
canvas.onpointermove = event => {
  const [x, y] = pointOf(event);
  if (pressed && !$('#measure').checked) outline(`M${pressed} H${x} V${y} H${pressed[0]} Z`);
};
canvas.onpointerup = event => {
  if (!pressed) return;
  const point = pointOf(event);
  if ($('#measure').checked) {
    const corner = viewer.snap(point);
    if (corner) corners = corners.length === 1 ? [corners[0], corner] : [corner];
  } else if (Math.hypot(point[0] - pressed[0], point[1] - pressed[1]) < 0.02) viewer.selectAt(point);
  else viewer.selectBetween(pressed, point);
  pressed = undefined;
  show();
};
$('#section').onchange = show;
$('#measure').onchange = () => {
  corners = [];
  show();
};
$('button').onclick = () => {
  viewer.zoom();
  show();
};
show();
