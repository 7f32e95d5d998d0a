import * as z from 'zod';
import type { ReadOptions } from '../../shared/contract/recording.ts';
import { InputError } from '../../shared/errors.ts';
import { readSmallFile } from './binary-file.ts';
import type { SignalFile } from './signal-file.ts';
import { numberOf } from './table/cells.ts';
import { type Column, readTable } from './table/read.ts';
import { tableSignals } from './table/signals.ts';
import { decodeText, LINE_END } from './text.ts';

// The reference files of public camera data sets, which have no header row to say what they hold.

const LEAST_ROW_LENGTH = 20;

const column = (name: string, unit: string, values: ArrayLike<number>): Column => ({
  name,
  unit,
  values: Float64Array.from(values),
});

/** UBFC-rPPG's ground_truth.txt has three long lines: pulse wave, rate, and time in seconds. */
export function isUbfcRows(lines: string[]): boolean {
  const rows = lines.filter((line) => line.trim());
  return (
    rows.length <= 3 && /^[\s\d.e+-]+$/i.test(rows[0] ?? '') && rows[0].trim().split(/\s+/).length >= LEAST_ROW_LENGTH
  );
}

export async function openUbfcRows(file: string): Promise<SignalFile> {
  const rows = decodeText(file, await readSmallFile(file))
    .split(LINE_END)
    .filter((line) => line.trim())
    .map((line) =>
      line
        .trim()
        .split(/\s+/)
        .map((cell) => numberOf(cell, '.') ?? Number.NaN),
    );
  if (rows.length !== 3 || rows.some((row) => row.length !== rows[0].length)) {
    throw new InputError({
      file,
      cause: "Its samples run along its lines, but not as UBFC-rPPG's three equally long ones.",
      remedy: 'Give one row for each sample.',
    });
  }
  const columns = [column('PPG', '', rows[0]), column('HR', 'bpm', rows[1]), column('time', 's', rows[2])];
  return tableSignals(file, 'UBFC-rPPG', { columns, warnings: [] }, {});
}

/** UBFC-rPPG's gtdump.xmp. */
export async function openUbfcDump(file: string, options: ReadOptions): Promise<SignalFile> {
  const names = [
    ['time', 'ms'],
    ['HR', 'bpm'],
    ['SpO2', '%'],
    ['PPG', ''],
  ];
  const table = await readTable(file, options);
  if (table.columns.length !== names.length) {
    throw new InputError({
      file,
      cause: "It does not have the four columns of UBFC-rPPG's gtdump.xmp.",
      remedy: 'Save it as a CSV table with a header row.',
    });
  }
  return tableSignals(
    file,
    'UBFC-rPPG',
    { ...table, columns: names.map(([name, unit], i) => column(name, unit, table.columns[i].values)) },
    {},
  );
}

const pureSchema = z.object({
  '/FullPackage': z
    .array(z.object({ Timestamp: z.number(), Value: z.object({ waveform: z.number(), pulseRate: z.number() }) }))
    .min(2),
  '/Image': z.array(z.object({ Timestamp: z.number() })).default([]),
});

/** PURE's JSON. Its times are Unix nanoseconds, and second 0 is its first image. */
export async function openPure(file: string): Promise<SignalFile> {
  const text = decodeText(file, await readSmallFile(file));
  let content: z.infer<typeof pureSchema>;
  try {
    content = pureSchema.parse(JSON.parse(text));
  } catch {
    throw new InputError({
      file,
      cause: "It is not one of PURE's reference files, the only JSON that is read as a signal.",
      remedy: 'Save it as a CSV table.',
    });
  }
  const readings = content['/FullPackage'];
  const originNs = (content['/Image'][0] ?? readings[0]).Timestamp;
  const columns = [
    column(
      'time',
      's',
      readings.map(({ Timestamp }) => (Timestamp - originNs) / 1e9),
    ),
    column(
      'PPG',
      '',
      readings.map(({ Value }) => Value.waveform),
    ),
    column(
      'HR',
      'bpm',
      readings.map(({ Value }) => Value.pulseRate),
    ),
  ];
  const startUnixS = originNs / 1e9;
  const signals = tableSignals(file, 'PURE', { columns, warnings: [] }, {});
  return { ...signals, start: { kind: 'unix', seconds: startUnixS }, startUnixS };
}
