import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MOST_AT_ONCE, type Skipped } from '../../shared/contract/library.ts';
import { InputError } from '../../shared/errors.ts';
import { counted } from '../../shared/text/format.ts';
import { listImages } from '../video/source/image-list.ts';
import { skippedFor } from './examine.ts';

const naturalOrder = new Intl.Collator('en', { numeric: true });
/** What systems leave in folders. */
const HIDDEN = /^(\.|~\$|(thumbs\.db|desktop\.ini|__macosx|\$recycle\.bin|system volume information)$)/i;
const PICTURE_ENDING = /\.(png|jpe?g|tiff?|bmp|webp|heic)$/i;
/** Fewer pictures are photographs rather than frames. */
const FEWEST_FRAMES = 20;
/** A WFDB record is three files. */
const MOST_FILES = 3 * MOST_AT_ONCE;

export interface Walk {
  /** Files, and folders of frames in place of their frames. */
  paths: string[];
  folders: Set<string>;
  skipped: Skipped[];
}

/** All that may be a recording in a folder and those below it. Links are followed, and no folder is entered twice. */
export async function walk(root: string, signal: AbortSignal): Promise<Walk> {
  const found: Walk = { paths: [], folders: new Set(), skipped: [] };
  const entered = new Set<string>();

  async function contentsOf(folder: string): Promise<string[]> {
    const real = await realpath(folder);
    if (entered.has(real)) return [];
    entered.add(real);
    const names = (await readdir(folder)).filter((name) => !HIDDEN.test(name)).sort(naturalOrder.compare);
    const frames = await framesIn(folder, names.filter((name) => PICTURE_ENDING.test(name)).length);
    return names.map((name) => join(folder, name)).filter((path) => !frames.has(path) && !PICTURE_ENDING.test(path));
  }

  /** Pictures that make no video are reported once, since there may be thousands. */
  async function framesIn(folder: string, pictures: number): Promise<Set<string>> {
    try {
      const { stamps } = await listImages(folder);
      found.paths.push(folder);
      found.folders.add(folder);
      return new Set(stamps.paths);
    } catch (error) {
      const problem = skippedFor(error, folder);
      const cause = `${counted(pictures, 'picture')} in it cannot be read as a video. ${problem.cause}`;
      if (pictures > 0) found.skipped.push({ ...problem, cause, isFault: pictures >= FEWEST_FRAMES });
      return new Set();
    }
  }

  async function visit(path: string): Promise<void> {
    signal.throwIfAborted();
    if (found.paths.length > MOST_FILES)
      throw new InputError({ file: root, cause: `It holds over ${MOST_FILES} files.`, remedy: 'Import it in parts.' });
    let contents: string[] = [];
    try {
      const stats = await stat(path);
      if (stats.isDirectory()) contents = await contentsOf(path);
      else if (stats.isFile()) found.paths.push(path);
    } catch (error) {
      found.skipped.push(skippedFor(error, path));
    }
    for (const inner of contents) await visit(inner);
  }

  await visit(root);
  return found;
}
