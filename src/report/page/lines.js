// The reference as the reader has edited it: how it is drawn, and the file that gives it.

import { COLOURS } from "./colours.js";
import { sketch } from "./data.js";
import { state } from "./state.js";

/**
 * @import { Stroke } from "./data.js"
 * @import { Line } from "./raster.js"
 */

/** @type {Map<string | null, Stroke>} */
const studied = new Map(sketch.lines.map((line) => [line.edge, line]));

/**
 * Of the line along an edge; null if there is none.
 * @param {string | null} edge
 */
export function weightOf(edge) {
  const edit = edge === null ? undefined : state.edits.get(edge);
  if (!edit) return studied.get(edge)?.weight ?? null;
  return edit.action === "suppress" ? null : edit.weight;
}

/** @param {string | null} edge */
export const isSection = (edge) =>
  Boolean(studied.get(edge)?.is_section) && (state.edits.get(edge ?? "")?.action ?? "weight") === "weight";

/** @returns {Line[]} */
export function drawnLines() {
  const editOf = (/** @type {Stroke} */ { edge }) => (edge === null ? undefined : state.edits.get(edge));
  const widthOf = (/** @type {number | null} */ weight) => Math.min(Math.max(1.2 * Math.sqrt(weight ?? 1), 0.6), 5);
  const edges = sketch.edges.filter(() => state.isEditing).map((edge) => ({ ...edge, colour: COLOURS.edge, width: 1 }));
  const lines = sketch.lines
    .filter((line) => !editOf(line))
    .map((line) => ({ ...line, colour: COLOURS.line, width: widthOf(line.weight) }));
  const edited = [
    ...sketch.edges.filter(({ edge }) => !isSection(edge)),
    ...sketch.lines.filter(({ edge }) => isSection(edge)),
  ]
    .filter(editOf)
    .map((stroke) => {
      const weight = weightOf(stroke.edge);
      const colour = weight === null ? COLOURS.failed : COLOURS.added;
      return { ...stroke, colour, width: 1 + widthOf(weight), isDashed: weight === null };
    });
  const chosen = sketch.edges.filter(({ edge }) => state.isEditing && edge === state.edge);
  const halo = chosen.map((edge) => ({ ...edge, colour: COLOURS.chosen, width: 7 }));
  return state.isEditing || state.showsLines ? [...halo, ...edges, ...lines, ...edited] : [];
}

/** The study's own edits and the reader's, as one reference file. */
export function referenceFile() {
  const edits = [...new Map([...sketch.edits, ...state.edits])];
  const ids = (/** @type {string} */ action) =>
    edits.filter(([, edit]) => edit.action === action).map(([edge]) => edge);
  // TOML takes no whole number beyond 64 bits.
  const number = (/** @type {number} */ value) => (value < 1e15 ? String(value) : value.toExponential());
  const weights = edits.flatMap(([edge, edit]) =>
    edit.action === "suppress" || (edit.action === "add" && edit.weight === 1)
      ? []
      : [`{ edge = ${edge}, weight = ${number(edit.weight)} }`],
  );
  const lists = Object.entries({ suppress: ids("suppress"), add: ids("add"), weight: weights });
  const lines = lists.filter(([, list]) => list.length > 0).map(([key, list]) => `${key} = [${list.join(", ")}]`);
  return ["version = 1", ...lines, sketch.other_edits].join("\n");
}
