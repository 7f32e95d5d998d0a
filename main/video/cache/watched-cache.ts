import type { Stamps } from '../../files/stamps.ts';
import { WatchedFiles } from '../../files/watched-files.ts';
import type { VideoOptions } from '../video.ts';
import { VideoCache } from './video-cache.ts';

/** How many copies and earlier states of one video are looked through for an entry. */
const MOST_TWINS = 8;

/**
 * The watch on a video's files, and their cache. Videos that differ only where `hash` does not look share a folder.
 * So unless it covers them whole, entries are filed under the files' stamps, and those under other stamps are read
 * only once the whole hashes have proven equal.
 */
export async function watchAndCache(
  stamps: Stamps,
  { hash, coversAll }: { hash: string; coversAll: boolean },
  settings: VideoOptions['cache'],
): Promise<{ files: WatchedFiles; cache: VideoCache }> {
  const shared = new VideoCache(settings, hash);
  let shelves = [stamps.key];
  const shelve = async (key: string, whole: string): Promise<void> => {
    const twins = (await shared.recall<string[]>(`twins-${whole}`)) ?? [];
    if (!twins.includes(key)) await shared.keep(`twins-${whole}`, [key, ...twins].slice(0, MOST_TWINS));
    if (key === stamps.key) shelves = [...new Set([key, ...twins])];
  };
  const recall = async ({ key }: Stamps): Promise<string | null> => {
    const whole = await shared.recall<string>(`whole-${key}`);
    if (whole) await shelve(key, whole);
    return whole;
  };
  const keep = async ({ key }: Stamps, whole: string): Promise<void> => {
    await shared.keep(`whole-${key}`, whole);
    await shelve(key, whole);
  };
  const files = new WatchedFiles(stamps, coversAll ? undefined : { recall, keep });
  // `hash` names the folder, so it has to be that of the files as they were stamped.
  await files.confirm();
  if (files.areQuickToHash || (await recall(stamps))) await files.wholeHash();
  return { files, cache: coversAll ? shared : new VideoCache(settings, hash, () => shelves) };
}
