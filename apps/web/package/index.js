// The node, on the main thread. deburr.d.ts documents it.

import { checkedCurve } from "./curve.js";
import { Heap, loadLibrary } from "./heap.js";

/** @import { DeburrNode as Declared, DeburrOptions } from "./deburr.js" */
/** @import { DeburrOrder, DeburrOversample } from "./deburr.js" */
/** @import { CourierOptions, Message, ProcessorOptions, Reply } from "./protocol.js" */

const FACTORS = { none: 1, "2x": 2, "4x": 4, "8x": 8 };
const ORDERS = [0, 1, 2, 3];
const PARAMETERS = /** @type {const} */ (["drive", "bias", "level", "mix"]);

/** @type {WeakMap<BaseAudioContext, Heap>} */
const heaps = new WeakMap();

/** @param {DeburrOversample} value */
function checkedOversample(value) {
  if (Object.hasOwn(FACTORS, value)) return value;
  throw new TypeError(`oversample must be "none", "2x", "4x" or "8x", not ${String(value)}`);
}

/** @param {DeburrOrder} value */
function checkedOrder(value) {
  if (ORDERS.includes(value)) return value;
  throw new RangeError(`order must be the number 0, 1, 2 or 3, not ${String(value)}`);
}

/** @param {DeburrOptions} options */
function parameterData(options) {
  const given = PARAMETERS.filter((name) => options[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, Number(options[name])]));
}

// Importing must not fail where there is no AudioWorklet, as in rendering on a server.
const Base = globalThis.AudioWorkletNode ?? Object;

/** @implements {Declared} */
export class DeburrNode extends Base {
  #heap;
  #address;
  #curve;
  #order;
  #oversample;
  #disposed = false;

  /** @param {BaseAudioContext} context */
  static async load(context) {
    if (!context?.audioWorklet) {
      const message = "deburr needs an audio context with AudioWorklet, so https or localhost";
      throw new DOMException(message, "NotSupportedError");
    }
    if (heaps.has(context)) return;
    const library = await loadLibrary();
    await context.audioWorklet.addModule(new URL("./processor.js", import.meta.url));
    // Another call may have finished meanwhile, and a context must have only one.
    if (!heaps.has(context)) heaps.set(context, new Heap(library, context));
  }

  /**
   * @param {BaseAudioContext} context
   * @param {DeburrOptions} options
   */
  constructor(context, options = {}) {
    const heap = heaps.get(context);
    if (!heap) {
      const message = "await DeburrNode.load(context) before making a DeburrNode";
      throw new DOMException(message, "InvalidStateError");
    }
    const curve = checkedCurve(options.curve);
    const order = checkedOrder(options.order ?? 3);
    const oversample = checkedOversample(options.oversample ?? "4x");
    const { channelCount, channelCountMode, channelInterpretation } = options;
    const image = heap.makeCurve(curve);
    let address = 0;
    try {
      address = heap.allocate(heap.nodeBytes);
      super(context, "deburr", {
        channelCount,
        channelCountMode,
        channelInterpretation,
        parameterData: parameterData(options),
        processorOptions: /** @satisfies {ProcessorOptions} */ ({
          module: heap.module,
          scratch: heap.scratch,
          node: address,
          settings: { curve: image, order, factor: FACTORS[oversample], heapBytes: heap.bytes },
        }),
      });
    } catch (error) {
      heap.free(image.address);
      heap.free(address);
      throw error;
    }
    this.#heap = heap;
    this.#address = address;
    this.#curve = curve;
    this.#order = order;
    this.#oversample = oversample;
    this.port.onmessage = (/** @type {MessageEvent<Reply>} */ { data: unused }) => {
      for (const each of unused) heap.free(each);
      if (unused.includes(address)) this.port.close();
    };
  }

  /** @returns {Float32Array | null} */
  get curve() {
    return this.#curve?.slice() ?? null;
  }

  /** @param {Float32Array | readonly number[] | null} points */
  set curve(points) {
    this.#refuseIfDisposed();
    const curve = checkedCurve(points);
    this.#update(this.#heap.makeCurve(curve));
    this.#curve = curve;
  }

  get order() {
    return this.#order;
  }

  set order(value) {
    this.#refuseIfDisposed();
    this.#order = checkedOrder(value);
    this.#update();
  }

  get oversample() {
    return this.#oversample;
  }

  set oversample(value) {
    this.#refuseIfDisposed();
    this.#oversample = checkedOversample(value);
    this.#update();
  }

  get drive() {
    return this.#parameter("drive");
  }

  get bias() {
    return this.#parameter("bias");
  }

  get level() {
    return this.#parameter("level");
  }

  get mix() {
    return this.#parameter("mix");
  }

  get latency() {
    return this.#heap.latency;
  }

  dispose() {
    if (this.#disposed) return;
    this.#disposed = true;
    this.disconnect();
    this.#send(null);
  }

  /** @param {typeof PARAMETERS[number]} name */
  #parameter(name) {
    return /** @type {AudioParam} */ (this.parameters.get(name));
  }

  #refuseIfDisposed() {
    if (this.#disposed) throw new DOMException("the node is disposed of", "InvalidStateError");
  }

  /** @param {import("./protocol.js").CurveImage} [curve] */
  #update(curve) {
    const factor = FACTORS[this.#oversample];
    this.#send({ curve, order: this.#order, factor, heapBytes: this.#heap.bytes });
  }

  /**
   * An offline context may render everything before a port's message arrives. Making a node does
   * keep its place in line with startRendering() and resume(), so there a node carries the message.
   * @param {Message} message
   */
  #send(message) {
    if (this.context.state === "closed") {
      this.#heap.freeAll();
    } else if ("startRendering" in this.context) {
      /** @type {CourierOptions} */
      const processorOptions = { node: this.#address, message };
      new AudioWorkletNode(this.context, "deburr-courier", { numberOfInputs: 0, processorOptions });
    } else {
      this.port.postMessage(message, message?.curve ? [message.curve.bytes.buffer] : []);
    }
  }
}
