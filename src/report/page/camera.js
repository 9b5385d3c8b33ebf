// The parallel projection that both panes share.

import { report } from "./data.js";

/** @import { Axes, Point } from "./data.js" */

export const camera = {
  axes: report.view,
  centre: /** @type {Point} */ ([0, 0, 0]),
  /** The length that the shorter side of a pane shows. */
  span: report.size,
  /** What is further than this in front of the centre is cut away. */
  cut: Infinity,
};

/** @type {(a: Point, b: Point) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Point, b: Point) => Point} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @type {(a: Point, factor: number, b: Point) => Point} */
export const plus = (a, factor, b) => [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];

/** @type {(vector: Point) => Point} */
export const direction = (vector) => plus([0, 0, 0], 1 / (Math.hypot(...vector) || 1), vector);

/** @type {(axes: Axes, about: Point, angle: number) => Axes} */
export function turned(axes, about, angle) {
  const axis = direction(about);
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  /** @type {(vector: Point) => Point} */
  const turn = (vector) =>
    plus(plus(plus(vector, cos - 1, vector), sin, cross(axis, vector)), (1 - cos) * dot(axis, vector), axis);
  return dot(axis, axis) === 0 ? axes : [turn(axes[0]), turn(axes[1]), turn(axes[2])];
}

/**
 * Pixels to the right and down, and pixels towards the viewer.
 * @type {(point: Point, pane: {width: number, height: number}) => Point}
 */
export function project(point, { width, height }) {
  const [scale, way] = [Math.min(width, height) / camera.span, plus(point, -1, camera.centre)];
  const [right, up, near] = camera.axes.map((axis) => scale * dot(way, axis));
  return [width / 2 + right, height / 2 - up, near];
}

/**
 * Here and below, a move is in shares of the span.
 * @type {(right: number, down: number) => void}
 */
export function turnCamera(right, down) {
  const about = plus(plus([0, 0, 0], right, camera.axes[1]), down, camera.axes[0]);
  camera.axes = turned(camera.axes, about, -Math.PI * Math.hypot(right, down));
  camera.cut = Infinity;
}

/** @type {(right: number, down: number) => void} */
export function panCamera(right, down) {
  camera.centre = plus(plus(camera.centre, -right * camera.span, camera.axes[0]), down * camera.span, camera.axes[1]);
}

/**
 * The place at `right` and `down` from the middle stays where it is.
 * @type {(factor: number, right?: number, down?: number) => void}
 */
export function zoomCamera(factor, right = 0, down = 0) {
  panCamera(-right, -down);
  camera.span = Math.min(Math.max(camera.span / factor, 1e-9 * report.size), 1e9 * report.size);
  panCamera(right, down);
}

/** @type {(points: Iterable<Point>, pane: {width: number, height: number}) => void} */
export function fitCamera(points, { width, height }) {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      const along = dot(point, camera.axes[axis]);
      low[axis] = Math.min(low[axis], along);
      high[axis] = Math.max(high[axis], along);
    }
  }
  if (low[0] > high[0]) return;
  camera.centre = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++)
    camera.centre = plus(camera.centre, (low[axis] + high[axis]) / 2, camera.axes[axis]);
  const perPixel = Math.max((high[0] - low[0]) / width, (high[1] - low[1]) / height);
  camera.span = 1.1 * perPixel * Math.min(width, height) || report.size;
  camera.cut = Infinity;
}
