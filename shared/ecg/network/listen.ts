import { splitBands } from '../auto/bands.ts';
import { type Heart, learnHeart } from '../auto/learn.ts';
import type { MendedLead } from '../leads.ts';
import { type NetworkInput, OUTPUTS, type Output, runNetwork } from './graph.ts';
import { type CleanLead, cleanLeads, frameCountOf, inverted, leadFrames } from './lead-frames.ts';
import { operationsWith, type Weights } from './operations.ts';
import { Scratch } from './scratch.ts';
import { shapeFrames } from './shape-frames.ts';

/** Probabilities at FRAME_HZ. A frame's time is that of its middle. */
export type Heard = Record<Output, Float64Array>;

export interface Prepared {
  heart: Heart;
  clean: CleanLead[];
  input: NetworkInput;
}

/** The network has learnt from no more leads than this. The matched filters still use them all. */
const MOST_LEADS = 7;

/** Those in which the strongest shape stands out most. */
function clearestLeads(clean: CleanLead[], { shapes }: Heart): CleanLead[] {
  if (clean.length <= MOST_LEADS) return clean;
  const clarityOf = (lead: CleanLead): number => shapes[0]?.leadEnergies[clean.indexOf(lead)] ?? 0;
  return [...clean].sort((a, b) => clarityOf(b) - clarityOf(a)).slice(0, MOST_LEADS);
}

export function prepare(leads: MendedLead[], fs: number): Prepared {
  const heart = learnHeart(splitBands(leads, fs));
  const clean = cleanLeads(leads, fs);
  return {
    heart,
    clean,
    input: { leads: clearestLeads(clean, heart).map(leadFrames), shapes: shapeFrames(heart, frameCountOf(clean[0])) },
  };
}

export const probability = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

const scratch = new Scratch();

export function listen(input: NetworkInput, weights: Weights): Heard {
  const { width, values } = runNetwork(operationsWith(weights, scratch), input);
  const column = (k: number): Float64Array => {
    const probabilities = new Float64Array(values.length / width);
    for (let frame = 0; frame < probabilities.length; frame++)
      probabilities[frame] = probability(values[frame * width + k]);
    return probabilities;
  };
  return Object.fromEntries(OUTPUTS.map((name, k) => [name, column(k)])) as Heard;
}

/** The mean of what was heard and of hearing the leads the other way up, which should make no difference. */
export function listenAgain({ leads, shapes }: NetworkInput, weights: Weights, first: Heard): Heard {
  const heard = listen({ leads: leads.map(inverted), shapes }, weights);
  for (const name of OUTPUTS)
    for (const [frame, value] of first[name].entries()) heard[name][frame] = (heard[name][frame] + value) / 2;
  return heard;
}
