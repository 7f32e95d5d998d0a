import { rateFromBeats } from '../../beats/rate.ts';
import type { Estimate, Explanation, Parameters, ReasonCode } from '../../contract/analysis.ts';
import { localMaxima } from '../../dsp/peaks.ts';
import { resample } from '../../dsp/resample.ts';
import { allFinite, argMax, standardDeviation, zScore } from '../../dsp/statistics.ts';
import { onClock } from '../../ecg/outcome.ts';
import type { Analyser, CameraNeeds, CameraWindow, WindowOutcome } from '../../window.ts';
import { hasGrid } from '../grid.ts';
import {
  type Candidate,
  componentOf,
  emptyOutcome,
  exposureWarnings,
  FRAME_GAP,
  NO_VARIATION,
  regionSignals,
  traceOf,
  type Verdict,
} from '../outcome.ts';
import { crestTimes } from '../pulse-beats.ts';
import { pulseSpectra, snrAt } from '../pulse-spectrum.ts';
import { type Area, regionArea } from './areas.ts';
import { groupSize, inBand } from './changes.ts';
import { cappedByHalves, pooledEvidence, RATES, STEP_BPM, type Weighing, weighAll } from './evidence.ts';
import type { Projection } from './projections.ts';
import { readScene, type Scene } from './scene.ts';
import { strideOf, track } from './track.ts';
import {
  areNear,
  curveAmong,
  GOOD_OWN_EVIDENCE,
  judged,
  LEAST_OWN_EVIDENCE,
  type Peak,
  type WindowEvidence,
} from './verdict.ts';

interface Source extends Projection, Weighing {
  id: string;
  area: Area;
}

const WAVE_BAND_HZ: [number, number] = [0.5, 5];
/** A line this far above the floor of the surroundings is no chance. */
const LIGHT_HEIGHT = 15;
/** Blood changes the colour of skin by well under this share, so more is motion. */
const RESTLESS = 0.002;
const HIDDEN_HEIGHT = 4;
const MOST_COMPONENTS = 12;
const MOST_PEAKS = 5;
const LEAST_BEAT_SNR_DB = 2;
const BEAT_RATE_TOLERANCE = 0.05;

const withheld = (reasonCode: ReasonCode, reason: string): Verdict => ({ confidence: 'withheld', reasonCode, reason });
const NO_SKIN = withheld('no-skin', 'No skin is in view. If there is some, draw a ROI on it.');
const LIGHT = withheld(
  'light',
  'The only rhythm also shows outside the skin, so it is changing light and not a pulse.',
);
const MOTION = withheld('motion', 'Motion or changing light drowns the pulse.');
const CLIPPING = withheld('clipping', 'Much of the ROI is overexposed, which cancels the pulse.');
const NO_PULSE = withheld(
  'no-pulse',
  'No pulse could be told from the noise. This describes the signal, not the patient.',
);

/** The source's pulse wave at the window's own sampling rate, rising with each beat. */
function waveOf(window: CameraWindow, { changes }: Source, band = WAVE_BAND_HZ): Float64Array {
  const group = groupSize(window.fs);
  const wave = resample(inBand([changes], window.fs / group, band)[0], window.fs / group, window.fs);
  // An averaged sample stands for the middle of its frames.
  const delay = group >> 1;
  return zScore(
    new Float64Array(window.sampleCount).map((_, t) => -wave[Math.max(0, Math.min(wave.length - 1, t - delay))]),
  );
}

/** Given only where they bear out the spectral rate, beat for beat. */
function beatsOf(window: CameraWindow, source: Source, bpm: number): number[] {
  const beats = crestTimes(waveOf(window, source, [bpm / 120, bpm / 30]), window.fs, 36 / bpm);
  const isEven = beats.every((timeS, i) => i === 0 || Math.abs(((timeS - beats[i - 1]) * bpm) / 60 - 1) < 0.3);
  return isEven && Math.abs((rateFromBeats(beats) ?? 0) / bpm - 1) < BEAT_RATE_TOLERANCE
    ? onClock(beats, window.start)
    : [];
}

function readAt(window: CameraWindow, source: Source, rate: number): Candidate & { beats: number[] } {
  const { id, area, name, weights, evidence } = source;
  const samples = waveOf(window, source);
  const bpm = source.refine(RATES[rate]);
  const snr = snrAt(pulseSpectra([samples], window.fs)[0], bpm);
  const beats = evidence[rate] >= GOOD_OWN_EVIDENCE && snr >= LEAST_BEAT_SNR_DB ? beatsOf(window, source, bpm) : [];
  return { id, label: `${area.name}, ${name}`, samples, bpm, snr, weights, cells: area.cells(), beats };
}

/** Weighs every projection of every area, and strikes out the rates at which the surroundings beat too. */
function weighSources(
  areas: Area[],
  surroundings: Float64Array[],
  fs: number,
): { sources: Source[]; sawLight: boolean } {
  const unweighed = areas
    .flatMap((area, a) => area.projections.map((projection, p) => ({ ...projection, area, id: `a${a + 1}p${p + 1}` })))
    .filter(({ changes }) => standardDeviation(changes) > 0);
  const weighings = weighAll(
    unweighed.map(({ changes }) => changes),
    fs,
  );
  const around = weighAll(
    surroundings.filter((changes) => standardDeviation(changes) > 0),
    fs,
  );
  const heights = RATES.map((bpm) => Math.max(0, ...around.map(({ heightAt }) => heightAt(bpm))));
  const lights = Array.from(RATES, (bpm, rate) => ({
    rate,
    bpm,
    nearby: Math.max(...heights.subarray(Math.max(0, rate - 3), rate + 4)),
  })).filter(({ nearby }) => !(nearby < LIGHT_HEIGHT));
  let sawLight = false;
  const sources = unweighed.map((source, i) => {
    const { evidence, heightAt } = weighings[i];
    for (const { rate, bpm, nearby } of lights) {
      // Skin at the edge of the surroundings leaks into them, but then the skin itself stands out far more.
      if (heightAt(bpm) > 3 * nearby) continue;
      sawLight ||= evidence[rate] > GOOD_OWN_EVIDENCE;
      // The light may be hiding a fundamental here, and then its harmonic must not pass for the pulse.
      const struck = heightAt(bpm) > HIDDEN_HEIGHT ? [bpm, 2 * bpm] : [bpm];
      for (const [other, otherBpm] of RATES.entries()) {
        if (struck.some((target) => Math.abs(otherBpm - target) <= (STEP_BPM * target) / bpm))
          evidence[other] = Math.min(0, evidence[other]);
      }
    }
    return { ...source, ...weighings[i] };
  });
  return { sources, sawLight };
}

function doubtOf(window: CameraWindow, best: Source, sawLight: boolean): Verdict {
  if (sawLight) return LIGHT;
  if (window.hasDrawnRoi && window.regions.every(({ clippedShare }) => clippedShare > 0.3)) return CLIPPING;
  return standardDeviation(inBand([best.changes], window.fs / groupSize(window.fs))[0]) > RESTLESS ? MOTION : NO_PULSE;
}

function explain(window: CameraWindow, ranked: Source[], { peaks, doubt }: WindowEvidence): Explanation {
  const shown = ranked.filter(
    ({ id }, rank) => rank < MOST_COMPONENTS || peaks.some(({ component }) => component === id),
  );
  const components = shown.map((source) => {
    const rate = argMax(source.evidence);
    const { beats, ...candidate } = readAt(window, source, rate);
    return componentOf(candidate, { beats, scores: { Evidence: source.evidence[rate] } });
  });
  const [{ id, label, heartRate }] = components;
  return {
    fs: window.fs,
    inputs: regionSignals(window).map((signal) => traceOf(window, signal)),
    components,
    picks: { auto: id },
    why:
      peaks.length > 0
        ? `${label} has the rhythm that stands highest above its noise, at ${heartRate?.toFixed(0)} bpm.`
        : (doubt.reason ?? ''),
  };
}

function analyse(window: CameraWindow, { windowS }: Parameters): WindowOutcome {
  const { start, end, regions, hasDrawnRoi } = window;
  const whole = regions.filter(({ colours }) => colours.some(allFinite));
  if (whole.length === 0) return emptyOutcome(window, regions.length > 0 ? FRAME_GAP : NO_SKIN);
  const scene: Scene = hasGrid(window)
    ? readScene(window)
    : { areas: [], surroundings: [], clean: (changes) => changes };
  const areas = [
    ...(hasDrawnRoi ? whole.map((region) => regionArea(window, region, scene.clean)) : []),
    ...scene.areas,
  ];
  const { sources, sawLight } = weighSources(areas, scene.surroundings, window.fs / groupSize(window.fs));
  if (sources.length === 0) return emptyOutcome(window, areas.length > 0 ? NO_VARIATION : NO_SKIN);

  const pooled = pooledEvidence(sources);
  const curve = cappedByHalves(pooled).map((evidence) => Math.round(100 * evidence) / 100);
  const rankedAt = (rate: number): Source[] => [...sources].sort((a, b) => b.evidence[rate] - a.evidence[rate]);
  const peaks = localMaxima(pooled, 4)
    .filter((rate) => curve[rate] >= LEAST_OWN_EVIDENCE)
    .sort((a, b) => curve[b] - curve[a])
    .slice(0, MOST_PEAKS)
    .map((rate): Peak => {
      const [source] = rankedAt(rate);
      const { bpm, id, snr, beats } = readAt(window, source, rate);
      const { centre } = source.area;
      const there = sources.filter(({ area }) => centre && area.centre && areNear(area.centre, centre));
      return {
        bpm,
        evidence: curve[rate],
        component: id,
        snr,
        beats,
        place: centre && { centre, share: there.length / sources.length },
      };
    });
  const ranked = rankedAt(argMax(curve));
  const { id, snr, label, samples } = readAt(window, ranked[0], argMax(curve));
  const evidence: WindowEvidence = { curve, peaks, doubt: doubtOf(window, ranked[0], sawLight) };
  const unjudged: Estimate = {
    start,
    end,
    heartRate: null,
    ...evidence.doubt,
    snr,
    beats: [],
    component: id,
    selectorsDisagree: false,
    warnings: exposureWarnings(window),
  };
  return {
    estimate: judged(unjudged, evidence, track([curve], windowS, windowS)[0]),
    evidence,
    carry: null,
    waveform: traceOf(window, { name: label, samples }),
    explain: () => explain(window, ranked, evidence),
    backProject: () => [],
    reliability: () => ({}),
  };
}

export const automaticAnalyser: Analyser<CameraWindow, CameraNeeds> = {
  needs: () => ({ contextS: 0, sequential: false, grid: true, pixelChannel: null }),
  analyse,
  finish(windows, { windowS, stepS }) {
    const evidence = windows.map((window) => window.evidence as WindowEvidence | null);
    const stride = strideOf(windowS, stepS);
    const curves = evidence.map(
      (own, i) => own && curveAmong(own, [evidence[i - stride] ?? [], evidence[i + stride] ?? []].flat()),
    );
    const beliefs = track(curves, windowS, stepS);
    return windows.map(({ estimate }, i) => {
      const own = evidence[i];
      return own ? judged(estimate, own, beliefs[i]) : estimate;
    });
  },
};
