// What a rectangle of the screen takes in, worked out with three.js.
import * as THREE from 'three';

/** The matrix that fills the screen with a rectangle of it. */
export function zoomTo([[x0, y0], [x1, y1]]) {
  const [width, height] = [Math.abs(x1 - x0), Math.abs(y1 - y0)];
  return new THREE.Matrix4()
    .makeScale(2 / width, 2 / height, 1)
    .setPosition(-(x0 + x1) / width, -(y0 + y1) / height, 0);
}

/** The corners of the part of a polygon that is in front of every plane. */
export function clipped(corners, planes) {
  for (const plane of planes) {
    const heights = corners.map(corner => plane.distanceToPoint(corner));
    if (heights.every(height => height >= 0)) continue;
    corners = corners.flatMap((corner, at) => {
      const next = (at + 1) % corners.length;
      const kept = heights[at] >= 0 ? [corner] : [];
      if (heights[at] >= 0 === heights[next] >= 0) return kept;
      return [...kept, corner.clone().lerp(corners[next], heights[at] / (heights[at] - heights[next]))];
    });
  }
  return corners;
}
