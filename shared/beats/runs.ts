import type { Finding, FindingKind } from '../contract/findings.ts';
import type { Beat, Stretch } from './series.ts';

/** So many beats in a row make a finding, as in the PhysioNet Challenge 2015. */
const RUN_BEATS = { slow: 5, fast: 17, wide: 5 };
/** One pause is no slow rhythm: so many of the intervals must come this near the limit's. */
const SLOW_INTERVAL = { count: 2, share: 0.8 };
const WIDE_RUN_BPM = 100;
/** A rate that hovers around its limit is one episode, not dozens. */
const SAME_EPISODE_S = 10;

interface Run {
  start: number;
  end: number;
  /** The lowest and highest rate of the groups of beats that make it up. */
  lowBpm: number;
  highBpm: number;
}

/** Joins every group of `count` beats that `holds` with those that overlap it or follow within `bridgeS`. */
export function runsOf(
  stretches: Stretch[],
  count: number,
  bridgeS: number,
  holds: (bpm: number, group: Beat[]) => boolean,
): Run[] {
  const runs: Run[] = [];
  for (const { beats } of stretches) {
    for (let i = 0; i + count <= beats.length; i++) {
      const [start, end] = [beats[i].timeS, beats[i + count - 1].timeS];
      const bpm = (60 * (count - 1)) / (end - start);
      if (!holds(bpm, beats.slice(i, i + count))) continue;
      const last = runs.at(-1);
      if (last && start <= last.end + bridgeS) {
        Object.assign(last, { end, lowBpm: Math.min(last.lowBpm, bpm), highBpm: Math.max(last.highBpm, bpm) });
      } else runs.push({ start, end, lowBpm: bpm, highBpm: bpm });
    }
  }
  return runs;
}

export const isWideRun = (bpm: number, group: Beat[]): boolean =>
  bpm > WIDE_RUN_BPM && group.every(({ kind }) => kind === 'ectopic');

/** Slow beats, fast beats and runs of ventricular ones. */
export function rateFindings(stretches: Stretch[], slowBpm: number, fastBpm: number): Finding[] {
  const worded = (kind: FindingKind, runs: Run[], textOf: (run: Run) => string): Finding[] =>
    runs.map((run) => ({ kind, start: run.start, end: run.end, text: textOf(run) }));
  const isSlow = (bpm: number, group: Beat[]): boolean =>
    bpm < slowBpm &&
    group.filter(({ timeS }, i) => timeS - group[i - 1]?.timeS > (SLOW_INTERVAL.share * 60) / slowBpm).length >=
      SLOW_INTERVAL.count;
  return [
    ...worded(
      'slow',
      runsOf(stretches, RUN_BEATS.slow, SAME_EPISODE_S, isSlow),
      ({ lowBpm }) => `Possibly too slow: down to ${lowBpm.toFixed(0)} bpm over ${RUN_BEATS.slow} beats.`,
    ),
    ...worded(
      'fast',
      runsOf(stretches, RUN_BEATS.fast, SAME_EPISODE_S, (bpm) => bpm > fastBpm),
      ({ highBpm }) => `Possibly too fast: up to ${highBpm.toFixed(0)} bpm over ${RUN_BEATS.fast} beats.`,
    ),
    ...worded(
      'wide-run',
      runsOf(stretches, RUN_BEATS.wide, 0, isWideRun),
      ({ start, end, highBpm }) =>
        `Possible run of ventricular beats for ${(end - start).toFixed(1)} s, at up to ${highBpm.toFixed(0)} bpm.`,
    ),
  ];
}
