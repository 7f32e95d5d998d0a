import { beatsWithin, rateFromBeats, withinIec } from '../../beats/rate.ts';
import { clipped, lengthOf } from '../../beats/spans.ts';
import type { Span } from '../../contract/time.ts';
import { median, sum } from '../../dsp/statistics.ts';
import { MAX_BPM } from '../../limits.ts';
import { type Candidate, spansAbove } from '../network/events.ts';
import { EITHER, NO_BEATS, type Verdict, withheld } from '../outcome.ts';
import { type Detection, FIBRILLATING } from './find-beats.ts';
import { uncountedWaves } from './sizes.ts';

/** Limits on the expected number of wrong or missed beats, as a share of the beats found. */
const GOOD_DOUBT = 0.03;
const SHOWN_DOUBT = 0.15;
const GUESSING_DOUBT = 0.8;
/** A longer stretch without a beat needs a person, whether it is a pause or a lost signal. */
const DOUBTFUL_SILENCE_S = 3;
const WITHHELD_SILENCE_S = 5;
/** Seconds of a wave that may be fibrillation, though it is too short for a finding. */
const FIBRILLATION_S = { doubtful: 0.3, withheld: 2 };

/** A rhythm is steady when this share of its intervals lies within the tolerance of their median. */
const STEADY_SHARE = 0.6;
const STEADY_TOLERANCE = 0.08;
/** Were so many more waves beats, the rate would be wrong. */
const UNCOUNTED_SHARE = 0.1;

const MOVED = 'The baseline swings as when electrodes move, which can also hide a change of rhythm: look at the leads.';
const GOOD: Verdict = { confidence: 'good', reasonCode: null, reason: null };
const doubtful = (reason: string): Verdict => ({ confidence: 'doubtful', reasonCode: 'unclear', reason });
const UNSURE = doubtful(`Some beats are uncertain. ${EITHER}`);
const BROKEN = doubtful(`A steady rhythm has missing or extra beats that change its rate. ${EITHER}`);
const UNCOUNTED = doubtful(`Waves as tall as the beats lie between them, and were not counted. ${EITHER}`);
const BURIED = withheld('unclear', `Too many beats are uncertain for a rate. ${EITHER}`);
const WAVERING = `For a moment a wave shows no separate beats. It may be an artefact or the ventricles: look at the leads.`;

/** The same verdict, for a window whose baseline shows that the electrodes moved where its beats are in doubt. */
export function blamedOnMotion(verdict: Verdict): Verdict {
  const reason = verdict.reason?.replace(EITHER, MOVED) ?? null;
  return reason === verdict.reason ? verdict : { ...verdict, reasonCode: 'motion', reason };
}

/** The expected number of wrong or missed beats in `span`, over the number found. */
export function doubtOf({ beats, passedOver }: Detection, { start, end }: Span): number {
  const chancesOf = (events: Candidate[]): number[] =>
    events.filter(({ timeS }) => timeS >= start && timeS < end).map(({ chance }) => chance);
  const found = chancesOf(beats);
  return (found.length - sum(found) + sum(chancesOf(passedOver))) / Math.max(1, found.length);
}

/** A check that does not rest on the network, which can be sure and wrong about a beat unlike any it has seen. */
function breaksSteadyRhythm(beatsS: number[], bpm: number): boolean {
  const intervalsS = beatsS.slice(1).map((timeS, i) => timeS - beatsS[i]);
  const usualS = median(intervalsS);
  const isUsual = (intervalS: number): boolean => Math.abs(intervalS / usualS - 1) <= STEADY_TOLERANCE;
  return intervalsS.filter(isUsual).length >= STEADY_SHARE * intervalsS.length && !isUsual(60 / bpm);
}

/** `span` counts from the first sample. */
export function verdictOn(detection: Detection, span: Span): Verdict {
  const beatsS = beatsWithin(
    detection.beats.map(({ timeS }) => timeS),
    span,
  );
  const bpm = rateFromBeats(beatsS);
  const doubt = doubtOf(detection, span);
  if (bpm === null || doubt > GUESSING_DOUBT) return NO_BEATS;
  const waveringS = sum(clipped(spansAbove(detection.heard.fibrillation, FIBRILLATING), span).map(lengthOf));
  if (waveringS > FIBRILLATION_S.withheld) return withheld('unclear', WAVERING);
  const bounds = [span.start, ...beatsS, span.end];
  const silenceS = Math.max(...bounds.slice(1).map((timeS, i) => timeS - bounds[i]));
  const silence = `No beat was found for ${silenceS.toFixed(1)} s. ${EITHER}`;
  if (silenceS > WITHHELD_SILENCE_S) return withheld('no-pulse', silence);
  if (doubt > SHOWN_DOUBT) return BURIED;
  if (!withinIec(bpm, Math.min(MAX_BPM, bpm)))
    return withheld('unclear', `The beats found give over ${MAX_BPM} bpm. ${EITHER}`);
  if (silenceS > DOUBTFUL_SILENCE_S) return doubtful(silence);
  if (waveringS > FIBRILLATION_S.doubtful) return doubtful(WAVERING);
  if (doubt > GOOD_DOUBT) return UNSURE;
  // The network can hold to a steady rhythm, and pass over a real beat that falls between two others.
  if (uncountedWaves(detection, beatsS) > UNCOUNTED_SHARE * (beatsS.length - 1)) return UNCOUNTED;
  return breaksSteadyRhythm(beatsS, bpm) ? BROKEN : GOOD;
}
