// Shows a curve, and lets pointer or keyboard draw over it.

import { DRAWN_POINTS, DRAWN_SPAN, clip, sampled } from "./shapers.js";

const TOP = 1.25;
const KEY_STEP = 0.05;
const PLOTTED_POINTS = 257;
const LAST = DRAWN_POINTS - 1;
const INPUTS = sampled((x) => x, DRAWN_SPAN, DRAWN_POINTS);

/** @param {number} y */
const tidy = (y) => Math.round(clip(y, TOP) * 1000) / 1000;
/** @param {number} index */
const within = (index) => Math.max(0, Math.min(LAST, index));

export class Editor {
  #svg;
  #readout;
  #onDraw;
  /** @type {number[]} */
  #points = [];
  #cursor = (LAST * 3) / 4;

  /**
   * @param {SVGSVGElement} svg in the curve's units, with a polyline and a circle for the cursor
   * @param {HTMLOutputElement} readout tells a screen reader where the cursor is
   * @param {(points: number[]) => void} onDraw
   */
  constructor(svg, readout, onDraw) {
    this.#svg = svg;
    this.#readout = readout;
    this.#onDraw = onDraw;
    svg.addEventListener("keydown", (event) => this.#press(event));
    svg.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      svg.setPointerCapture(event.pointerId);
      const { index, y } = this.#locate(event);
      this.#cursor = index;
      this.#drawTo(index, y);
    });
    svg.addEventListener("pointermove", (event) => {
      if (!svg.hasPointerCapture(event.pointerId)) return;
      const { index, y } = this.#locate(event);
      this.#drawTo(index, y);
    });
  }

  /**
   * The next stroke starts from this curve.
   * @param {import("./shapers.js").Shaper} shaper
   */
  show(shaper) {
    this.#points = sampled(shaper, DRAWN_SPAN, DRAWN_POINTS).map(tidy);
    const inputs = sampled((x) => x, DRAWN_SPAN, PLOTTED_POINTS);
    const line = inputs.map((x) => `${x},${shaper(x)}`).join(" ");
    this.#svg.querySelector("polyline")?.setAttribute("points", line);
    this.#showCursor();
  }

  #showCursor() {
    const circle = this.#svg.querySelector("circle");
    circle?.setAttribute("cx", String(INPUTS[this.#cursor]));
    circle?.setAttribute("cy", String(this.#points[this.#cursor]));
  }

  /** @param {PointerEvent} event */
  #locate({ clientX, clientY }) {
    const toCurve = this.#svg.getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toCurve);
    return { index: within(Math.round(((x / DRAWN_SPAN + 1) / 2) * LAST)), y: -y };
  }

  /**
   * A line from the cursor, so that a quick stroke leaves no gaps.
   * @param {number} index
   * @param {number} y
   */
  #drawTo(index, y) {
    const from = this.#cursor;
    const points = [...this.#points];
    for (let i = Math.min(from, index); i <= Math.max(from, index); i++) {
      const share = from === index ? 1 : (i - from) / (index - from);
      points[i] = tidy(this.#points[from] + share * (y - this.#points[from]));
    }
    this.#cursor = index;
    this.#points = points;
    this.#onDraw(points);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const cursor = this.#cursor;
    const y = this.#points[cursor];
    const rise = { ArrowUp: KEY_STEP, ArrowDown: -KEY_STEP }[event.key];
    const to = { ArrowLeft: cursor - 1, ArrowRight: cursor + 1, Home: 0, End: LAST }[event.key];
    if (rise !== undefined) this.#drawTo(cursor, y + rise);
    else if (to === undefined) return;
    else if (event.shiftKey) this.#drawTo(within(to), y);
    else this.#cursor = within(to);
    event.preventDefault();
    this.#showCursor();
    this.#readout.value = `Input ${INPUTS[this.#cursor]}, output ${this.#points[this.#cursor]}`;
  }
}
