import { stat } from 'node:fs/promises';
import type { ReadOptions, RecordingSpec, Source } from '../../shared/contract/recording.ts';
import { referencePaths } from '../../shared/review/reference.ts';
import { onFile } from '../files/errors.ts';
import type { WatchedFiles } from '../files/watched-files.ts';
import { strangerRefusal } from '../formats/content/foreign.ts';
import { sampleOf } from '../formats/content/sample.ts';
import { isSignalFile } from '../formats/open.ts';
import type { SignalFile } from '../formats/signal-file.ts';
import { Refusal } from '../video/ffmpeg/process.ts';
import type { Video, VideoOptions } from '../video/video.ts';
import { openWatchedSignals } from './watched-signals.ts';

export type DecodingOptions = Pick<VideoOptions, 'cache' | 'ffmpegPath'>;

export type OpenSource = { source: Source; files: WatchedFiles[]; close(): Promise<void> } & (
  | { video: Video; signals: null }
  | { video: null; signals: SignalFile }
);

/** In the order of a description's sources: the files, then the reference. */
export function sourcePaths(spec: RecordingSpec): { path: string; isReference: boolean }[] {
  const references = referencePaths(spec);
  return [...spec.files, ...references].map((path, i) => ({ path, isReference: i >= spec.files.length }));
}

export function openSource(
  path: string,
  isReference: boolean,
  options: ReadOptions,
  decoding: DecodingOptions,
): Promise<OpenSource> {
  return onFile(path, async () => {
    const isFile = (await stat(path)).isFile();
    if (isReference || (isFile && (await isSignalFile(path)))) {
      const { signals, files } = await openWatchedSignals(path, { ...options, isReference });
      const kind = isReference ? 'reference' : 'signals';
      const hash = await files.wholeHash();
      const source: Source = { path, kind, format: signals.format, bytes: files.stamps.bytes, hash };
      return { source, files: [files], signals, video: null, close: () => signals.close() };
    }
    const { openVideo } = await import('../video/open.ts');
    const { frameRate, frameTimes } = options;
    const video = await openVideo(path, { ...decoding, frameRate, frameTimes }).catch(async (error) => {
      throw (isFile && error instanceof Refusal && strangerRefusal(path, await sampleOf(path))) || error;
    });
    const { files, hash } = video;
    const bytes = files.reduce((sum, { stamps }) => sum + stamps.bytes, 0);
    const source: Source = { path, kind: 'video', format: video.info.codec, bytes, hash };
    return { source, files, video, signals: null, close: () => video.close() };
  });
}
