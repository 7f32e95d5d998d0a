import { analyseFiles, type BatchOptions } from './batch/analyse-files.ts';
import type { AnalysisRequest } from './batch/request.ts';
import { type AnalyzeResult, resultOf } from './batch/result.ts';

export { separate } from '../shared/bss/separate.ts';
export { catalogue } from '../shared/catalogue.ts';
export type {
  Catalogue,
  Confidence,
  Modality,
  Parameters,
  ReasonCode,
  ScoredWindow,
} from '../shared/contract/analysis.ts';
export type { BeatKind, Finding, FindingKind } from '../shared/contract/findings.ts';
export type { ReadOptions } from '../shared/contract/recording.ts';
export type { Summary } from '../shared/contract/review.ts';
export type { Roi, Shape } from '../shared/contract/roi.ts';
export { InputError, type Problem } from '../shared/errors.ts';
export { type InspectResult, inspect } from './batch/inspect.ts';
export type { AnalysisOutput } from './batch/result.ts';
export type { AnalysisRequest, AnalyzeResult, BatchOptions };

/** Does what `pulsesift analyze --json` does. Bad input rejects with an InputError. */
export async function analyze(request: AnalysisRequest, options: BatchOptions = {}): Promise<AnalyzeResult> {
  return resultOf(await analyseFiles(request, options));
}
