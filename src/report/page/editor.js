// The panel that edits the reference.

import { plus } from "./camera.js";
import { report, sketch } from "./data.js";
import { button, element, find, html, rove } from "./dom.js";
import { isSection, referenceFile, weightOf } from "./lines.js";
import { change, state, watch } from "./state.js";
import { flyTo } from "./viewer.js";

/** @param {string} edge */
function standingOf(edge) {
  const weight = weightOf(edge);
  if (weight === null) return state.edits.has(edge) ? "suppressed" : "no line";
  return `${isSection(edge) ? "in part " : ""}a line of weight ${weight}`;
}

/** @param {string} id */
function goToEdge(id) {
  change({ edge: id });
  const points = sketch.edges.filter(({ edge }) => edge === id).flatMap((edge) => edge.points);
  const centre = points.reduce((sum, point) => plus(sum, 1 / points.length, point), [0, 0, 0]);
  const radius = points.reduce((most, point) => Math.max(most, Math.hypot(...plus(point, -1, centre))), 0);
  flyTo(centre, Math.max(4 * radius, 12 * report.size));
}

/** @param {import("./data.js").Edit | null} edit Null undoes. */
function editChosen(edit) {
  if (state.edge === null) return;
  const edits = new Map(state.edits);
  if (edit) edits.set(state.edge, edit);
  else edits.delete(state.edge);
  change({ edits });
}

function save() {
  const href = URL.createObjectURL(new Blob([referenceFile()], { type: "application/toml" }));
  html("a", { href, download: "reference.toml" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export function startEditor() {
  const panel = find("#editor", HTMLDetailsElement);
  const [select, weight] = [find("#edge", HTMLSelectElement), find("#weight", HTMLInputElement)];
  const [add, suppress, undo] = ["#add", "#suppress", "#undo"].map((name) => find(name, HTMLButtonElement));
  panel.ontoggle = () => {
    if (select.length === 0) {
      const ids = [...new Set(sketch.edges.map(({ edge }) => edge ?? ""))].sort((a, b) => Number(a) - Number(b));
      for (const id of ["", ...ids]) select.append(new Option(id || "none", id));
    }
    change({ isEditing: panel.open });
  };
  select.onchange = () => (select.value ? goToEdge(select.value) : change({ edge: null }));
  /** @param {"add" | "weight"} action */
  const weigh = (action) => weight.reportValidity() && editChosen({ action, weight: weight.valueAsNumber });
  add.onclick = () => weigh("add");
  // Adding gives the same as weighting, and holds even where another size makes the edge no line.
  weight.onchange = () => weigh(isSection(state.edge) ? "weight" : "add");
  suppress.onclick = () => editChosen({ action: "suppress" });
  undo.onclick = () => editChosen(null);
  element("#save").onclick = save;

  watch(["edge", "edits"], () => {
    const { edge } = state;
    select.value = edge ?? "";
    weight.value = String((edge && weightOf(edge)) ?? 1);
    for (const control of [add, suppress, undo, weight]) control.disabled = edge === null;
    element("#edge-state").textContent = edge === null ? "" : `Edge ${edge} is ${standingOf(edge)}.`;
  });
  watch(["edits"], () => {
    const buttons = [...state.edits.keys()].map((edge) =>
      button(() => goToEdge(edge), `Edge ${edge}: ${standingOf(edge)}`),
    );
    element("#edits").replaceChildren(...buttons.map((each) => html("li", {}, each)));
    rove(buttons);
  });
}
