/** What the main thread, the audio thread and node.c say to each other. Pointers are numbers. */

export interface Library {
  memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  free(address: number): void;
  curve_size(points: number, count: number): number;
  curve_init(points: number, count: number, memory: number, bytes: number): number;
  node_size(sampleRate: number, curve: number): number;
  node_latency(sampleRate: number, curve: number): number;
  node_init(node: number, sampleRate: number, curve: number): void;
  node_uses_curve(node: number, curve: number): number;
  node_configure(
    node: number,
    curve: number,
    standsIn: boolean,
    atZero: number,
    order: number,
    oversample: number,
  ): number;
  node_begin(
    node: number,
    controls: number,
    channels: number,
    connected: boolean,
    frames: number,
  ): number;
  node_process(node: number, channel: number, audio: number): void;
}

/** Where a context's processors exchange a block with the library. */
export interface Scratch {
  frames: number;
  audio: number;
  controls: number;
}

/** A curve that the main thread made, as bytes to put at the same address. */
export interface CurveImage {
  address: number;
  bytes: Uint8Array;
  pointer: number;
  standsIn: boolean;
  atZero: number;
}

export interface Settings {
  /** Left out where it stays as it is. */
  curve?: CurveImage;
  order: number;
  factor: number;
  /** The size that the memory must have. */
  heapBytes: number;
}

/** null disposes of the node. */
export type Message = Settings | null;

/** The addresses that the audio thread has done with. */
export type Reply = number[];

export interface ProcessorOptions {
  module: WebAssembly.Module;
  scratch: Scratch;
  node: number;
  settings: Required<Settings>;
}

export interface CourierOptions {
  node: number;
  message: Message;
}
