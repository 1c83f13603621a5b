/** The oversampling factor, spelt as for WaveShaperNode. */
export type DeburrOversample = "none" | "2x" | "4x" | "8x";

/** The order of antiderivative antialiasing. 0 is the plain curve. */
export type DeburrOrder = 0 | 1 | 2 | 3;

/** The first values of the node's members, which hold from its first frame. */
export interface DeburrOptions extends AudioNodeOptions {
  curve?: Float32Array | readonly number[] | null;
  oversample?: DeburrOversample;
  order?: DeburrOrder;
  drive?: number;
  bias?: number;
  level?: number;
  mix?: number;
}

/**
 * A WaveShaperNode without the aliasing. Every member may change while it plays, without a click.
 * The AudioParams are read once a render quantum, and glide to a new value in 10 ms.
 */
export class DeburrNode extends AudioWorkletNode {
  /** Loads the processor into a context. Await it before making a node there. */
  static load(context: BaseAudioContext): Promise<void>;

  /**
   * @throws InvalidStateError if `load` has not finished for this context.
   * @throws what the members throw for the same values.
   */
  constructor(context: BaseAudioContext, options?: DeburrOptions);

  /**
   * Outputs for inputs that lie evenly from -1 to 1, joined by lines and held beyond. It is copied.
   * Over 65536 points are resampled to 65535. With null, the default, the input is only delayed.
   * @throws InvalidStateError for fewer than two points.
   * @throws TypeError for a point that is not finite, and RangeError for one beyond 1e12.
   */
  get curve(): Float32Array | null;
  set curve(points: Float32Array | readonly number[] | null);

  /** "4x" by default. Any value outside the type throws a TypeError. */
  oversample: DeburrOversample;
  /** 3 by default. Any value outside the type throws a RangeError. */
  order: DeburrOrder;

  /** Linear gain before the curve, 0 to 1e6; default 1. */
  readonly drive: AudioParam;
  /** Offset into the curve, -1000 to 1000; default 0. It does not move the output for silence. */
  readonly bias: AudioParam;
  /** Linear gain after the curve, 0 to 1e6; default 1. */
  readonly level: AudioParam;
  /** 0 (dry, and as late as the wet signal) to 1 (wet); default 1. */
  readonly mix: AudioParam;

  /** The delay from input to output, in seconds. No setting changes it. */
  readonly latency: number;

  /**
   * Disconnects the node and frees it; until then it lives as long as its context. Setting `curve`,
   * `oversample` or `order` afterwards throws an InvalidStateError.
   */
  dispose(): void;
}
