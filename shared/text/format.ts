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
