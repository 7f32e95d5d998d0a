import { InputError } from '../../../shared/errors.ts';
import type { StatedStart } from '../../files/stated-start.ts';
import type { Interlude } from './collector.ts';
import type { Layout } from './layout.ts';
import { labelsIn, statedIn } from './preamble.ts';

/** A later part of a table, under a preamble of its own. */
export interface Block {
  row: number;
  /** From the first block's start to its own, where both are stated. */
  afterS?: number;
}

/** Between blocks that do not say when they start. It is long enough to be a gap. */
const UNKNOWN_PAUSE_S = 1;
/** Starts may be stated in whole seconds. */
const START_SLACK_S = 1;

const between = (from?: StatedStart, to?: StatedStart): number | undefined =>
  from && from.kind === to?.kind ? to.seconds - from.seconds : undefined;

/** A block begins where the sampling rate is stated again. */
export function blocksOf(file: string, layout: Layout, header: string[], interludes: Interlude[]): Block[] {
  const namesIn = (lines: string[]): string => labelsIn(lines, layout.columns.length).names.join();
  return interludes.flatMap(({ row, lines }) => {
    const { fs, start } = statedIn(lines, layout.decimal);
    if (!fs || !layout.stated.fs) return [];
    if (fs !== layout.stated.fs || !['', namesIn(header)].includes(namesIn(lines))) {
      const cause = `A block with another sampling rate or other channels begins at data row ${row + 1}.`;
      throw new InputError({ file, cause, remedy: 'Export each block to a file of its own.' });
    }
    return { row, afterS: between(layout.stated.start, start) };
  });
}

/** Moves each block's times, which may count from its own start, to where it belongs. Returns warnings. */
export function joinBlocks(times: Float64Array, blocks: Block[], stepS: number): string[] {
  let [shiftS, isGuessed] = [0, false];
  for (const [i, { row, afterS = Number.NaN }] of blocks.entries()) {
    const nextS = times[row - 1] + stepS;
    const startsAgain = times[row] + shiftS < nextS - stepS / 2;
    if (startsAgain) {
      const statedS = afterS + times[row];
      const isKnown = afterS > 0 && statedS > nextS - START_SLACK_S;
      isGuessed ||= !isKnown;
      shiftS =
        Math.round(((isKnown ? Math.max(nextS, statedS) : nextS + UNKNOWN_PAUSE_S) - times[row]) / stepS) * stepS;
    } else if (afterS + times[0] > times[row] + shiftS + START_SLACK_S) {
      shiftS = Math.round((afterS + times[0] - times[row]) / stepS) * stepS;
    }
    for (let at = row; at < (blocks[i + 1]?.row ?? times.length); at++) times[at] += shiftS;
  }
  return isGuessed
    ? ["The table's blocks do not say how long the pauses between them were, so later times are too early."]
    : [];
}
