// Elements and numbers for the page. Users' text only ever becomes text nodes.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @param {ParentNode} within
 */
export function find(selector, kind, within = document) {
  const found = within.querySelector(selector);
  if (found instanceof kind) return found;
  throw new Error(`the page lacks ${selector}`);
}

/** @param {string} selector */
export const element = (selector) => find(selector, HTMLElement);

/**
 * @template {Element} T
 * @param {T} made
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** @type {(tag: string, attributes?: Record<string, string | number>, ...children: (Node | string)[]) => HTMLElement} */
export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(action: () => void, ...children: (Node | string)[]) => HTMLElement} */
export function button(action, ...children) {
  const made = html("button", { type: "button" }, ...children);
  made.addEventListener("click", action);
  return made;
}

/**
 * Makes a group one stop of the tab key, within which the arrow keys move.
 * @param {(HTMLElement | SVGElement)[]} members
 */
export function rove(members) {
  members.forEach((member, place) => {
    member.tabIndex = place === 0 ? 0 : -1;
    member.onfocus = () => {
      for (const other of members) other.tabIndex = other === member ? 0 : -1;
    };
    member.onkeydown = (event) => {
      const [before, after] = [place - 1, place + 1];
      const moves = { ArrowLeft: before, ArrowUp: before, ArrowRight: after, ArrowDown: after };
      const wanted = /** @type {Record<string, number>} */ ({ ...moves, Home: 0, End: members.length - 1 })[event.key];
      const presses = member instanceof SVGElement && [" ", "Enter"].includes(event.key);
      if (wanted !== undefined || presses) event.preventDefault();
      if (presses) member.dispatchEvent(new MouseEvent("click"));
      else members[wanted]?.focus();
    };
  });
}

/** @type {(value: number | null, digits?: number) => string} */
export function figure(value, digits = 4) {
  if (value === null) return "∞";
  const near = Number(value.toPrecision(digits));
  return near === 0 || (Math.abs(near) >= 1e-4 && Math.abs(near) < 1e7) ? String(near) : near.toExponential();
}

/** @param {number} count */
export const whole = (count) => count.toLocaleString("en-US").replaceAll(",", "\u202f");

/** @param {{elements: number, failed: number}} counts */
export const failures = ({ elements, failed }) =>
  `${whole(elements)} element${elements === 1 ? "" : "s"}, ${failed ? whole(failed) : "none"} failed`;
