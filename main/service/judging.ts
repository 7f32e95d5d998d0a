import { strideOf } from '../../shared/camera/auto/track.ts';
import { analyserFor } from '../../shared/catalogue.ts';
import type { Analysis, Parameters } from '../../shared/contract/analysis.ts';
import { heedsNeighbours } from '../../shared/review/provisional.ts';
import { type StoredWindow, windowsOf } from '../store/analyses.ts';
import type { Context } from './context.ts';

// A weak pulse counts only once the windows around it confirm it. Judged alone, it would show as withheld.

/** How many steps away the neighbours are among which a camera's window is judged. Zero where it has none. */
export function neighbourStride(parameters: Parameters): number {
  return parameters.modality === 'camera' && heedsNeighbours(parameters)
    ? strideOf(parameters.windowS, parameters.stepS)
    : 0;
}

export const isSequential = (parameters: Parameters): boolean =>
  analyserFor(parameters.modality).needs(parameters).sequential;

/** An analysis's windows. Until it has finished, each unbroken stretch of them is judged as if it were all. */
export function judgedWindows({ database }: Context, { id, parameters, complete }: Analysis): StoredWindow[] {
  const windows = windowsOf(database, id);
  if (complete || neighbourStride(parameters) === 0) return windows;
  const starts = [...windows.keys()].filter((i) => windows[i - 1]?.index !== windows[i].index - 1);
  const estimates = starts.flatMap((start, k) =>
    analyserFor(parameters.modality).finish(windows.slice(start, starts[k + 1]), parameters),
  );
  return windows.map((window, i) => ({ ...window, estimate: estimates[i] }));
}
