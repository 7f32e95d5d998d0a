import type { ReportData } from '../report-data.ts';

export function reviewJson({ recording, review, analyses, audit, productVersion, exportedAt }: ReportData): string {
  const { details, intervals, referenceOffsetS, signature } = review;
  const content = {
    format: 'pulsesift-export',
    version: 1,
    productVersion,
    exportedAt,
    recording: { ...recording, ...details },
    review: { version: review.version, signature, intervals, referenceOffsetS },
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
