import { basename, extname } from 'node:path';
import { EXPORT_ENDINGS } from '../../shared/contract/export-formats.ts';
import type { Skipped } from '../../shared/contract/library.ts';
import { guessedRoles, modalitiesOf } from '../../shared/review/roles.ts';
import { VIDEO_ENDING } from '../formats/content/signatures.ts';
import { fileBeside } from '../formats/wfdb/record.ts';
import { readManifest } from '../study/manifest.ts';
import { type Examined, examine, isSkipped, type Reading } from './examine.ts';
import { walk } from './walk.ts';

/** A file with such an ending that cannot be read is a fault. Any other may just as well be a README. */
const SIGNAL_ENDING = /\.(hea|dat|edf|bdf|rec|mat|csv|tsv|xlsx|xdf|h5|hdf5|dcm|wav)(\.gz)?$/i;
const AS_REFERENCE = /[ ._-]ref(erence)?$/i;

const NOTE_NAME =
  /^(read ?me|licen[cs]e|copying|changelog|records$|annotators$|(sha\d+|md5)sums)|[_.]licen[cs]e$|\.md$/i;

const NOTE = { cause: 'By its name it is a note, and no recording.', remedy: 'If it is one, open it on its own.' };
const ANNOTATION = {
  cause: 'It goes with a WFDB record, and is not read with it.',
  remedy: 'If it holds the reference, name it in a manifest.',
};
const BUNDLE = { cause: 'It is a review bundle.', remedy: 'Open it on its own.' };
const MANIFEST = { cause: 'It is a manifest.', remedy: 'Import it in place of the folder.' };

export const withoutEnding = (path: string): string => path.replace(/(?<=[^\\/])\.[^.\\/]+(\.gz)?$/i, '');

const isHeader = (path: string): boolean => extname(path).toLowerCase() === '.hea';

async function examineAlone(path: string, isFolder: boolean, reading: Reading): Promise<Examined | Skipped> {
  const isNamedAsOne = isFolder || SIGNAL_ENDING.test(path) || VIDEO_ENDING.test(path);
  if (path.toLowerCase().endsWith(EXPORT_ENDINGS.bundle)) return { file: path, ...BUNDLE, isFault: false };
  if (!isNamedAsOne && NOTE_NAME.test(basename(path))) return { file: path, ...NOTE, isFault: false };
  if (!isNamedAsOne && fileBeside(path, 'hea')) return { file: path, ...ANNOTATION, isFault: false };
  const result = await examine({ files: [path], options: {} }, reading);
  if (!isSkipped(result)) return result;
  if (/\.(csv|tsv|txt)$/i.test(path) && (await readManifest(path).catch(() => null)))
    return { file: path, ...MANIFEST, isFault: false };
  return { ...result, isFault: isNamedAsOne || !!result.question };
}

/** By path, without the files that another one brings along: a header's data and segments, a video's frame times. */
async function examineEach(
  paths: string[],
  folders: Set<string>,
  reading: Reading,
): Promise<Map<string, Examined | Skipped>> {
  const results = new Map<string, Examined | Skipped>();
  const companions = new Set<string>();
  const headersFirst = [...paths.filter(isHeader), ...paths.filter((path) => !isHeader(path))];
  for (const [i, path] of headersFirst.entries()) {
    reading.onProgress(i / paths.length);
    if (companions.has(path)) continue;
    const result = await examineAlone(path, folders.has(path), reading);
    results.set(path, result);
    // A data file opens its record too, but the record goes by its header.
    const isOwner = !isSkipped(result) && !(isHeader(result.paths[0]) && result.paths[0] !== path);
    if (isOwner) for (const other of result.paths) if (other !== path) companions.add(other);
  }
  return new Map(
    paths.flatMap((path) => (companions.has(path) ? [] : [[path, results.get(path) as Examined | Skipped]])),
  );
}

/** What a table can be to the video of its name. An extracted camera trace stays a recording of its own. */
function partOf({ description }: Examined): 'file' | 'reference' | null {
  const modalities = modalitiesOf(description, guessedRoles(description.channels));
  if (modalities.length > 0) return modalities.includes('camera') ? null : 'file';
  return description.referenceSpan ? 'reference' : null;
}

/**
 * Only names join files, and only where they leave no choice: the one video and the one signal file of a name, and
 * the one file that has that name followed by "reference".
 */
async function joinByName(
  results: Map<string, Examined | Skipped>,
  folders: Set<string>,
  reading: Reading,
): Promise<void> {
  const byStem = new Map<string, [path: string, file: Examined][]>();
  const references = new Map<string, string[]>();
  for (const [path, result] of results) {
    const stem = folders.has(path) ? path : withoutEnding(path);
    const owner = stem.replace(AS_REFERENCE, '');
    if (owner !== stem && !folders.has(path)) references.set(owner, [...(references.get(owner) ?? []), path]);
    if (!isSkipped(result)) byStem.set(stem, [...(byStem.get(stem) ?? []), [path, result]]);
  }
  for (const [stem, files] of byStem) {
    const videos = files.filter(([, { description }]) => description.video);
    const others = files.filter(([, { description }]) => !description.video && description.channels.length > 0);
    const [lead, partner] = [...videos, ...others];
    const part = videos.length === 1 && others.length === 1 && partOf(partner[1]);
    if (!lead || (partner && !part)) continue;
    const named = references.get(stem) ?? [];
    const reference = part === 'reference' ? partner[0] : named.length === 1 ? named[0] : undefined;
    if (!part && !reference) continue;
    const paths = part === 'file' ? [lead[0], partner[0]] : [lead[0]];
    const options = { ...partner?.[1].spec.options, ...lead[1].spec.options };
    const whole = await examine({ files: paths, reference, options }, reading);
    // Where they do not fit together, the recording is still worth having.
    const [, ...added] = reference ? [...paths, reference] : paths;
    if (isSkipped(whole)) results.set(added[added.length - 1], whole);
    else {
      results.set(lead[0], whole);
      for (const path of added) results.delete(path);
    }
  }
}

/** The recordings in a folder and those below it, and what is none. */
export async function examineFolder(root: string, reading: Reading): Promise<(Examined | Skipped)[]> {
  const { paths, folders, skipped } = await walk(root, reading.signal);
  const results = await examineEach(paths, folders, reading);
  await joinByName(results, folders, reading);
  return [...results.values(), ...skipped];
}
