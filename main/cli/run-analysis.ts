import type { Parameters } from '../../shared/contract/analysis.ts';
import type { Settings } from '../../shared/contract/api.ts';
import type { ReadOptions } from '../../shared/contract/recording.ts';
import { InputError } from '../../shared/errors.ts';
import { studyCodeFrom } from '../../shared/review/study-code.ts';
import { analyseFiles, type BatchResult } from '../batch/analyse-files.ts';
import { readMatrices } from '../batch/markov-file.ts';
import type { AnalysisRequest } from '../batch/request.ts';
import { resultOf } from '../batch/result.ts';
import { batchSettings } from '../batch/settings.ts';
import { onFile } from '../files/errors.ts';
import { writeWhole } from '../files/write.ts';
import { resultText } from './analysis-text.ts';
import { readOptionsOf } from './options.ts';
import { print, printJson, progressReporter, tell, warn } from './terminal.ts';

type SameNamed =
  | 'modality'
  | 'method'
  | 'inputSet'
  | 'selector'
  | 'lags'
  | 'contrast'
  | 'approach'
  | 'fitShare'
  | 'weights'
  | 'markovBand'
  | 'roiMeans'
  | 'seed';

export interface AnalyzeFlags extends ReadOptions, Partial<Pick<Parameters, SameNamed>> {
  reference?: string[];
  referenceOffset?: number;
  roi?: AnalysisRequest['rois'];
  channels?: string[];
  window?: number;
  step?: number;
  from?: number;
  to?: number;
  pause?: number;
  slow?: number;
  fast?: number;
  markovMatrices?: string;
  threads?: number;
  cache: boolean;
  out?: string;
  intervals?: boolean;
  identified?: boolean;
  time?: Settings['timeDisplay'];
  save?: boolean;
  json?: boolean;
}

async function requestOf(files: string[], flags: AnalyzeFlags): Promise<AnalysisRequest> {
  const { method = 'auto', inputSet, selector, lags, contrast, approach, fitShare, weights, markovBand, seed } = flags;
  const savedWeights = method === 'auto' ? {} : (await batchSettings()).savedWeights;
  const [reference, ...referenceParts] = flags.reference ?? [];
  return {
    files,
    reference,
    referenceParts: referenceParts.length > 0 ? referenceParts : undefined,
    referenceOffsetS: flags.referenceOffset,
    options: readOptionsOf(flags),
    rois: flags.roi,
    modality: flags.modality,
    channels: flags.channels,
    parameters: {
      ...(Object.hasOwn(savedWeights, method)
        ? { method: 'custom', weights: savedWeights[method] }
        : { method, weights }),
      ...{ inputSet, selector, lags, contrast, approach, fitShare, markovBand, seed },
      ...{ windowS: flags.window, stepS: flags.step, fromS: flags.from, toS: flags.to },
      roiMeans: flags.roiMeans,
      ...{ pauseS: flags.pause, slowBpm: flags.slow, fastBpm: flags.fast },
      markovMatrices: flags.markovMatrices ? await readMatrices(flags.markovMatrices, markovBand) : undefined,
    },
  };
}

async function writeOutputs(
  directory: string,
  batch: BatchResult,
  { identified, intervals }: AnalyzeFlags,
): Promise<void> {
  const { renderExport } = await import('../report/export.ts');
  const data = identified ? batch : (await import('../de-identify/report.ts')).deIdentifiedReport(batch).data;
  const report = await renderExport('pdf', data, 'report');
  const windows = await renderExport('csv', data, 'windows');
  const beats = intervals ? (await renderExport('intervals', data, 'intervals')).files : [];
  const json = { name: 'result.json', bytes: JSON.stringify(resultOf(data), null, 2) };
  const paths = await writeWhole(directory, [...report.files, ...windows.files, ...beats, json], batch.sourcePaths);
  warn([...report.warnings, ...windows.warnings]);
  for (const path of paths) tell(`Wrote ${path}`);
}

async function analyseAndShow(request: AnalysisRequest, flags: AnalyzeFlags, synthetic: boolean): Promise<BatchResult> {
  const report = progressReporter();
  const batch = await analyseFiles(request, {
    threads: flags.threads,
    cache: flags.cache,
    forReport: flags.out !== undefined || flags.save,
    onProgress: (modality, progress) =>
      report(`Analysing the ${modality === 'ecg' ? 'ECG' : 'camera signal'}`, progress),
  });
  batch.timeDisplay = flags.time ?? batch.timeDisplay;
  batch.recording.synthetic = synthetic;
  // In the library, two recordings of the same files must still be told apart.
  if (flags.save) batch.recording.studyCode = studyCodeFrom(batch.recording.id);
  const result = resultOf(batch);
  warn([
    ...result.warnings,
    ...result.analyses.flatMap(({ windows }) => windows.flatMap((window) => window.warnings)).slice(0, 20),
  ]);
  if (flags.json) printJson({ ...result, synthetic });
  else print(`${synthetic ? 'Synthetic demo recording: no real patient.\n\n' : ''}${resultText(result)}`);
  if (flags.out !== undefined)
    await writeOutputs(flags.out, batch, { ...flags, identified: synthetic || flags.identified });
  return batch;
}

export async function runAnalysis(files: string[], flags: AnalyzeFlags): Promise<void> {
  if (flags.intervals && flags.out === undefined)
    throw new InputError({ cause: '--intervals writes a file, and has no folder for it.', remedy: 'Add --out DIR.' });
  const request = await requestOf(files, flags);
  if (!flags.save) return void (await analyseAndShow(request, flags, false));
  const { saveToLibrary, withService } = await import('./library.ts');
  // The library is taken first, so that a running window is reported before the work and not after it.
  await withService({}, async (service) => {
    const id = await saveToLibrary(service, await analyseAndShow(request, flags, false));
    tell(`Saved to the library as ${id}`);
  });
}

export async function runDemo(flags: AnalyzeFlags & { out: string }): Promise<void> {
  const { writeDemo } = await import('../demo/demo.ts');
  const report = progressReporter();
  const control = {
    signal: new AbortController().signal,
    onProgress: (progress: number) => report('Making the demo', progress),
  };
  const spec = await onFile(flags.out, () => writeDemo(flags.out, control));
  await analyseAndShow(spec, flags, true);
}
