// Plays a looping sound through both nodes, of which one is heard.

import { DeburrNode } from "deburr";
import { GLIDE_SECONDS, SIDES, Sides } from "./sides.js";
import { RATE } from "./signals.js";

const FADE_SECONDS = 10 * GLIDE_SECONDS; // by when a glide to 0 is inaudible
// AnalyserNode's window leaves a full-scale sine at this amplitude: half of Blackman's mean.
const ANALYSER_GAIN = 0.21;

/**
 * @typedef {object} Listening
 * @property {AudioBuffer | null} sound null stops
 * @property {import("./sides.js").Side} side
 * @property {number} volume a linear gain
 */

export class Player {
  #context;
  #input;
  #sides;
  #outputs;
  /** @type {{source: AudioBufferSourceNode, fader: GainNode} | undefined} */
  #playing;

  /**
   * Call it from a click or a key press, or the browser keeps it mute.
   * @param {import("./sides.js").Settings} settings
   */
  static async create(settings) {
    const context = new AudioContext({ sampleRate: RATE, latencyHint: "balanced" });
    await DeburrNode.load(context);
    return new Player(context, settings);
  }

  /**
   * @param {AudioContext} context
   * @param {import("./sides.js").Settings} settings
   */
  constructor(context, settings) {
    this.#context = context;
    this.#input = new GainNode(context);
    this.#sides = new Sides(this.#input, settings);
    this.#outputs = SIDES.map((side) => {
      const analyser = new AnalyserNode(context, { fftSize: 4096, smoothingTimeConstant: 0.3 });
      const volume = new GainNode(context, { gain: 0 });
      this.#sides[side].connect(analyser).connect(volume).connect(context.destination);
      return { side, analyser, volume };
    });
  }

  /**
   * @param {import("./sides.js").Settings} settings
   * @param {Listening} listening
   */
  change(settings, { sound, side, volume }) {
    this.#sides.change(settings);
    for (const output of this.#outputs) {
      this.#glide(output.volume, sound && output.side === side ? volume : 0);
    }
    if (sound === (this.#playing?.source.buffer ?? null)) return;
    this.#fadeOut();
    if (sound) this.#fadeIn(sound);
  }

  /** For each of SIDES, the power in each bin, where a full-scale sine has 1. */
  spectra() {
    return this.#outputs.map(({ analyser }) => {
      const decibels = new Float32Array(analyser.frequencyBinCount);
      analyser.getFloatFrequencyData(decibels);
      return decibels.map((level) => 10 ** (level / 10) / ANALYSER_GAIN ** 2);
    });
  }

  /**
   * @param {GainNode} node
   * @param {number} gain
   */
  #glide(node, gain) {
    node.gain.setTargetAtTime(gain, this.#context.currentTime, GLIDE_SECONDS);
  }

  /** @param {AudioBuffer} buffer */
  #fadeIn(buffer) {
    const source = new AudioBufferSourceNode(this.#context, { buffer, loop: true });
    const fader = new GainNode(this.#context, { gain: 0 });
    source.connect(fader).connect(this.#input);
    source.onended = () => fader.disconnect();
    source.start();
    this.#glide(fader, 1);
    this.#playing = { source, fader };
    void this.#context.resume(); // a phone suspends it for a call
  }

  #fadeOut() {
    if (!this.#playing) return;
    this.#glide(this.#playing.fader, 0);
    this.#playing.source.stop(this.#context.currentTime + FADE_SECONDS);
    this.#playing = undefined;
  }
}
