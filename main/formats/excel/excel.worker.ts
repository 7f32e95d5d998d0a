import { writeFile } from 'node:fs/promises';
import readWorkbook from 'read-excel-file/node';
import { InputError } from '../../../shared/errors.ts';
import { readSmallFile } from '../../files/binary-file.ts';
import { checkLimit } from '../../files/limits.ts';
import { serveTasks } from '../../worker/serve.ts';
import { type Cell, chooseSheet, sheetLines } from './sheet-text.ts';

const MOST_UNPACKED_BYTES = 400_000_000;
const DIRECTORY_ENTRY = { mark: 'PK\x01\x02', sizeAt: 24 };

/** As the zip file's directory states it. */
function unpackedBytes(bytes: Buffer): number {
  const { mark, sizeAt } = DIRECTORY_ENTRY;
  let total = 0;
  const start = bytes.readUInt32LE(bytes.lastIndexOf('PK\x05\x06') + 16);
  for (let at = bytes.indexOf(mark, start); at >= 0; at = bytes.indexOf(mark, at + sizeAt)) {
    const size = bytes.readUInt32LE(at + sizeAt);
    // Zip64 keeps the size elsewhere.
    if (size !== 0xffffffff) total += size;
  }
  return total;
}

const tasks = {
  /** Writes the first sheet with data as a table, and gives the warnings. */
  async convert({ path, table }: { path: string; table: string }): Promise<string[]> {
    const bytes = await readSmallFile(path);
    checkLimit(path, 'unpacked size in bytes', unpackedBytes(bytes), MOST_UNPACKED_BYTES);
    const sheets = (await readWorkbook(bytes)).map(({ data }) => data as unknown as Cell[][]);
    const { index, withData } = chooseSheet(sheets);
    if (index < 0) {
      const remedy = 'If its cells are formulas, open it in Excel and save it, so that it holds their results.';
      throw new InputError({ file: path, cause: 'No sheet of this workbook holds numbers.', remedy });
    }
    await writeFile(table, `\ufeff${sheetLines(sheets[index]).join('\n')}\n`);
    return withData > 1
      ? [`The workbook has ${withData} sheets with data, and only its sheet ${index + 1} was read.`]
      : [];
  },
};

export type ExcelTasks = typeof tasks;

serveTasks(tasks);
