import { randomUUID } from 'node:crypto';
import { analyserFor } from '../../shared/catalogue.ts';
import type { Analysis } from '../../shared/contract/analysis.ts';
import { productVersion } from '../paths.ts';
import type { OpenRecording } from '../recording/open.ts';
import { type Plan, skipEmptyStart, windowCount } from '../recording/windows.ts';

/** The record of an analysis about to run. Throws an InputError for a plan that cannot. */
export function newAnalysis(recordingId: string, recording: OpenRecording, plan: Plan): Analysis {
  const parameters = skipEmptyStart(recording, plan);
  const rois = parameters.modality === 'camera' ? plan.rois : [];
  analyserFor(parameters.modality).needs(parameters);
  return {
    id: randomUUID(),
    recordingId,
    createdAt: new Date().toISOString(),
    productVersion,
    parameters: rois.length > 0 ? { ...parameters, roiMeans: parameters.roiMeans ?? 'cells' } : parameters,
    rois,
    roles: plan.roles,
    inputHashes: recording.description.sources.map((source) => source.hash),
    windowCount: windowCount(recording, { ...plan, parameters }),
    complete: false,
  };
}
