// The diagram, the slider and the table of candidates.

import { report } from "./data.js";
import { button, element, failures, figure, find, html, rove, svg, whole } from "./dom.js";
import { change, state, watch } from "./state.js";

/** @import { Study } from "./data.js" */

/** The table grows by so many rows. */
const ROWS = 200;

/**
 * From the origin, at the slider's preference.
 * @param {number} index
 */
function distanceOf(index) {
  const { pair } = report.candidates[index];
  if (!pair || pair[0] === null || pair[1] === null || !state.choice) return null;
  return Math.hypot(state.choice.weights[0] * pair[0], state.choice.weights[1] * pair[1]);
}

/** @param {number} index */
function standing(index) {
  const { reason, on_front } = report.candidates[index];
  if (reason !== null) return `invalid: ${reason}`;
  return index === report.study?.choice.winner ? "on the front, selected" : on_front ? "on the front" : "dominated";
}

/** @param {SVGSVGElement} panel */
function startPanel(panel) {
  const points = [.../** @type {NodeListOf<SVGGElement>} */ (panel.querySelectorAll("[data-candidate]"))];
  const placeOf = (/** @type {SVGGElement} */ point) => point.transform.baseVal[0].matrix;
  for (const point of points) {
    point.role = "button";
    point.prepend(svg("circle", { class: "halo", r: 12, "pointer-events": "none" }));
    point.onclick = () => change({ picked: Number(point.dataset.candidate) });
  }
  // A finger need not hit a point exactly.
  panel.onclick = ({ target, clientX, clientY }) => {
    if (target instanceof Element && target.closest("[data-candidate]")) return;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(panel.getScreenCTM()?.inverse());
    const gap = (/** @type {SVGGElement} */ point) => Math.hypot(placeOf(point).e - x, placeOf(point).f - y);
    const nearest = points.filter((point) => gap(point) < 24).sort((a, b) => gap(a) - gap(b))[0];
    if (nearest) change({ picked: Number(nearest.dataset.candidate) });
  };
  rove([...points].sort((a, b) => placeOf(a).e - placeOf(b).e));
  watch(["picked"], () => {
    for (const point of points) point.ariaPressed = String(Number(point.dataset.candidate) === state.picked);
  });
  watch(["choice"], () => {
    const { winner, weights } = state.choice ?? {};
    const point = points.find((each) => Number(each.dataset.candidate) === winner);
    if (!point || !weights) return;
    const [ring, equal] = [find(".winner", SVGCircleElement, panel), find(".equal", SVGEllipseElement, panel)];
    const reach = find(".reach", SVGLineElement, panel);
    for (const x of [ring.cx, reach.x2]) x.baseVal.value = placeOf(point).e;
    for (const y of [ring.cy, reach.y2]) y.baseVal.value = placeOf(point).f;
    const [scales, distance] = [equal.dataset.scale?.split(" ") ?? [], distanceOf(Number(winner)) ?? 0];
    [equal.rx, equal.ry].forEach((radius, axis) => {
      radius.baseVal.value = Math.min(Math.abs((distance / weights[axis]) * Number(scales[axis])) || 0, 1e6);
    });
  });
}

/** @param {Study} study */
function startSlider({ choice, choices }) {
  const slider = find("#preference", HTMLInputElement);
  element("#preferring").hidden = choice.winner === null;
  slider.value = String(choice.preference);
  slider.oninput = () => {
    const now = choices[Math.round(slider.valueAsNumber * (choices.length - 1))];
    change({ choice: now, picked: now.winner ?? state.picked });
  };
  watch(["choice"], () => {
    const { winner, preference } = state.choice ?? choice;
    if (winner === null) return;
    const verb = winner === choice.winner ? "wins" : "would win";
    element("#winner").replaceChildren(
      html("b", {}, `Candidate ${winner} ${verb}`),
      `, at the distance ${figure(distanceOf(winner))} from the origin, with `,
      html("code", {}, `--set select.preference=${preference}`),
    );
  });
}

function startTable() {
  const [body, more] = [find("#candidates tbody", HTMLTableSectionElement), element("#more")];
  const update = () => {
    [...body.rows].forEach((row, index) => {
      row.classList.toggle("picked", index === state.picked);
      row.cells[3].textContent = report.candidates[index].pair ? figure(distanceOf(index)) : "";
    });
  };
  more.onclick = () => {
    for (const { pair, elements, failed, source } of report.candidates.slice(
      body.rows.length,
      body.rows.length + ROWS,
    )) {
      const index = body.rows.length;
      const pick = () => {
        change({ picked: index });
        element("#panes").scrollIntoView({ block: "nearest" });
      };
      const figures = pair
        ? [...pair.map((value) => figure(value)), "", whole(elements), whole(failed)]
        : Array(5).fill("");
      const numbers = [button(pick, String(index)), ...figures].map((cell) => html("td", {}, cell));
      body.append(
        html("tr", {}, ...numbers, ...[source, standing(index)].map((cell) => html("td", { class: "words" }, cell))),
      );
    }
    more.hidden = body.rows.length === report.candidates.length;
    rove([...body.querySelectorAll("button")]);
    update();
  };
  more.click();
  watch(["picked", "choice"], update);
}

function showPicked() {
  const { source, pair, parameters, ...counts } = report.candidates[state.picked];
  const scores = pair
    ? `\nSDG ${figure(pair[0])} sizes, SDE ${figure(pair[1])}\n${failures(counts)}, ${whole(counts.flagged)} flagged`
    : "";
  element("#about summary").textContent = `Picked: candidate ${state.picked}`;
  element("#about p").textContent = `${source}, ${standing(state.picked)}${scores}`;
  const entries = parameters.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, figure(value))]);
  element("#about dl").replaceChildren(...entries);
}

/** @param {Study} study */
export function startChoice(study) {
  for (const name of ["#whole", "#close"]) startPanel(find(name, SVGSVGElement));
  const closeUp = find("#close-up", HTMLInputElement);
  closeUp.checked = false;
  closeUp.onchange = () => element("#diagram").classList.toggle("close", closeUp.checked);
  startSlider(study);
  startTable();
  // On a phone it would push the view out of sight.
  find("#about", HTMLDetailsElement).open = innerWidth > 680;
  watch(["picked"], showPicked);
}
