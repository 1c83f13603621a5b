// The two nodes under comparison, kept at the same curve and drive.

import { DeburrNode } from "deburr";
import { SPAN } from "./shapers.js";

/**
 * @typedef {object} Settings
 * @property {Float32Array<ArrayBuffer>} curve
 * @property {number} drive a linear gain
 * @property {import("deburr").DeburrOrder} order
 * @property {import("deburr").DeburrOversample} oversample
 */

/** @typedef {typeof SIDES[number]} Side */
export const SIDES = /** @type {const} */ (["browser", "deburr"]);

export const GLIDE_SECONDS = 0.015; // a time constant

export class Sides {
  #drive;
  #curve;

  /**
   * @param {AudioNode} input of a context that DeburrNode is loaded in
   * @param {Settings} settings
   */
  constructor(input, { curve, drive, order, oversample }) {
    const { context } = input;
    this.#curve = curve;
    this.#drive = new GainNode(context, { gain: drive / SPAN });
    this.browser = new WaveShaperNode(context, { curve, oversample: "4x" });
    this.deburr = new DeburrNode(context, { curve, order, oversample, drive: drive / SPAN });
    input.connect(this.#drive).connect(this.browser);
    input.connect(this.deburr);
  }

  /** @param {Settings} settings */
  change({ curve, drive, order, oversample }) {
    if (curve !== this.#curve) this.#curve = this.browser.curve = this.deburr.curve = curve;
    this.deburr.order = order;
    this.deburr.oversample = oversample;
    for (const gain of [this.#drive.gain, this.deburr.drive]) {
      gain.setTargetAtTime(drive / SPAN, this.deburr.context.currentTime, GLIDE_SECONDS);
    }
  }
}
