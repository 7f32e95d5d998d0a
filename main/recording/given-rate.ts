import { RATE_TOLERANCE } from '../formats/table/signals.ts';
import type { OpenSource } from './source.ts';

/** A given rate is for the files that have none. One that no file needs, and none agrees with, is a mistake. */
export function givenRateWarnings(sources: OpenSource[], givenFs?: number): string[] {
  const rates = sources.flatMap(({ signals }) => signals?.channels.map(({ fs }) => fs) ?? []);
  if (!givenFs || rates.length === 0 || rates.some((fs) => Math.abs(fs / givenFs - 1) <= RATE_TOLERANCE)) return [];
  const own = [...new Set(rates.map((fs) => Number(fs.toPrecision(6))))].slice(0, 3).join(' and ');
  return [`The given sampling rate, ${givenFs} Hz, was not used: the files have their own, ${own} Hz.`];
}
