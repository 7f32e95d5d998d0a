import type { Component, Estimate, Explanation, Parameters } from '../../contract/analysis.ts';
import { argMax } from '../../dsp/statistics.ts';
import { onClock } from '../../ecg/outcome.ts';
import type { CameraWindow } from '../../window.ts';
import { componentOf, regionSignals, traceOf } from '../outcome.ts';
import { CAMERA_SELECTORS, codedPulses } from '../published/selectors.ts';
import { withOwnBeats } from './beats/seams.ts';
import { isLikely } from './beats/trust.ts';
import { framesOf, ownFrames } from './context.ts';
import { pickOf, selectionOf } from './picks.ts';
import type { Source } from './sources.ts';
import type { WindowEvidence } from './verdict.ts';
import { readAt } from './waves.ts';

/** Neighbouring areas show much the same, and more would bury the separated components. */
const MOST_SOURCES = 4;

export interface Explained {
  estimate: Estimate;
  evidence: WindowEvidence;
  /** What the rate could come from, best first. */
  ranked: Source[];
  /** The PCA and FastICA components, some of which may be among them. */
  separated: Source[];
}

function whyOf({ label, heartRate }: Component, { estimate, evidence: { peaks, pulses, doubt } }: Explained): string {
  if (estimate.heartRate !== null && estimate.heartRate === pulses?.bpm)
    return `${label} shows the pulse beat by beat, at ${estimate.heartRate.toFixed(0)} bpm.`;
  if (peaks.length === 0) return estimate.reason ?? doubt.reason ?? '';
  return `${label} has the rhythm that stands highest above its noise, at ${heartRate?.toFixed(0)} bpm.`;
}

export function explain(window: CameraWindow, parameters: Parameters, explained: Explained): Explanation {
  const { estimate, evidence, ranked, separated } = explained;
  const { peaks, pulses } = evidence;
  const named = [pulses?.component, ...peaks.map(({ component }) => component)];
  const shown = new Set([
    ...ranked.filter(({ id }) => id === estimate.component),
    ...ranked.filter(({ id }, rank) => rank < MOST_SOURCES || named.includes(id)),
    ...separated,
  ]);
  const selection = selectionOf(window, separated, parameters);
  const judged = Object.entries(separated.length > 0 ? CAMERA_SELECTORS : {}).map(([name, { judge }]) => ({
    name,
    judgements: judge(selection),
  }));
  const coded = separated.length > 0 ? codedPulses(selection) : [];
  const components = [...shown].map((source) => {
    const [rate, k] = [argMax(source.evidence), separated.indexOf(source)];
    const candidate = readAt(window, source, rate);
    const counted = pulses?.component === source.id && isLikely(pulses) ? pulses : null;
    const scores = k < 0 ? [] : judged.map(({ judgements }) => judgements[k].scores);
    return componentOf(candidate, {
      heartRate: counted?.bpm ?? candidate.bpm,
      beats: withOwnBeats({ ...estimate, beats: (counted ?? candidate).beats }).beats,
      peaks: onClock(coded[k]?.peaksS ?? [], window.start),
      code: coded[k]?.code ?? null,
      scores: Object.assign({ Evidence: source.evidence[rate] }, ...scores),
    });
  });
  const own = framesOf(window, ...ownFrames(window));
  return {
    fs: window.fs,
    inputs: regionSignals(own).map((signal) => traceOf(own, signal)),
    components,
    picks: {
      auto: components[0].id,
      ...Object.fromEntries(judged.map(({ name, judgements }) => [name, separated[pickOf(judgements)].id])),
    },
    why: whyOf(components[0], explained),
  };
}
