// What test_web.py calls in the browser. Audio crosses as base64.
import { DeburrNode } from "./node_modules/deburr/index.js";

export { DeburrNode };

export function unpack(text) {
  return new Float32Array(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
}

export function pack(samples) {
  const bytes = new Uint8Array(Float32Array.from(samples).buffer);
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** Plays the channels through what `make` returns: a node, or a chain of them. */
export async function render(channels, sampleRate, make) {
  const signals = channels.map(unpack);
  const shape = { numberOfChannels: signals.length, length: signals[0].length, sampleRate };
  const context = new OfflineAudioContext(shape);
  await DeburrNode.load(context);
  const buffer = new AudioBuffer(shape);
  signals.forEach((signal, channel) => buffer.copyToChannel(signal, channel));
  const source = new AudioBufferSourceNode(context, { buffer, loop: true });
  source.start();
  const chain = [source, make(context), context.destination].flat();
  chain.reduce((from, to) => from.connect(to));
  const result = await context.startRendering();
  return signals.map((_, channel) => pack(result.getChannelData(channel)));
}

/** Calls `action` when an offline context has rendered `frame` frames. */
export function at(context, frame, action) {
  context.suspend(frame / context.sampleRate).then(() => {
    action();
    context.resume();
  });
}

/** A running context, and a node that collects in `heard` what it is given. */
export async function live() {
  const context = new AudioContext({ sampleRate: 44100 });
  await DeburrNode.load(context);
  await context.audioWorklet.addModule("recorder.js");
  const recorder = new AudioWorkletNode(context, "recorder");
  recorder.connect(context.destination);
  const heard = [];
  recorder.port.onmessage = ({ data }) => heard.push(...data);
  await context.resume();
  const until = async (condition) => {
    while (!condition()) await new Promise((resolve) => setTimeout(resolve, 2));
  };
  return { context, recorder, heard, until };
}
