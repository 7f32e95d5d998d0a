import type { Frames, Operations } from '../../../shared/ecg/network/graph.ts';
import { operationsWith, type Weights } from '../../../shared/ecg/network/operations.ts';
import { Scratch } from '../../../shared/ecg/network/scratch.ts';
import { kernels } from '../../../shared/kernels/registry.ts';

export interface Tape {
  operations: Operations;
  /** From the loss's slopes at the output back through everything that ran. */
  backPropagate(output: Float32Array, slopes: Float32Array): void;
}

const scratch = new Scratch();

/** Operations that remember what they did, and add the weights' gradients to `gradients` when played backwards. */
export function recordingTape(weights: Weights, gradients: Weights): Tape {
  const forward = operationsWith(weights, scratch);
  const undoings: (() => void)[] = [];
  const slopesBy = new Map<Float32Array, Float32Array>();
  const slopesOf = ({ values }: Frames): Float32Array => {
    const slopes = slopesBy.get(values) ?? scratch.take(values.length);
    slopesBy.set(values, slopes);
    return slopes;
  };
  const operations: Operations = {
    layer(name, input, shape, onto) {
      const output = forward.layer(name, input, shape, onto);
      undoings.push(() => {
        const slopes = slopesOf(output);
        if (onto && slopesBy.has(onto.values)) throw new Error('What a layer is added to must have no later reader.');
        if (onto) slopesBy.set(onto.values, scratch.take(slopes));
        const { taps, dilation, rectifies } = shape;
        const inputSlopes = rectifies ? slopesOf(input) : input.values;
        kernels.addLayerGradient(
          input.values,
          weights[name],
          input.width,
          taps,
          dilation,
          Number(rectifies),
          slopes,
          gradients[name],
          inputSlopes,
        );
      });
      return output;
    },
    pool(leads) {
      const output = forward.pool(leads);
      undoings.push(() => {
        const [pooled, slopes, share] = [output.values, slopesOf(output), 1 / leads.length];
        for (const lead of leads) {
          const [{ width, values }, own] = [lead, slopesOf(lead)];
          for (let from = 0; from < values.length; from += width) {
            for (let i = from, at = 2 * from; i < from + width; i++, at++) {
              own[i] += share * slopes[at + width] + Number(values[i] === pooled[at]) * slopes[at];
            }
          }
        }
      });
      return output;
    },
  };
  return {
    operations,
    backPropagate(output, slopes) {
      slopesBy.set(output, slopes);
      for (const undo of undoings.reverse()) undo();
    },
  };
}
