// What the reader has chosen, and who must hear of a change.

import { exhibited, report } from "./data.js";

export const state = {
  picked: report.study?.choice.winner ?? exhibited[0] ?? 0,
  beside: /** @type {number | null} */ (null),
  choice: report.study?.choice,
  /** The index of the classes that colour the mesh. */
  colour: /** @type {number | null} */ (null),
  showsFailed: true,
  showsFlagged: false,
  showsLines: true,
  cut: /** @type {import("./faces.js").Cut | null} */ (null),
  isEditing: false,
  edge: /** @type {string | null} */ (null),
  /** @type {Map<string, import("./data.js").Edit>} */
  edits: new Map(),
};

/** @typedef {keyof typeof state} Topic */

/** @type {[Topic[], () => void][]} */
const watchers = [];

/**
 * Calls the listener now, and after each change of a topic.
 * @type {(topics: Topic[], listener: () => void) => void}
 */
export function watch(topics, listener) {
  watchers.push([topics, listener]);
  listener();
}

/** @param {Partial<typeof state>} changes */
export function change(changes) {
  const changed = /** @type {Topic[]} */ (Object.keys(changes)).filter((topic) => changes[topic] !== state[topic]);
  Object.assign(state, changes);
  for (const [topics, listener] of watchers) if (topics.some((topic) => changed.includes(topic))) listener();
}
