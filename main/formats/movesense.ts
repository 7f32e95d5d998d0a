import * as z from 'zod';
import { median } from '../../shared/dsp/statistics.ts';
import { InputError } from '../../shared/errors.ts';
import { LIMITS } from '../files/limits.ts';
import type { SignalFile } from './signal-file.ts';
import { tableSignals } from './table/signals.ts';

const MV_PER_STEP = 0.000381469726563;
const RATES = [125, 128, 200, 250, 256, 500, 512];
const MAX_DEPTH = 5;

const number = z.union([z.number(), z.string().min(1).transform(Number).pipe(z.number())]);
/** The stamp is that of the first sample, in milliseconds since the sensor was switched on. */
const packetSchema = z.object({ Timestamp: number, Samples: z.array(number.nullable().catch(null)).min(1) });
/** Unix microseconds at a reading of the sensor's clock. */
const clockSchema = z.object({ utcTime: z.coerce.number().min(1.5e15).max(4e15), relativeTime: z.coerce.number() });

interface Found {
  packets: (z.infer<typeof packetSchema> & { isInMv: boolean })[];
  damaged: number;
  clock?: z.infer<typeof clockSchema>;
}

/** The Showcase app, the sensor's logbook and its notifications each wrap the same packets in their own way. */
function search(value: unknown, path: string, depth: number, found: Found): void {
  if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return;
  const isPacket = 'Samples' in value && /ecg/i.test(path);
  const packet = isPacket ? packetSchema.safeParse(value).data : undefined;
  const uri = 'Uri' in value && typeof value.Uri === 'string' ? value.Uri : '';
  if (packet) found.packets.push({ ...packet, isInMv: /mV/.test(path) });
  else if (isPacket) found.damaged++;
  else if (path.endsWith('/TimeDetailed')) found.clock ??= clockSchema.safeParse(value).data;
  else for (const [key, item] of Object.entries(value)) search(item, `${path}${uri}/${key}`, depth + 1, found);
}

/** Null for JSON that holds no ECG packets. */
export function movesenseSignals(path: string, json: unknown): SignalFile | null {
  const found: Found = { packets: [], damaged: 0 };
  search(json, '', 0, found);
  if (found.packets.length === 0) return null;
  const packets = found.packets.filter(({ Timestamp }, i, all) => Timestamp !== all[i - 1]?.Timestamp);
  const rates = packets
    .slice(1)
    .map(({ Timestamp }, i) => (1000 * packets[i].Samples.length) / (Timestamp - packets[i].Timestamp));
  const usualFs = rates.length > 0 ? median(rates) : 0;
  if (!(usualFs >= 1 && usualFs <= LIMITS.fs)) {
    const cause = 'The stamps of its Movesense ECG packets do not give a sampling rate.';
    throw new InputError({ file: path, cause, remedy: 'Export a longer stretch, with its stamps in milliseconds.' });
  }
  const [nearestFs] = [...RATES].sort((a, b) => Math.abs(a - usualFs) - Math.abs(b - usualFs));
  const statedFs = Math.abs(nearestFs / usualFs - 1) < 0.02 ? nearestFs : usualFs;
  const zeroMs = packets[0].Timestamp;
  const times = packets.flatMap(({ Timestamp, Samples }) =>
    Samples.map((_, i) => (Timestamp - zeroMs) / 1000 + i / statedFs),
  );
  const values = packets.flatMap(({ Samples, isInMv }) =>
    Samples.map((value) => (value ?? Number.NaN) * (isInMv ? 1 : MV_PER_STEP)),
  );
  const columns = [
    { name: 'time', unit: 's', values: Float64Array.from(times) },
    { name: 'ECG', unit: 'mV', values: Float64Array.from(values) },
  ];
  const { clock, damaged } = found;
  const warnings =
    damaged > 0 ? [`${damaged} of the ECG's packets had no stamp or no samples, and were left out.`] : [];
  return {
    ...tableSignals(path, 'Movesense', { columns, warnings }, { fs: statedFs }),
    start: clock
      ? { kind: 'unix', seconds: clock.utcTime / 1e6 + (zeroMs - clock.relativeTime) / 1000 }
      : { kind: 'uptime', seconds: zeroMs / 1000 },
  };
}
