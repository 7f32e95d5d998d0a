const REMOVED = '[removed]';

const MONTH = '(jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])\\p{L}*\\.?';
const DAY = '\\d{1,2}(st|nd|rd|th|\\.)?';
const PATTERNS = [
  /(?<![\p{L}\p{N}])([a-z]:[\\/]|\\\\|~?\/(?=[^\s/]+\/))\S+/giu,
  /(?<!\d)(\d{4}([-./])\d{1,2}\2\d{1,2}|\d{1,2}([-./])\d{1,2}\3(\d{4}|\d{2}))(?!\d)/g,
  new RegExp(`(?<!\\d)${DAY}[ -]?${MONTH},?[ -]?\\d{4}|(?<!\\p{L})${MONTH} ${DAY},? \\d{4}`, 'giu'),
  /\d{6,}/g,
];

/** Matches any of these where it stands as a word of its own, the longest first. */
export function anyOf(words: string[], flags: string): RegExp {
  const choices = [...new Set(words)]
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  // Chinese and Japanese put no space between words.
  const letter = '[\\p{Script=Latin}\\p{Script=Greek}\\p{Script=Cyrillic}\\p{N}]';
  return new RegExp(choices.length > 0 ? `(?<!${letter})(${choices.join('|')})(?!${letter})` : '(?!)', flags);
}

/**
 * A courtesy for free text that is kept, and no guarantee: it blanks each word of the `patients`' names, the
 * `phrases`, and what looks like a date, a path or a record number.
 */
export function blanker(patients: string[], phrases: string[]): (text: string) => string {
  const words = patients.flatMap((name) => name.normalize().match(/[\p{L}\p{M}\p{N}]{2,}|\p{Script=Han}/gu) ?? []);
  const known = anyOf([...words, ...phrases.map((phrase) => phrase.normalize())], 'giu');
  return (text) => [...PATTERNS, known].reduce((kept, pattern) => kept.replace(pattern, REMOVED), text.normalize());
}
