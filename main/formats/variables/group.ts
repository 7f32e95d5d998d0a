import { checkLimit, LIMITS } from '../../files/limits.ts';
import type { ReaderOptions, SignalFile } from '../signal-file.ts';
import type { Column } from '../table/column.ts';
import { tableSignals } from '../table/signals.ts';
import { isCounter, sortColumns } from '../table/sort-columns.ts';
import { trackSignals } from '../tracks.ts';

export interface Source {
  name: string;
  unit: string;
  read(first: number, count: number): Promise<Float64Array>;
}

/** Equally long channels that were sampled together. One of them may hold the times. */
export interface Group {
  sources: Source[];
  length: number;
  fs: number | undefined;
  /** Its values are in the file, and not in memory. */
  isStored: boolean;
}

const HEAD_ROWS = 10_000;
const PROBES = 32;
/** Times that are off by less than this share of a step count as even. */
const EVEN_WITHIN = 0.3;

async function columnsOf(sources: Source[], rows: number): Promise<Column[]> {
  const columns: Column[] = [];
  for (const { name, unit, read } of sources) columns.push({ name, unit, values: await read(0, rows) });
  return columns;
}

/** The step of times that are even, in their own unit. A pause anywhere would bend the line through their ends. */
async function evenStep({ read }: Source, length: number): Promise<number | null> {
  const at = async (row: number): Promise<number> => (await read(row, 1))[0];
  const first = await at(0);
  const step = ((await at(length - 1)) - first) / (length - 1);
  for (let probe = 1; probe < PROBES; probe++) {
    const row = Math.floor((probe * length) / PROBES);
    if (!(Math.abs((await at(row)) - first - row * step) < EVEN_WITHIN * step)) return null;
  }
  return step;
}

/** Null if the times are uneven. The first rows tell their unit and their start, as a table's do. */
async function leftInFile(
  path: string,
  { sources, length }: Group,
  asTable: (columns: Column[]) => SignalFile,
): Promise<SignalFile | null> {
  const columns = await columnsOf(sources, Math.min(length, HEAD_ROWS));
  const head = asTable(columns);
  const { time, channels } = sortColumns(columns);
  let [{ fs }] = head.channels;
  if (time && !isCounter(time)) {
    const step = await evenStep(sources[columns.indexOf(time)], length);
    if (!step) return null;
    const perSecond = 10 ** Math.round(Math.log10(fs * step));
    if (Math.abs(perSecond / step / fs - 1) > 0.01) return null;
    if (Math.abs((step * fs) / perSecond - 1) * length > EVEN_WITHIN) fs = perSecond / step;
  }
  const tracks = sources
    .filter((_, i) => channels.includes(columns[i]))
    .map(({ name, unit, read }) => ({ name, unit, fs, runs: [{ startS: head.startS, length, read }] }));
  return { ...trackSignals(path, head.format, tracks), start: head.start, warnings: head.warnings };
}

/** A large group that is evenly sampled is read a window at a time. Any other is a table in memory. */
export async function groupSignals(
  path: string,
  format: string,
  group: Group,
  options: ReaderOptions,
): Promise<SignalFile> {
  const { sources, length, fs = options.fs, isStored } = group;
  const asTable = (columns: Column[]): SignalFile =>
    tableSignals(path, format, { columns, warnings: [] }, { ...options, fs });
  const inFile = isStored && (await leftInFile(path, group, asTable));
  if (inFile) return inFile;
  checkLimit(path, 'number of values at uneven times', length * sources.length, LIMITS.tableValues);
  return asTable(await columnsOf(sources, length));
}
