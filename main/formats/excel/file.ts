import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { readerThread } from '../reader-thread.ts';
import type { ReaderOptions, SignalFile } from '../signal-file.ts';
import type { ExcelTasks } from './excel.worker.ts';

const PATIENCE_MS = 120_000;

/** A sheet is laid out as freely as a table in text, so it is read as one, from a private temporary file. */
export async function openExcel(
  path: string,
  options: ReaderOptions,
  openText: (path: string, options: ReaderOptions) => Promise<SignalFile>,
): Promise<SignalFile> {
  const folder = await mkdtemp(join(tmpdir(), 'pulsesift-sheet-'));
  const table = join(folder, 'sheet.tsv');
  const thread = readerThread<ExcelTasks>('excel', PATIENCE_MS, {
    file: path,
    cause: 'It is an Excel workbook that is cut off or damaged, or too large.',
    remedy: 'Copy it again, or save the sheet as CSV.',
  });
  try {
    const notes = await thread.run('convert', { path, table });
    const file = await openText(table, { decimal: '.', ...options });
    const warnings = [...notes, ...file.warnings];
    return { ...file, format: 'Excel', paths: [path], startUnixS: null, startClockS: undefined, warnings };
  } catch (error) {
    throw error instanceof InputError && error.problem.file === table
      ? new InputError({ ...error.problem, file: path })
      : error;
  } finally {
    await thread.close();
    await rm(folder, { recursive: true, force: true });
  }
}
