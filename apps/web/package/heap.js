// The main thread's copy of the library.
//
// Making a curve takes many render quanta, so the audio thread must not do it. The same module
// therefore runs on both threads, and this side manages the memory of both: it allocates here,
// makes the curve here, and sends its bytes, which the processor copies to the same address. That
// needs no SharedArrayBuffer, and so no special headers from the server.

import { valueAt, withinLimit } from "./curve.js";

const FLOAT_BYTES = Float32Array.BYTES_PER_ELEMENT;
const STAND_IN = Float32Array.of(-1, 1); // for a null curve; see node.c
const OUT_OF_MEMORY = "deburr is out of memory; dispose of unused nodes";

/** @type {Promise<WebAssembly.WebAssemblyInstantiatedSource> | undefined} */
let loading;

/** Not by instantiateStreaming, which fails where a server does not know the file's type. */
async function instantiate() {
  const url = new URL("./deburr.wasm", import.meta.url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`deburr could not load ${url}: status ${response.status}`);
  return WebAssembly.instantiate(await response.arrayBuffer());
}

/** One instance serves every context, as browsers allow a page only so many memories. */
export function loadLibrary() {
  return (loading ??= instantiate().catch((error) => {
    loading = undefined; // so that the next call tries again
    throw error;
  }));
}

/** What one context has allocated. */
export class Heap {
  #library;
  /** @type {Set<number>} */
  #addresses = new Set();

  /**
   * @param {WebAssembly.WebAssemblyInstantiatedSource} source
   * @param {BaseAudioContext & {renderQuantumSize?: number}} context
   */
  constructor({ module, instance }, context) {
    this.#library = /** @type {import("./protocol.js").Library} */ (
      /** @type {unknown} */ (instance.exports)
    );
    const frames = context.renderQuantumSize ?? 128;
    this.module = module;
    const { sampleRate } = context;
    const anyCurve = this.makeCurve(null);
    this.nodeBytes = this.#library.node_size(sampleRate, anyCurve.pointer);
    this.latency = this.#library.node_latency(sampleRate, anyCurve.pointer) / sampleRate;
    this.free(anyCurve.address);
    if (this.latency < 0) throw new RangeError(OUT_OF_MEMORY);
    /** @type {import("./protocol.js").Scratch} */
    this.scratch = {
      frames,
      audio: this.allocate(frames * FLOAT_BYTES),
      controls: this.allocate(2 * frames * FLOAT_BYTES),
    };
    context.addEventListener("statechange", () => {
      if (context.state === "closed") this.freeAll();
    });
  }

  get bytes() {
    return this.#library.memory.buffer.byteLength;
  }

  /** @param {number} bytes */
  allocate(bytes) {
    const address = this.#library.malloc(bytes) >>> 0;
    if (!address) throw new RangeError(OUT_OF_MEMORY);
    this.#addresses.add(address);
    return address;
  }

  /** @param {number} address */
  free(address) {
    if (this.#addresses.delete(address)) this.#library.free(address);
  }

  freeAll() {
    for (const address of this.#addresses) this.free(address);
  }

  /**
   * The caller frees its address.
   * @param {Float32Array | null} curve from checkedCurve
   * @returns {import("./protocol.js").CurveImage}
   */
  makeCurve(curve) {
    const library = this.#library;
    const points = withinLimit(curve ?? STAND_IN);
    const source = this.allocate(points.byteLength);
    try {
      new Float32Array(library.memory.buffer, source).set(points);
      const size = library.curve_size(source, points.length);
      if (!size) throw new RangeError("deburr cannot make a curve of these points");
      const address = this.allocate(size);
      const pointer = library.curve_init(source, points.length, address, size);
      const bytes = new Uint8Array(library.memory.buffer, address, size).slice();
      return { address, bytes, pointer, standsIn: !curve, atZero: valueAt(points, 0) };
    } finally {
      this.free(source);
    }
  }
}
