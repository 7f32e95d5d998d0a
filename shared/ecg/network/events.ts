// From the network's probabilities to beats, spikes and spans. Times count from the first sample.
import type { Span } from '../../contract/time.ts';
import { localMaxima, parabolicOffset } from '../../dsp/peaks.ts';
import { FRAME_HZ } from './graph.ts';
import type { Heard } from './listen.ts';

/** In frames. Two beats at 300 bpm can lie this near. */
const REFRACTORY = 6;
const SPIKE_SPACING = 3;
const LEAST_CHANCE = 0.03;

/** An event that may be a beat. */
export interface Candidate {
  timeS: number;
  chance: number;
  /** Given that it is a beat: the chances that it is ventricular, that it is paced, and that it is part of a run. */
  ectopic: number;
  paced: number;
  run: number;
}

export const frameTimeS = (frame: number): number => (frame + 0.5) / FRAME_HZ;

export function candidatesOf({ beat, middle, ectopic, paced, run }: Heard): Candidate[] {
  const at = (x: Float64Array, frame: number): number => x[frame] ?? 0;
  const salience = middle.map((value, f) => (value + 0.6 * (at(middle, f - 1) + at(middle, f + 1))) * beat[f]);
  return localMaxima(salience, REFRACTORY)
    .filter((frame) => beat[frame] > LEAST_CHANCE)
    .map((frame) => {
      const [before, after] = [middle[frame - 1], middle[frame + 1]];
      const chance = Math.max(beat[frame - 1], beat[frame], beat[frame + 1]);
      return {
        timeS: frameTimeS(frame + (after - before) / (before + middle[frame] + after)),
        chance,
        ectopic: Math.min(1, ectopic[frame] / beat[frame]),
        paced: Math.min(1, paced[frame] / beat[frame]),
        run: run[frame],
      };
    });
}

export function spikesOf({ spike }: Heard, leastChance: number): number[] {
  return localMaxima(spike, SPIKE_SPACING)
    .filter((frame) => spike[frame] > leastChance)
    .map((frame) => frameTimeS(frame + parabolicOffset(spike, frame)));
}

/** Where the values lie above `level`. */
export function spansAbove(values: ArrayLike<number>, level: number, hz = FRAME_HZ): Span[] {
  const spans: Span[] = [];
  for (let frame = 0; frame < values.length; frame++) {
    const first = frame;
    while (values[frame] > level) frame++;
    if (frame > first) spans.push({ start: first / hz, end: frame / hz });
  }
  return spans;
}
