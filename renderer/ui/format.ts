import type { Span } from '../../shared/contract/time.ts';
import { isDate } from '../../shared/text/format.ts';

export { counted } from '../../shared/text/format.ts';

export const NO_VALUE = '–';

/** `m:ss`, or `h:mm:ss` from an hour on. */
export function clock(timeS: number, decimals = 0): string {
  const total = Number(Math.abs(timeS).toFixed(decimals));
  const seconds = (total % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, '0');
  const minutes = Math.floor(total / 60) % 60;
  const hours = Math.floor(total / 3600);
  const sign = timeS < 0 && total > 0 ? '−' : '';
  return `${sign}${hours ? `${hours}:${String(minutes).padStart(2, '0')}` : minutes}:${seconds}`;
}

export function spanText({ start, end }: Span): string {
  const decimals = Number.isInteger(start) && Number.isInteger(end) ? 0 : 1;
  return `${clock(start, decimals)}–${clock(end, decimals)}`;
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${Number(seconds.toFixed(seconds < 10 ? 1 : 0))} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min${whole % 60 ? ` ${whole % 60} s` : ''}`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

export function fixed(value: number | null | undefined, decimals = 1, unit = ''): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return NO_VALUE;
  return `${value
    .toFixed(decimals)
    .replace(/^-(?=[0.]+$)/, '')
    .replace('-', '−')}${unit && ` ${unit}`}`;
}

export function significant(value: number, digits = 3): string {
  if (value === Number.POSITIVE_INFINITY) return '∞';
  return Number.isFinite(value) ? String(Number(value.toPrecision(digits))).replace(/^-/, '−') : NO_VALUE;
}

export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

export function fileSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${significant(bytes / 1000 ** power)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

const DATE_TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export function dateTime(iso: string): string {
  return isDate(iso) ? DATE_TIME.format(new Date(iso)) : NO_VALUE;
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}
