import { mendLead } from '../../../shared/ecg/leads.ts';
import { type NetworkInput, OUTPUTS, type Output, runNetwork } from '../../../shared/ecg/network/graph.ts';
import { inverted, LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';
import { prepare, probability } from '../../../shared/ecg/network/listen.ts';
import type { Weights } from '../../../shared/ecg/network/operations.ts';
import type { Labelled } from './labelled.ts';
import { recordingTape } from './tape.ts';
import { type Targets, targetsOf } from './targets.ts';

export interface Lesson {
  input: NetworkInput;
  targets: Targets;
}

/** The outputs that hold for seconds at a time have many more frames to learn from. */
const IMPORTANCE: Record<Output, number> = {
  beat: 1,
  middle: 0.5,
  ectopic: 0.6,
  paced: 0.4,
  spike: 1,
  run: 0.4,
  fibrillation: 0.3,
  pause: 0.3,
};

export function lessonOf(strip: Labelled): Lesson {
  const { input } = prepare(
    strip.leads.map((lead) => mendLead(lead, LEAD_HZ)),
    LEAD_HZ,
  );
  return { input, targets: targetsOf(strip, input.shapes.values.length / input.shapes.width) };
}

/** As if some electrodes were swapped, which the matched filters do not notice. */
export function withSigns({ leads, shapes }: NetworkInput, signOf: () => number): NetworkInput {
  return { leads: leads.map((lead) => (signOf() > 0 ? lead : inverted(lead))), shapes };
}

/** Adds the cross-entropy's gradient to `gradients`, and each output's squared error to `errors`. */
export function learn({ input, targets }: Lesson, weights: Weights, gradients: Weights, errors: Float64Array): void {
  const { operations, backPropagate } = recordingTape(weights, gradients);
  const { width, values } = runNetwork(operations, input);
  const slopes = new Float32Array(values.length);
  for (const [k, name] of OUTPUTS.entries()) {
    const wanted = targets[name];
    for (let frame = 0; frame < wanted.length; frame++) {
      const error = probability(values[frame * width + k]) - wanted[frame] || 0;
      slopes[frame * width + k] = IMPORTANCE[name] * error;
      errors[k] += error * error;
    }
  }
  backPropagate(values, slopes);
}
