// What html.rs puts into the page. A check has one candidate and no study.

/**
 * @typedef {[number, number]} Pair
 * @typedef {[number, number, number]} Point
 * @typedef {[Point, Point, Point]} Axes To the right, upwards, and to the viewer.
 *
 * @typedef {object} Candidate
 * @property {string} source
 * @property {[number | null, number | null] | null} pair SDG in sizes, and SDE. A value that is not finite is null.
 * @property {number} elements
 * @property {number} failed
 * @property {number} flagged
 * @property {string | null} reason
 * @property {boolean} on_front
 * @property {boolean} was_kept
 * @property {[string, number][]} parameters
 *
 * @typedef {{name: string, min: number | null, target: number | null, max: number | null}} Criterion
 * @typedef {Criterion & {low: number, step: number, count: number}} Classes
 * @typedef {{passed: number[], failed: number[], least: number | null, most: number | null}} Histogram
 *
 * @typedef {object} Exhibit
 * @property {Point} origin
 * @property {number} step
 * @property {number} side
 * @property {number} nodes
 * @property {number} elements
 * @property {Histogram[]} histograms
 * @property {(Criterion & {value: number, is_broken: boolean})[]} mesh_wide
 * @property {{element: number, id: string, failed: boolean, reasons: string[]}[]} worst
 * @property {{feature: string, id: string, point: Point, size: number}[]} removed
 *
 * @typedef {{edge: string | null, weight: number | null, is_section: boolean, points: Point[]}} Stroke
 * @typedef {{action: "suppress"} | {action: "add" | "weight", weight: number}} Edit
 * @typedef {{edges: Stroke[], lines: Stroke[], edits: [string, Edit][], other_edits: string}} Sketch
 * @typedef {{preference: number, winner: number | null, weights: Pair}} Choice
 * @typedef {{choice: Choice, choices: Choice[], was_cut_short: boolean, sketch: Sketch}} Study
 *
 * @typedef {object} Report
 * @property {Candidate[]} candidates
 * @property {Study | null} study
 * @property {Record<number, Exhibit | undefined>} exhibits By candidate.
 * @property {Classes[]} classes
 * @property {Axes} view
 * @property {number} size
 * @property {string} command
 * @property {[string, string][]} settings
 */

/** @type {Report} */
export const report = JSON.parse(document.getElementById("data")?.textContent ?? "");

export const sketch = report.study?.sketch ?? { edges: [], lines: [], edits: [], other_edits: "" };

/** The candidates whose meshes the page holds. */
export const exhibited = Object.keys(report.exhibits).map(Number);
