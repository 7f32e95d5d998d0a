import { correlation, standardDeviation } from '../../../dsp/statistics.ts';
import type { CameraWindow } from '../../../window.ts';
import { inBand } from '../changes.ts';
import { ownSamples, workingFs } from '../context.ts';
import { IN_STEP_BPM, type Source } from '../sources.ts';
import { fitPulses } from './fit.ts';
import { type PulseReading, readingOf } from './reading.ts';
import { type Calm, isProven } from './trust.ts';
import { freezes, lookOf, looksAlike, strengthsOf } from './view.ts';

const MOST_TRIED = 2;
/** Pulses are not looked for with fewer samples a second, or in a shorter window. */
const LEAST_FS = 12;
const SHORTEST_S = 4;
/** Nor in a wave that is hardly stronger than its white noise, unless it has a tall peak, as a pulse above the band does. */
const LEAST_CLARITY = 1.4;
const FAST_EVIDENCE = 20;
/** The surroundings share a wave if they correlate this well with it, at this much of its size. */
const SHARED = { correlation: 0.5, size: 0.6 };
/** A stretch of this length that was recorded at under this share of its cleaned strength has gained by the cleaning. */
const GAINED = { seconds: 1.5, stepS: 0.2, share: 0.5 };

/**
 * The mean over a few long key-frame cycles holds some of the pulse, and subtracting it writes pulses into a pause.
 * So a stretch that the cleaning made much stronger stays as it was recorded.
 */
function withRestsKept(source: Source, fs: number): Source {
  const { changes, recorded } = source;
  if (changes === recorded) return source;
  const [before, after] = [recorded, changes].map((wave) => strengthsOf(wave, fs));
  const [length, step] = [GAINED.seconds, GAINED.stepS].map((seconds) => Math.round(seconds * fs));
  const kept = changes.slice();
  for (let from = 0, to = length; to <= changes.length; from += step, to += step)
    if (before(from, to).whole < GAINED.share * after(from, to).whole) kept.set(recorded.subarray(from, to), from);
  return { ...source, changes: kept };
}

function isLight(
  { changes, litBpm }: Source,
  { roughBpm }: PulseReading,
  surroundings: Float64Array[],
  fs: number,
): boolean {
  if (litBpm.some((bpm) => Math.abs(bpm - roughBpm) < 0.05 * bpm)) return true;
  const [own, ...around] = inBand([changes, ...surroundings], fs);
  return around.some((other) => {
    const shared = Math.abs(correlation(own, other));
    return shared > SHARED.correlation && shared * standardDeviation(other) > SHARED.size * standardDeviation(own);
  });
}

const isInStep = ({ takenBpm }: Source, { roughBpm, isEven }: PulseReading): boolean =>
  isEven && takenBpm.some((bpm) => Math.abs(bpm - roughBpm) < IN_STEP_BPM);

const meritOf = (reading: PulseReading): number =>
  reading.explained + reading.sureShare / 2 + Number(isProven(reading));

/** The clearest reading among the first few of these sources. */
export function findPulses(window: CameraWindow, sources: Source[], surroundings: Float64Array[]): PulseReading | null {
  const fs = workingFs(window);
  if (fs < LEAST_FS || window.end - window.start < SHORTEST_S) return null;
  let best: PulseReading | null = null;
  for (const tried of [...new Set(sources)].slice(0, MOST_TRIED)) {
    const source = withRestsKept(tried, fs);
    const { whole, white } = strengthsOf(source.changes, fs)(...ownSamples(window));
    const isClear = whole > LEAST_CLARITY * white || Math.max(...source.evidence) > FAST_EVIDENCE;
    const fit = isClear ? fitPulses(source.changes, fs) : null;
    const reading = fit && readingOf(window, source, fit);
    if (!reading || isInStep(source, reading) || isLight(source, reading, surroundings, fs)) continue;
    if (!best || meritOf(reading) > meritOf(best)) best = reading;
    if (isProven(best) && best.bpm !== null) break;
  }
  return best;
}

/** Of the sources of one area. */
export function calmOf(window: CameraWindow, sources: Source[]): Calm {
  const levels = sources[0].area.levels();
  const [look, second] = [lookOf(levels), Math.ceil(window.fs)];
  const starts = Array.from({ length: Math.floor(window.sampleCount / second) }, (_, i) => i * second);
  return {
    look,
    isSteady:
      !window.held &&
      !freezes(levels, 0, window.sampleCount) &&
      starts.every((from) => looksAlike(look, lookOf(levels, from, from + second))),
    strengths: sources.map(({ recorded }) => strengthsOf(recorded, workingFs(window))(...ownSamples(window))),
  };
}
