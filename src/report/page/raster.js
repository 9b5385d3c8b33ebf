// Draws faces and lines with a depth buffer of its own, since remote desktops and locked-down browsers have no WebGL.

import { camera, dot, plus, project } from "./camera.js";
import { FAILED } from "./meshes.js";

/**
 * @import { Point } from "./data.js"
 * @import { Cut, Faces } from "./faces.js"
 * @import { Mesh } from "./meshes.js"
 * @typedef {{points: Point[], colour: Point, width: number, isDashed?: boolean, edge: string | null}} Line
 */

/** An opaque pixel, as a little-endian machine has it. */
const pixel = (/** @type {number} */ red, /** @type {number} */ green, /** @type {number} */ blue) =>
  (255 << 24) | (blue << 16) | (green << 8) | red;

/**
 * The shares of a segment between which it lies in a pane.
 * @type {(from: Point, way: Point, size: number[]) => number[]}
 */
function inside(from, way, size) {
  let [first, last] = [0, 1];
  size.forEach((end, axis) => {
    const shares = [-from[axis] / (way[axis] || 1e-12), (end - from[axis]) / (way[axis] || 1e-12)];
    [first, last] = [Math.max(first, Math.min(...shares)), Math.min(last, Math.max(...shares))];
  });
  return [first, last];
}

export class Raster {
  /**
   * @param {number} width
   * @param {number} height
   * @param {number} ratio How many of its pixels make one of the page's.
   */
  constructor(width, height, ratio) {
    this.width = width;
    this.height = height;
    this.ratio = ratio;
    this.image = new ImageData(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
    this.depths = new Float32Array(width * height);
    /** At each pixel the face and the line that are seen, or -1. */
    this.faces = new Int32Array(width * height);
    this.lines = new Int32Array(width * height);
    this.projected = new Float32Array(0);
  }

  get scale() {
    return Math.min(this.width, this.height) / camera.span;
  }

  clear() {
    this.pixels.fill(-1);
    this.depths.fill(-Infinity);
    this.faces.fill(-1);
    this.lines.fill(-1);
  }

  /** @param {Mesh} mesh */
  projectNodes({ nodes, exhibit }) {
    if (this.projected.length < nodes.length) this.projected = new Float32Array(nodes.length);
    const [origin, out] = [project(exhibit.origin, this), this.projected];
    camera.axes.forEach((axis, place) => {
      const [x, y, z] = plus([0, 0, 0], (place === 1 ? -1 : 1) * this.scale * exhibit.step, axis);
      for (let i = 0; i < nodes.length; i += 3) {
        out[i + place] = origin[place] + x * nodes[i] + y * nodes[i + 1] + z * nodes[i + 2];
      }
    });
  }

  /**
   * The corners are places in `projected`.
   * @type {(a: number, b: number, c: number, face: number) => void}
   */
  fillTriangle(a, b, c, face) {
    const { projected: p, width, depths, faces } = this;
    if (p[a + 1] > p[b + 1]) return this.fillTriangle(b, a, c, face);
    if (p[b + 1] > p[c + 1]) return this.fillTriangle(a, c, b, face);
    const x1 = p[b] - p[a];
    const y1 = p[b + 1] - p[a + 1];
    const x2 = p[c] - p[a];
    const y2 = p[c + 1] - p[a + 1];
    const area = x1 * y2 - x2 * y1;
    if (area === 0) return;
    const perX = ((p[b + 2] - p[a + 2]) * y2 - (p[c + 2] - p[a + 2]) * y1) / area;
    const perY = ((p[c + 2] - p[a + 2]) * x1 - (p[b + 2] - p[a + 2]) * x2) / area;
    for (let y = Math.max(Math.ceil(p[a + 1]), 0), end = Math.min(p[c + 1], this.height); y < end; y++) {
      const down = y - p[a + 1];
      const long = p[a] + (x2 * down) / y2;
      const short = down < y1 ? p[a] + (x1 * down) / y1 : p[b] + ((x2 - x1) * (down - y1)) / (y2 - y1);
      const first = Math.max(Math.ceil(Math.min(long, short) - 1e-3), 0);
      const last = Math.min(Math.floor(Math.max(long, short)), width - 1);
      let depth = p[a + 2] + perY * down + perX * (first - p[a]);
      for (let at = y * width + first, stop = y * width + last; at <= stop; at++, depth += perX) {
        // Of two faces in one place the first stays, whatever the rounding.
        if (depth > depths[at] + 0.01) {
          depths[at] = depth;
          faces[at] = face;
        }
      }
    }
  }

  /** @param {Faces} faces */
  fillFaces({ corners }) {
    const { projected: p, width, height } = this;
    const cut = camera.cut * this.scale;
    for (let face = 0; 4 * face < corners.length; face++) {
      const a = 3 * corners[4 * face];
      const b = 3 * corners[4 * face + 1];
      const c = 3 * corners[4 * face + 2];
      const d = 3 * corners[4 * face + 3];
      // Most faces of a large mesh cover no pixel.
      const left = Math.ceil(Math.min(p[a], p[b], p[c], p[d]));
      if (left >= width || Math.max(left, 0) > Math.max(p[a], p[b], p[c], p[d])) continue;
      const top = Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1], p[d + 1]));
      if (top >= height || Math.max(top, 0) > Math.max(p[a + 1], p[b + 1], p[c + 1], p[d + 1])) continue;
      if (p[a + 2] > cut) continue;
      // A quad with a corner that turns inwards must be split there.
      const turnAtB = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[c] - p[a]) * (p[b + 1] - p[a + 1]);
      const turnAtD = (p[c] - p[a]) * (p[d + 1] - p[a + 1]) - (p[d] - p[a]) * (p[c + 1] - p[a + 1]);
      const isAcross = turnAtB * turnAtD < 0;
      this.fillTriangle(a, b, isAcross ? d : c, face);
      if (c !== d) this.fillTriangle(isAcross ? b : a, c, d, face);
    }
  }

  /**
   * Lights the faces, and darkens the pixels between them, the less the smaller they are.
   * @type {(mesh: Mesh, faces: Faces, colourOf: (element: number) => Point, hatches: boolean) => void}
   */
  shade({ marks }, { corners, owners }, colourOf, hatches) {
    const { projected: p, width, height, faces, pixels, ratio } = this;
    const stripe = Math.round(2 * ratio);
    let [last, plain, dark, between] = [-1, 0, 0, 0];
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++, at++) {
        const face = faces[at];
        if (face < 0) continue;
        if (face !== last) {
          const a = 3 * corners[4 * face];
          const b = 3 * corners[4 * face + 1];
          const c = 3 * corners[4 * face + 2];
          const d = 3 * corners[4 * face + 3];
          const nx = (p[c + 1] - p[a + 1]) * (p[d + 2] - p[b + 2]) - (p[c + 2] - p[a + 2]) * (p[d + 1] - p[b + 1]);
          const ny = (p[c + 2] - p[a + 2]) * (p[d] - p[b]) - (p[c] - p[a]) * (p[d + 2] - p[b + 2]);
          const nz = (p[c] - p[a]) * (p[d + 1] - p[b + 1]) - (p[c + 1] - p[a + 1]) * (p[d] - p[b]);
          const size = Math.sqrt(nx * nx + ny * ny + nz * nz) || 1;
          const light = 0.68 + (0.32 * Math.abs(-0.25 * nx - 0.4 * ny + 0.88 * nz)) / size;
          const ink =
            light * (1 - Math.min(Math.max(Math.sqrt(size / 2) / ratio - 1.5, 0) / 6, 1) * Math.min(0.35 * ratio, 0.7));
          const colour = colourOf(owners[face]);
          plain = pixel(light * colour[0], light * colour[1], light * colour[2]);
          between = pixel(ink * colour[0], ink * colour[1], ink * colour[2]);
          dark = pixel(0.4 * colour[0], 0.4 * colour[1], 0.4 * colour[2]);
          last = face;
        }
        const right = x + 1 < width ? faces[at + 1] : face;
        const below = y + 1 < height ? faces[at + width] : face;
        const isRim = right < 0 || below < 0 || (x > 0 && faces[at - 1] < 0) || (y > 0 && faces[at - width] < 0);
        const isHatched = hatches && marks[owners[face]] & FAILED && (x + y) % (3 * stripe) < stripe;
        pixels[at] = isRim || isHatched ? dark : right !== face || below !== face ? between : plain;
      }
    }
  }

  /** @type {(mesh: Mesh, faces: Faces, colourOf: (element: number) => Point, hatches: boolean) => void} */
  drawMesh(mesh, faces, colourOf, hatches) {
    this.projectNodes(mesh);
    this.fillFaces(faces);
    this.shade(mesh, faces, colourOf, hatches);
  }

  /**
   * A line is still seen if it lies `slack` behind the mesh.
   * @type {(line: Line, index: number, slack: number, plane: Cut | null) => void}
   */
  drawLine(line, index, slack, plane) {
    const { width, height, depths, pixels, lines } = this;
    const [colour, pen] = [pixel(...line.colour), Math.max(Math.round(line.width * this.ratio), 1)];
    const [points, lift, cut] = [
      line.points.map((point) => project(point, this)),
      slack * this.scale + pen,
      camera.cut * this.scale,
    ];
    const beyond = line.points.map((point) => (plane ? dot(plane.normal, point) - plane.offset : 0));
    /** @type {(end: number, share: number) => boolean} */
    const isCutAway = (end, share) => beyond[end - 1] + share * (beyond[end] - beyond[end - 1]) > 0;
    let travelled = 0;
    for (let end = 1; end < points.length; end++) {
      const [from, way] = [points[end - 1], plus(points[end], -1, points[end - 1])];
      const [length, [first, last]] = [Math.hypot(way[0], way[1]), inside(from, way, [width, height])];
      for (let share = first; share <= last; share += 0.7 / Math.max(length, 0.7)) {
        const depth = from[2] + share * way[2];
        if (
          depth > cut ||
          isCutAway(end, share) ||
          (line.isDashed && (travelled + share * length) % (9 * this.ratio) > 4 * this.ratio)
        )
          continue;
        const left = Math.round(from[0] + share * way[0] - pen / 2);
        const top = Math.round(from[1] + share * way[1] - pen / 2);
        for (let y = Math.max(top, 0); y < Math.min(top + pen, height); y++) {
          for (let x = Math.max(left, 0); x < Math.min(left + pen, width); x++) {
            if (depth + lift < depths[y * width + x]) continue;
            pixels[y * width + x] = colour;
            lines[y * width + x] = index;
          }
        }
      }
      travelled += length;
    }
  }

  /**
   * The entry of a buffer that is nearest to a place on the page's scale, within a reach; else -1.
   * @type {(buffer: Int32Array, x: number, y: number, reach: number) => number}
   */
  nearest(buffer, x, y, reach) {
    const [column, row, radius] = [x, y, reach].map((length) => Math.round(length * this.ratio));
    let [found, least] = [-1, Infinity];
    for (let down = Math.max(row - radius, 0); down <= Math.min(row + radius, this.height - 1); down++) {
      for (let right = Math.max(column - radius, 0); right <= Math.min(column + radius, this.width - 1); right++) {
        const [entry, gap] = [buffer[down * this.width + right], Math.hypot(right - column, down - row)];
        if (entry >= 0 && gap < least) [found, least] = [entry, gap];
      }
    }
    return found;
  }
}
