import type { Estimate, Parameters } from '../../contract/analysis.ts';
import { localMaxima } from '../../dsp/peaks.ts';
import { allFinite, argMax } from '../../dsp/statistics.ts';
import type { Analyser, CameraNeeds, CameraWindow, WindowOutcome } from '../../window.ts';
import { hasGrid } from '../grid.ts';
import { emptyOutcome, inputWarnings, NO_VARIATION, traceOf, type Verdict, whyMissing } from '../outcome.ts';
import { regionArea, showsSkin } from './areas.ts';
import { calmOf, findPulses } from './beats/find.ts';
import { withOwnBeats } from './beats/seams.ts';
import { isProven } from './beats/trust.ts';
import { readBlocks } from './blocks.ts';
import { CONTEXT_S, framesOf, ownFrames, withoutGapsBeside } from './context.ts';
import { cappedByHalves, pooledEvidence, RATES, rateNear } from './evidence.ts';
import { explain } from './explanation.ts';
import { frameRhythms } from './frame-rhythm.ts';
import { pickedRates } from './picks.ts';
import { doubtOf, NO_SKIN } from './reasons.ts';
import { readScene, type Scene } from './scene.ts';
import { separatedOffers } from './separation.ts';
import { finish } from './series.ts';
import { type Source, weighSources } from './sources.ts';
import { track } from './track.ts';
import { areNear, judged, LEAST_OWN_EVIDENCE, type Peak, signsOf, type WindowEvidence } from './verdict.ts';
import { readAt } from './waves.ts';

const MOST_PEAKS = 5;

const rankedAt = (sources: Source[], rate: number): Source[] =>
  [...sources].sort((a, b) => b.evidence[rate] - a.evidence[rate]);

function spectralEvidence(window: CameraWindow, sources: Source[]): Pick<WindowEvidence, 'curve' | 'peaks'> {
  const pooled = pooledEvidence(sources);
  const curve = cappedByHalves(pooled).map((evidence) => Math.round(100 * evidence) / 100);
  const peaks = localMaxima(pooled, 4)
    .filter((rate) => curve[rate] >= LEAST_OWN_EVIDENCE)
    .sort((a, b) => curve[b] - curve[a])
    .slice(0, MOST_PEAKS)
    .map((rate): Peak => {
      const [source] = rankedAt(sources, rate);
      const { bpm, id, snr, beats } = readAt(window, source, rate);
      const { centre } = source.area;
      const there = sources.filter(({ area }) => centre && area.centre && areNear(area.centre, centre));
      const place = centre && { centre, share: there.length / sources.filter(({ area }) => area.centre).length };
      return { bpm, evidence: curve[rate], component: id, snr, beats, place };
    });
  return { curve, peaks };
}

/** Findings were looked for, and nothing could be read. */
function unreadable(window: CameraWindow, verdict: Verdict): WindowOutcome {
  const outcome = emptyOutcome(framesOf(window, ...ownFrames(window)), verdict);
  return { ...outcome, estimate: { ...outcome.estimate, signs: signsOf([]) } };
}

function analyse(input: CameraWindow, parameters: Parameters): WindowOutcome {
  const { windowS, seed } = parameters;
  const window = withoutGapsBeside(input);
  const { start, end, regions, hasDrawnRoi } = window;
  const whole = regions.filter(({ colours }) => colours.some(allFinite));
  if (whole.length === 0) return unreadable(window, regions.length > 0 ? whyMissing(window) : NO_SKIN);
  const blocks = hasGrid(window) ? readBlocks(window) : [];
  const scene: Scene = hasGrid(window)
    ? readScene(window, blocks)
    : { areas: [], surroundings: [], clean: (changes) => changes };
  const areas = [
    ...(hasDrawnRoi ? whole.map((region) => regionArea(window, region, scene.clean)) : []),
    ...scene.areas,
  ];
  const offers = areas.flatMap((area, a) =>
    area.projections.map((projection, p) => ({ ...projection, area, id: `a${a + 1}p${p + 1}` })),
  );
  const rhythms = frameRhythms({ ...window, regions: whole }, blocks);
  const components = separatedOffers(window, areas, scene.clean, seed);
  const weighed = weighSources(window, [...offers, ...components], scene.surroundings, rhythms, scene.lamps);
  const sources = weighed.sources.filter(({ isOnlyListed }) => !isOnlyListed);
  if (sources.length === 0) return unreadable(window, areas.length > 0 ? NO_VARIATION : NO_SKIN);

  const separated = weighed.sources.filter(({ isSeparated }) => isSeparated);
  const { curve, peaks } = spectralEvidence(window, sources);
  const ranked = rankedAt(sources, argMax(curve));
  const main = sources.filter(({ area, isSeparated }) => area === sources[0].area && !isSeparated);
  const pulses = findPulses(window, [ranked[0], ...rankedAt(main, argMax(curve))], scene.surroundings);
  const pulsing = ranked.find(({ id }) => id === pulses?.component);
  const evidence: WindowEvidence = {
    curve,
    peaks,
    doubt: doubtOf(window, ranked, weighed),
    pulses: pulses && pulsing && { ...pulses, snr: readAt(window, pulsing, rateNear(pulses.roughBpm)).snr },
    calm: calmOf(window, main.length > 0 ? main : sources),
    pickedBpm: pickedRates(window, separated, parameters, RATES[argMax(curve)]),
    showsSkin: showsSkin(window, areas),
  };
  const isPulse = !!pulses && isProven(pulses);
  const chosen = (isPulse && pulsing) || ranked[0];
  const { id, snr, label, samples } = readAt(window, chosen, argMax(curve));
  const unjudged: Estimate = {
    start,
    end,
    heartRate: null,
    ...evidence.doubt,
    snr,
    beats: [],
    component: id,
    selectorsDisagree: false,
    warnings: inputWarnings(window),
  };
  const estimate = withOwnBeats(judged(unjudged, evidence, track([curve], windowS, windowS)[0], isPulse));
  return {
    estimate,
    evidence,
    carry: null,
    waveform: traceOf(window, { name: label, samples }),
    explain: () => explain(window, parameters, { estimate, evidence, ranked, separated }),
    backProject: () => [],
    reliability: () => ({}),
  };
}

export const automaticAnalyser: Analyser<CameraWindow, CameraNeeds> = {
  needs: () => ({ contextS: CONTEXT_S, sequential: false, grid: true, pixelChannel: null, head: true }),
  analyse,
  finish,
};
