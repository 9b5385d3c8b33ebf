// Unpacks what packing.rs has packed, when a mesh is first wanted.

import { report } from "./data.js";
import { element } from "./dom.js";

/**
 * @typedef {object} Mesh
 * @property {import("./data.js").Exhibit} exhibit
 * @property {Float32Array} nodes In the exhibit's steps from its origin.
 * @property {Uint8Array} kinds Each element's number of corners, plus 8 for a solid.
 * @property {Int32Array} starts Where each element's corners begin, and the last ones end.
 * @property {Int32Array} corners
 * @property {Uint8Array} free A bit for each face that is seen from outside.
 * @property {Float64Array} ids
 * @property {Uint8Array} marks
 * @property {Uint8Array[]} classes
 */

export const FLAGGED = 1;
export const FAILED = 2;
export const NO_CLASS = 255;

/** @param {string} base64 */
async function inflate(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** @type {(exhibit: import("./data.js").Exhibit, bytes: Uint8Array) => Mesh} */
function unpack(exhibit, bytes) {
  const kinds = bytes.subarray(0, exhibit.elements);
  const starts = new Int32Array(kinds.length + 1);
  for (let i = 0; i < kinds.length; i++) starts[i + 1] = starts[i] + (kinds[i] > 8 ? kinds[i] - 8 : kinds[i]);
  let at = kinds.length;
  const next = () => {
    let number = 0;
    for (let unit = 1, more = true; more; unit *= 128) {
      more = bytes[at] >= 128;
      number += (bytes[at++] & 127) * unit;
    }
    return number % 2 ? -(number + 1) / 2 : number / 2;
  };
  const nodes = new Float32Array(3 * exhibit.nodes);
  for (let i = 0; i < nodes.length; i++) nodes[i] = (i < 3 ? 0 : nodes[i - 3]) + next();
  const corners = new Int32Array(starts[kinds.length]);
  for (let i = 0, unused = 0; i < corners.length; i++) {
    corners[i] = unused - next();
    if (corners[i] === unused) unused++;
  }
  const ids = new Float64Array(kinds.length);
  for (let i = 0; i < ids.length; i++) ids[i] = (i < 1 ? 0 : ids[i - 1]) + next();
  const block = (/** @type {number} */ place) => bytes.subarray(at + place * ids.length, at + (place + 1) * ids.length);
  const classes = report.classes.map((_, place) => block(place + 2));
  return { exhibit, nodes, kinds, starts, corners, ids, marks: block(0), free: block(1), classes };
}

/** @type {Map<number, Promise<Mesh>>} */
const unpacked = new Map();

/** @param {number | null} candidate */
export async function meshOf(candidate) {
  const exhibit = candidate === null ? undefined : report.exhibits[candidate];
  if (candidate === null || !exhibit) return undefined;
  if (!unpacked.has(candidate)) {
    const bytes = inflate(element(`#mesh-${candidate}`).textContent ?? "");
    unpacked.set(
      candidate,
      bytes.then((all) => unpack(exhibit, all)),
    );
  }
  return unpacked.get(candidate);
}

/** @type {(mesh: Mesh, node: number) => import("./data.js").Point} */
export function nodePoint({ nodes, exhibit: { origin, step } }, node) {
  const along = (/** @type {number} */ axis) => origin[axis] + step * nodes[3 * node + axis];
  return [along(0), along(1), along(2)];
}

/** @type {(mesh: Mesh, element: number) => import("./data.js").Point[]} */
export const cornerPoints = (mesh, element) =>
  [...mesh.corners.subarray(mesh.starts[element], mesh.starts[element + 1])].map((node) => nodePoint(mesh, node));
