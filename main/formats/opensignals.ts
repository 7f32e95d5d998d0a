import * as z from 'zod';
import { InputError } from '../../shared/errors.ts';
import { COARSE_UNIT } from './roles.ts';
import type { SignalFile } from './signal-file.ts';
import { startOf } from './table/clock-cells.ts';
import { type Column, sliceOf } from './table/column.ts';
import { unwrapCounter } from './table/counter.ts';
import type { Table } from './table/read.ts';
import { tableSignals } from './table/signals.ts';

const devicesSchema = z.record(
  z.string(),
  z.object({
    'sampling rate': z.coerce.number().positive(),
    date: z.string().catch(''),
    time: z.string().catch(''),
    position: z.number().default(0),
    column: z.array(z.string()),
    label: z.array(z.string()),
    sensor: z.array(z.string()).default([]),
    resolution: z.array(z.number()).default([]),
  }),
);

/** BITalino's fifth and sixth inputs have six bits, too few for an ECG. */
const LEAST_SIGNAL_BITS = 8;

export const isOpenSignals = (lines: string[]): boolean => /^#\s*OpenSignals/i.test(lines[0]);

function devicesOf(file: string, lines: string[]): z.infer<typeof devicesSchema>[string][] {
  try {
    const json = lines.find((line) => /^#\s*\{/.test(line))?.slice(1) ?? '';
    return Object.values(devicesSchema.parse(JSON.parse(json))).sort((a, b) => a.position - b.position);
  } catch {
    throw new InputError({
      file,
      cause: 'Its OpenSignals header cannot be read.',
      remedy: 'Export it again from OpenSignals.',
    });
  }
}

/** The analogue inputs, in converter steps. The sequence number and digital pins are left out. */
export function openSignalsOf(file: string, lines: string[], table: Table): SignalFile {
  const devices = devicesOf(file, lines);
  const inputs = devices.flatMap(({ column, label, sensor, resolution }) =>
    column.map((name, i) => {
      const kind = sensor[label.indexOf(name)] ?? 'RAW';
      const isCoarse = resolution.length === column.length && resolution[i] < LEAST_SIGNAL_BITS;
      return label.includes(name)
        ? { name: kind === 'RAW' ? name : `${kind} ${name}`, unit: isCoarse ? COARSE_UNIT : 'ADC' }
        : null;
    }),
  );
  if (devices.length === 0 || inputs.length !== table.columns.length) {
    throw new InputError({
      file,
      cause: `Its header names ${inputs.length} columns, but it has ${table.columns.length}.`,
      remedy: 'Export it again from OpenSignals.',
    });
  }
  const columns = inputs.flatMap((input, i): Column[] => (input ? [{ ...table.columns[i], ...input }] : []));
  const [{ 'sampling rate': fs, column, resolution, date, time }] = devices;
  // Newer devices list a resolution for the inputs only, and count in 16 bits or more.
  const bits = resolution.length === column.length ? Math.min(resolution[0], 16) : 16;
  const numbers = unwrapCounter(sliceOf(table.columns[0]), 2 ** bits);
  const lost = column[0] === 'nSeq' ? numbers[numbers.length - 1] + 1 - numbers.length : 0;
  // A counter that skips at most rows is not counting samples.
  if (lost > 0 && lost < numbers.length) {
    table.warnings.push(`The OpenSignals sequence number shows that at least ${lost} samples were lost.`);
    columns.unshift({ name: 'time', unit: 's', values: numbers.map((number) => number / fs) });
  }
  // Its times have no leading zeros, as in 9:5:7.316.
  const start = startOf(`${date} ${time.replace(/(?<=:)\d(?!\d)/g, '0$&')}`.trim());
  return tableSignals(
    file,
    'OpenSignals',
    { columns, warnings: table.warnings, stated: { fs, start: start ?? undefined } },
    {},
  );
}
