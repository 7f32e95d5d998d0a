import { zeroRows } from '../../../dsp/matrix.ts';
import { argMax } from '../../../dsp/statistics.ts';
import type { Rows } from '../../../kernels/kernels.ts';
import type { Piece } from './pieces.ts';

// A semi-Markov model cuts a wave into pulses and rests. Its state is a sample, with the filling that the last piece left.

export interface Segment {
  /** It may start before the wave, or end after it. */
  first: number;
  length: number;
  isPulse: boolean;
  /** The filling before it. */
  filling: number;
}

/** Terms this far below the largest add nothing to a sum of exponentials. */
const NEGLIGIBLE = 10;

function logAdd(a: number, b: number): number {
  const gap = Math.abs(a - b);
  return Math.max(a, b) + (gap < NEGLIGIBLE ? Math.log1p(Math.exp(-gap)) : 0);
}

/** Log scores by filling and sample: 0 at sample `from`, and none yet elsewhere. */
function table(pieces: Piece[], count: number, from: number): Rows {
  return zeroRows(pieces[0].scores.length, count + 1).map((row) =>
    row.fill(Number.NEGATIVE_INFINITY).fill(0, from, from + 1),
  );
}

/** The scores of all ways to each state, which are either added up or give way to the best. */
function forward(pieces: Piece[], count: number, addsUp: boolean): Rows {
  const before = table(pieces, count, 0);
  for (let end = 1; end <= count; end++) {
    for (let p = 0; p < pieces.length; p++) {
      const { length, filling, scores } = pieces[p];
      let total = before[filling][end];
      for (let stop = end, last = end < count ? end : end + length - 1; stop <= last; stop++) {
        const first = Math.max(0, stop - length);
        for (let from = 0; from < scores.length; from++) {
          const way = before[from][first] + scores[from][stop - 1];
          if (way > total - NEGLIGIBLE) total = addsUp ? logAdd(total, way) : Math.max(total, way);
        }
      }
      before[filling][end] = total;
    }
  }
  return before;
}

/** Viterbi's algorithm. */
export function likeliestCut(pieces: Piece[], count: number): Segment[] {
  const best = forward(pieces, count, false);
  const lastSegment = (end: number, left: number): Segment | undefined => {
    for (const { length, isPulse, scores } of pieces.filter(({ filling }) => filling === left)) {
      for (let stop = end; stop < (end < count ? end + 1 : end + length); stop++) {
        const filling = scores.findIndex(
          (own, from) => best[from][Math.max(0, stop - length)] + own[stop - 1] === best[left][end],
        );
        if (filling >= 0) return { first: stop - length, length, isPulse, filling };
      }
    }
  };
  const cut: Segment[] = [];
  for (let last = lastSegment(count, argMax(best.map((row) => row[count]))); last; ) {
    cut.push(last);
    last = last.first > 0 ? lastSegment(last.first, last.filling) : undefined;
  }
  return cut.reverse();
}

/** The forward-backward algorithm: for each sample, the probability that a pulse starts there. */
export function onsetChances(pieces: Piece[], count: number): Float64Array {
  const [before, after] = [forward(pieces, count, true), table(pieces, count, count)];
  const whole = before.map((row) => row[count]).reduce(logAdd);
  const chances = new Float64Array(count);
  for (let first = count - 1; first > 0; first--) {
    for (let from = 0; from < before.length; from++) {
      let [pulsing, resting] = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
      for (let p = 0; p < pieces.length; p++) {
        const { length, isPulse, filling, scores } = pieces[p];
        const way = scores[from][first + length - 1] + after[filling][Math.min(count, first + length)];
        if (!isPulse) resting = logAdd(resting, way);
        else if (way > pulsing - NEGLIGIBLE) pulsing = logAdd(pulsing, way);
      }
      after[from][first] = logAdd(pulsing, resting);
      chances[first] += Math.exp(before[from][first] + pulsing - whole);
    }
  }
  return chances;
}
