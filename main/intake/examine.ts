import type { Skipped } from '../../shared/contract/library.ts';
import type { ReadOptions, RecordingDescription, RecordingSpec } from '../../shared/contract/recording.ts';
import { problemOf } from '../files/errors.ts';
import { openRecording } from '../recording/open.ts';
import type { DecodingOptions } from '../recording/source.ts';

export interface Reading {
  /** But for the time zone, each goes only to a file that asks for it: a frame rate never overrules a video's own. */
  answers: ReadOptions;
  decoding: DecodingOptions;
  signal: AbortSignal;
  onProgress(progress: number): void;
}

export interface Examined {
  spec: RecordingSpec;
  description: RecordingDescription;
  /** Every file that is read, companions and frames included. */
  paths: string[];
}

export const isSkipped = <Other extends object>(result: Other | Skipped): result is Skipped => 'cause' in result;

export function skippedFor(error: unknown, file: string): Skipped {
  const problem = problemOf(error);
  return { ...problem, file: problem.file ?? file, isFault: true };
}

/** The same files are the same recording under any name, and with any reference. */
export function contentKeyOf({ sources }: RecordingDescription): string {
  return sources
    .flatMap(({ kind, hash }) => (kind === 'reference' ? [] : hash))
    .sort()
    .join();
}

/** Opens the files and closes them again. It throws only when it is cancelled. */
export async function examine(given: RecordingSpec, reading: Reading): Promise<Examined | Skipped> {
  reading.signal.throwIfAborted();
  const spec = {
    ...given,
    options: { ...given.options, timeZone: given.options.timeZone ?? reading.answers.timeZone },
  };
  try {
    const { description, paths, close } = await openRecording(spec, reading.decoding);
    await close();
    return { spec, description, paths };
  } catch (error) {
    const skipped = skippedFor(error, spec.files[0]);
    const option = skipped.question?.option;
    if (!option || spec.options[option] !== undefined || reading.answers[option] === undefined) return skipped;
    return examine({ ...spec, options: { ...spec.options, [option]: reading.answers[option] } }, reading);
  }
}
