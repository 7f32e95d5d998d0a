import type { SignalFile } from '../formats/signal-file.ts';
import { RATE_TOLERANCE } from '../formats/table/signals.ts';

/** A given rate is for the files that have none. One that no file needs, and none agrees with, is a mistake. */
export function givenRateWarnings(files: (SignalFile | null)[], givenFs?: number): string[] {
  const rates = files.flatMap((file) => file?.channels.map(({ fs }) => fs) ?? []);
  if (!givenFs || rates.length === 0 || rates.some((fs) => Math.abs(fs / givenFs - 1) <= RATE_TOLERANCE)) return [];
  const own = [...new Set(rates.map((fs) => Number(fs.toPrecision(6))))].slice(0, 3).join(' and ');
  return [`The given sampling rate, ${givenFs} Hz, was not used: the files have their own, ${own} Hz.`];
}
