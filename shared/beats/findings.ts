import type { Parameters } from '../contract/analysis.ts';
import type { Finding } from '../contract/findings.ts';
import type { Span } from '../contract/time.ts';
import { irregularFindings } from './irregular.ts';
import { pacingFindings } from './pacing.ts';
import { rateFindings } from './runs.ts';
import { type BeatSeries, type BeatWindow, joinWindows, type Stretch } from './series.ts';
import { lengthOf, merged, without } from './spans.ts';

export type FindingParameters = Pick<Parameters, 'modality' | 'pauseS' | 'slowBpm' | 'fastBpm'>;

/** An adult's. The rates are those of the PhysioNet Challenge 2015. */
export const DEFAULT_LIMITS = { pauseS: 3, slowBpm: 40, fastBpm: 140 };

const FIBRILLATION_S = 4;
/** A fibrillating wave waxes and wanes, and is one episode across a lull this long. */
const LULL_S = 1.5;

/** The readable stretches outside fibrillation, each with its beats. */
function stretchesOf({ beats, readable }: BeatSeries, fibrillation: Span[]): Stretch[] {
  let next = 0;
  return without(readable, fibrillation).map((span) => {
    while (beats[next]?.timeS < span.start) next++;
    const first = next;
    while (beats[next]?.timeS <= span.end) next++;
    return { ...span, beats: beats.slice(first, next) };
  });
}

function pauseFindings({ start, end, beats }: Stretch, pauseS: number, noun: string): Finding[] {
  const bounds = [start, ...beats.map(({ timeS }) => timeS), end];
  return bounds.slice(1).flatMap((toS, i): Finding[] => {
    const seconds = toS - bounds[i];
    if (seconds < pauseS) return [];
    const isOpen = i === 0 || i === beats.length;
    const text = `Possible pause: no ${noun} was found for ${isOpen ? 'at least ' : ''}${seconds.toFixed(1)} s.`;
    return [{ kind: 'pause', start: bounds[i], end: toS, text }];
  });
}

function fibrillationFinding(span: Span): Finding {
  const text = `Possible ventricular fibrillation or flutter for ${lengthOf(span).toFixed(0)} s.`;
  return { kind: 'fibrillation', ...span, text };
}

/** In time order. Null where the method does not look for findings, so that an empty list always means none. */
export function findingsOf(windows: readonly BeatWindow[], parameters: FindingParameters): Finding[] | null {
  if (!windows.some(({ signs }) => signs)) return null;
  const {
    pauseS = DEFAULT_LIMITS.pauseS,
    slowBpm = DEFAULT_LIMITS.slowBpm,
    fastBpm = DEFAULT_LIMITS.fastBpm,
  } = parameters;
  const series = joinWindows(windows);
  const fibrillation = merged(series.fibrillation, LULL_S).filter((span) => lengthOf(span) >= FIBRILLATION_S);
  const stretches = stretchesOf(series, fibrillation);
  const noun = parameters.modality === 'camera' ? 'pulse' : 'beat';
  return [
    ...fibrillation.map(fibrillationFinding),
    ...stretches.flatMap((stretch) => pauseFindings(stretch, pauseS, noun)),
    ...rateFindings(stretches, slowBpm, fastBpm),
    ...irregularFindings(stretches),
    ...pacingFindings(series, stretches, fibrillation),
  ].sort((a, b) => a.start - b.start);
}
