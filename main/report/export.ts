import type { ExportFormat } from '../../shared/contract/export-formats.ts';
import { blindingText } from '../../shared/review/blind.ts';
import { analysedText } from '../../shared/review/progress.ts';
import { studyCodeOf } from '../../shared/review/study-code.ts';
import { firmClockOf } from '../../shared/time/start.ts';
import type { OutputFile } from '../files/write.ts';
import { chosenSignal } from './data/chosen-signal.ts';
import { windowsCsv } from './data/csv.ts';
import { edfFile } from './data/edf.ts';
import { fhirBundle } from './data/fhir.ts';
import { intervalsCsv } from './data/intervals.ts';
import { reviewJson } from './data/json.ts';
import { wfdbFiles } from './data/wfdb.ts';
import { renderReport } from './pages/report.ts';
import type { ReportData, ReportedAnalysis } from './report-data.ts';
import { standingText } from './wording.ts';

export interface Rendered {
  files: OutputFile[];
  warnings: string[];
}

type Renderer = (data: ReportData, baseName: string) => Rendered | Promise<Rendered>;

function textFile(ending: string, render: (data: ReportData) => string): Renderer {
  return (data, baseName) => ({ files: [{ name: baseName + ending, bytes: render(data) }], warnings: [] });
}

/** Each analysis has its own sampling rate and beats, so each gets its own files. */
function signalFiles(render: (entry: ReportedAnalysis, data: ReportData, baseName: string) => OutputFile[]): Renderer {
  return (data, baseName) => {
    const rated = data.analyses.filter(({ summary, findings }) => summary.coverage > 0 || findings.length > 0);
    const entries = rated.length > 0 ? rated : data.analyses;
    const nameFor = ({ analysis }: ReportedAnalysis): string =>
      data.analyses.length > 1 ? `${baseName}_${analysis.parameters.modality}` : baseName;
    return {
      files: entries.flatMap((entry) => render(entry, data, nameFor(entry))),
      warnings:
        entries.length < data.analyses.length
          ? ['One analysis has no window with a rate, so it has no signal to export.']
          : [],
    };
  };
}

/** What a signal file says about itself. */
function remarksOn(entry: ReportedAnalysis, data: ReportData): string[] {
  const { recording, blinding } = data;
  return [
    `Study code ${studyCodeOf(recording)}`,
    standingText(data),
    analysedText(entry, recording.durationS),
    entry.findingSearch.text,
    ...(blinding ? [blindingText(blinding)] : []),
  ];
}

const RENDERERS: Record<Exclude<ExportFormat, 'bundle'>, Renderer> = {
  async pdf(data, baseName) {
    const { bytes, warnings } = await renderReport(data);
    return { files: [{ name: `${baseName}.pdf`, bytes }], warnings };
  },
  csv: textFile('.csv', windowsCsv),
  intervals: textFile('.csv', intervalsCsv),
  json: textFile('.json', reviewJson),
  fhir: textFile('.json', fhirBundle),
  edf: signalFiles((entry, data, baseName) => {
    const identity = {
      studyCode: studyCodeOf(data.recording),
      patient: data.review.details.patient,
      clock: firmClockOf(data.recording),
    };
    const bytes = edfFile(chosenSignal(entry, data), remarksOn(entry, data), identity);
    return [{ name: `${baseName}.edf`, bytes }];
  }),
  wfdb: signalFiles((entry, data, baseName) => {
    const origin = `Chosen by Pulsesift ${data.productVersion}, method ${entry.analysis.parameters.method}. Research software, not a medical device.`;
    return wfdbFiles(
      chosenSignal(entry, data),
      [origin, ...remarksOn(entry, data)],
      baseName,
      firmClockOf(data.recording),
    );
  }),
};

/** It writes what it is given: de-identification comes before. */
export async function renderExport(
  format: keyof typeof RENDERERS,
  data: ReportData,
  baseName: string,
): Promise<Rendered> {
  return RENDERERS[format](data, baseName);
}
