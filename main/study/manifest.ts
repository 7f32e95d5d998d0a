import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import Papa from 'papaparse';
import { InputError } from '../../shared/errors.ts';
import { DEMO_FILES } from '../demo/files.ts';
import { readSmallFile } from '../files/binary-file.ts';
import { plainName } from '../formats/roles.ts';
import { decodeText, encodingOf, looksGarbled } from '../formats/text.ts';
import type { Member } from './study.ts';

const COLUMNS = {
  subject: /^(subject|id|patient)( id)?$/,
  files: /^(files?|recording|video)$/,
  reference: /^reference$/,
  rois: /^rois?$/,
  roiName: /^roi name$/,
  group: /^(group|skin type)$/,
  channels: /^channels$/,
  offset: /^(reference )?offset( s)?$/,
  fs: /^fs$/,
  synthetic: /^synthetic$/,
};
const SEPARATORS = [',', ';', '\t', '|'];
const FORM = 'Give a header row such as subject,files,reference,rois,group, and one row for each recording.';

const hasHeader = (row: string[]): boolean =>
  [COLUMNS.subject, COLUMNS.files].every((pattern) => row.some((cell) => pattern.test(plainName(cell))));
const listOf = (cell: string, separator: RegExp): string[] =>
  cell
    .split(separator)
    .map((item) => item.trim())
    .filter(Boolean);

/** Windows parts folders by backslashes, and its "Copy as path" adds quotes. Elsewhere a name may hold either. */
function pathOf(folder: string, name: string): string {
  const asWritten = resolve(folder, name);
  return existsSync(asWritten) ? asWritten : resolve(folder, name.replace(/^"(.*)"$/, '$1').replaceAll('\\', '/'));
}

/** Paths count from the manifest's folder. */
export async function readManifest(file: string): Promise<Member[]> {
  const bytes = await readSmallFile(file);
  const { guessed } = encodingOf(file, bytes);
  const text = decodeText(file, bytes).replace(/\r\n?/g, '\n');
  if (guessed && looksGarbled(text))
    throw new InputError({
      file,
      cause: 'It is in neither UTF-8 nor Windows-1252.',
      remedy: 'Save it as "CSV UTF-8".',
    });
  const rows = SEPARATORS.map((delimiter) => Papa.parse<string[]>(text, { delimiter, comments: '#' }).data).find(
    (table) => table.some(hasHeader),
  );
  if (!rows) throw new InputError({ file, cause: 'It has no columns named subject and files.', remedy: FORM });
  const headerAt = rows.findIndex(hasHeader);
  const header = rows[headerAt].map(plainName);
  const path = (name: string): string => {
    const found = pathOf(dirname(file), name);
    if (!guessed || !/[^ -~]/.test(name) || existsSync(found)) return found;
    const cause = `It is not in UTF-8, and read as Windows-1252 it names "${name}", which is not there.`;
    throw new InputError({ file, cause, remedy: 'Check the path, or save the manifest as "CSV UTF-8".' });
  };

  const cohort = rows.slice(headerAt + 1).flatMap((row, i): Member[] => {
    if (row.every((cell) => !cell.trim()) || hasHeader(row)) return [];
    const cell = (column: keyof typeof COLUMNS): string =>
      row[header.findIndex((name) => COLUMNS[column].test(name))]?.trim() ?? '';
    const refuse = (cause: string, remedy: string): never => {
      throw new InputError({ file, cause: `Row ${i + 1} below the header ${cause}`, remedy });
    };
    const number = (column: 'offset' | 'fs'): number | undefined => {
      const value = Number(cell(column).normalize('NFKC').replace(',', '.'));
      return cell(column) === ''
        ? undefined
        : Number.isFinite(value)
          ? value
          : refuse(`has "${cell(column)}" as its ${column}.`, 'Give a number.');
    };
    if (row.slice(header.length).some((extra) => extra.trim()))
      refuse('has more cells than the header.', 'Put a ROI such as "10,20,80,90" in quotes.');
    if (!cell('subject') || !cell('files')) refuse('lacks its subject or its files.', FORM);
    const box = /^[\d\s,.-]+$/.test(cell('rois')) ? listOf(cell('rois'), /[\s,]/).map(Number) : null;
    if (box && box.length !== 4)
      refuse(`has the ROI "${cell('rois')}".`, 'Give X,Y,W,H in quotes, or the path of a ROI file.');
    const request: Member['request'] = {
      files: listOf(cell('files'), /[;|]/).map(path),
      reference: cell('reference') ? path(cell('reference')) : undefined,
      referenceOffsetS: number('offset'),
      options: { fs: number('fs') },
      rois: (box as [number, number, number, number] | null) ?? (cell('rois') ? path(cell('rois')) : undefined),
      channels: cell('channels') ? listOf(cell('channels'), /[,;|]/) : undefined,
    };
    const word = (column: 'group' | 'synthetic'): string => cell(column).normalize('NFKC').toLowerCase();
    if (!/^(yes|true|1|no|false|0|)$/.test(word('synthetic')))
      refuse(`has "${cell('synthetic')}" under synthetic.`, 'Give yes or no.');
    const synthetic =
      /^(yes|true|1)$/.test(word('synthetic')) ||
      request.files.some((name) => Object.values(DEMO_FILES).includes(basename(name)));
    return [{ subject: cell('subject'), group: word('group'), roi: cell('roiName'), synthetic, request }];
  });
  if (cohort.length === 0) throw new InputError({ file, cause: 'It lists no recording.', remedy: FORM });
  return cohort;
}
