import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { LIMITS } from '../../files/limits.ts';
import type { SignalFile } from '../signal-file.ts';
import { readAlongRows } from './along-rows.ts';
import { type Block, blocksOf } from './blocks.ts';
import { Collector } from './collector.ts';
import type { Column } from './column.ts';
import { deviceOf } from './devices/devices.ts';
import { layoutOf } from './layout.ts';
import { eachLine, headOf } from './lines.ts';
import type { Stated } from './preamble.ts';
import { RowStore } from './row-store.ts';
import { refuseIfTooLarge } from './value-limit.ts';

export type { Column };

export interface Table {
  columns: Column[];
  warnings: string[];
  /** The name of a maker's layout. */
  format?: string;
  stated?: Stated;
  /** Where the recording was stopped and started again. */
  blocks?: Block[];
}

async function read(file: string, options: ReadOptions, storeOf: (width: number) => RowStore): Promise<Table> {
  const head = await headOf(file, options);
  const alongRows = await readAlongRows(file, head, options);
  if (alongRows) return alongRows;
  const device = deviceOf(head.lines, file);
  const layout = layoutOf(file, head.lines, options, device);
  const { firstDataLine, columns, stated } = layout;
  await refuseIfTooLarge(file, head, columns.length, firstDataLine);
  const header = head.lines.slice(0, firstDataLine);
  const collector = new Collector(file, layout, header, storeOf(columns.length));
  let lineNumber = 0;
  await eachLine(file, head.encoding, (line) => {
    if (lineNumber++ >= firstDataLine) collector.add(line, lineNumber);
  });
  const { interludes, ...table } = collector.finish();
  if (head.guessed && table.columns.some(({ name }) => /[^ -~]/.test(name))) {
    table.warnings.push(
      "The table is not UTF-8 and was read as Windows-1252. If the channels' names look wrong, name its encoding.",
    );
  }
  return { ...table, format: device.format, stated, blocks: blocksOf(file, layout, header, interludes) };
}

/** With all of its values in memory. */
export const readTable = (file: string, options: ReadOptions): Promise<Table> =>
  read(file, options, (width) => new RowStore(file, width, Number.POSITIVE_INFINITY));

/** For a table of any size: a large one's columns have a `rest`, which lasts until the signals are closed. */
export async function openTable(
  file: string,
  options: ReadOptions,
  signalsOf: (table: Table) => SignalFile,
): Promise<SignalFile> {
  let store: RowStore | undefined;
  const close = async (): Promise<void> => store?.close();
  const storeOf = (width: number): RowStore => {
    store = new RowStore(file, width, LIMITS.heldTableValues);
    return store;
  };
  try {
    return { ...signalsOf(await read(file, options, storeOf)), close };
  } catch (error) {
    await close();
    throw error;
  }
}
