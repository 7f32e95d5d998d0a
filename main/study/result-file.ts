import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { StudyResult } from '../../shared/contract/study.ts';
import { InputError } from '../../shared/errors.ts';
import { onFile } from '../files/errors.ts';

export const RESULT_FILE = 'study.json';

const texts = z.array(z.string());
/** What every version has written. */
const outlineSchema = z.object({
  title: z.string(),
  failures: z.array(z.object({ subject: z.string(), problem: z.string() })),
  sections: z.array(
    z.object({
      title: z.string(),
      notes: texts,
      table: z.array(texts).min(1).optional(),
      plots: z.array(z.object({ title: z.string(), series: z.array(z.object({})) })).optional(),
    }),
  ),
});

export async function readResult(directory: string): Promise<StudyResult> {
  const file = join(directory, RESULT_FILE);
  const text = await onFile(file, () => readFile(file, 'utf8'));
  try {
    const result = JSON.parse(text);
    outlineSchema.parse(result);
    return result;
  } catch {
    throw new InputError({
      file,
      cause: 'It is damaged, or is not the result of a study.',
      remedy: 'Run the study again into this folder, which takes up its finished parts.',
    });
  }
}
