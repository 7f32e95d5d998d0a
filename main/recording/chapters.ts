import { basename } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import type { Video } from '../video/video.ts';
import type { OpenSource } from './source.ts';

export function videoOf(sources: OpenSource[]): Video | null {
  const videos = sources.filter((source) => source.video !== null);
  if (videos.length > 1) {
    throw new InputError({
      file: videos[1].source.path,
      cause: `A recording has one video, and ${basename(videos[0].source.path)} is already this one's.`,
      remedy: 'Open the videos one at a time.',
    });
  }
  return videos[0]?.video ?? null;
}
