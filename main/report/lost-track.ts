import { lengthOf, overlaps } from '../../shared/beats/spans.ts';
import type { Analysis } from '../../shared/contract/analysis.ts';
import type { AnalysisView } from '../../shared/contract/review.ts';
import type { Span } from '../../shared/contract/time.ts';
import { sum } from '../../shared/dsp/statistics.ts';
import { lostStretches } from '../../shared/roi/losses.ts';
import { fixed } from '../../shared/text/format.ts';

const LISTED = 4;

/** The losses of the track that touch these windows. */
export function lossesIn({ parameters, rois }: Pick<Analysis, 'parameters' | 'rois'>, windows: Span[]): Span[] {
  if (parameters.modality !== 'camera') return [];
  return lostStretches(rois).filter((lost) => windows.some((window) => overlaps(lost, window)));
}

export function lossesText(lost: Span[], spanText: (span: Span) => string): string {
  const more = lost.length > LISTED ? ` and ${lost.length - LISTED} more` : '';
  const listed = lost.slice(0, LISTED).map((span) => spanText(span));
  return `The track was lost for ${fixed(sum(lost.map(lengthOf)), 1)} s, at ${listed.join(', ')}${more}.`;
}

/** Why windows have no rate. An older version stored a lost track as a gap, even where the recording has none. */
export function reasonCounts(
  { analysis, summary, windows }: Pick<AnalysisView, 'analysis' | 'summary' | 'windows'>,
  gaps: Span[],
): Record<string, number> {
  const lost = lossesIn(analysis, windows);
  const misnamed = windows.filter(
    (window) =>
      window.automatic.reasonCode === 'gap' &&
      window.final.heartRate === null &&
      window.decision?.verdict !== 'rejected' &&
      !window.caution &&
      lost.some((span) => overlaps(span, window)) &&
      !gaps.some((gap) => overlaps(gap, window)),
  ).length;
  const { gap = 0, 'track-lost': named = 0 } = summary.gapReasons;
  const counts = { ...summary.gapReasons, gap: gap - misnamed, 'track-lost': named + misnamed };
  return Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
}
