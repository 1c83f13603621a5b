// A WaveShaperNode's curve: what is one, and what it means.

const MAX_POINTS = 65536; // DEBURR_MAX_POINTS
const MAX_VALUE = 1e12;

/**
 * A copy of the points, or an error that says what is wrong with them.
 * @param {Float32Array | readonly number[] | null | undefined} points
 */
export function checkedCurve(points) {
  if (points === null || points === undefined) return null;
  if (typeof points !== "object" || !(Symbol.iterator in points)) {
    throw new TypeError("curve must be a Float32Array, an array of numbers or null");
  }
  const curve = Float32Array.from(points);
  if (curve.length < 2) {
    const message = `curve needs at least 2 points, and has ${curve.length}`;
    throw new DOMException(message, "InvalidStateError");
  }
  const index = curve.findIndex((value) => !(Math.abs(value) <= MAX_VALUE));
  if (index >= 0) {
    const Kind = Number.isFinite(curve[index]) ? RangeError : TypeError;
    throw new Kind(`curve[${index}] is ${curve[index]}, and must be within ±1e12`);
  }
  return curve;
}

/**
 * @param {Float32Array} curve
 * @param {number} x from -1 to 1
 */
export function valueAt(curve, x) {
  const position = ((x + 1) / 2) * (curve.length - 1);
  const left = Math.min(Math.floor(position), curve.length - 2);
  return curve[left] + (position - left) * (curve[left + 1] - curve[left]);
}

/**
 * With no more points than the library takes. An odd count keeps one at 0.
 * @param {Float32Array} curve
 */
export function withinLimit(curve) {
  if (curve.length <= MAX_POINTS) return curve;
  const length = MAX_POINTS - 1;
  return Float32Array.from({ length }, (_, i) => valueAt(curve, (2 * i) / (length - 1) - 1));
}
