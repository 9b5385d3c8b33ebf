// Starts the parts of the page.

import { startChoice } from "./choice.js";
import { report } from "./data.js";
import { element, failures, figure } from "./dom.js";
import { startEditor } from "./editor.js";
import { startHistograms } from "./histograms.js";
import { startLists } from "./lists.js";
import { startViewer } from "./viewer.js";

function verdict() {
  const { study, candidates } = report;
  const size = `at the size ${figure(report.size, 6)}`;
  if (!study) return `Checked ${size}: ${failures(candidates[0])}.`;
  const { winner } = study.choice;
  if (winner === null) return `No candidate is valid ${size}. The table below gives the reasons.`;
  const [front, invalid] = [
    candidates.filter((each) => each.on_front),
    candidates.filter((each) => each.reason !== null),
  ];
  const field = `${candidates.length} in all, ${front.length} on the front, ${invalid.length} invalid`;
  return `Selected ${size}: candidate ${winner} (${candidates[winner].source}), ${failures(candidates[winner])}. Candidates: ${field}.`;
}

function showRepeat() {
  const settings = report.settings.map(([name, value]) => `${name}=${value}`).join(", ");
  Object.assign(element("#command"), { textContent: report.command, hidden: !report.command });
  element("#cut-short").hidden = !report.study?.was_cut_short;
  element("#settings").textContent = `Options that were set: ${settings || "none"}.`;
}

element("main").classList.toggle("check", !report.study);
element("#verdict").textContent = verdict();
showRepeat();
startViewer();
startHistograms();
startLists();
if (report.study) {
  startChoice(report.study);
  startEditor();
}
