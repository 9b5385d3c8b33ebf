// A histogram for each criterion, with its limits.

import { COLOURS, css, palette } from "./colours.js";
import { report } from "./data.js";
import { button, element, figure, html, rove, svg, whole } from "./dom.js";
import { change, state, watch } from "./state.js";

/** @import { Classes, Criterion, Histogram } from "./data.js" */

const PLOT = { left: 10, width: 210, top: 14, height: 62 };

const total = (/** @type {number[]} */ counts) => counts.reduce((sum, count) => sum + count, 0);

/** @type {(criterion: Criterion) => [string, number][]} */
const landmarks = ({ min, target, max }) =>
  Object.entries({ min, target, max }).flatMap(([name, value]) => (value === null ? [] : [[name, value]]));

/** @type {(classes: Classes, own: Histogram, other?: Histogram) => SVGElement} */
function chart(classes, own, other) {
  const { low, step, count } = classes;
  const sums = (/** @type {Histogram} */ { passed, failed }) => passed.map((number, place) => number + failed[place]);
  const tallest = Math.max(...sums(own), ...(other ? sums(other) : []), 1);
  const [floor, width, colours] = [PLOT.top + PLOT.height, PLOT.width / count, palette(classes)];
  // On a linear scale, the few bad elements would have no height.
  const height = (/** @type {number} */ number) => (PLOT.height * Math.log1p(number)) / Math.log1p(tallest);
  /** @type {(number: number, place: number, fill: string) => SVGElement[]} */
  const bar = (number, place, fill) => {
    const box = { x: PLOT.left + place * width, y: floor - height(number), width, height: height(number) };
    const range = [place, place + 1].map((border) => figure(low + border * step, 6)).join(" to ");
    const title = svg("title", {}, `${range}: ${whole(number)}`);
    return number ? [svg("rect", { ...box, fill, stroke: "#5b6675", "stroke-width": 0.4 }, title)] : [];
  };
  const marks = landmarks(classes).flatMap(([name, value]) => {
    const x = PLOT.left + ((value - low) / step) * width;
    const anchor = x < 45 ? "start" : x > 185 ? "end" : "middle";
    const line = { x1: x, x2: x, y1: PLOT.top - 2, y2: floor + 3, stroke: "#1c2430" };
    if (name === "target") return [svg("line", { ...line, "stroke-dasharray": "2 3" })];
    return [
      svg("line", { ...line, "stroke-width": 1.5 }),
      svg("text", { x, y: 9, "text-anchor": anchor }, `${name} ${figure(value)}`),
    ];
  });
  const steps = other
    ? sums(other)
        .map((number) => `V${floor - height(number)}h${width}`)
        .join("")
    : "";
  return svg(
    "svg",
    { viewBox: "0 0 230 90", "aria-hidden": "true" },
    ...sums(own).flatMap((number, place) => bar(number, place, css(colours[place]))),
    ...own.failed.flatMap((number, place) => bar(number, place, css(COLOURS.failed))),
    svg("path", {
      d: `M${PLOT.left} ${floor}${steps}V${floor}H${PLOT.left}h${PLOT.width}`,
      fill: "none",
      stroke: "#1c2430",
    }),
    ...marks,
    svg("text", { x: PLOT.left, y: 88 }, figure(low)),
    svg("text", { x: PLOT.left + PLOT.width, y: 88, "text-anchor": "end" }, figure(low + count * step)),
  );
}

/** @type {(classes: Classes, own: Histogram) => HTMLElement} */
function findings({ min, max }, { passed, failed, least, most }) {
  const [broken, all] = [total(failed), total(failed) + total(passed)];
  if (all === 0) return html("span", { class: "hint" }, "no such elements");
  const verdict = html(
    "span",
    broken ? { class: "failed" } : {},
    `${broken ? whole(broken) : "none"} of ${whole(all)} failed`,
  );
  return html(
    "span",
    {},
    `${figure(least, 3)} to ${figure(most, 3)}`,
    ...((min ?? max) === null ? [] : ["; ", verdict]),
  );
}

function showHistograms() {
  const [own, other] = [report.exhibits[state.picked], report.exhibits[state.beside ?? -1]];
  element("#criteria-note").textContent = own
    ? `The heights are logarithmic, and the outer bars take all beyond them. A dotted line is the target.${other ? ` The outline is candidate ${state.beside}.` : ""} Pick a chart to colour the mesh by it.`
    : "The page does not hold this candidate's mesh.";
  const charts = (own?.histograms ?? []).map((histogram, column) => {
    const classes = report.classes[column];
    const pick = () => {
      change({ colour: state.colour === column ? null : column });
      element("#panes").scrollIntoView({ block: "nearest" });
    };
    return button(
      pick,
      html("b", {}, classes.name),
      chart(classes, histogram, other?.histograms[column]),
      findings(classes, histogram),
    );
  });
  const ofMesh = (own?.mesh_wide ?? []).map((criterion) => {
    const limits = landmarks(criterion)
      .map(([name, value]) => `${name} ${figure(value)}`)
      .join(", ");
    const value = `${figure(criterion.value)} in the whole mesh${criterion.is_broken ? ", which fails" : ""}`;
    return html(
      "div",
      {},
      html("b", {}, criterion.name),
      html("span", criterion.is_broken ? { class: "failed" } : {}, value),
      html("span", {}, limits),
    );
  });
  element("#histograms").replaceChildren(...charts, ...ofMesh);
  rove(charts);
}

export function startHistograms() {
  watch(["picked", "beside"], showHistograms);
  watch(["picked", "beside", "colour"], () => {
    document.querySelectorAll("#histograms button").forEach((each, column) => {
      each.ariaPressed = String(column === state.colour);
    });
  });
}
