import { blindingText } from '../../../shared/review/blind.ts';
import { studyCodeOf } from '../../../shared/review/study-code.ts';
import type { ReportData } from '../report-data.ts';
import { standingText } from '../wording.ts';

export function reviewJson(data: ReportData): string {
  const { recording, review, analyses, audit, flaws, wholeHashes, blinding, productVersion, exportedAt } = data;
  const { details, intervals, pins, referenceOffsetS, signature } = review;
  const content = {
    format: 'pulsesift-export',
    version: 1,
    productVersion,
    exportedAt,
    studyCode: studyCodeOf(recording),
    standing: standingText(data),
    flaws,
    recording: { ...recording, ...details, wholeHashes },
    review: { version: review.version, signature, intervals, pins, referenceOffsetS },
    blinding: blinding && { ...blinding, text: blindingText(blinding) },
    analyses: analyses.map(({ analysis, windows, findings, findingSearch, summary }) => ({
      ...analysis,
      windows,
      findings,
      findingsLookedFor: findingSearch.lookedFor,
      findingsNote: findingSearch.text,
      summary,
    })),
    combined: analyses[0].combined,
    audit,
  };
  return `${JSON.stringify(content, null, 1)}\n`;
}
