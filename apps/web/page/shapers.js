// The curves on offer, as functions of the driven signal.

/** @typedef {(x: number) => number} Shaper */

/** A node's curve spans -1 to 1. Here that stands for ±SPAN, which the most drive just reaches. */
export const SPAN = 32;
const STEPS_PER_UNIT = 128; // so that every corner lies on a point

/** A drawing is this many outputs, for inputs that lie evenly over ±DRAWN_SPAN. */
export const DRAWN_POINTS = 33;
export const DRAWN_SPAN = 2;

/**
 * @param {number} x
 * @param {number} limit
 */
export const clip = (x, limit) => Math.max(-limit, Math.min(limit, x));

/** @type {Record<string, Shaper>} */
export const SHAPERS = {
  "Hard clip": (x) => clip(x, 1),
  Tanh: Math.tanh,
  Cubic: (x) => 1.5 * clip(x, 1) - 0.5 * clip(x, 1) ** 3,
  Diode: (x) => -Math.sign(x) * Math.expm1(-Math.abs(x)),
  Lopsided: (x) => (Math.tanh(x) - 0.5 * Math.tanh(x) ** 2) / 1.5,
  "Sine folder": Math.sin,
};

/**
 * @param {Shaper} shaper
 * @param {number} span
 * @param {number} length
 */
export function sampled(shaper, span, length) {
  return Array.from({ length }, (_, i) => shaper(span * ((2 * i) / (length - 1) - 1)));
}

/**
 * For either node. As in the library, f(0) is taken off, so that silence stays silent.
 * @param {Shaper} shaper
 */
export function nodeCurve(shaper) {
  const atZero = shaper(0);
  return Float32Array.from(sampled((x) => shaper(x) - atZero, SPAN, 2 * SPAN * STEPS_PER_UNIT + 1));
}

/**
 * Joins the points by lines, and holds the ends.
 * @param {number[]} points
 * @returns {Shaper}
 */
export function drawnShaper(points) {
  return (x) => {
    const position = ((clip(x / DRAWN_SPAN, 1) + 1) / 2) * (points.length - 1);
    const left = Math.min(Math.floor(position), points.length - 2);
    return points[left] + (position - left) * (points[left + 1] - points[left]);
  };
}

/**
 * In the format of docs/shapers.md.
 * @param {number[]} points
 */
export function shaperFile(points) {
  const inputs = sampled((x) => x, DRAWN_SPAN, points.length);
  return [
    "# python3 -m gen bundle --shaper drawn.toml --out vendor",
    'name = "drawn"',
    'description = "a drawn curve"',
    "points = [",
    ...points.map((y, i) => `    [${inputs[i]}, ${y}],`),
    "]\n",
  ].join("\n");
}
