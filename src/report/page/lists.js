// The worst elements and the removed features, each a way to its place.

import { report } from "./data.js";
import { button, element, figure, html, rove, whole } from "./dom.js";
import { state, watch } from "./state.js";
import { flyTo, flyToElement } from "./viewer.js";

/** @type {Record<string, string>} */
const MEASURED = { hole: "diameter", washer: "diameter", line: "length", face: "area" };

/** @type {(panel: string, heading: string, buttons: HTMLElement[]) => void} */
function fillList(panel, heading, buttons) {
  element(`${panel} summary`).textContent = heading;
  element(`${panel} .places`).replaceChildren(...buttons.map((each) => html("li", {}, each)));
  rove(buttons);
}

function showLists() {
  const { worst, removed } = report.exhibits[state.picked] ?? { worst: [], removed: null };
  const { failed, source } = report.candidates[state.picked];
  const elements = worst.map((entry) => {
    const name = html("b", entry.failed ? { class: "failed" } : {}, `${entry.id}${entry.failed ? " fails" : ""}`);
    return button(() => flyToElement(entry.element), name, ` ${entry.reasons.join("; ")}`);
  });
  const share = failed > worst.length && worst.length > 0 ? `: ${worst.length} of ${whole(failed)} failed` : "";
  fillList("#worst", `Worst elements${removed && worst.length === 0 ? ": all are ideal" : share}`, elements);
  const features = (removed ?? []).map(({ feature, id, point, size }) => {
    const span = Math.max(3 * (feature === "face" ? Math.sqrt(size) : size), 8 * report.size);
    const name = feature === "face" ? `face ${id}` : `${feature} at edge ${id}`;
    return button(() => flyTo(point, span), html("b", {}, name), ` ${MEASURED[feature] ?? "size"} ${figure(size, 3)}`);
  });
  // No other mesher tells what it has left out.
  fillList("#removed", `Features removed: ${removed && source === "builtin" ? removed.length : "not known"}`, features);
}

export const startLists = () => watch(["picked"], showLists);
