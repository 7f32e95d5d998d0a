import { windowMaps } from '../../shared/camera/maps.ts';
import { roiQualities } from '../../shared/camera/roi-quality.ts';
import { readStoredPulse } from '../../shared/camera/stored-waveform.ts';
import { analyserFor } from '../../shared/catalogue.ts';
import type { Estimate, Explanation, Parameters, WindowMaps } from '../../shared/contract/analysis.ts';
import type { Trace } from '../../shared/contract/time.ts';
import { isAsStored, type StoredChoices, withStoredChoices } from '../../shared/ecg/stored-components.ts';
import { type ReferenceInput, type ReferenceReading, readReference } from '../../shared/reference/read.ts';
import type { CameraWindow, InputWindow, WindowMemo, WindowOutcome } from '../../shared/window.ts';

export interface WindowTask {
  window: InputWindow;
  parameters: Parameters;
  carry: number[] | null;
  /** For a window that is opened again. */
  stored?: StoredChoices;
}

export interface WindowResult extends WindowMemo {
  estimate: Estimate;
  waveform: Trace | null;
  reference: ReferenceReading;
}

export function outcomeOf({ window, parameters, carry, stored }: WindowTask): WindowOutcome {
  const outcome = analyserFor(window.modality).analyse(window, parameters, carry);
  if (!stored) return outcome;
  if (window.modality === 'ecg') return withStoredChoices(outcome, stored);
  // The pass over a camera's series may name another component than the one whose waveform the window stored.
  return isAsStored(outcome, stored) ? outcome : withStoredChoices(outcome, stored, readStoredPulse);
}

function readingOf(input: ReferenceInput | null): ReferenceReading {
  return input ? readReference(input) : { heartRate: null, beats: null };
}

/** What the analysis threads do. */
export const analysisTasks = {
  /** The reference travels beside the task and is read apart from it: the method never gets it. */
  analyse(input: { task: WindowTask; reference: ReferenceInput | null; keepWaveform: boolean }): WindowResult {
    const outcome = outcomeOf(input.task);
    const { estimate, evidence, carry } = outcome;
    return {
      estimate,
      evidence,
      carry,
      waveform: input.keepWaveform ? outcome.waveform : null,
      reference: readingOf(input.reference),
    };
  },
  explain(task: WindowTask): Explanation & { estimate: Estimate } {
    const outcome = outcomeOf(task);
    return { ...outcome.explain(), estimate: outcome.estimate };
  },
  backProject: ({ task, components }: { task: WindowTask; components: string[] }): Trace[] =>
    outcomeOf(task).backProject(components),
  reliability: (task: WindowTask): Record<string, number> => outcomeOf(task).reliability(),
  maps: ({ window, bpm }: { window: CameraWindow; bpm: number | null }): WindowMaps => windowMaps(window, bpm),
  roiQualities,
  readReferences: (inputs: (ReferenceInput | null)[]): ReferenceReading[] => inputs.map(readingOf),
};
