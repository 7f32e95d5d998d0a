import type { Finding } from '../contract/findings.ts';
import type { Span } from '../contract/time.ts';
import { firstWhere } from '../dsp/search.ts';
import { median } from '../dsp/statistics.ts';
import { type BeatSeries, type BeatWindow, joinWindows } from './series.ts';
import { clipped, merged, without } from './spans.ts';

/** A pulse crests in the skin this long after its beat. The range allows for clocks that are a little apart. */
const DELAYS_S = Array.from({ length: 46 }, (_, i) => -0.1 + 0.02 * i);
/** An early or ventricular beat's pulse comes sooner or later than the usual one by up to this. */
const SLACK_S = 0.15;
/** Fewer pulses, or a smaller share of them at one delay after a beat, do not show that the two signals belong together. */
const PAIRED = { count: 8, share: 0.85 };
/** The delay is learned anew for each stretch of this length, since two clocks drift. */
const STRETCH_S = 60;
const SAME_EPISODE_S = 10;

/** The index of the time that is nearest to `timeS`, among rising times. */
const nearestIndex = (timesS: number[], timeS: number): number =>
  firstWhere(timesS.length - 1, (i) => timesS[i] + timesS[i + 1] >= 2 * timeS);

const offsetFrom = (timesS: number[], timeS: number): number => timeS - timesS[nearestIndex(timesS, timeS)];

/** Null where the pulses do not follow the beats. */
function delayOf(beatsS: number[], pulsesS: number[]): number | null {
  const offsetsAt = (delayS: number): number[] => pulsesS.map((timeS) => offsetFrom(beatsS, timeS - delayS));
  const costs = DELAYS_S.map((delayS) =>
    offsetsAt(delayS).reduce((total, offsetS) => total + Math.min(SLACK_S, Math.abs(offsetS)), 0),
  );
  const roughS = DELAYS_S[costs.indexOf(Math.min(...costs))];
  const near = offsetsAt(roughS).filter((offsetS) => Math.abs(offsetS) < SLACK_S / 2);
  return near.length >= Math.max(PAIRED.count, PAIRED.share * pulsesS.length) ? roughS + median(near) : null;
}

const isWithin = (spans: Span[], timeS: number, marginS: number): boolean =>
  spans.some(({ start, end }) => timeS >= start + marginS && timeS <= end - marginS);

function pulselessIn(stretch: Span, ecg: BeatSeries, camera: BeatSeries): number[] {
  // Reaching past the stretch lends a short last one, or a long run without a pulse, the delay of its neighbours.
  const around = { start: stretch.start - STRETCH_S / 2, end: stretch.end + STRETCH_S / 2 };
  const [ecgReadable, cameraReadable] = [ecg, camera].map(({ readable }) => clipped(readable, around));
  const [beatsS, pulsesS] = [ecg, camera].map(({ beats }) =>
    beats.map(({ timeS }) => timeS).filter((timeS) => timeS >= around.start && timeS <= around.end),
  );
  const comparable = pulsesS.filter((timeS) => isWithin(cameraReadable, timeS, 0) && isWithin(ecgReadable, timeS, 1));
  const delayS = beatsS.length > 0 ? delayOf(beatsS, comparable) : null;
  if (delayS === null) return [];
  return beatsS.filter(
    (timeS) =>
      timeS >= stretch.start &&
      timeS < stretch.end &&
      isWithin(ecgReadable, timeS, 0) &&
      isWithin(cameraReadable, timeS + delayS, 2 * SLACK_S) &&
      Math.abs(offsetFrom(pulsesS, timeS + delayS)) > SLACK_S,
  );
}

function findingOf(beatsS: number[]): Finding {
  const [start, end] = [beatsS[0], beatsS[beatsS.length - 1] + DELAYS_S[DELAYS_S.length - 1]];
  const which = beatsS.length === 1 ? 'an ECG beat' : `${beatsS.length} ECG beats`;
  const text = `Possibly without a pulse: the camera's wave is clear, but shows none after ${which}.`;
  return { kind: 'pulseless', start, end, text };
}

/** ECG beats that no pulse follows, where both signals are readable and the other pulses do follow their beats. */
export function pulselessFindings(ecgWindows: readonly BeatWindow[], cameraWindows: readonly BeatWindow[]): Finding[] {
  const [ecg, camera] = [joinWindows(ecgWindows), joinWindows(cameraWindows)];
  // Among uncertain beats, one without a pulse is more likely an artefact.
  const uncertain = ecgWindows.filter(({ reasonCode }) => reasonCode === 'motion' || reasonCode === 'unclear');
  ecg.readable = without(ecg.readable, merged(uncertain));
  const episodes: number[][] = [];
  const endS = camera.readable.at(-1)?.end ?? 0;
  for (let start = (camera.readable[0]?.start ?? endS) - 1; start < endS; start += STRETCH_S) {
    for (const timeS of pulselessIn({ start, end: start + STRETCH_S }, ecg, camera)) {
      const last = episodes.at(-1);
      if (last && timeS - last[last.length - 1] <= SAME_EPISODE_S) last.push(timeS);
      else episodes.push([timeS]);
    }
  }
  return episodes.map(findingOf);
}
