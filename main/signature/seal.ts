import { createHash } from 'node:crypto';
import type { Recording } from '../../shared/contract/recording.ts';
import type { Seal } from '../../shared/contract/review.ts';
import type { StoredWaveform, StoredWindow } from '../store/analyses.ts';
import { canonical, digest, textDigest } from '../store/audit-chain.ts';
import type { StoredAnalysis, StoredReview } from '../store/stored-review.ts';

// Signatures are checked by these very rules, so none of them may ever change. A new rule needs a new field of the seal.

export function resultsDigest(windows: StoredWindow[]): string {
  return digest(windows.map((window) => window.estimate));
}

/** Without the paths and the gaps, which a relink and another analysis may change. */
export function recordingDigest(recording: Recording): string {
  const { id, studyCode, synthetic, durationS, startUnixS, video, channels, annotatedBeats, referenceSpan, warnings } =
    recording;
  const sources = recording.sources.map(({ kind, format, bytes, hash }) => [kind, format, bytes, hash]);
  return digest([
    id,
    studyCode,
    synthetic,
    durationS,
    startUnixS,
    sources,
    video,
    channels,
    annotatedBeats,
    referenceSpan,
    warnings,
  ]);
}

export const alignmentDigest = ({ clock, alignment }: Recording): string => digest([clock, alignment]);

function waveformsDigest(waveforms: StoredWaveform[]): string {
  const hash = createHash('sha256');
  const ordered = [...waveforms].sort((a, b) => a.index - b.index || (a.component < b.component ? -1 : 1));
  for (const { index, component, header, samples } of ordered)
    hash.update(canonical([index, component, header, samples.length])).update(samples);
  return hash.digest('hex');
}

export function analysisDigests({ analysis, windows, waveforms }: StoredAnalysis): Seal['analyses'][string] {
  return {
    settings: digest(analysis),
    references: digest(windows.map(({ index, reference, referenceKey }) => [index, reference, referenceKey])),
    waveforms: waveformsDigest(waveforms),
  };
}

export function sealOf(
  { recording, analyses }: Pick<StoredReview, 'recording' | 'analyses'>,
  analysisIds: string[],
  content: string,
): Seal {
  const covered = analyses.filter(({ analysis }) => analysisIds.includes(analysis.id));
  return {
    content: textDigest(content),
    recording: recordingDigest(recording),
    alignment: alignmentDigest(recording),
    analyses: Object.fromEntries(covered.map((stored) => [stored.analysis.id, analysisDigests(stored)])),
  };
}
