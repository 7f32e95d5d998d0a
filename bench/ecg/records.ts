import { readdirSync, readFileSync } from 'node:fs';
import { openSignalFile } from '../../main/formats/open.ts';
import type { BeatKind, FindingKind } from '../../shared/contract/findings.ts';
import { realData } from '../../test/support/real-data.ts';
import type { Strip } from './synthetic-heart.ts';

/** The MIT-BIH hearts that the network never learns from, in seat-ecg neither. */
const UNSEEN_SUBJECTS = ['101', '106', '112', '122', '201', '223'];

/** Whether a record is kept out of training. Of alarms, cudb and textile, that is every number divisible by three. */
export function isSetAside(folder: string, name: string): boolean {
  const number = name.replace(/\D/g, '');
  return folder === 'mitdb' || folder === 'seat-ecg' ? UNSEEN_SUBJECTS.includes(number) : Number(number) % 3 === 0;
}

export function recordNames(folder: string): string[] {
  return readdirSync(realData(folder))
    .filter((file) => file.endsWith('.hea'))
    .map((file) => file.replace('.hea', ''))
    .sort();
}

/** By the codes of annot(5); any other beat is a usual one. Fusion and unclassified beats have no kind. */
export const MIT_KINDS: Record<number, BeatKind | null> = {
  5: 'ectopic',
  10: 'ectopic',
  12: 'paced',
  6: null,
  13: null,
  38: null,
};

/** What each set's truth.json holds for a record. */
export interface Truths {
  alarms: { alarm: FindingKind; true: boolean; at: number; pulseRates: Record<string, number> };
  cudb: { fibrillation: [number, number][]; beats: number[] };
  /** For each 2 s, from 1 (clean) to 4 (unreadable). */
  textile: { grades: number[] };
}

export function readTruths<Folder extends keyof Truths>(folder: Folder): Record<string, Truths[Folder]> {
  return JSON.parse(readFileSync(realData(folder, 'truth.json'), 'utf8'));
}

/** A whole record, with the channels that `wanted` accepts by name. */
export async function readRecord(folder: string, file: string, wanted = /./): Promise<Strip> {
  const signals = await openSignalFile(realData(folder, file), {});
  try {
    const channels = [...signals.channels.entries()].filter(([, { name }]) => wanted.test(name));
    const leads: Float64Array[] = [];
    for (const [index, { samples }] of channels) leads.push(await signals.read(index, 0, samples));
    const { fs, unit } = channels[0][1];
    return { fs, unit, leads, beats: [...(signals.beats ?? [])] };
  } finally {
    await signals.close();
  }
}

export async function* recordsIn(folder: string): AsyncGenerator<{ name: string; record: Strip }> {
  for (const name of recordNames(folder)) yield { name, record: await readRecord(folder, `${name}.hea`) };
}
