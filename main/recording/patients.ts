import type { OpenSource } from './source.ts';

/** Tells this module's warning from others. */
export const OF_DIFFERENT_PATIENTS = /^The headers of files \d+ and \d+ seem /;

/** What a header holds in place of a name. */
const PLACEHOLDER =
  /^(x+|unknown|unbekannt|anonymous|anonymi[sz]ed|anonym|anon|none|null|no|name|noname|n|a|na|patient|subject|0+)$/;
const SAME_WORD: Record<string, string> = { male: 'm', female: 'f' };

function wordsOf(patient: string): string[] {
  const words = patient
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u);
  return words.filter((word) => word && !PLACEHOLDER.test(word)).map((word) => SAME_WORD[word] ?? word);
}

/** One file may say less than another. They differ where each says something that the other does not. */
export function patientWarnings(sources: OpenSource[]): string[] {
  const said = sources.map(({ signals }) => ({
    words: wordsOf(signals?.patient ?? ''),
    // Its comments give an age where other formats give a name, so there is nothing to compare.
    isWfdb: signals?.format.startsWith('WFDB') ?? false,
  }));
  const saysMore = (a: string[], b: string[]): boolean => a.some((word) => !b.includes(word));
  for (const [i, a] of said.entries()) {
    const other = said.findIndex(
      (b) => a.isWfdb === b.isWfdb && saysMore(a.words, b.words) && saysMore(b.words, a.words),
    );
    if (other >= 0)
      return [
        `The headers of files ${i + 1} and ${other + 1} seem to be of different patients. Check that the files belong together.`,
      ];
  }
  return [];
}
