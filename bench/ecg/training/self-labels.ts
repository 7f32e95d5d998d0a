// The half-trained network marks the beats of records that have none marked. Only what it is sure of is kept, and
// only where the monitor's pulse wave and the experts' verdict on the alarm do not speak against it.
import { beatsWithin, rateFromBeats } from '../../../shared/beats/rate.ts';
import { merged, without } from '../../../shared/beats/spans.ts';
import type { BeatKind } from '../../../shared/contract/findings.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { median } from '../../../shared/dsp/statistics.ts';
import { mendLead } from '../../../shared/ecg/leads.ts';
import { type Candidate, candidatesOf, spansAbove, spikesOf } from '../../../shared/ecg/network/events.ts';
import { FRAME_HZ, OUTPUTS } from '../../../shared/ecg/network/graph.ts';
import { LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';
import { type Heard, listen, listenAgain, prepare } from '../../../shared/ecg/network/listen.ts';
import type { Weights } from '../../../shared/ecg/network/operations.ts';
import { ALWAYS, covers, type Labelled, secondsOf, spanAround } from './labelled.ts';
import {
  fibrillatingWaves,
  MARKED_BEATS,
  PACED,
  PERHAPS_PACED,
  silences,
  undecidable,
  ventricularRuns,
} from './model-labels.ts';
import type { Unlabelled } from './sources.ts';

/** In frames, and whole numbers of samples. */
const PIECE = { own: 320, context: 160 };
const SURE = 0.85;
const PULSE_WINDOW_S = 10;
const PULSE_TOLERANCE = 0.04;
const BEFORE_ALARM_S = 16;
/** A longer interval may hide a beat, unless the heart is known to be slow. */
const SUSPECT_INTERVALS = 1.7;

function hearWhole({ leads }: Unlabelled, weights: Weights): Heard {
  const perFrame = LEAD_HZ / FRAME_HZ;
  const frames = Math.floor(leads[0].length / perFrame);
  const whole = Object.fromEntries(OUTPUTS.map((name) => [name, new Float64Array(frames)])) as Heard;
  for (let own = 0; own < frames; own += PIECE.own) {
    const first = Math.max(0, own - PIECE.context);
    const pieces = leads.map((lead) => lead.subarray(first * perFrame, (own + PIECE.own + PIECE.context) * perFrame));
    const { input } = prepare(
      pieces.map((piece) => mendLead(piece, LEAD_HZ)),
      LEAD_HZ,
    );
    const heard = listenAgain(input, weights, listen(input, weights));
    for (const name of OUTPUTS)
      whole[name].set(heard[name].subarray(own - first, Math.min(frames, own + PIECE.own) - first), own);
  }
  return whole;
}

function kindOf({ ectopic, paced }: Candidate, isPaced: boolean): BeatKind | null {
  if (isPaced && paced > SURE) return 'paced';
  if (ectopic > SURE) return 'ectopic';
  return ectopic + (isPaced ? paced : 0) < 0.3 ? 'usual' : null;
}

/** The windows in which the pulse wave's rate confirms the beats, and those in which it refutes them. */
function pulseVerdicts({ alarm }: Unlabelled, beatsS: number[]): Record<'confirmed' | 'refuted', Span[]> {
  const verdicts: Record<'confirmed' | 'refuted', Span[]> = { confirmed: [], refuted: [] };
  for (const [start, bpm] of Object.entries(alarm?.pulseRates ?? {})) {
    const span = { start: Number(start), end: Number(start) + PULSE_WINDOW_S };
    const error = Math.abs((rateFromBeats(beatsWithin(beatsS, span)) ?? 0) / bpm - 1);
    verdicts[error < PULSE_TOLERANCE ? 'confirmed' : 'refuted'].push(span);
  }
  return verdicts;
}

export function selfLabel(record: Unlabelled, weights: Weights): Labelled {
  const { name, leads, alarm } = record;
  const heard = hearWhole(record, weights);
  const [runs, fibrillation, silent, unsure] = [ventricularRuns, fibrillatingWaves, silences, undecidable].map((of) =>
    of(name),
  );
  const marked = MARKED_BEATS[name]?.map((timeS): Candidate => ({ timeS, chance: 1, ectopic: 0.5, paced: 0, run: 0 }));
  const candidates = (marked ?? candidatesOf(heard)).filter(
    ({ timeS }) => !covers([...silent, ...fibrillation], timeS),
  );
  const likelyS = candidates.filter(({ chance }) => chance > 0.5).map(({ timeS }) => timeS);
  const { confirmed, refuted } = pulseVerdicts(record, likelyS);
  const isSure = ({ chance, timeS }: Candidate): boolean =>
    chance > (covers([...confirmed, ...runs], timeS) ? 0.5 : SURE);

  const isTrue = (...kinds: string[]): boolean => alarm?.true === true && kinds.includes(alarm.alarm);
  const mayPause = isTrue('pause', 'slow');
  const bounds = [0, ...likelyS, secondsOf(record)];
  const intervals = bounds.slice(1).map((end, i) => ({ start: bounds[i] + 0.2, end: end - 0.1 }));
  const usualS = median(intervals.map(({ start, end }) => end - start + 0.3));
  const suspect = intervals.filter(({ start, end }) => end - start + 0.3 > SUSPECT_INTERVALS * usualS && !mayPause);
  const wavering = candidates
    .filter((candidate) => !isSure(candidate) && candidate.chance > (covers(confirmed, candidate.timeS) ? 0.5 : 0.15))
    .map(({ timeS }) => spanAround(timeS, 0.25));
  const unknownBeats = merged([
    ...without(merged([...suspect, ...wavering, ...refuted], 0.5), merged([...silent, ...fibrillation])),
    ...unsure,
  ]);

  const beforeAlarm = alarm ? [{ start: alarm.at - BEFORE_ALARM_S, end: alarm.at }] : [];
  // A run earlier in the record would have raised the alarm then.
  const denied = alarm?.alarm === 'wide-run' && !alarm.true ? [{ start: 0, end: alarm.at }] : [];
  const possibleRuns = merged(
    [...spansAbove(heard.run, 0.3), ...(isTrue('wide-run') && runs.length === 0 ? beforeAlarm : [])],
    0.5,
  );
  const isPaced = PACED.includes(name);
  const beats = candidates
    .filter((candidate) => isSure(candidate) && !covers(unknownBeats, candidate.timeS))
    .map((candidate) => {
      const { timeS } = candidate;
      if (covers(runs, timeS)) return { timeS, kind: 'ectopic' as const };
      const kind = kindOf(candidate, isPaced);
      if (!covers(possibleRuns, timeS) || kind === 'paced') return { timeS, kind };
      return { timeS, kind: covers(denied, timeS) ? ('usual' as const) : null };
    });
  const spikes = isPaced ? spikesOf(heard, 0.6) : [];
  const faintSpikes = isPaced ? spikesOf(heard, 0.03).map((timeS) => spanAround(timeS, 0.06)) : [];
  return {
    leads,
    beats,
    spikes,
    runs,
    fibrillation,
    unknown: {
      beats: unknownBeats,
      spikes: PERHAPS_PACED.includes(name) ? [ALWAYS] : faintSpikes,
      runs: [...without(possibleRuns, denied), ...unsure],
      fibrillation: unsure,
      pauses: [...(mayPause ? unknownBeats : []), ...unsure],
    },
  };
}
