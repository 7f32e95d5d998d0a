import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { onFile } from '../files/errors.ts';
import { writeWhole } from '../files/write.ts';
import { productVersion } from '../paths.ts';
import { digest } from '../store/audit-chain.ts';
import { partCount, type Study } from './study.ts';

/** Rises with every correction of what a part holds, so that older parts are computed again and never merged. */
export const PART_VERSION = 3;

/** One finished piece of a study, as it lies on disk. */
export interface Part {
  version: number;
  /** The same for all parts of one study, on whichever machine they ran. */
  studyKey: string;
  design: Study['design'];
  index: number;
  count: number;
  subject: string;
  synthetic: boolean;
  /** Of what it was computed from, so that a changed file is computed again. */
  inputKey: string;
  data: unknown;
  problem: string | null;
}

const FOLDER = 'parts';

/** Paths are left out: the machines of a cluster may mount the data at different places. */
export function blankPart(study: Study, index: number): Omit<Part, 'inputKey' | 'data' | 'problem'> {
  const { design, cohort } = study;
  const studyKey = digest([
    productVersion,
    PART_VERSION,
    design,
    cohort.map(({ subject, group, roi, synthetic }) => [subject, group, roi, synthetic]),
  ]);
  return {
    version: PART_VERSION,
    studyKey,
    design,
    index,
    count: partCount(study),
    subject: cohort[index]?.subject ?? `mixture ${index + 1}`,
    synthetic: cohort[index]?.synthetic ?? true,
  };
}

const nameOf = (index: number): string => `${index + 1}.json`;

/** Null for one that is missing or unreadable, which is then computed again. */
async function readPartFile(path: string): Promise<Part | null> {
  try {
    const part = JSON.parse(await readFile(path, 'utf8'));
    return Number.isInteger(part.version) ? part : null;
  } catch {
    return null;
  }
}

/** A shard with no share of the work still leaves its folder for the merge. */
export async function prepareParts(directory: string): Promise<void> {
  await writeWhole(join(directory, FOLDER), []);
}

export function readPart(directory: string, index: number): Promise<Part | null> {
  return readPartFile(join(directory, FOLDER, nameOf(index)));
}

export async function readParts(directory: string): Promise<Part[]> {
  const folder = join(directory, FOLDER);
  const parts: (Part | null)[] = [];
  for (const name of await onFile(folder, () => readdir(folder)))
    if (name.endsWith('.json')) parts.push(await readPartFile(join(folder, name)));
  return parts.filter((part) => part !== null);
}

export async function writePart(directory: string, part: Part): Promise<void> {
  await writeWhole(join(directory, FOLDER), [{ name: nameOf(part.index), bytes: JSON.stringify(part) }]);
}
