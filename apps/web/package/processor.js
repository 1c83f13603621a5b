// The node, on the audio thread. It imports nothing, as bundlers copy a worklet's file as it is.
// The main thread chooses every address; see heap.js.

/** @import { CourierOptions, CurveImage, Library, Message } from "./protocol.js" */
/** @import { ProcessorOptions, Scratch, Settings } from "./protocol.js" */

const PAGE_BYTES = 65536;

// In the order of node.c's controls.
const PARAMETERS = [
  { name: "drive", defaultValue: 1, minValue: 0, maxValue: 1e6 },
  { name: "bias", defaultValue: 0, minValue: -1000, maxValue: 1000 },
  { name: "level", defaultValue: 1, minValue: 0, maxValue: 1e6 },
  { name: "mix", defaultValue: 1, minValue: 0, maxValue: 1 },
];

/** The library, which the processors of a context share. */
class Engine {
  /**
   * @param {WebAssembly.Module} module
   * @param {Scratch} scratch
   */
  constructor(module, scratch) {
    this.library = /** @type {Library} */ (
      /** @type {unknown} */ (new WebAssembly.Instance(module).exports)
    );
    this.scratch = scratch;
    this.audio = new Float32Array();
    this.controls = new Float32Array();
  }

  /**
   * Growing empties the views, so they are made here and never in process().
   * @param {number} bytes
   */
  growTo(bytes) {
    const { memory } = this.library;
    const missing = bytes - memory.buffer.byteLength;
    if (missing > 0) memory.grow(missing / PAGE_BYTES);
    const { frames, audio, controls } = this.scratch;
    this.audio = new Float32Array(memory.buffer, audio, frames);
    this.controls = new Float32Array(memory.buffer, controls, 2 * frames);
  }
}

/** @type {Engine | undefined} */
let sharedEngine;
/** @type {Map<number, DeburrProcessor>} by their nodes' addresses */
const processors = new Map();

/**
 * Stops the node, which then fires "processorerror".
 * @param {number} status a deburr_status
 */
function expectOk(status) {
  if (status) throw new Error(`deburr failed with status ${status}`);
}

class DeburrProcessor extends AudioWorkletProcessor {
  static parameterDescriptors = PARAMETERS.map((each) => ({ ...each, automationRate: "k-rate" }));

  #engine;
  #node;
  /** @type {Omit<CurveImage, "bytes">[]} those that may be in use; the newest is the last */
  #curves = [];
  #disposed = false;

  /** @param {{processorOptions: ProcessorOptions}} options */
  constructor({ processorOptions: { module, scratch, node, settings } }) {
    super();
    this.#engine = sharedEngine ??= new Engine(module, scratch);
    this.#node = node;
    this.#engine.growTo(settings.heapBytes);
    this.#engine.library.node_init(node, sampleRate, settings.curve.pointer);
    this.#configure(settings);
    processors.set(node, this);
    this.port.onmessage = ({ data }) => this.receive(data);
  }

  /** @param {Message} message */
  receive(message) {
    if (message) this.#configure(message);
    else this.#dispose();
  }

  /** @param {Settings} settings */
  #configure({ curve, order, factor, heapBytes }) {
    const { library } = this.#engine;
    this.#engine.growTo(heapBytes);
    if (curve) {
      const { bytes, ...description } = curve;
      new Uint8Array(library.memory.buffer).set(bytes, curve.address);
      this.#curves.push(description);
    }
    const { pointer, standsIn, atZero } = this.#curves[this.#curves.length - 1];
    expectOk(library.node_configure(this.#node, pointer, standsIn, atZero, order, factor));

    const unused = this.#curves.filter((old) => !library.node_uses_curve(this.#node, old.pointer));
    this.#curves = this.#curves.filter((old) => !unused.includes(old));
    if (unused.length) this.port.postMessage(unused.map((old) => old.address));
  }

  #dispose() {
    this.#disposed = true;
    processors.delete(this.#node);
    this.port.postMessage([this.#node, ...this.#curves.map((curve) => curve.address)]);
  }

  /**
   * Allocates nothing, even before the JIT has seen it: so no iterators, and no sample or
   * parameter is read into a variable, which would box it.
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   * @param {Record<string, Float32Array>} parameters
   */
  process(inputs, outputs, parameters) {
    if (this.#disposed) return false;
    const { library, scratch, audio, controls } = this.#engine;
    const input = inputs[0];
    const output = outputs[0];
    // One that was made "a-rate" is a block long, and the next overwrites all but its first value.
    for (let i = 0; i < PARAMETERS.length; i++) controls.set(parameters[PARAMETERS[i].name], i);
    const connected = input.length > 0;
    expectOk(
      library.node_begin(this.#node, scratch.controls, output.length, connected, scratch.frames),
    );
    for (let channel = 0; channel < output.length; channel++) {
      if (channel < input.length) audio.set(input[channel]);
      else audio.fill(0);
      library.node_process(this.#node, channel, scratch.audio);
      output[channel].set(audio);
    }
    return true;
  }
}

/** Hands a message to a processor in an offline context, and ends. See #send in index.js. */
class Courier extends AudioWorkletProcessor {
  /** @param {{processorOptions: CourierOptions}} options */
  constructor({ processorOptions: { node, message } }) {
    super();
    processors.get(node)?.receive(message);
  }

  process() {
    return false;
  }
}

registerProcessor("deburr", DeburrProcessor);
registerProcessor("deburr-courier", Courier);
