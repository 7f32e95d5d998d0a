import { rateFromBeats, withinIec } from '../../beats/rate.ts';
import type { Span } from '../../contract/time.ts';
import { median, sum } from '../../dsp/statistics.ts';
import { MAX_BPM, MIN_BPM } from '../../limits.ts';
import type { MendedLead, Run } from '../leads.ts';
import { DATA_GAP, LEADS_OFF, NO_BEATS, type Verdict, withheld } from '../outcome.ts';
import { REFRACTORY } from './classify.ts';
import type { Finding } from './find-beats.ts';
import { probability } from './network.ts';

/** Limits on the expected number of wrong or missed beats, as a share of the beats found. */
const GOOD_DOUBT = 0.02;
const SHOWN_DOUBT = 0.1;
const GUESSING_DOUBT = 0.8;
/** A longer stretch without a beat needs a person: it is a pause or a lost signal, and we cannot tell which. */
const DOUBTFUL_SILENCE_S = 3;
const WITHHELD_SILENCE_S = 5;

/** A rhythm is steady when this share of its intervals lies within the tolerance of their median. */
const STEADY_SHARE = 0.6;
const STEADY_TOLERANCE = 0.08;

const GOOD: Verdict = { confidence: 'good', reasonCode: null, reason: null };
const UNSURE: Verdict = {
  confidence: 'doubtful',
  reasonCode: 'motion',
  reason: 'Motion or noise makes some beats uncertain.',
};
const BROKEN: Verdict = {
  confidence: 'doubtful',
  reasonCode: 'no-pulse',
  reason: 'A steady rhythm has missing or extra beats that change its rate. Look at the leads: they may be real.',
};
const BURIED = withheld('motion', 'Motion or noise hides too many beats for a rate.');
const SATURATED = withheld('clipping', 'Every lead is saturated or flat for part of this window.');

function sharedByAll(runsByLead: Run[][], range: Run): boolean {
  const overlap = (a: Run, b: Run): Run => ({ from: Math.max(a.from, b.from), to: Math.min(a.to, b.to) });
  let shared = [range];
  for (const runs of runsByLead) {
    shared = shared.flatMap((a) => runs.map((b) => overlap(a, b))).filter(({ from, to }) => to > from);
  }
  return shared.length > 0;
}

/** Whether the lead sticks at its highest or lowest value, having moved at other times. */
function saturates({ samples, flats }: MendedLead): boolean {
  return flats.some(({ from }) => samples.some((x) => x > samples[from]) !== samples.some((x) => x < samples[from]));
}

/** Why no lead can be read for part of `range`, or null when at every moment one can. */
export function blackout(leads: MendedLead[], range: Run): Verdict | null {
  const gaps = leads.map((lead) => lead.gaps);
  if (sharedByAll(gaps, range)) return DATA_GAP;
  const unreadable = leads.map((lead) => [...lead.gaps, ...lead.flats]);
  if (!sharedByAll(unreadable, range)) return null;
  return leads.some(saturates) ? SATURATED : LEADS_OFF;
}

/** The expected number of wrong or missed beats in `span`, over the number found. */
export function doubtOf({ judged, beats }: Finding, { start, end }: Span): number {
  const inside = judged.filter(({ timeS }) => timeS >= start && timeS < end);
  const found = inside.filter((candidate) => beats.includes(candidate));
  const passedOver = inside.filter(({ at }) => beats.every((beat) => Math.abs(beat.at - at) >= REFRACTORY));
  const errors =
    sum(found.map(({ odds }) => probability(-odds))) + sum(passedOver.map(({ odds }) => probability(odds)));
  return errors / Math.max(1, found.length);
}

/** A check that does not rest on the classifier, which can be sure and wrong about a beat unlike any it has seen. */
function breaksSteadyRhythm(beatsS: number[], bpm: number): boolean {
  const intervalsS = beatsS.slice(1).map((timeS, i) => timeS - beatsS[i]);
  const usualS = median(intervalsS);
  const isUsual = (intervalS: number): boolean => Math.abs(intervalS / usualS - 1) <= STEADY_TOLERANCE;
  return intervalsS.filter(isUsual).length >= STEADY_SHARE * intervalsS.length && !isUsual(60 / bpm);
}

/** `beatsS` are the beats inside `span`. */
export function verdictOn(beatsS: number[], doubt: number, span: Span): Verdict {
  const bpm = rateFromBeats(beatsS);
  if (bpm === null) return NO_BEATS;
  const bounds = [span.start, ...beatsS, span.end];
  const silenceS = Math.max(...bounds.slice(1).map((timeS, i) => timeS - bounds[i]));
  const silence = `No beat was found for ${silenceS.toFixed(1)} s. Look at the leads: it may be a pause or a lost signal.`;
  if (doubt > SHOWN_DOUBT) return doubt > GUESSING_DOUBT || silenceS > DOUBTFUL_SILENCE_S ? NO_BEATS : BURIED;
  if (silenceS > WITHHELD_SILENCE_S) return withheld('no-pulse', silence);
  if (!withinIec(bpm, Math.min(MAX_BPM, Math.max(MIN_BPM, bpm)))) {
    return withheld('no-pulse', `The beats found give a rate outside ${MIN_BPM}-${MAX_BPM} bpm. Look at the leads.`);
  }
  if (silenceS > DOUBTFUL_SILENCE_S) return { confidence: 'doubtful', reasonCode: 'no-pulse', reason: silence };
  if (doubt > GOOD_DOUBT) return UNSURE;
  return breaksSteadyRhythm(beatsS, bpm) ? BROKEN : GOOD;
}
