import type { Finding } from '../contract/findings.ts';
import type { Span } from '../contract/time.ts';
import { median } from '../dsp/statistics.ts';
import type { Stretch } from './series.ts';
import { lengthOf, merged } from './spans.ts';

const SHORTEST_S = 30;
const STEP_S = 5;
/** Of the 30 s, this share must be intervals between usual beats. */
const COUNTED_SHARE = 0.5;
/** Bigeminy repeats after two intervals, and Wenckebach's block or breathing after a few more. */
const LONGEST_PATTERN = 6;
/** The median log ratio of intervals above which no pattern holds. Atrial fibrillation has 0.1 to 0.3. */
const PATTERNLESS = 0.075;
/** An interval this near the median one belongs to a steady rhythm, which early beats only interrupt. */
const STEADY = { tolerance: 0.04, share: 0.45 };
const SAME_EPISODE_S = 15;

/** Those next to an ectopic or paced beat are irregular for a known reason. */
function usualIntervals({ beats }: Stretch): Span[] {
  return beats
    .slice(1)
    .flatMap((beat, i) =>
      beat.kind === 'usual' && beats[i].kind === 'usual' ? { start: beats[i].timeS, end: beat.timeS } : [],
    );
}

function hasNoPattern(intervalsS: number[]): boolean {
  if (intervalsS.length < 2 * LONGEST_PATTERN) return false;
  const logs = intervalsS.map(Math.log);
  const usual = median(logs);
  if (logs.filter((log) => Math.abs(log - usual) < STEADY.tolerance).length > STEADY.share * logs.length) return false;
  for (let lag = 1; lag <= LONGEST_PATTERN; lag++) {
    if (median(logs.slice(lag).map((log, i) => Math.abs(log - logs[i]))) < PATTERNLESS) return false;
  }
  return true;
}

export function irregularFindings(stretches: Stretch[]): Finding[] {
  const intervals = stretches.flatMap(usualIntervals);
  const spans: Span[] = [];
  for (let [first, last] = [0, 0]; first < intervals.length; ) {
    const { start } = intervals[first];
    while (intervals[last]?.end < start + SHORTEST_S) last++;
    if (last === intervals.length) break;
    const intervalsS = intervals.slice(first, last + 1).map(lengthOf);
    const { end } = intervals[last];
    const isCounted = intervalsS.reduce((a, b) => a + b) >= COUNTED_SHARE * (end - start);
    if (isCounted && hasNoPattern(intervalsS)) spans.push({ start, end });
    while (intervals[first]?.start < start + STEP_S) first++;
  }
  return merged(spans, SAME_EPISODE_S).map((span) => ({
    kind: 'irregular',
    ...span,
    text: `Possibly irregular: the intervals show no pattern for ${lengthOf(span).toFixed(0)} s, as in atrial fibrillation.`,
  }));
}
