import type { Modality, Parameters, ScoredWindow } from '../../shared/contract/analysis.ts';
import type { Finding } from '../../shared/contract/findings.ts';
import type { AnalysisView, CombinedWindow, Summary } from '../../shared/contract/review.ts';
import type { Span } from '../../shared/contract/time.ts';
import { studyCodeOf } from '../../shared/review/study-code.ts';
import type { ReportData } from '../report/report-data.ts';

export interface AnalysisOutput {
  modality: Modality;
  method: string;
  inputSet: string;
  selector: string;
  parameters: Parameters;
  windows: ScoredWindow[];
  /** In time order. An empty list means none only where `findingsLookedFor` is true. */
  findings: Finding[];
  findingsLookedFor: boolean;
  /** Where they were looked for, or why they were not. */
  findingsNote: string;
  summary: Summary;
}

/** What `analyze --json` prints and `analyze()` returns. Programs depend on it: add, never rename or remove. */
export interface AnalyzeResult {
  version: string;
  /** The one on the report. It follows from the files' content. */
  studyCode: string;
  analyses: AnalysisOutput[];
  /** With both a camera and an ECG analysis. */
  combined: CombinedWindow[] | null;
  gaps: Span[];
  warnings: string[];
}

type Analysed = Pick<ReportData, 'recording' | 'productVersion'> & { analyses: AnalysisView[] };

export function resultOf({ recording, analyses, productVersion }: Analysed): AnalyzeResult {
  return {
    version: productVersion,
    studyCode: studyCodeOf(recording),
    analyses: analyses.map(({ analysis: { parameters }, windows, findings, findingSearch, summary }) => {
      const { modality, method, inputSet, selector } = parameters;
      return {
        modality,
        method,
        inputSet,
        selector,
        parameters,
        windows: windows.map((window) => window.automatic),
        findings: findings.map(({ kind, start, end, text }) => ({ kind, start, end, text })),
        findingsLookedFor: findingSearch.lookedFor,
        findingsNote: findingSearch.text,
        summary,
      };
    }),
    combined: analyses[0].combined,
    gaps: recording.gaps,
    warnings: [...recording.warnings, ...referenceWarnings({ recording, analyses })],
  };
}

function referenceWarnings({ recording, analyses }: Omit<Analysed, 'productVersion'>): string[] {
  const isScored = analyses.some(({ windows }) =>
    windows.some(({ automatic }) => automatic.referenceHeartRate !== null),
  );
  if (isScored || !recording.spec.reference) return [];
  return [
    'The reference gives no rate for any window. Check that it overlaps the recording, and set its offset if not.',
  ];
}
