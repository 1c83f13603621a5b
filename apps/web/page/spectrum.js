// Plots a spectrum: decibels against linear frequency, on which harmonics lie evenly.

import { RATE } from "./signals.js";

const TOP_DB = 6;
const BOTTOM_DB = -130;
const TOP_HZ = 20000;
const MARGIN = { left: 36, right: 4, top: 2, bottom: 20 }; // CSS pixels
const NARROW = 300; // below which there is room for fewer labels

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Float32Array | Float64Array} power in bins from 0 to half the sample rate
 * @param {number} [fundamental] a tone's bin, which tells harmonics from aliases
 */
export function plotSpectrum(canvas, power, fundamental) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  /** @param {string} name */
  const useColour = (name) => (pen.fillStyle = style.getPropertyValue(name));

  const [right, floor] = [width - MARGIN.right, height - MARGIN.bottom];
  /** @param {number} hertz */
  const x = (hertz) => Math.round(MARGIN.left + (hertz / TOP_HZ) * (right - MARGIN.left));
  /** @param {number} decibels */
  const y = (decibels) =>
    Math.round(floor - ((decibels - BOTTOM_DB) / (TOP_DB - BOTTOM_DB)) * (floor - MARGIN.top));

  useColour("--line");
  const levels = [0, -40, -80, -120];
  for (const level of [...levels, BOTTOM_DB]) {
    pen.fillRect(MARGIN.left, y(level), right - MARGIN.left, 1);
  }
  useColour("--quiet");
  pen.font = `11px ${style.fontFamily}`;
  pen.textBaseline = "middle";
  pen.textAlign = "right";
  for (const level of levels) {
    pen.fillText(level ? `−${-level}` : "0 dB", MARGIN.left - 6, y(level));
  }
  pen.fillText(`${TOP_HZ / 1000} kHz`, width, floor + 12);
  pen.textAlign = "center";
  for (const kilohertz of width < NARROW ? [0, 10] : [0, 5, 10, 15]) {
    pen.fillText(String(kilohertz), x(kilohertz * 1000), floor + 12);
  }

  /**
   * @param {string} colour
   * @param {number} step in bins
   * @param {number} thickness
   */
  function bars(colour, step, thickness) {
    useColour(colour);
    const binHertz = RATE / 2 / power.length;
    for (let bin = step; bin * binHertz <= TOP_HZ; bin += step) {
      const top = y(10 * Math.log10(power[bin]));
      if (top < floor) pen.fillRect(x(bin * binHertz), top, thickness, floor - top);
    }
  }
  if (fundamental) bars("--alias", 1, 1);
  bars("--accent", fundamental ?? 1, fundamental ? 2 : 1);
}
