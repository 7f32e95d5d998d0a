import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, realpath, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { onFile } from './errors.ts';

export const OWNER_ONLY_FILE = 0o600;
export const OWNER_ONLY_FOLDER = 0o700;

export interface OutputFile {
  name: string;
  bytes: Uint8Array | string;
}

async function writeDurably(path: string, bytes: Uint8Array | string): Promise<void> {
  const file = await open(path, 'wx', OWNER_ONLY_FILE);
  try {
    await file.writeFile(bytes);
    await file.sync();
  } finally {
    await file.close();
  }
}

export async function refuseToReplace(targets: string[], sources: string[]): Promise<void> {
  const resolve = (path: string): Promise<string | null> => realpath(path).catch(() => null);
  const existing = (await Promise.all(targets.map(resolve))).filter((path) => path !== null);
  if (existing.length === 0) return;
  const guarded = new Set(await Promise.all(sources.map(resolve)));
  const file = existing.find((path) => guarded.has(path));
  if (file) {
    throw new InputError({
      file,
      cause: 'This is a source file, and source files are never written to.',
      remedy: 'Choose another name or folder.',
    });
  }
}

/** Each file appears whole or not at all, and none appears before all are on disk. Returns their paths. */
export async function writeWhole(directory: string, files: OutputFile[], sources: string[] = []): Promise<string[]> {
  const paths = files.map(({ name }) => join(directory, name));
  await refuseToReplace(paths, sources);
  const drafts = paths.map((path) => join(dirname(path), `.${randomUUID()}.part`));
  try {
    await onFile(directory, () => mkdir(directory, { recursive: true, mode: OWNER_ONLY_FOLDER }));
    for (const [i, path] of paths.entries()) await onFile(path, () => writeDurably(drafts[i], files[i].bytes));
    for (const [i, path] of paths.entries()) await onFile(path, () => rename(drafts[i], path));
  } finally {
    await Promise.allSettled(drafts.map((draft) => rm(draft, { force: true })));
  }
  return paths;
}

/**
 * Writes what `render` gives for the first name of STEM, STEM_2, STEM_3… under which it replaces nothing. Names that
 * differ only in case or in their Unicode form are one file on some systems.
 */
export async function writeBeside<Rendered extends { files: OutputFile[] }>(
  directory: string,
  stem: string,
  ending: string,
  render: (name: string) => Promise<Rendered>,
): Promise<Rendered & { paths: string[] }> {
  const folded = (name: string): string => name.normalize().toLowerCase();
  const taken = new Set((await onFile(directory, () => readdir(directory))).map(folded));
  for (let number = 1; number <= taken.size + 1; number++) {
    const name = `${stem}${number > 1 ? `_${number}` : ''}${ending}`;
    if (taken.has(folded(name))) continue;
    const rendered = await render(name);
    if (rendered.files.some((file) => taken.has(folded(file.name)))) continue;
    return { ...rendered, paths: await writeWhole(directory, rendered.files) };
  }
  throw new InputError({
    file: directory,
    cause: `It has no free name for ${stem}.`,
    remedy: 'Choose another folder.',
  });
}
