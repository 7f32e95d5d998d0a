import type { Component, Parameters } from '../../contract/analysis.ts';
import { argMax } from '../../dsp/statistics.ts';
import type { EcgWindow, WindowOutcome } from '../../window.ts';
import { beatSnrDb } from '../beat-snr.ts';
import { emptyOutcome, inputTraces, inspectLeads, LEADS_OFF, NO_BEATS, spanOnly, spanRun } from '../outcome.ts';
import { analyseAsPublished } from '../thesis/analyse.ts';
import { HEART_ID, heartComponent, leadComponents, shapeComponents } from './components.ts';
import { findBeats } from './find-beats.ts';
import { blackout, doubtOf, verdictOn } from './verdict.ts';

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
  const found = `${heart.beats.length} beats match the shapes learnt from ${leads}.`;
  return reason ? `${found} ${reason}` : found;
}

export function analyseAutomatically(window: EcgWindow, parameters: Parameters): WindowOutcome {
  const { all, live, warnings } = inspectLeads(window);
  const unreadable = blackout(all, spanRun(window));
  if (live.length === 0) return emptyOutcome(window, unreadable ?? LEADS_OFF, warnings);
  const finding = findBeats(live, window.fs);
  if (finding.heart.shapes.length === 0) return emptyOutcome(window, unreadable ?? NO_BEATS, warnings);

  const { start, end, fs, firstSampleS } = window;
  const doubt = doubtOf(finding, { start: start - firstSampleS, end: end - firstSampleS });
  const heart = heartComponent(window, live, finding, doubt);
  const verdict = unreadable ?? verdictOn(heart.beats, doubt, window);
  // The reviewer can overrule us with any of the thesis's components, which a batch run never computes.
  const published = (): WindowOutcome => analyseAsPublished(spanOnly(window), parameters, 'rcode');
  const ownComponents = (): Component[] => [
    heart,
    ...shapeComponents(window, live, finding),
    ...leadComponents(window, live),
  ];

  return {
    estimate: {
      start,
      end,
      ...verdict,
      heartRate: verdict.confidence === 'withheld' ? null : heart.heartRate,
      snr: heart.snr,
      beats: heart.beats,
      beatKinds: heart.beats.map(() => 'usual'),
      signs: { readable: unreadable || doubt > 0.1 ? [] : [{ start, end }], fibrillation: [], spikes: [] },
      component: HEART_ID,
      selectorsDisagree: false,
      warnings,
    },
    evidence: null,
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
