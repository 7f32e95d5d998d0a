export function fixed(value: number | null | undefined, digits: number): string {
  return value === null || value === undefined ? '-' : value.toFixed(digits).replace(/^-(?=[0.]+$)/, '');
}

/** Rounds down near the top, so that 100% means all. */
export function percent(share: number): string {
  return `${share < 1 ? Math.min(99, Math.round(100 * share)) : 100}%`;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A de-identified export has no dates, and a de-identified bundle has the first moments of 1970 in their place. */
export const isDate = (iso: string): boolean => new Date(iso).getUTCFullYear() > 1970;

/** To the two largest units, and to the millisecond under a minute. */
export function lengthText(seconds: number): string {
  if (seconds < 59.9995) return `${Number(seconds.toFixed(3))} s`;
  const whole = Math.round(seconds);
  const parts = [
    [Math.floor(whole / 86_400), 'd'],
    [Math.floor(whole / 3600) % 24, 'h'],
    [Math.floor(whole / 60) % 60, 'min'],
    [whole % 60, 's'],
  ] as const;
  const first = parts.findIndex(([count]) => count > 0);
  return parts
    .slice(first, first + 2)
    .flatMap(([count, unit]) => (count > 0 ? `${count} ${unit}` : []))
    .join(' ');
}
