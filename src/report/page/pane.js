// One canvas of the view: what it shows, and what lies under a point of it.

import { project } from "./camera.js";
import { COLOURS, css, palette } from "./colours.js";
import { report } from "./data.js";
import { failures, figure, find } from "./dom.js";
import { FACES, facesOf } from "./faces.js";
import { drawnLines } from "./lines.js";
import { cornerPoints, FAILED, FLAGGED, meshOf, NO_CLASS } from "./meshes.js";
import { Raster } from "./raster.js";
import { state } from "./state.js";

/** @import { Mesh } from "./meshes.js" */

/** Bounds the time of a picture at rest. */
const MOST_PIXELS = 4e6;
/** A mesh may lie this many sizes in front of a line, and leave it seen. */
const LINE_SLACK = 0.2;

/** @type {(mesh: Mesh) => (element: number) => import("./data.js").Point} */
function colouring({ marks, classes }) {
  const { colour, showsFailed, showsFlagged } = state;
  const colours = colour === null ? [] : palette(report.classes[colour]);
  return (element) => {
    if (colour !== null) return colours[classes[colour][element]] ?? COLOURS.unjudged;
    if (showsFailed && marks[element] & FAILED) return COLOURS.failed;
    return showsFlagged && marks[element] & FLAGGED ? COLOURS.flagged : COLOURS.plain;
  };
}

/** @param {number} index */
function caption(index) {
  const { pair, reason, was_kept, ...counts } = report.candidates[index];
  if (!report.study) return failures(counts);
  if (!pair) return `Candidate ${index} has no mesh: ${reason}`;
  const [tooLarge, dropped] = ["was left out to keep the page small (report.elements)", "was not kept (study.keep)"];
  const absence = report.exhibits[index] ? "" : `. Its mesh ${was_kept ? tooLarge : dropped}.`;
  return `Candidate ${index}${reason ? ", invalid" : ""}: ${failures(counts)}${absence}`;
}

export class Pane {
  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.frame = frame;
    this.canvas = find("canvas", HTMLCanvasElement, frame);
    /** @type {number | null} */
    this.candidate = null;
    /** @type {Mesh | undefined} */
    this.mesh = undefined;
    /** @type {{mesh: Mesh, cut: import("./faces.js").Cut | null, faces: import("./faces.js").Faces} | undefined} */
    this.opened = undefined;
    /** The element that was asked about, or -1. */
    this.marked = -1;
    /** @type {import("./raster.js").Line[]} */
    this.lines = [];
    /** For motion, and for rest. */
    this.rasters = [new Raster(1, 1, 1), new Raster(1, 1, 1)];
    this.raster = this.rasters[0];
  }

  get width() {
    return Math.max(this.canvas.clientWidth, 1);
  }

  get height() {
    return Math.max(this.canvas.clientHeight, 1);
  }

  /** @param {number | null} candidate */
  async show(candidate) {
    this.candidate = candidate;
    this.frame.hidden = candidate === null;
    const mesh = await meshOf(candidate);
    if (candidate !== this.candidate) return;
    if (mesh !== this.mesh) this.marked = -1;
    this.mesh = mesh;
    find("figcaption", HTMLElement, this.frame).textContent = candidate === null ? "" : caption(candidate);
  }

  /** @param {boolean} isAtRest */
  draw(isAtRest) {
    const context = this.canvas.getContext("2d");
    if (this.frame.hidden || !context) return;
    const ratio = Math.min(
      isAtRest ? Math.max(devicePixelRatio, 2) : 1,
      Math.sqrt(MOST_PIXELS / this.width / this.height),
    );
    const [width, height, slot] = [Math.ceil(ratio * this.width), Math.ceil(ratio * this.height), Number(isAtRest)];
    if (this.rasters[slot].width !== width || this.rasters[slot].height !== height) {
      this.rasters[slot] = new Raster(width, height, ratio);
    }
    this.raster = this.rasters[slot];
    this.raster.clear();
    const [{ mesh }, { cut }] = [this, state];
    if (mesh !== this.opened?.mesh || cut !== this.opened?.cut)
      this.opened = mesh && { mesh, cut, faces: facesOf(mesh, cut) };
    if (mesh && this.opened) this.raster.drawMesh(mesh, this.opened.faces, colouring(mesh), state.showsFailed);
    this.lines = drawnLines();
    for (const [index, line] of this.lines.entries()) this.raster.drawLine(line, index, LINE_SLACK * report.size, cut);
    Object.assign(this.canvas, { width, height });
    context.putImageData(this.raster.image, 0, 0);
    context.scale(ratio, ratio);
    if (this.mesh) this.drawMarks(this.mesh, context);
  }

  /**
   * Rings the worst failed elements that are too small to see, even behind others, and outlines the marked one.
   * @type {(mesh: Mesh, context: CanvasRenderingContext2D) => void}
   */
  drawMarks(mesh, context) {
    const [rings, outline] = [new Path2D(), new Path2D()];
    /** @type {number[][]} */
    const ringed = [];
    const corners = (/** @type {number} */ element) => cornerPoints(mesh, element).map((point) => project(point, this));
    for (const { element } of mesh.exhibit.worst.filter(({ failed }) => failed && state.showsFailed)) {
      const [[x, y], , [farX, farY]] = corners(element);
      if (Math.hypot(farX - x, farY - y) > 16 || ringed.some((at) => Math.hypot(at[0] - x, at[1] - y) < 18)) continue;
      ringed.push([x, y]);
      rings.moveTo((x + farX) / 2 + 10, (y + farY) / 2);
      rings.arc((x + farX) / 2, (y + farY) / 2, 10, 0, 2 * Math.PI);
    }
    for (const face of FACES[mesh.kinds[this.marked]] ?? []) {
      const points = face.map((corner) => corners(this.marked)[corner]);
      outline.moveTo(points[3][0], points[3][1]);
      for (const [x, y] of points) outline.lineTo(x, y);
    }
    /** @type {[Path2D, string][]} */
    const marks = [
      [rings, css(COLOURS.failed)],
      [outline, "#000"],
    ];
    for (const [path, strokeStyle] of marks) {
      Object.assign(context, { strokeStyle: "#fff", lineWidth: 4.5, lineJoin: "round" }).stroke(path);
      Object.assign(context, { strokeStyle, lineWidth: 2.2 }).stroke(path);
    }
  }

  /** @type {(x: number, y: number) => string | null} */
  edgeAt(x, y) {
    return this.lines[this.raster.nearest(this.raster.lines, x, y, 14)]?.edge ?? null;
  }

  /** @type {(x: number, y: number) => number} */
  elementAt(x, y) {
    return this.opened?.faces.owners[this.raster.nearest(this.raster.faces, x, y, 4)] ?? -1;
  }

  /** What is known of the marked element. */
  description() {
    const { mesh, marked } = this;
    if (!mesh || marked < 0) return "";
    const values = report.classes.flatMap(({ name, low, step, count }, column) => {
      const place = mesh.classes[column][marked];
      const [from, to] = [place, place + 1].map((border) => figure(low + border * step, 6));
      const range = place === 0 ? `below ${to}` : place === count - 1 ? `from ${from}` : `${from} to ${to}`;
      return place === NO_CLASS ? [] : [`${name} ${range}`];
    });
    const standing = mesh.marks[marked] & FAILED ? "failed" : mesh.marks[marked] & FLAGGED ? "flagged" : "passed";
    return [`Element ${mesh.ids[marked]}, ${standing}`, ...values].join(" · ");
  }
}
