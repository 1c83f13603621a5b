// The test signals. The tones are those of the alias figure in docs/performance.md.

export const RATE = 44100;
export const LENGTH = 16384;
/** Of each tone, in LENGTH frames. */
export const PERIODS = [373, 743, 1487, 1861, 2971, 3719];

const SWEEP = { seconds: 12, low: 110, high: 10000 };

/** @param {Float32Array<ArrayBuffer>[]} channels */
function buffer(channels) {
  const shape = { numberOfChannels: channels.length, length: channels[0].length, sampleRate: RATE };
  const result = new AudioBuffer(shape);
  channels.forEach((samples, channel) => result.copyToChannel(samples, channel));
  return result;
}

/**
 * Full-scale sines that loop, one to a channel.
 * @param {number[]} periods
 */
export function tones(periods) {
  /** @param {number} count */
  const sine = (count) =>
    Float32Array.from({ length: LENGTH }, (_, i) => Math.sin((2 * Math.PI * count * i) / LENGTH));
  return buffer(periods.map(sine));
}

/** Up and down again, evenly in pitch. The way down mirrors the way up, so it loops smoothly. */
export function sweep() {
  const half = (SWEEP.seconds * RATE) / 2;
  const growth = Math.log(SWEEP.high / SWEEP.low) / half;
  /** @param {number} frame */
  const periodsBy = (frame) => ((SWEEP.low / RATE) * Math.expm1(growth * frame)) / growth;
  const toWhole = Math.round(periodsBy(half)) / periodsBy(half);
  /** @param {number} frame */
  const up = (frame) => Math.sin(2 * Math.PI * toWhole * periodsBy(frame));
  const length = 2 * half;
  return buffer([Float32Array.from({ length }, (_, i) => (i < half ? up(i) : -up(length - i)))]);
}

/** @param {File} file */
export async function decoded(file) {
  return new OfflineAudioContext(1, 1, RATE).decodeAudioData(await file.arrayBuffer());
}
