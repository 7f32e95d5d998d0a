import { pooledGroup } from '../../shared/camera/published/input-sets.ts';
import { allFinite } from '../../shared/dsp/statistics.ts';
import { InputError } from '../../shared/errors.ts';
import { type ReferenceInput, readReference } from '../../shared/reference/read.ts';
import { deadColours } from '../../shared/study/colours/dead.ts';
import { directionsOf, type Grid, hitsOf } from '../../shared/study/colours/search.ts';
import { type Measurement, measure } from '../../shared/study/compare/measure.ts';
import { runTrial } from '../../shared/study/simulate/trials.ts';
import type { CameraWindow } from '../../shared/window.ts';
import { outcomeOf, type WindowResult, type WindowTask } from '../analysis/tasks.ts';

export interface MeasuredWindow extends Pick<WindowResult, 'estimate' | 'evidence' | 'carry'> {
  referenceBpm: number | null;
  measurements: Measurement[];
  deadColours: string[];
}

let lastGrid: { key: string; directions: Float64Array } | undefined;

/** What the study threads do. */
export const studyTasks = {
  compare({
    task,
    selectors,
    reference,
  }: {
    task: WindowTask;
    selectors: string[];
    reference: ReferenceInput;
  }): MeasuredWindow {
    const outcome = outcomeOf(task);
    const reading = readReference(reference);
    const { estimate, evidence, carry } = outcome;
    return {
      estimate,
      evidence,
      carry,
      referenceBpm: reading.heartRate,
      measurements: measure(task.window, outcome, selectors, reading),
      deadColours: task.window.modality === 'camera' ? deadColours(task.window) : [],
    };
  },

  /** Null for a window with a gap, or without a reference rate. */
  colours({
    window,
    reference,
    grid,
  }: {
    window: CameraWindow;
    reference: ReferenceInput;
    grid: Grid;
  }): Uint8Array | null {
    const { signals } = pooledGroup(window, window.regions);
    const rgb = ['R', 'G', 'B'].flatMap((colour) =>
      signals.filter(({ name }) => name === colour).map(({ samples }) => samples),
    );
    if (rgb.length !== 3)
      throw new InputError({
        cause: 'It does not have red, green and blue.',
        remedy: 'Leave it out of a colour study.',
      });
    const key = `${grid.grid} ${grid.directions}`;
    if (lastGrid?.key !== key) lastGrid = { key, directions: directionsOf(grid) };
    const { heartRate } = readReference(reference);
    return heartRate === null || !rgb.every(allFinite) ? null : hitsOf(rgb, window.fs, heartRate, lastGrid.directions);
  },

  simulate: runTrial,
};
