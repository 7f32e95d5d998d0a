import { beatsWithin, rateFromBeats } from '../beats/rate.ts';
import { overlaps } from '../beats/spans.ts';
import type { Span } from '../contract/time.ts';
import { mean, median, sum } from '../dsp/statistics.ts';
import { findBeats } from '../ecg/auto/find-beats.ts';
import { verdictOn } from '../ecg/auto/verdict.ts';
import { coveredShare, type MendedLead, mendLead, type Run } from '../ecg/leads.ts';
import { onClock, spanRun } from '../ecg/outcome.ts';
import { isReading } from './nature.ts';
import { pulseTimes, spectralRate } from './pulse.ts';

interface SampledReference extends Span {
  kind: 'ecg' | 'ppg' | 'rate';
  fs: number;
  firstSampleS: number;
  samples: Float64Array;
}

/** One window of the reference. It may reach past the span on both sides. */
export type ReferenceInput = (Span & { kind: 'beats'; beats: number[]; flutter?: Span[] }) | SampledReference;

export interface ReferenceReading {
  heartRate: number | null;
  /** QRS times; null where the reference has none, as a PPG or a monitor's number. */
  beats: number[] | null;
}

const UNREADABLE: ReferenceReading = { heartRate: null, beats: null };
/** A reference that lacks more of the window than this does not describe it. */
const MISSING_SHARE = { waveform: 0.2, rate: 0.5 };
/** A finger sensor loses pulses to motion. A pause this much longer than usual is taken for one. */
const LOST_PULSE_INTERVALS = 1.7;

function readEcg(input: SampledReference, lead: MendedLead): ReferenceReading {
  const { start, end, fs, firstSampleS } = input;
  const detection = findBeats([lead], fs);
  const timesS = detection.beats.map(({ timeS }) => timeS);
  const beats = beatsWithin(onClock(timesS, firstSampleS), input);
  return verdictOn(detection, { start: start - firstSampleS, end: end - firstSampleS }).confidence === 'withheld'
    ? UNREADABLE
    : { heartRate: rateFromBeats(beats), beats };
}

/** Counts only the intervals that no dropout touches. */
function readPpg(input: SampledReference, { samples, gaps, flats }: MendedLead, range: Run): ReferenceReading {
  const { fs, firstSampleS, start, end } = input;
  const timesS = beatsWithin(pulseTimes(samples, fs), { start: start - firstSampleS, end: end - firstSampleS });
  const unbroken = timesS.slice(1).flatMap((toS, i) => {
    const dropout = coveredShare([...gaps, ...flats], { from: timesS[i] * fs, to: toS * fs });
    return dropout > 0 ? [] : toS - timesS[i];
  });
  const intervalsS = unbroken.filter((intervalS) => intervalS < LOST_PULSE_INTERVALS * median(unbroken));
  if (sum(intervalsS) < (1 - MISSING_SHARE.rate) * (end - start)) return UNREADABLE;
  return { heartRate: spectralRate(samples.subarray(range.from, range.to), fs, 60 / mean(intervalsS)), beats: null };
}

/** The costly half of scoring, which does not depend on the estimate. */
export function readReference(input: ReferenceInput): ReferenceReading {
  if (input.kind === 'beats') {
    const beats = beatsWithin(input.beats, input);
    // An interval that spans flutter would read as a slow heart.
    const hasFlutter = input.flutter?.some((span) => overlaps(span, { start: beats[0], end: beats[beats.length - 1] }));
    return { heartRate: hasFlutter ? null : rateFromBeats(beats), beats };
  }
  const range = spanRun({ ...input, sampleCount: input.samples.length });
  if (range.to <= range.from) return UNREADABLE;
  if (input.kind === 'rate') {
    const rates = input.samples.subarray(range.from, range.to).filter(isReading);
    return 1 - rates.length / (range.to - range.from) > MISSING_SHARE.rate
      ? UNREADABLE
      : { heartRate: mean(rates), beats: null };
  }
  const lead = mendLead(input.samples, input.fs);
  const missing = coveredShare([...lead.gaps, ...lead.flats], range);
  if (input.kind === 'ecg') return missing > 0 ? UNREADABLE : readEcg(input, lead);
  return missing > MISSING_SHARE.waveform ? UNREADABLE : readPpg(input, lead, range);
}
