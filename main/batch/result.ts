import type { Modality, Parameters, ScoredWindow } from '../../shared/contract/analysis.ts';
import type { Finding } from '../../shared/contract/findings.ts';
import type { AnalysisView, CombinedWindow, Summary } from '../../shared/contract/review.ts';
import type { Span } from '../../shared/contract/time.ts';
import { type ReferenceTrouble, referenceText, referenceTrouble } from '../../shared/review/reference.ts';
import { studyCodeOf } from '../../shared/review/study-code.ts';
import { counted } from '../../shared/text/format.ts';
import { startIso } from '../../shared/time/start.ts';
import { lossesIn, lossesText } from '../report/lost-track.ts';
import type { ReportData } from '../report/report-data.ts';
import { spanText } from '../report/wording.ts';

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
  /** Of second 0, in local time with its offset from UTC. Null where the files do not state a date. */
  start: string | null;
  /** How the files were put on one clock, in plain words. What had to be guessed is among the warnings. */
  alignment: string[];
  /** What scored the result. */
  reference: string | null;
  gaps: Span[];
  warnings: string[];
}

type Analysed = Pick<ReportData, 'recording' | 'review' | 'productVersion'> & { analyses: AnalysisView[] };

export function resultOf({ recording, review, analyses, productVersion }: Analysed): AnalyzeResult {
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
    start: startIso(recording),
    alignment: recording.alignment?.notes ?? [],
    reference: referenceText(recording, review.roles),
    gaps: recording.gaps,
    warnings: [
      ...recording.warnings,
      ...analyses.flatMap(trackWarnings),
      ...referenceWarnings({ recording, review, analyses }),
    ],
  };
}

function trackWarnings({ analysis, windows }: AnalysisView): string[] {
  const lost = lossesIn(analysis, windows);
  if (lost.length === 0) return [];
  const withheld = windows.filter(({ automatic }) => automatic.reasonCode === 'track-lost').length;
  return [`${lossesText(lost, spanText)} It leaves ${counted(withheld, 'window')} without a rate.`];
}

const REMEDIES: Record<ReferenceTrouble['cause'], string> = {
  'no-channel': 'See what it holds with `pulsesift inspect`, and name a channel with --reference-channel.',
  apart: 'Check that they belong together, and set the offset if they do.',
  unreadable: 'Name another with --reference-channel, if there is one.',
};

function referenceWarnings({ recording, review, analyses }: Omit<Analysed, 'productVersion'>): string[] {
  const trouble =
    recording.spec.reference &&
    referenceTrouble(
      recording,
      review,
      analyses.flatMap(({ windows }) => windows),
    );
  return trouble ? [`${trouble.text} ${REMEDIES[trouble.cause]}`] : [];
}
