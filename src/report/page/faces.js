// The faces of a mesh that can be seen, whole or cut open.

import { dot } from "./camera.js";
import { FAILED } from "./meshes.js";

/**
 * @import { Point } from "./data.js"
 * @import { Mesh } from "./meshes.js"
 * @typedef {{normal: Point, offset: number}} Cut Elements whose centres lie beyond this plane are taken away.
 * @typedef {{corners: Int32Array, owners: Int32Array}} Faces Four corners for each; a triangle has its last twice.
 */

/**
 * By the kind of element, in the library's order.
 * @type {Record<number, number[][]>}
 */
export const FACES = Object.fromEntries(
  Object.entries({
    3: "0122",
    4: "0123",
    12: "0211 0133 1233 2033",
    13: "0321 0144 1244 2344 3044",
    14: "0211 3455 0143 1254 2035",
    16: "0321 4567 0154 1265 2376 3047",
  }).map(([kind, faces]) => [kind, faces.split(" ").map((face) => [...face].map(Number))]),
);

/**
 * For each element whether it is taken away, and for each node whether such an element has it.
 * @type {(mesh: Mesh, cut: Cut | null) => Uint8Array[]}
 */
function takenAway({ exhibit, nodes, starts, corners }, cut) {
  const [isGone, isBared] = [new Uint8Array(exhibit.elements), new Uint8Array(exhibit.nodes)];
  if (!cut) return [isGone, isBared];
  const [[x, y, z], limit] = [cut.normal, (cut.offset - dot(cut.normal, exhibit.origin)) / exhibit.step];
  for (let element = 0; element < isGone.length; element++) {
    let sum = 0;
    for (let i = starts[element]; i < starts[element + 1]; i++) {
      sum += x * nodes[3 * corners[i]] + y * nodes[3 * corners[i] + 1] + z * nodes[3 * corners[i] + 2] - limit;
    }
    if (sum <= 0) continue;
    isGone[element] = 1;
    for (let i = starts[element]; i < starts[element + 1]; i++) isBared[corners[i]] = 1;
  }
  return [isGone, isBared];
}

/** @type {(mesh: Mesh, cut: Cut | null) => Faces} */
export function facesOf(mesh, cut) {
  const { kinds, starts, corners, free, marks } = mesh;
  const [isGone, isBared] = takenAway(mesh, cut);
  /** @type {(visit: (element: number, face: number[]) => void) => void} */
  const eachFace = (visit) => {
    for (let element = 0; element < kinds.length; element++) {
      const faces = FACES[kinds[element]];
      for (let side = 0; side < faces.length && !isGone[element]; side++) {
        // An inverted solid sticks out of its neighbours.
        const isSeen = (free[element] >> side) & 1 || marks[element] & FAILED;
        if (isSeen || (cut && faces[side].every((corner) => isBared[corners[starts[element] + corner]]))) {
          visit(element, faces[side]);
        }
      }
    }
  };
  let count = 0;
  eachFace(() => count++);
  const seen = { corners: new Int32Array(4 * count), owners: new Int32Array(count) };
  count = 0;
  eachFace((element, face) => {
    for (let i = 0; i < 4; i++) seen.corners[4 * count + i] = corners[starts[element] + face[i]];
    seen.owners[count++] = element;
  });
  return seen;
}
