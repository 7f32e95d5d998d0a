import type { BeatKind } from '../../contract/findings.ts';
import { parabolicOffset } from '../../dsp/peaks.ts';
import { argMax, median, sum } from '../../dsp/statistics.ts';
import type { MendedLead } from '../leads.ts';
import { type Candidate, candidatesOf } from '../network/events.ts';
import { FRAME_HZ } from '../network/graph.ts';
import { type CleanLead, LEAD_HZ } from '../network/lead-frames.ts';
import { type Heard, listen, listenAgain, prepare } from '../network/listen.ts';
import { shippedWeights } from '../network/weights.ts';
import { WORK_HZ } from './bands.ts';
import type { Heart } from './learn.ts';

export interface FoundBeat extends Candidate {
  kind: BeatKind;
  /** Index of the learnt shape that matches it. */
  shape: number | null;
}

/** Times count from the first sample, and lists are in their order. */
export interface Detection {
  heart: Heart;
  clean: CleanLead[];
  heard: Heard;
  candidates: Candidate[];
  beats: FoundBeat[];
  /** The candidates that were not taken for beats. */
  passedOver: Candidate[];
}

/** Where the data starts or stops the filters ring like a beat, so an event needs this much in view on each side. */
const MARGIN = { blind: Math.round(0.12 * LEAD_HZ), end: Math.round(0.04 * LEAD_HZ) };
/** A shape's match lies this near its beat, and this near where it usually does. */
const MATCH_S = { beat: 0.09, usual: 0.03 };
/** A guess is never made against odds worse than these: it would fill a pause with noise. */
const LEAST_GUESS = 0.2;
/** In beats. */
const PLAIN_WAVERING = 0.3;
/** The network's outputs above which it is believed. A missed run costs more than a false one. */
export const FIBRILLATING = 0.5;
export const PAUSING = 0.6;
export const IN_RUN = 0.4;
const BESIDE_RUN = 0.12;

function isInView(clean: CleanLead[], timeS: number): boolean {
  const at = Math.round(timeS * LEAD_HZ);
  if (at < MARGIN.end || at + MARGIN.end >= clean[0].blind.length) return false;
  return clean.some(({ blind }) => !blind[at - MARGIN.blind] && !blind[at] && !blind[at + MARGIN.blind]);
}

/**
 * The candidates with the highest expected ACC. In a clear signal these are the likely ones. In a poor one, whose rate
 * is withheld anyway, they are a best guess for the reviewer to start from.
 */
function bestGuess(candidates: Candidate[]): Set<Candidate> {
  const likeliest = candidates.filter(({ chance }) => chance > LEAST_GUESS).sort((a, b) => b.chance - a.chance);
  const total = sum(candidates.map(({ chance }) => chance));
  let hits = 0;
  const accuracies = likeliest.map(({ chance }, k) => {
    hits += chance;
    return hits / (k + 1 + total - hits);
  });
  return new Set(likeliest.slice(0, argMax(accuracies) + 1));
}

const isVentricular = (beat?: Candidate): boolean => beat !== undefined && (beat.ectopic > 0.5 || beat.run > IN_RUN);

/** A beat that merges with a run, at its edge or inside it, looks only half ventricular. */
function kindOf(beats: Candidate[], i: number): BeatKind {
  const { paced, ectopic, run } = beats[i];
  if (paced > 0.5) return 'paced';
  const hasCompany = [
    [-2, -1],
    [-1, 1],
    [1, 2],
  ].some((offsets) => offsets.every((offset) => isVentricular(beats[i + offset])));
  return isVentricular(beats[i]) || (hasCompany && Math.min(ectopic, 2 * run) > BESIDE_RUN) ? 'ectopic' : 'usual';
}

/** The network says where in the complex a beat is timed, and a matched filter times it more finely. */
function timeByShapes(beats: FoundBeat[], { shapes }: Heart): void {
  for (const [shape, { beats: matches, response }] of shapes.entries()) {
    const pairs = matches.flatMap(({ at }) => {
      const matchS = (at + parabolicOffset(response, at)) / WORK_HZ;
      const beat = beats.find((other) => other.shape === null && Math.abs(other.timeS - matchS) < MATCH_S.beat);
      return beat ? { beat, matchS, lagS: beat.timeS - matchS } : [];
    });
    const usualS = median(pairs.map(({ lagS }) => lagS));
    for (const { beat, matchS, lagS } of pairs) {
      if (Math.abs(lagS - usualS) < MATCH_S.usual) Object.assign(beat, { shape, timeS: matchS + usualS });
    }
  }
}

/** Whether the network wavers so little that a second hearing would change nothing. */
function isPlain(heard: Heard): boolean {
  const wavering = (chance: number): number => Math.min(chance, 1 - chance);
  return (
    sum(candidatesOf(heard).map(({ chance, ectopic }) => wavering(chance) + chance * wavering(ectopic))) <
    PLAIN_WAVERING
  );
}

/** The whole automatic detector, on one or more live leads. */
export function findBeats(leads: MendedLead[], fs: number): Detection {
  const { heart, clean, input } = prepare(leads, fs);
  const first = listen(input, shippedWeights());
  const heard = isPlain(first) ? first : listenAgain(input, shippedWeights(), first);
  const candidates = candidatesOf(heard).filter(({ timeS }) => isInView(clean, timeS));
  const isPlausible = ({ timeS, chance }: Candidate): boolean => {
    const frame = Math.floor(timeS * FRAME_HZ);
    return chance > 0.5 || (heard.fibrillation[frame] < FIBRILLATING && heard.pause[frame] < PAUSING);
  };
  const taken = bestGuess(candidates.filter(isPlausible));
  const beats = [...taken]
    .sort((a, b) => a.timeS - b.timeS)
    .map((beat, i, all): FoundBeat => ({ ...beat, kind: kindOf(all, i), shape: null }));
  timeByShapes(beats, heart);
  return {
    heart,
    clean,
    heard,
    candidates,
    beats,
    passedOver: candidates.filter((candidate) => !taken.has(candidate)),
  };
}
