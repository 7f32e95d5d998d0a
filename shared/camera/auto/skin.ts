import { median } from '../../dsp/statistics.ts';
import type { GridWindow } from '../grid.ts';
import type { Block } from './blocks.ts';

/** Skin of every tone, under any usual light, reflects more red than green and blue. */
const SKIN = { redOverGreen: [1.04, 3.5], redOverBlue: 1.04, blueOverGreen: 1.25 };
/** In widths of the detected head. */
export const HEAD_RADIUS = { face: 0.45, withNeck: 1 };
/** A face has the usual colour if this share of it does. */
const USUAL_SHARE = 0.8;
/** Red, green and blue of skin in white light. */
const USUAL_SKIN = [1.3, 1, 0.85];
/** Light that takes the redness from skin makes white things this much greener or bluer than red. */
const COOL = { overRed: 1.18, share: 0.05 };
const FACE_SHARE = 0.04;

export function isSkinColoured({ levels: [r, g, b] }: Pick<Block, 'levels'>): boolean {
  return (
    r > SKIN.redOverGreen[0] * g &&
    r < SKIN.redOverGreen[1] * g &&
    r > SKIN.redOverBlue * b &&
    b < SKIN.blueOverGreen * g
  );
}

/** Whether colour alone may miss a face: little has the colour of skin, or the brighter half of the picture is cool. */
export function mayHideSkin({ grid: { means, columns, rows }, sampleCount }: GridWindow): boolean {
  const count = columns * rows;
  const middle = 3 * count * (sampleCount >> 1);
  const blocks = Array.from({ length: count }, (_, i) => ({
    levels: [0, 1, 2].map((c) => means[middle + c * count + i]),
  }));
  const usual = median(blocks.map(({ levels }) => levels[1]));
  const cool = blocks.filter(({ levels: [r, g, b] }) => g >= usual && Math.max(g, b) > COOL.overRed * r);
  return blocks.filter(isSkinColoured).length < FACE_SHARE * count || cool.length > COOL.share * count;
}

export function blocksOnHead(
  { head, grid: { columns, blockPx } }: GridWindow,
  blocks: Block[],
  radius: number,
): Block[] {
  if (!head) return [];
  const [x, y] = head.centre.map((px) => px / blockPx - 0.5);
  return blocks.filter(
    ({ index }) => Math.hypot((index % columns) - x, Math.floor(index / columns) - y) * blockPx < radius * head.width,
  );
}

/** Under coloured light, a detected face gives the white balance under which skin is recognised. */
export function skinTest(face: Block[]): (block: Block) => boolean {
  if (face.filter(isSkinColoured).length >= USUAL_SHARE * face.length) return isSkinColoured;
  const gains = USUAL_SKIN.map((usual, c) => usual / median(face.map(({ levels }) => levels[c] / levels[1])));
  return (block) =>
    isSkinColoured(block) || isSkinColoured({ levels: block.levels.map((level, c) => gains[c] * level) });
}
