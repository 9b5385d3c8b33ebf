// The 3D view: its two panes, its controls and its key.

import { camera, cross, direction, dot, fitCamera, plus, turned } from "./camera.js";
import { COLOURS, css, palette } from "./colours.js";
import { exhibited, report, sketch } from "./data.js";
import { element, figure, find, html } from "./dom.js";
import { steer } from "./gestures.js";
import { cornerPoints, meshOf, nodePoint } from "./meshes.js";
import { Pane } from "./pane.js";
import { change, state, watch } from "./state.js";

/** @import { Point } from "./data.js" */

/** In milliseconds: how long the camera must stand before the fine picture is drawn, and how long it flies. */
const [REST, FLIGHT] = [150, 450];

const panes = ["first", "last"].map((place) => new Pane(element(`#panes figure:${place}-of-type`)));
let [pendingFrame, pendingRest, pendingFlight] = [0, 0, 0];
/** Until the reader moves the camera, it keeps the whole part in view. */
let isFitted = true;

/** @param {boolean} isMoving */
function redraw(isMoving) {
  element("#panes").ariaBusy = "true";
  clearTimeout(pendingRest);
  cancelAnimationFrame(pendingFrame);
  pendingFrame = requestAnimationFrame(() => {
    for (const pane of panes) pane.draw(!isMoving);
    if (isMoving) pendingRest = setTimeout(redraw, REST, false);
    else element("#panes").ariaBusy = "false";
  });
}

/** The part's edges, and enough of the meshes' nodes to tell how far they reach. */
function* everything() {
  for (const { points } of sketch.edges) yield* points;
  for (const mesh of panes.flatMap((pane) => pane.mesh ?? [])) {
    const { nodes } = mesh.exhibit;
    for (let node = 0; node < nodes; node += Math.ceil(nodes / 50021)) yield nodePoint(mesh, node);
  }
}

function fit() {
  cancelAnimationFrame(pendingFlight);
  isFitted = true;
  fitCamera(everything(), panes[0]);
  redraw(false);
}

const refresh = () => (isFitted ? fit() : redraw(false));

/**
 * @param {Point} centre
 * @param {number} span
 * @param {Point} towards The direction to the viewer.
 * @param {number} cut
 */
export function flyTo(centre, span, towards = camera.axes[2], cut = Infinity) {
  const [start, began] = [{ ...camera }, performance.now()];
  const about = cross(start.axes[2], towards);
  const angle = Math.atan2(Math.hypot(...about), dot(start.axes[2], towards));
  const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const step = () => {
    const time = isCalm ? 1 : Math.min((performance.now() - began) / FLIGHT, 1);
    const share = time * time * (3 - 2 * time);
    camera.centre = plus(start.centre, 1 - (1 - share) ** 2, plus(centre, -1, start.centre));
    camera.span = start.span * (span / start.span) ** share;
    camera.axes = turned(start.axes, Math.hypot(...about) > 1e-9 ? about : start.axes[1], share * angle);
    camera.cut = time < 1 ? Infinity : cut;
    redraw(time < 1);
    if (time < 1) pendingFlight = requestAnimationFrame(step);
  };
  isFitted = false;
  cancelAnimationFrame(pendingFlight);
  element("#panes").scrollIntoView({ block: "nearest" });
  step();
}

/** @type {(pane: Pane, element: number) => void} */
function mark(pane, index) {
  for (const each of panes) each.marked = each === pane ? index : -1;
  element("#probe").textContent = pane.description();
}

/**
 * Looks at an element of the picked mesh, a shell squarely, and cuts away whatever stands before it.
 * @param {number} index
 */
export async function flyToElement(index) {
  const mesh = await meshOf(state.picked);
  if (!mesh) return;
  const points = cornerPoints(mesh, index);
  const centre = points.reduce((sum, point) => plus(sum, 1 / points.length, point), [0, 0, 0]);
  const size = Math.max(...points.map((point) => 2 * Math.hypot(...plus(point, -1, centre))), 0.1 * mesh.exhibit.side);
  mark(panes[0], index);
  if (mesh.kinds[index] > 8) {
    const [normal, cut] = [camera.axes[2], find("#cut", HTMLSelectElement)];
    cut.value = "view";
    change({ cut: { normal, offset: dot(normal, centre) + 0.01 * size } });
    return flyTo(centre, 8 * size);
  }
  const normal = direction(cross(plus(points[2], -1, points[0]), plus(points[points.length - 1], -1, points[1])));
  // A little of the present direction stays, so that a fold can be seen.
  const towards = direction(plus(camera.axes[2], dot(normal, camera.axes[2]) < 0 ? -4 : 4, normal));
  flyTo(centre, 8 * size, towards, 3 * size);
}

function startCutting() {
  const [select, slider] = [find("#cut", HTMLSelectElement), find("#depth", HTMLInputElement)];
  /** @type {(normal: Point) => number[]} */
  const reach = (normal) => {
    const heights = Array.from(everything(), (point) => dot(normal, point));
    return [heights.reduce((a, b) => Math.max(a, b), -Infinity), heights.reduce((a, b) => Math.min(a, b), Infinity)];
  };
  /** @param {Point} normal */
  const cutAcross = (normal) => {
    const [near, far] = reach(normal);
    change({ cut: { normal, offset: near + slider.valueAsNumber * (far - near) } });
  };
  select.value = "";
  select.onchange = () => {
    const axis = "xyz".indexOf(select.value);
    /** @type {Point} */
    const normal = [0, 0, 0];
    // The side towards the viewer goes.
    normal[axis] = camera.axes[2][axis] < 0 ? -1 : 1;
    if (select.value === "") change({ cut: null });
    else cutAcross(axis < 0 ? camera.axes[2] : normal);
  };
  slider.oninput = () => state.cut && cutAcross(state.cut.normal);
  watch(["cut"], () => {
    slider.hidden = !state.cut;
    const [near, far] = state.cut ? reach(state.cut.normal) : [];
    slider.value = String(state.cut ? (near - state.cut.offset) / (near - far) : 0.5);
  });
}

function showKey() {
  /** @type {(background: string, kind?: string) => HTMLElement} */
  const swatch = (background, kind = "") =>
    html("span", { class: `swatch ${kind}`, style: `background: ${background}` });
  /** @type {(isShown: boolean, ...parts: (Node | string)[]) => HTMLElement[]} */
  const entry = (isShown, ...parts) => (isShown ? [html("span", {}, ...parts)] : []);
  const classes = state.colour === null ? [] : [report.classes[state.colour]];
  const ramps = classes.flatMap((own) => {
    const stops = [palette(own)[0], ...palette(own)].map(css).join();
    const [low, high] = [own.low, own.low + own.count * own.step].map((end) => figure(end));
    return entry(true, `${own.name}: ${low}`, swatch(`linear-gradient(to right, ${stops})`, "ramp"), high);
  });
  const failed = css(ramps.length > 0 ? COLOURS.plain : COLOURS.failed);
  element("#key").replaceChildren(
    ...ramps,
    ...entry(
      state.showsFailed,
      swatch(`repeating-linear-gradient(135deg, #0009 0 2px, ${failed} 2px 5px)`),
      "breaks a limit",
    ),
    ...entry(state.showsFlagged && ramps.length === 0, swatch(css(COLOURS.flagged)), "worse than the mesh's SDE"),
    ...entry(
      Boolean(report.study) && (state.showsLines || state.isEditing),
      swatch(css(COLOURS.line), "line"),
      "reference line",
    ),
    ...entry(state.isEditing, swatch(css(COLOURS.edge), "line"), "other edge"),
    ...entry(state.edits.size > 0, swatch(css(COLOURS.added), "line"), "added or weighted"),
    ...entry(
      state.edits.size > 0,
      swatch(`repeating-linear-gradient(90deg, ${css(COLOURS.failed)} 0 4px, #fff 4px 8px)`, "line"),
      "suppressed",
    ),
  );
}

function startControls() {
  /** @type {(topic: "colour" | "beside", none: string, entries: [number, string][]) => void} */
  const choose = (topic, none, entries) => {
    const select = find(`#${topic}`, HTMLSelectElement);
    select.append(new Option(none, ""), ...entries.map(([value, name]) => new Option(name, String(value))));
    select.onchange = () => change({ [topic]: select.value === "" ? null : Number(select.value) });
    watch([topic], () => {
      select.value = String(state[topic] ?? "");
    });
  };
  choose(
    "colour",
    "plain",
    report.classes.map(({ name }, column) => [column, name]),
  );
  choose(
    "beside",
    "nothing",
    exhibited.map((index) => [index, `candidate ${index}`]),
  );
  for (const [name, topic] of Object.entries({ failed: "showsFailed", flagged: "showsFlagged", lines: "showsLines" })) {
    const box = find(`#show-${name}`, HTMLInputElement);
    box.onchange = () => change({ [topic]: box.checked });
    // A browser may restore it on reloading.
    change({ [topic]: box.checked });
  }
  watch(["colour"], () => {
    find("#show-flagged", HTMLInputElement).disabled = state.colour !== null;
  });
  element("#fit").onclick = fit;
}

export function startViewer() {
  startControls();
  startCutting();
  for (const pane of panes) {
    const moved = () => {
      cancelAnimationFrame(pendingFlight);
      isFitted = false;
      redraw(true);
    };
    /** @type {(x: number, y: number) => void} */
    const ask = (x, y) => {
      if (state.isEditing) change({ edge: pane.edgeAt(x, y) });
      else mark(pane, pane.elementAt(x, y));
      redraw(false);
    };
    steer(pane.canvas, { moved, fit, ask });
  }
  let isLoaded = false;
  watch(["picked", "beside"], async () => {
    element("#panes").ariaBusy = "true";
    await Promise.all([panes[0].show(state.picked), panes[1].show(state.beside)]);
    isLoaded = true;
    mark(panes[0], panes[0].marked);
    refresh();
  });
  watch(["colour", "showsFailed", "showsFlagged", "showsLines", "cut", "isEditing", "edge", "edits"], () => {
    showKey();
    if (isLoaded) redraw(false);
  });
  new ResizeObserver(() => isLoaded && refresh()).observe(panes[0].canvas);
}
