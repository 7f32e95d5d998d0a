import { argMax, standardDeviation } from '../../dsp/statistics.ts';
import type { CameraWindow } from '../../window.ts';
import type { Area } from './areas.ts';
import { withoutFrameRhythms } from './comb.ts';
import { ownSamples, workingFs } from './context.ts';
import { RATES, rateNear, STEP_BPM, type Weighing, weighAll } from './evidence.ts';
import type { FrameRhythm } from './frame-rhythm.ts';
import type { Projection } from './projections.ts';
import { GOOD_OWN_EVIDENCE } from './verdict.ts';

/** A signal that may hold the pulse. */
export interface Offer extends Projection {
  id: string;
  area: Area;
  /** A PCA or FastICA component. */
  isSeparated?: boolean;
  /** For the reviewer and the published selectors: no automatic rate comes from it. */
  isOnlyListed?: boolean;
}

/** An offer, weighed without the frames' rhythms. */
export interface Source extends Offer, Weighing {
  /** As it was with the frames' rhythms. */
  recorded: Float64Array;
  /** The rates of those rhythms. */
  takenBpm: number[];
  /** Rates that were struck out because the surroundings beat at them too. */
  litBpm: number[];
}

/** A line this far above the floor of the surroundings is no chance. */
const LIGHT_HEIGHT = 15;
const HIDDEN_HEIGHT = 4;

/** What is left of a line that was taken out lies this near it, and is this many times lower. */
const SKIRT = { rates: 10, ratio: 8 };

/** A window cannot tell rates apart that are this near. */
export const IN_STEP_BPM = 3;
const SUSPECT_EVIDENCE = 4;

export interface Weighed {
  sources: Source[];
  /** Whether a plain rhythm was put down to the light, or to the frames. */
  sawLight: boolean;
  sawFrameRhythm: boolean;
}

/** Strikes out what is left beside the lines that the frames' rhythms took with them. Says whether a plain rhythm went. */
function strikeSkirts({ evidence, heightAt }: Weighing, recorded: Weighing): boolean {
  const heights = RATES.map(recorded.heightAt);
  const taken = heights.map((height, rate) => (height > 2 * heightAt(RATES[rate]) ? height : 0));
  const top = argMax(recorded.evidence);
  for (const [rate, bpm] of RATES.entries()) {
    const tallest =
      taken[argMax(taken, Math.max(0, rate - SKIRT.rates), Math.min(RATES.length, rate + SKIRT.rates + 1))];
    if (tallest > SKIRT.ratio * heightAt(bpm)) evidence[rate] = Math.min(0, evidence[rate]);
  }
  return recorded.evidence[top] > GOOD_OWN_EVIDENCE && evidence[top] < recorded.evidence[top] / 2;
}

/** An artefact that waxes and wanes outlasts the removal of its mean, as a broad peak around its line. */
function strikeRemnants({ evidence, heightAt }: Weighing, takenBpm: number[]): void {
  for (const bpm of takenBpm) {
    for (let rate = rateNear(bpm - 3 * IN_STEP_BPM); rate <= rateNear(bpm + 3 * IN_STEP_BPM); rate++) {
      const isRemnant = Math.abs(RATES[rate] - bpm) <= IN_STEP_BPM || heightAt(RATES[rate]) < 2 * heightAt(bpm);
      if (isRemnant) evidence[rate] = Math.min(0, evidence[rate]);
    }
  }
}

const varies = (changes: Float64Array): boolean => standardDeviation(changes) > 0;

function weighOwn(window: CameraWindow, changes: Float64Array[], rhythms: FrameRhythm[]): Weighing[] {
  const unnotched = rhythms.reduce((share, { period, phases }) => share * (1 - period / phases.length), 1);
  return weighAll(
    changes.map((row) => row.subarray(...ownSamples(window))),
    workingFs(window),
    unnotched,
  );
}

/** The rates at which any of these signals beats plainly, with the height of the line. */
function linesIn(
  window: CameraWindow,
  signals: Float64Array[],
  rhythms: FrameRhythm[],
): { rate: number; bpm: number; nearby: number }[] {
  const around = weighOwn(
    window,
    signals.filter(varies).map((changes) => withoutFrameRhythms(window, changes, rhythms).changes),
    rhythms,
  );
  const heights = RATES.map((bpm) => Math.max(0, ...around.map(({ heightAt }) => heightAt(bpm))));
  return Array.from(RATES, (bpm, rate) => ({
    rate,
    bpm,
    nearby: Math.max(...heights.subarray(Math.max(0, rate - 3), rate + 4)),
  })).filter(({ nearby }) => !(nearby < LIGHT_HEIGHT));
}

const isMeanOverRoi = ({ area }: Offer): boolean => area.blocks.length === 0;

/** Weighs every offer, and strikes out the rates at which the surroundings beat too. `lamps` are a `Scene`'s. */
export function weighSources(
  window: CameraWindow,
  offers: Offer[],
  surroundings: Float64Array[],
  rhythms: FrameRhythm[],
  lamps: Float64Array[] = [],
): Weighed {
  const unweighed = offers
    .filter(({ changes }) => varies(changes.subarray(...ownSamples(window))))
    .map((offer) => ({ ...offer, recorded: offer.changes, ...withoutFrameRhythms(window, offer.changes, rhythms) }));
  const weighings = weighOwn(
    window,
    unweighed.map(({ changes }) => changes),
    rhythms,
  );
  for (const [i, { takenBpm }] of unweighed.entries()) strikeRemnants(weighings[i], takenBpm);
  // Elsewhere than in the main area, only a source with some peak can have a skirt that matters.
  const suspects = [...unweighed.keys()].filter((i) => {
    const [{ area, isOnlyListed }, { evidence }] = [unweighed[i], weighings[i]];
    return (
      rhythms.length > 0 &&
      !isOnlyListed &&
      (area === unweighed[0].area || evidence[argMax(evidence)] > SUSPECT_EVIDENCE)
    );
  });
  const sawFrameRhythm = weighOwn(
    window,
    suspects.map((i) => unweighed[i].recorded),
    [],
  )
    .map((recorded, k) => strikeSkirts(weighings[suspects[k]], recorded))
    .includes(true);
  const [coloured, white] = [surroundings, lamps].map((signals) => linesIn(window, signals, rhythms));
  const ofBlocks = weighings.filter((_, i) => !isMeanOverRoi(unweighed[i]) && !unweighed[i].area.centre);
  let sawLight = false;
  const sources = unweighed.map((source, i) => {
    const { evidence, heightAt } = weighings[i];
    const litBpm: number[] = [];
    // What the ROI's blocks show as well is no white light.
    const mixedIn = white.filter(
      ({ bpm }) => isMeanOverRoi(source) && ofBlocks.every((own) => heightAt(bpm) > 3 * own.heightAt(bpm)),
    );
    for (const { rate, bpm, nearby } of [...coloured, ...mixedIn]) {
      // Skin at the edge of the surroundings leaks into them, but then the skin itself stands out far more.
      if (heightAt(bpm) > 3 * nearby) continue;
      sawLight ||= !source.isOnlyListed && evidence[rate] > GOOD_OWN_EVIDENCE;
      if (heightAt(bpm) > HIDDEN_HEIGHT) litBpm.push(bpm);
      // The light may be hiding a fundamental here, and then its harmonics must not pass for the pulse.
      const struck = heightAt(bpm) > HIDDEN_HEIGHT ? [bpm, 2 * bpm, 3 * bpm] : [bpm];
      for (const [other, otherBpm] of RATES.entries()) {
        if (struck.some((target) => Math.abs(otherBpm - target) <= (STEP_BPM * target) / bpm))
          evidence[other] = Math.min(0, evidence[other]);
      }
    }
    // A strong lamp leaves more in a mean than its line, so the blocks take over.
    const givesWay = ofBlocks.length > 0 && mixedIn.some(({ bpm }) => heightAt(bpm) > LIGHT_HEIGHT);
    return { ...source, ...weighings[i], litBpm, isOnlyListed: source.isOnlyListed || givesWay };
  });
  return { sources, sawLight, sawFrameRhythm };
}
