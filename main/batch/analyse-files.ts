import { randomUUID } from 'node:crypto';
import { parse } from 'node:path';
import type { Modality } from '../../shared/contract/analysis.ts';
import type { Recording, RecordingSpec } from '../../shared/contract/recording.ts';
import type { Review } from '../../shared/contract/review.ts';
import { reviewOf } from '../../shared/review/state.ts';
import { studyCodeFrom } from '../../shared/review/study-code.ts';
import { type ReviewedAnalysis, reviewWindows, viewOf } from '../../shared/review/windows.ts';
import { createAnalysisPool } from '../analysis/pool.ts';
import { newAnalysis } from '../analysis/record.ts';
import { analyseRecording, type FinishedAnalysis } from '../analysis/run.ts';
import { homeDirectory, productVersion } from '../paths.ts';
import { givenOffset } from '../recording/clock/improvement.ts';
import { decodingOptions } from '../recording/decoding.ts';
import { type OpenRecording, openRecording } from '../recording/open.ts';
import { reportPicture } from '../recording/report-picture.ts';
import { absoluteSpec } from '../recording/spec.ts';
import type { ReportData, ReportedAnalysis } from '../report/report-data.ts';
import { illustratedViews } from '../report/strips/read.ts';
import { digest } from '../store/audit-chain.ts';
import { plansFor } from './plan.ts';
import type { AnalysisRequest } from './request.ts';
import { batchSettings } from './settings.ts';

export interface BatchOptions {
  /** Left out: one for each core. The result does not depend on it. */
  threads?: number;
  /** False neither reads nor writes the video cache. */
  cache?: boolean;
  signal?: AbortSignal;
  /** `progress` runs from 0 to 1 for each modality. */
  onProgress?(modality: Modality, progress: number): void;
}

export interface BatchResult extends ReportData {
  review: Review;
  /** Every file that was read. */
  sourcePaths: string[];
  /** The analyses as the library takes them. */
  finished: FinishedAnalysis[];
}

export function specOf({ files, reference, referenceParts, options = {} }: AnalysisRequest): RecordingSpec {
  return absoluteSpec({ files, reference, referenceParts, options });
}

/** Analyses files without the library. `forReport` keeps the waveforms and the picture that exports need. */
export async function analyseFiles(
  request: AnalysisRequest,
  options: BatchOptions & { forReport?: boolean },
): Promise<BatchResult> {
  const pool = createAnalysisPool(options.threads);
  pool.warmUp();
  let opened: OpenRecording | undefined;
  try {
    const settings = await batchSettings();
    const decoding = decodingOptions(homeDirectory(), settings);
    opened = await openRecording(specOf(request), options.cache === false ? { ...decoding, cache: null } : decoding);
    const { description, spec, video } = opened;
    const now = new Date().toISOString();
    const id = randomUUID();
    const plans = await plansFor(description, request);
    const offset = givenOffset(opened, request.referenceOffsetS);
    const review: Review = {
      ...reviewOf(new Map()),
      details: { name: parse(request.files[0]).name, patient: '' },
      roles: plans[0].roles,
      rois: plans[0].rois,
      referenceOffsetS: offset.offsetS,
    };
    const analyses = [];
    for (const plan of plans) analyses.push({ ...newAnalysis(id, opened, plan), complete: true, stale: false });

    const results: { windows: FinishedAnalysis['windows']; reviewed: ReviewedAnalysis }[] = [];
    for (const analysis of analyses) {
      const windows = await analyseRecording(opened, analysis, {
        pool,
        reference: review,
        keepWaveforms: options.forReport,
        signal: options.signal,
        onProgress: (done, total) => options.onProgress?.(analysis.parameters.modality, done / total),
      });
      results.push({ windows, reviewed: { analysis, windows: reviewWindows(analysis, windows, review) } });
    }
    // From the files, so that the same input gives the same output.
    const studyCode = studyCodeFrom(digest(description.sources.map(({ hash }) => hash)));
    const recording: Recording = {
      ...description,
      gaps: opened.gaps(),
      warnings: [...description.warnings, ...offset.warnings],
      id,
      spec,
      synthetic: false,
      importedAt: now,
      studyCode,
    };
    const views = results.map(({ reviewed }, i) =>
      viewOf(reviewed, results[1 - i]?.reviewed ?? null, review, recording.gaps),
    );
    const illustrated = await illustratedViews(views, review, options.forReport ? opened : null, recording.durationS);
    const reported = illustrated.map(
      (view, i): ReportedAnalysis => ({ ...view, waveform: (index) => results[i].windows[index]?.waveform ?? null }),
    );
    const stamps = opened.files.map((watched) => watched.stamps);
    return {
      recording,
      review,
      analyses: reported,
      audit: { events: [], brokenAt: null },
      picture: options.forReport ? await reportPicture(video, analyses) : null,
      wholeHashes: null,
      flaws: [],
      productVersion,
      exportedAt: now,
      timeDisplay: settings.timeDisplay,
      sourcePaths: opened.paths,
      finished: results.map(({ reviewed, windows }) => ({
        parameters: reviewed.analysis.parameters,
        windows,
        gaps: recording.gaps,
        stamps,
      })),
    };
  } finally {
    await Promise.all([opened?.close(), pool.close()]);
  }
}
