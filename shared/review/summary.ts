import { withinIec } from '../beats/rate.ts';
import type { Agreement, Figure, ReviewedWindow, Summary } from '../contract/review.ts';
import type { Span } from '../contract/time.ts';
import { mean, standardDeviation, sum } from '../dsp/statistics.ts';

const BLAND_ALTMAN_Z = 1.96;

const rootMeanSquare = (values: number[]): number => Math.sqrt(mean(values.map((value) => value * value)));
const steps = (values: number[]): number[] => values.slice(1).map((value, i) => value - values[i]);

/** Overlapping windows count each second once. */
function secondsCovered(spans: Span[]): number {
  return sum(spans.map((span, i) => span.end - Math.max(span.start, spans[i - 1]?.end ?? span.start)));
}

export interface RatePair {
  bpm: number;
  referenceBpm: number;
}

export function ratePairs(windows: ReviewedWindow[]): RatePair[] {
  return windows.flatMap(({ final: { heartRate: bpm }, automatic: { referenceHeartRate: referenceBpm } }) =>
    bpm !== null && referenceBpm !== null ? [{ bpm, referenceBpm }] : [],
  );
}

export function agreementOf(pairs: RatePair[]): Agreement | null {
  if (pairs.length === 0) return null;
  const errors = pairs.map(({ bpm, referenceBpm }) => bpm - referenceBpm);
  const biasBpm = mean(errors);
  const spread = BLAND_ALTMAN_Z * standardDeviation(errors, 1);
  return {
    windows: pairs.length,
    maeBpm: mean(errors.map(Math.abs)),
    rmseBpm: rootMeanSquare(errors),
    biasBpm,
    limitsBpm: pairs.length > 1 ? [biasBpm - spread, biasBpm + spread] : null,
    withinIec: pairs.filter(({ bpm, referenceBpm }) => withinIec(bpm, referenceBpm)).length / pairs.length,
  };
}

function rateFigures(windows: ReviewedWindow[]): Pick<Summary, 'meanBpm' | 'minBpm' | 'maxBpm'> {
  const rates = windows.flatMap((window) => window.final.heartRate ?? []).sort((a, b) => a - b);
  const seconds = secondsCovered(windows);
  const figure = (value: number): Figure | null => (rates.length ? { value, count: rates.length, seconds } : null);
  return { meanBpm: figure(mean(rates)), minBpm: figure(rates[0]), maxBpm: figure(rates[rates.length - 1]) };
}

/** What a signature of format 1 vouched for, and did not store: every interval inside a window. It must never change. */
export function allIntervalFigures(windows: ReviewedWindow[]): Pick<Summary, 'sdnnMs' | 'rmssdMs'> {
  let countedToS = Number.NEGATIVE_INFINITY;
  const runsMs: number[][] = [];
  for (const window of windows.filter(isTrusted)) {
    if (window.start < countedToS) continue;
    runsMs.push(steps(window.final.beats).map((intervalS) => 1000 * intervalS));
    countedToS = window.end;
  }
  const intervalsMs = runsMs.flat();
  const changesMs = runsMs.flatMap(steps);
  const amount = { count: intervalsMs.length, seconds: sum(intervalsMs) / 1000 };
  return {
    sdnnMs: intervalsMs.length > 1 ? { value: standardDeviation(intervalsMs, 1), ...amount } : null,
    rmssdMs: changesMs.length > 0 ? { value: rootMeanSquare(changesMs), ...amount } : null,
  };
}

/** A rate that the method vouches for, or that a reviewer has confirmed. */
export function isTrusted(window: ReviewedWindow): boolean {
  if (window.caution) return false;
  return window.final.heartRate !== null && (window.decision !== null || window.automatic.confidence === 'good');
}

/** Also a published method's, which the report marks as not quality-checked. */
export function countsInRange(window: ReviewedWindow): boolean {
  return (
    isTrusted(window) ||
    (window.automatic.confidence === 'unchecked' && window.final.heartRate !== null && !window.caution)
  );
}

export function summarise(windows: ReviewedWindow[]): Omit<Summary, 'sdnnMs' | 'rmssdMs'> {
  const rated = windows.filter((window) => window.final.heartRate !== null);
  const gapReasons: Record<string, number> = {};
  for (const { final, decision, automatic, caution } of windows) {
    if (final.heartRate !== null) continue;
    const reason =
      decision?.verdict === 'rejected' ? 'rejected' : caution ? 'few-beats' : (automatic.reasonCode ?? 'no-pulse');
    gapReasons[reason] = (gapReasons[reason] ?? 0) + 1;
  }
  const accuracies = windows.flatMap((window) => window.final.acc ?? []);
  return {
    windows: windows.length,
    coverage: windows.length ? rated.length / windows.length : 0,
    rejected: gapReasons.rejected ?? 0,
    gapReasons,
    ...rateFigures(windows.filter(countsInRange)),
    agreement: agreementOf(ratePairs(windows)),
    meanAcc: accuracies.length ? mean(accuracies) : null,
  };
}
