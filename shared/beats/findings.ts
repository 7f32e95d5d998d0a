import type { Parameters } from '../contract/analysis.ts';
import type { Finding } from '../contract/findings.ts';
import type { Span } from '../contract/time.ts';
import { irregularFindings } from './irregular.ts';
import { pacingFindings } from './pacing.ts';
import { rateFindings } from './runs.ts';
import { type BeatSeries, type BeatWindow, joinWindows, type Stretch } from './series.ts';
import { clipped, lengthOf, merged, overlaps, without } from './spans.ts';

export type FindingParameters = Pick<Parameters, 'modality' | 'pauseS' | 'slowBpm' | 'fastBpm'>;

/** An adult's. The rates are those of the PhysioNet Challenge 2015. */
export const DEFAULT_LIMITS = { pauseS: 3, slowBpm: 40, fastBpm: 140 };

export function limitsOf({ pauseS, slowBpm, fastBpm }: FindingParameters): typeof DEFAULT_LIMITS {
  return {
    pauseS: pauseS ?? DEFAULT_LIMITS.pauseS,
    slowBpm: slowBpm ?? DEFAULT_LIMITS.slowBpm,
    fastBpm: fastBpm ?? DEFAULT_LIMITS.fastBpm,
  };
}

const FIBRILLATION_S = 4;
/** A fibrillating wave waxes and wanes, and is one episode across a lull this long. */
const LULL_S = 1.5;
/** It is also one episode across this much in which no rhythm can be read, as under shocks and chest compressions. */
const BLANK_S = { burst: 15, lasting: 60 };
/** A shorter burst still holds five waves. */
const BURST_S = 1.2;

/** The readable stretches outside fibrillation, each with its beats. */
export function stretchesOf({ beats, readable }: BeatSeries, fibrillation: Span[]): Stretch[] {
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

function fibrillationOf(waves: Span[], series: BeatSeries): Span[] {
  const bursts = waves.filter((span) => lengthOf(span) >= BURST_S);
  const lasting = bursts.filter((span) => lengthOf(span) >= FIBRILLATION_S);
  const blanksBetween = (spans: Span[], longestS: number): Span[] =>
    spans
      .slice(1)
      .map(({ start }, i) => ({ start: spans[i].end, end: start }))
      .filter((blank) => lengthOf(blank) < longestS)
      .filter((blank) => clipped(series.readable, blank).every((span) => lengthOf(span) < FIBRILLATION_S));
  const episodes = merged([
    ...bursts,
    ...blanksBetween(bursts, BLANK_S.burst),
    ...blanksBetween(lasting, BLANK_S.lasting),
  ]);
  return episodes.filter((episode) => lasting.some((span) => overlaps(span, episode)));
}

/** Too short to be called fibrillation, and too fast for its beats to be counted. */
function burstFindings(waves: Span[], known: Span[]): Finding[] {
  return waves
    .filter((span) => lengthOf(span) >= BURST_S && !known.some((other) => overlaps(span, other)))
    .map((span) => ({
      kind: 'wide-run',
      ...span,
      text: `Possible run of ventricular waves for ${lengthOf(span).toFixed(1)} s, too fast or uneven to count.`,
    }));
}

function fibrillationFinding(span: Span): Finding {
  const text = `Possible ventricular fibrillation or flutter for ${lengthOf(span).toFixed(0)} s.`;
  return { kind: 'fibrillation', ...span, text };
}

/** In time order. Null where the method does not look for findings, so that an empty list always means none. */
export function findingsOf(windows: readonly BeatWindow[], parameters: FindingParameters): Finding[] | null {
  if (!windows.some(({ signs }) => signs)) return null;
  const { pauseS, slowBpm, fastBpm } = limitsOf(parameters);
  const series = joinWindows(windows);
  const waves = merged(series.fibrillation, LULL_S);
  const fibrillation = fibrillationOf(waves, series);
  const stretches = stretchesOf(series, fibrillation);
  const rates = rateFindings(stretches, slowBpm, fastBpm);
  const noun = parameters.modality === 'camera' ? 'pulse' : 'beat';
  return [
    ...fibrillation.map(fibrillationFinding),
    ...stretches.flatMap((stretch) => pauseFindings(stretch, pauseS, noun)),
    ...rates,
    ...burstFindings(waves, [...fibrillation, ...rates.filter(({ kind }) => kind === 'wide-run')]),
    ...irregularFindings(stretches),
    ...pacingFindings(series, stretches, fibrillation),
  ].sort((a, b) => a.start - b.start);
}
