// Renders the six tones through both nodes, unheard, and takes their alias figures.

import { DeburrNode } from "deburr";
import { SIDES, Sides } from "./sides.js";
import { LENGTH, PERIODS, RATE, tones } from "./signals.js";

const SETTLING = 512; // frames
const TONES = tones(PERIODS);

/**
 * The power in each bin, where a full-scale sine has 1. AnalyserNode would apply a window.
 * @param {Float32Array} samples LENGTH of them
 */
function powerSpectrum(samples) {
  // Stockham's radix-2 FFT, which needs no bit reversal.
  let [re, im] = [Float64Array.from(samples), new Float64Array(LENGTH)];
  let [nextRe, nextIm] = [new Float64Array(LENGTH), new Float64Array(LENGTH)];
  const half = LENGTH / 2;
  for (let stride = 1; stride < LENGTH; stride *= 2) {
    for (let start = 0; start < half; start += stride) {
      const cos = Math.cos((Math.PI * start) / half);
      const sin = -Math.sin((Math.PI * start) / half);
      for (let i = start; i < start + stride; i++) {
        const differenceRe = re[i] - re[i + half];
        const differenceIm = im[i] - im[i + half];
        nextRe[start + i] = re[i] + re[i + half];
        nextIm[start + i] = im[i] + im[i + half];
        nextRe[start + i + stride] = differenceRe * cos - differenceIm * sin;
        nextIm[start + i + stride] = differenceRe * sin + differenceIm * cos;
      }
    }
    [re, im, nextRe, nextIm] = [nextRe, nextIm, re, im];
  }
  return re.subarray(0, half).map((real, bin) => (real ** 2 + im[bin] ** 2) / half ** 2);
}

/**
 * The power off the harmonics over the power on them, from 20 Hz to 20 kHz.
 * @param {Float64Array} power
 * @param {number} periods
 */
function aliasRatio(power, periods) {
  let on = 0;
  let off = 0;
  for (let bin = Math.ceil((20 * LENGTH) / RATE); bin <= (20000 * LENGTH) / RATE; bin++) {
    if (bin % periods === 0) on += power[bin];
    else off += power[bin];
  }
  return off / on;
}

/**
 * The channels are the tones through the first side, and then through the second.
 * @param {typeof OfflineAudioContext} Context
 * @param {import("./sides.js").Settings} settings
 */
async function render(Context, settings) {
  const channels = SIDES.length * PERIODS.length;
  const context = new Context(channels, SETTLING + LENGTH, RATE);
  await DeburrNode.load(context);
  const source = new AudioBufferSourceNode(context, { buffer: TONES, loop: true });
  const sides = new Sides(source, settings);
  const merger = new ChannelMergerNode(context, { numberOfInputs: channels });
  SIDES.forEach((side, index) => {
    const splitter = new ChannelSplitterNode(context, { numberOfOutputs: PERIODS.length });
    sides[side].connect(splitter);
    PERIODS.forEach((_, tone) => splitter.connect(merger, tone, index * PERIODS.length + tone));
  });
  merger.connect(context.destination);
  source.start();
  const output = await context.startRendering();
  sides.deburr.dispose();
  return output;
}

/**
 * For each of SIDES, the tones' spectra and the figure in dB, which is NaN for silence.
 * @param {import("./sides.js").Settings} settings
 */
export async function measure(settings) {
  // Chromium keeps an offline context's worklet as long as its document, and has room for about
  // 120 of ours. So each gets a document of its own.
  const frame = document.createElement("iframe");
  frame.hidden = true;
  document.body.append(frame);
  try {
    const realm = /** @type {typeof window} */ (frame.contentWindow);
    const output = await render(realm.OfflineAudioContext, settings);
    return SIDES.map((_, index) => {
      const channels = PERIODS.map((__, tone) => index * PERIODS.length + tone);
      const spectra = channels.map((c) => powerSpectrum(output.getChannelData(c).slice(SETTLING)));
      const ratios = spectra.map((power, tone) => aliasRatio(power, PERIODS[tone]));
      return { spectra, figure: 10 * Math.log10(Math.max(...ratios)) };
    });
  } finally {
    frame.remove();
  }
}
