import { type Bands, WORK_HZ } from './bands.ts';
import { type Whitened, whiten } from './noise.ts';
import { eventFamilies, nextSeed } from './seeds.ts';
import { fitShape, type Shape, withoutBeats } from './shape.ts';

/** The usual beat, an ectopic one, and a spare for when an artefact or the T wave takes a place. */
export const MAX_SHAPES = 3;
const SAME_EVENT = Math.round(0.15 * WORK_HZ);

// Weights of the blocks around a moment in its noise estimate. They dip in the middle, or a large beat would count
// as its own noise. Once the beats are taken out, the estimate can be shorter and follow a burst more closely.
const FIRST_TAPER = [0.2, 0.4, 0.6, 0.8, 1, 1, 1, 0.4, 0.2, 0.4, 1, 1, 1, 0.8, 0.6, 0.4, 0.2];
const SECOND_TAPER = [0.2, 0.5, 0.8, 1, 0.5, 0.2, 0.5, 1, 0.8, 0.5, 0.2];

export interface Heart {
  /** Whitened by the noise that is left once the beats are taken out. */
  signal: Whitened;
  /** Strongest first. */
  shapes: Shape[];
}

const samplesOf = ({ beats }: Shape): number[] => beats.map(({ at }) => at);

/** The beats, moved so that the next fit is centred on their energy. */
const recentred = (shape: Shape): number[] => samplesOf(shape).map((at) => at + Math.round(shape.middle));

/** Marks the events that earlier shapes have claimed. */
function claims(length: number): { taken(at: number): boolean; claim(samples: number[]): void } {
  const mask = new Uint8Array(length);
  return {
    taken: (at) => mask[at] === 1,
    claim(samples) {
      for (const at of samples) mask.fill(1, Math.max(0, at - SAME_EVENT), at + SAME_EVENT + 1);
    },
  };
}

const strongestFirst = (shapes: Shape[]): Shape[] => shapes.sort((a, b) => b.strength - a.strength);

function discover(signal: Whitened): Shape[] {
  const families = eventFamilies(signal);
  const { taken, claim } = claims(signal.length);
  const shapes: Shape[] = [];
  for (let k = 0; k < MAX_SHAPES; k++) {
    const seed = nextSeed(families, taken, signal.length);
    const rough = fitShape(signal, seed, taken);
    if (!rough) break;
    const shape = fitShape(signal, recentred(rough), taken) ?? rough;
    if (shape.beats.length > 0) shapes.push(shape);
    claim([seed[0], ...samplesOf(shape)]);
  }
  return strongestFirst(shapes);
}

function refit(signal: Whitened, rough: Shape[]): Shape[] {
  const { taken, claim } = claims(signal.length);
  const shapes: Shape[] = [];
  for (const earlier of rough) {
    const free = recentred(earlier).filter((at) => !taken(at));
    const shape = fitShape(signal, free, taken);
    if (!shape?.beats.length) continue;
    shapes.push(shape);
    claim(samplesOf(shape));
  }
  return strongestFirst(shapes);
}

/** Alternates between the beats' shapes and the noise around them: each is clearer once the other is known. */
export function learnHeart(bands: Bands): Heart {
  const first = whiten(bands, bands.values, FIRST_TAPER);
  const rough = discover(first);
  const signal = whiten(bands, withoutBeats(first, rough), SECOND_TAPER);
  return { signal, shapes: refit(signal, rough) };
}
