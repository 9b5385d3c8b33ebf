// Moves the camera by mouse, fingers and keys.

import { panCamera, turnCamera, zoomCamera } from "./camera.js";

/**
 * @typedef {object} Reactions
 * @property {() => void} moved
 * @property {() => void} fit
 * @property {(x: number, y: number) => void} ask
 */

/** A press that moves by fewer pixels is a click. */
const CLICK = 5;
/** An arrow key moves by this share of the pane. */
const KEY_STEP = 0.05;

/** @type {Record<string, import("./data.js").Pair | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {(canvas: HTMLCanvasElement, reactions: Reactions) => void} */
function steerByPointers(canvas, { moved, ask }) {
  /** @type {Map<number, import("./data.js").Pair>} */
  const pointers = new Map();
  let travelled = 0;
  const shorter = () => Math.min(canvas.clientWidth, canvas.clientHeight);
  /** @type {(factor: number, x: number, y: number) => void} */
  const zoomAt = (factor, x, y) =>
    zoomCamera(factor, (x - canvas.clientWidth / 2) / shorter(), (y - canvas.clientHeight / 2) / shorter());

  canvas.onpointerdown = ({ pointerId, offsetX, offsetY }) => {
    canvas.setPointerCapture(pointerId);
    travelled = pointers.size === 0 ? 0 : Infinity;
    pointers.set(pointerId, [offsetX, offsetY]);
  };
  canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y, buttons, shiftKey }) => {
    const last = pointers.get(pointerId);
    if (!last || travelled + Math.hypot(x - last[0], y - last[1]) < CLICK) return;
    travelled = Infinity;
    pointers.set(pointerId, [x, y]);
    const [right, down] = [(x - last[0]) / shorter(), (y - last[1]) / shorter()];
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      const [before, now] = [last, [x, y]].map((at) => Math.max(Math.hypot(at[0] - other[0], at[1] - other[1]), 1));
      panCamera(right / 2, down / 2);
      zoomAt(now / before, (x + other[0]) / 2, (y + other[1]) / 2);
    } else {
      (shiftKey || buttons > 1 ? panCamera : turnCamera)(right, down);
    }
    moved();
  };
  canvas.onpointerup = ({ pointerId, offsetX, offsetY, button }) => {
    if (pointers.delete(pointerId) && travelled === 0 && button === 0) ask(offsetX, offsetY);
  };
  canvas.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
  canvas.oncontextmenu = (event) => event.preventDefault();
  /** @param {WheelEvent} event */
  const wheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 40);
    zoomAt(Math.exp(-Math.min(Math.max(pixels, -300), 300) / 400), event.offsetX, event.offsetY);
    moved();
  };
  canvas.addEventListener("wheel", wheel, { passive: false });
}

/** @type {(canvas: HTMLCanvasElement, reactions: Reactions) => void} */
export function steer(canvas, reactions) {
  steerByPointers(canvas, reactions);
  canvas.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) (event.shiftKey ? panCamera : turnCamera)(KEY_STEP * arrow[0], KEY_STEP * arrow[1]);
    else if (["+", "=", "-"].includes(event.key)) zoomCamera(event.key === "-" ? 0.8 : 1.25);
    else if (event.key === "0") reactions.fit();
    else if (event.key === "Enter") reactions.ask(canvas.clientWidth / 2, canvas.clientHeight / 2);
    else return;
    event.preventDefault();
    reactions.moved();
  };
}
