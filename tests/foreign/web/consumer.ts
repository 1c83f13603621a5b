// A user's program. Each @ts-expect-error fails the check if the types would let its line through.
import { DeburrNode, type DeburrOptions } from "deburr";

export async function clip(input: number): Promise<number> {
  const context = new OfflineAudioContext(1, 1024, 48000);
  await DeburrNode.load(context);
  const options: DeburrOptions = { curve: [-1, 1], order: 2, oversample: "8x" };
  const shaper = new DeburrNode(context, options);
  shaper.curve = new Float32Array([-0.5, 0.5]);
  shaper.drive.value = 10;
  const source = new ConstantSourceNode(context, { offset: input });
  source.connect(shaper).connect(context.destination);
  source.start();
  const output = (await context.startRendering()).getChannelData(0);
  shaper.dispose();
  return output[512 + Math.round(shaper.latency * context.sampleRate)];
}

export function mistakes(shaper: DeburrNode) {
  // @ts-expect-error
  shaper.oversample = "3x";
  // @ts-expect-error
  shaper.order = 4;
  // @ts-expect-error
  shaper.drive = 2;
  // @ts-expect-error
  shaper.curve.length;
}
