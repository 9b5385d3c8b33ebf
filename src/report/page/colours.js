// Colours that differ in lightness, or along blue and yellow, so that colour-blind readers tell them apart. Failed
// elements are also hatched.

/** @typedef {import("./data.js").Point} Colour Red, green and blue. */

/** @type {Record<"plain" | "unjudged" | "flagged" | "failed" | "line" | "edge" | "added" | "chosen", Colour>} */
export const COLOURS = {
  plain: [208, 218, 229],
  unjudged: [240, 240, 240],
  flagged: [240, 228, 66],
  failed: [213, 94, 0],
  line: [0, 90, 200],
  edge: [105, 114, 126],
  added: [0, 0, 0],
  chosen: [230, 159, 0],
};

/** @type {Colour[]} */
const RAMP = [
  [255, 250, 205],
  [168, 220, 184],
  [72, 176, 198],
  [42, 118, 186],
  [46, 52, 142],
];

/**
 * Darker the further from the start.
 * @type {(share: number) => Colour}
 */
function ramp(share) {
  const place = Math.min(Math.max(share, 0), 0.9999) * (RAMP.length - 1);
  const [from, to] = RAMP.slice(Math.floor(place));
  const mixed = (/** @type {number} */ channel) =>
    Math.round(from[channel] + (place % 1) * (to[channel] - from[channel]));
  return [mixed(0), mixed(1), mixed(2)];
}

/**
 * The colour of each class, the darker the worse: towards a limit, or else away from the target.
 * @param {import("./data.js").Classes} classes
 */
export function palette({ min, max, target, low, step, count }) {
  const high = low + step * count;
  const ideal = target ?? (min === null ? low : max === null ? high : (min + max) / 2);
  const furthest = Math.max(ideal - low, high - ideal);
  return Array.from({ length: count }, (_, place) => {
    const off = low + (place + 0.5) * step - ideal;
    const room = off < 0 ? (min === null ? furthest : ideal - low) : max === null ? furthest : high - ideal;
    return ramp(Math.abs(off) / room);
  });
}

/** @param {Colour} colour */
export const css = (colour) => `rgb(${colour.join(" ")})`;
