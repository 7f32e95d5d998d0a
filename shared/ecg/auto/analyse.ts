import { beatsWithin } from '../../beats/rate.ts';
import { clipped, without } from '../../beats/spans.ts';
import type { Component, Parameters } from '../../contract/analysis.ts';
import type { Signs } from '../../contract/findings.ts';
import type { Span } from '../../contract/time.ts';
import { argMax } from '../../dsp/statistics.ts';
import type { EcgWindow, WindowOutcome } from '../../window.ts';
import { beatSnrDb } from '../beat-snr.ts';
import { emptyOutcome, inputTraces, inspectLeads, LEADS_OFF, onClock, spanOnly, spanRun } from '../outcome.ts';
import { analyseAsPublished } from '../thesis/analyse.ts';
import { blackout } from './blackout.ts';
import { HEART_ID, heartComponent, leadComponents, leadSet, shapeComponents } from './components.ts';
import { findBeats } from './find-beats.ts';
import { selectorsDispute } from './second-opinion.ts';
import { signsOf } from './signs.ts';
import { electrodesMove } from './sizes.ts';
import { sizesOf } from './stillness.ts';
import { blamedOnMotion, doubtOf, verdictOn } from './verdict.ts';

/** Twice the beats to learn their shapes from, and none cut by the window's edge. */
export const AUTO_CONTEXT_S = 5;

/** Ids of the separated components that repeat themselves at these beats, or else of the one that comes nearest. */
function carriersOf(beats: number[], separated: Component[], { start, fs }: EcgWindow): string[] {
  const beatsS = beats.map((timeS) => timeS - start);
  const snrs = separated.map(({ samples }) => beatSnrDb(new Float64Array(samples), fs, beatsS) ?? -100);
  return separated.filter((_, c) => snrs[c] > 0 || c === argMax(snrs)).map(({ id }) => id);
}

function sentenceOn(heart: Component, leadCount: number, reason: string | null): string {
  const leads = leadCount === 1 ? 'the lead' : `${leadCount} leads, each weighted by its noise from moment to moment`;
  const found = `${heart.beats.length === 1 ? 'One beat was' : `${heart.beats.length} beats were`} found in ${leads}.`;
  return reason ? `${found} ${reason}` : found;
}

/** The signs inside the window, on the recording's clock. */
function windowSigns({ readable, fibrillation, spikes }: Signs, window: EcgWindow): Signs {
  const moved = (spans: Span[]): Span[] =>
    clipped(
      spans.map((span) => onClock([span.start, span.end], window.firstSampleS)).map(([start, end]) => ({ start, end })),
      window,
    );
  return {
    readable: moved(readable),
    fibrillation: moved(fibrillation),
    spikes: beatsWithin(onClock(spikes, window.firstSampleS), window),
  };
}

export function analyseAutomatically(window: EcgWindow, parameters: Parameters): WindowOutcome {
  const { all, live, warnings } = inspectLeads(window);
  const unreadable = blackout(all, spanRun(window));
  if (live.length === 0) {
    const empty = emptyOutcome(window, unreadable ?? LEADS_OFF, warnings);
    const signs = { readable: [], fibrillation: [], spikes: [] };
    return { ...empty, estimate: { ...empty.estimate, beatKinds: [], signs } };
  }

  const { start, end, fs, firstSampleS } = window;
  const span = { start: start - firstSampleS, end: end - firstSampleS };
  const detection = findBeats(live, fs);
  const signs = signsOf(detection);
  const unread = without([span], signs.readable);
  const heart = heartComponent(window, live, detection, doubtOf(detection, span));
  const plain = unreadable ?? verdictOn(detection, span);
  const verdict =
    plain.confidence !== 'good' && electrodesMove(detection, live, fs, span, unread) ? blamedOnMotion(plain) : plain;
  const heartRate = verdict.confidence === 'withheld' ? null : heart.heartRate;
  const firstBeat = onClock(
    detection.beats.map(({ timeS }) => timeS),
    firstSampleS,
  ).indexOf(heart.beats[0]);
  // The reviewer can overrule us with any of the thesis's components, which a batch run never computes.
  const published = (): WindowOutcome => analyseAsPublished(spanOnly(window), parameters, 'rcode');
  const ownComponents = (): Component[] => [
    heart,
    ...shapeComponents(window, live, detection),
    ...leadComponents(window, live),
  ];

  return {
    estimate: {
      start,
      end,
      ...verdict,
      heartRate,
      snr: heart.snr,
      beats: heart.beats,
      beatKinds: heart.beats.map((_, b) => detection.beats[firstBeat + b].kind),
      signs: windowSigns(signs, window),
      component: HEART_ID,
      selectorsDisagree: heartRate !== null && selectorsDispute(leadSet(window, live), heartRate),
      warnings,
    },
    evidence: sizesOf(detection, live, span, firstSampleS),
    carry: null,
    waveform: { name: heart.label, unit: '', startS: start, fs, samples: heart.samples },
    explain() {
      const { components, picks } = published().explain();
      return {
        fs,
        inputs: inputTraces(window),
        components: [...ownComponents(), ...components],
        picks: { auto: HEART_ID, ...picks },
        why: sentenceOn(heart, live.length, verdict.reason),
      };
    },
    // Our filter changes from moment to moment and has no mixing matrix, so the separated components stand in for it.
    backProject(ids) {
      const separation = published();
      const own = ownComponents().filter(({ id }) => ids.includes(id));
      const separated = own.length > 0 ? separation.explain().components : [];
      return separation.backProject([...ids, ...own.flatMap(({ beats }) => carriersOf(beats, separated, window))]);
    },
    reliability: () => published().reliability(),
  };
}
