import { resolve } from 'node:path';
import type { Recording, RecordingSpec } from '../../shared/contract/recording.ts';

export function absoluteSpec({ files, reference, referenceParts, options }: RecordingSpec): RecordingSpec {
  return {
    files: files.map((path) => resolve(path)),
    reference: reference && resolve(reference),
    referenceParts: referenceParts?.map((path) => resolve(path)),
    options: { ...options, frameTimes: options.frameTimes && resolve(options.frameTimes) },
  };
}

/** The same recording with its sources, in their order, at other paths. */
export function withSourcePaths(recording: Recording, paths: string[]): Recording {
  const sources = recording.sources.map((source, i) => ({ ...source, path: paths[i] }));
  const files = sources.filter(({ kind }) => kind !== 'reference').map(({ path }) => path);
  const [reference, ...more] = sources.filter(({ kind }) => kind === 'reference').map(({ path }) => path);
  const referenceParts = more.length > 0 ? more : undefined;
  return { ...recording, sources, spec: { files, reference, referenceParts, options: recording.spec.options } };
}
