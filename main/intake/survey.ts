import { stat } from 'node:fs/promises';
import { basename, dirname, extname, relative, sep } from 'node:path';
import type { FoundRecording, Skipped, Survey } from '../../shared/contract/library.ts';
import { InputError } from '../../shared/errors.ts';
import { guessedRoles, hasReference, modalitiesOf } from '../../shared/review/roles.ts';
import { specOf } from '../batch/analyse-files.ts';
import { plansFor } from '../batch/plan.ts';
import type { AnalysisRequest } from '../batch/request.ts';
import { onFile } from '../files/errors.ts';
import { readManifest } from '../study/manifest.ts';
import { contentKeyOf, type Examined, examine, isSkipped, type Reading, skippedFor } from './examine.ts';
import { examineFolder, withoutEnding } from './folder.ts';

const LONGEST_NAME = 200;

const ONLY_REFERENCE = {
  cause: 'It holds only a reference, and its name ties it to no recording.',
  remedy: 'List it in a manifest, or name it as its recording is named, followed by "-reference".',
};
const NO_INPUT = {
  cause: "No channel's name marks it as an ECG lead or a camera colour.",
  remedy: 'Open it on its own and give its channels their roles, or name them in a manifest.',
};

/** With its sub-folders, since each bed's files are often named alike. */
function nameOf(root: string, { spec, paths }: Examined): string {
  const [first] = spec.files;
  const below = relative(root, paths.includes(first) ? withoutEnding(first) : first);
  const name = below === '' || below.startsWith('..') ? basename(below || first) : below.split(sep).join('/');
  return name.slice(-LONGEST_NAME);
}

async function foundFrom(
  root: string,
  examined: Examined | Skipped,
  listed?: { subject: string; request: AnalysisRequest },
): Promise<FoundRecording | Skipped> {
  if (isSkipped(examined)) return examined;
  const { spec, description, paths } = examined;
  const [file] = spec.files;
  const request = listed?.request ?? spec;
  if (!listed?.request.channels && modalitiesOf(description, guessedRoles(description.channels)).length === 0)
    return {
      file,
      ...(description.referenceSpan && !listed ? ONLY_REFERENCE : NO_INPUT),
      isFault: !!listed || !description.referenceSpan,
    };
  try {
    const plans = await plansFor(description, request);
    const folders = spec.files.filter((path) => !paths.includes(path));
    return {
      spec,
      details: { name: nameOf(root, examined), patient: listed?.subject.slice(0, LONGEST_NAME) ?? '' },
      contentKey: contentKeyOf(description),
      roles: listed?.request.channels ? plans[0].roles : {},
      rois: plans[0].rois,
      referenceOffsetS: listed?.request.referenceOffsetS ?? 0,
      paths: [...folders, ...paths.filter((path) => !folders.includes(dirname(path)))],
      durationS: description.durationS,
      modalities: plans.map(({ parameters }) => parameters.modality),
      hasReference: hasReference(description, plans[0].roles),
      warnings: [...new Set(description.warnings)],
      importedAs: null,
    };
  } catch (error) {
    return skippedFor(error, file);
  }
}

async function ofManifest(file: string, reading: Reading): Promise<(FoundRecording | Skipped)[]> {
  const members = await readManifest(file);
  const results = [];
  for (const [i, member] of members.entries()) {
    reading.onProgress(i / members.length);
    results.push(await foundFrom(dirname(file), await examine(specOf(member.request), reading), member));
  }
  return results;
}

async function ofFolder(root: string, reading: Reading): Promise<(FoundRecording | Skipped)[]> {
  return Promise.all((await examineFolder(root, reading)).map((examined) => foundFrom(root, examined)));
}

/** Recordings of one name keep their files' endings. */
function namedApart(found: FoundRecording[]): FoundRecording[] {
  const names = found.map(({ details }) => details.name);
  return found.map((one) => {
    const { name } = one.details;
    const isShared = names.indexOf(name) !== names.lastIndexOf(name);
    const longer = (name + extname(one.spec.files[0])).slice(-LONGEST_NAME);
    return isShared ? { ...one, details: { ...one.details, name: longer } } : one;
  });
}

/** The recordings that a folder holds or a manifest lists, each once. A file that cannot be read stops nothing. */
export async function survey(path: string, reading: Reading): Promise<Survey> {
  const isFolder = (await onFile(path, () => stat(path))).isDirectory();
  const results = await (isFolder ? ofFolder : ofManifest)(path, reading);
  if (results.length === 0)
    throw new InputError({ file: path, cause: 'It holds no files.', remedy: 'Choose the folder with the recordings.' });
  const found = new Map<string, FoundRecording>();
  // A damaged record fails in the same words by its header and by its data file.
  const skipped = new Map<string, Skipped>();
  const skip = (one: Skipped): unknown => skipped.has(one.file + one.cause) || skipped.set(one.file + one.cause, one);
  for (const result of results) {
    if (isSkipped(result)) {
      skip(result);
      continue;
    }
    const twin = found.get(result.contentKey);
    if (!twin) found.set(result.contentKey, result);
    else {
      const cause = `It has the same content as "${twin.details.name}".`;
      skip({ file: result.spec.files[0], cause, remedy: 'Open it on its own if you need both.', isFault: false });
    }
  }
  return {
    root: isFolder ? path : dirname(path),
    found: namedApart([...found.values()]),
    skipped: [...skipped.values()],
  };
}
