import * as z from 'zod';
import type { ReadOptions } from '../../shared/contract/recording.ts';
import { InputError } from '../../shared/errors.ts';
import type { SignalFile } from './signal-file.ts';
import { type Column, readTable } from './table/read.ts';
import { tableSignals } from './table/signals.ts';

// The reference files of public camera data sets, which have no header row to say what they hold.

const column = (name: string, unit: string, values: ArrayLike<number>): Column => ({
  name,
  unit,
  values: Float64Array.from(values),
});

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

/** PURE's JSON. Its times are Unix nanoseconds, and second 0 is its first image. Null for other JSON. */
export function pureSignals(file: string, json: unknown): SignalFile | null {
  const content = pureSchema.safeParse(json).data;
  if (!content) return null;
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
