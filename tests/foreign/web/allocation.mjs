// Runs the installed package in Node.js, whose heap can be read, under a stand-in for Web Audio.
// Prints the bytes that a call of process() takes, and those of a control that makes one view.
import { readFile } from "node:fs/promises";
import { getHeapSpaceStatistics } from "node:v8";

const CALLS = 20000;
const registered = {};
const port = () => ({ postMessage() {} });

Object.assign(globalThis, {
  sampleRate: 48000,
  fetch: async (url) => ({ ok: true, arrayBuffer: () => readFile(url) }),
  registerProcessor: (name, kind) => (registered[name] = kind),
  AudioWorkletProcessor: class {
    port = port();
  },
  AudioWorkletNode: class {
    constructor(context, name, options) {
      this.context = context;
      this.processor = new registered[name](options);
      this.port = { postMessage: (data) => this.processor.port.onmessage({ data }) };
    }
  },
});

const { DeburrNode } = await import("deburr");
const audioWorklet = { addModule: (url) => import(url) };
const context = Object.assign(new EventTarget(), { sampleRate: 48000, audioWorklet });
await DeburrNode.load(context);
const node = new DeburrNode(context, { curve: [-1, 0.2, 1] });

const block = () => Float32Array.from({ length: 128 }, (_, i) => Math.sin(i));
const bus = (channels) => [Array.from({ length: channels }, block)];
const controls = (value) =>
  Object.fromEntries(["drive", "bias", "level", "mix"].map((n) => [n, Float32Array.of(value)]));
// Channels come and go, and every parameter moves.
const scenes = [
  [bus(1), bus(1), controls(0.5)],
  [bus(3), bus(3), controls(0.7)],
  [bus(0), bus(1), controls(0.9)],
];

function play(call) {
  const scene = scenes[(call >> 5) % scenes.length];
  node.processor.process(scene[0], scene[1], scene[2]);
}

// Every new object starts there, and the test makes it too large to be collected meanwhile.
const youngBytes = () =>
  getHeapSpaceStatistics().find((space) => space.space_name === "new_space").space_used_size;

function bytesPerCall(action) {
  node.curve = [1, 0, 1];
  globalThis.gc();
  const before = youngBytes();
  for (let call = 0; call < CALLS; call++) action(call);
  return Math.abs(youngBytes() - before) / CALLS;
}

const view = block();
const result = { process: bytesPerCall(play), control: bytesPerCall(() => view.subarray(1)) };
console.log(JSON.stringify({ ...result, peak: Math.max(...scenes[1][1][0][2]) }));
