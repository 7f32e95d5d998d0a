import type { Analysis, Parameters } from '../contract/analysis.ts';
import type { Channel } from '../contract/recording.ts';
import type { AnalysisEntry, Review } from '../contract/review.ts';
import type { Roi } from '../contract/roi.ts';
import { inputChannels } from './roles.ts';

/** Equal for ROIs that give the same result. Their names and visibility change none. */
export function roisKey(rois: Roi[]): string {
  return JSON.stringify(rois.map(({ role, keyframes, lost }) => [role, keyframes, lost]));
}

/** The roles of channels that the analysis did not read change no result. */
export function isStale(analysis: Analysis, review: Review, channels: Channel[]): boolean {
  const { modality } = analysis.parameters;
  const inputsOf = ({ rois, roles }: Analysis | Review): string =>
    JSON.stringify([
      inputChannels(channels, roles, modality).map((channel) => channel.id),
      modality === 'camera' && roisKey(rois),
    ]);
  return inputsOf(analysis) !== inputsOf(review);
}

/** The first of these that has those parameters and is not stale. */
export function currentWith(parameters: Parameters, analyses: AnalysisEntry[]): AnalysisEntry | undefined {
  // Only an analysis with ROIs records what their means are taken from.
  const keyOf = (own: Parameters): string => JSON.stringify({ ...own, roiMeans: undefined });
  return analyses.find((one) => !one.stale && keyOf(one.parameters) === keyOf(parameters));
}
