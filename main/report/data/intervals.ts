import { InputError } from '../../../shared/errors.ts';
import { studyCodeOf } from '../../../shared/review/study-code.ts';
import { variabilityBehind } from '../../../shared/review/variability.ts';
import { wallClockIso } from '../../../shared/time/start.ts';
import type { ReportData } from '../report-data.ts';
import { standingText } from '../wording.ts';
import { csvText } from './csv.ts';

const SORTED_AFTERWARDS = ' The beats were signed, but not which intervals count.';

/** One row for each interval between two beats. */
export function intervalsCsv(data: ReportData): string {
  const { analyses, recording, review } = data;
  const studyCode = studyCodeOf(recording);
  const rows = analyses.flatMap((view) => {
    const { intervals, variability, givesSummary } = variabilityBehind(view, recording.gaps);
    const standing = standingText(data) + (review.signature && !givesSummary ? SORTED_AFTERWARDS : '');
    // Where the figures are withheld, nothing is counted, and the file must not invite anyone to count it.
    const withheld = variability.reasonCode && `no-figures-${variability.reasonCode}`;
    return intervals.map(({ timeS, ms, kind, isAdjacent, leftOut }) => ({
      modality: view.analysis.parameters.modality,
      time_s: timeS,
      interval_ms: ms,
      kind,
      counted: String(!leftOut && !withheld),
      left_out: leftOut ?? withheld,
      follows_previous: String(isAdjacent),
      clock_time: recording.clock?.hasDate ? wallClockIso(recording.clock, timeS) : null,
      study_code: studyCode,
      signature: standing,
    }));
  });
  if (rows.length === 0)
    throw new InputError({
      cause: 'This review has no two beats in a row, so it has no intervals to export.',
      remedy: 'Mark beats by hand, or export the rates as CSV.',
    });
  return csvText(rows);
}
