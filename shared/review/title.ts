import type { Details } from '../contract/review.ts';

/** Shorter words, such as an initial or a bed's number, would match by chance. */
const TELLING_WORD = /[\p{L}\p{N}]{3,}/gu;

const plain = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/**
 * A window's title reaches the task bar, shared screens and the browser's history. So it is the recording's name, and
 * its study code where that name holds a part of the patient's.
 */
export function titleName({ name, patient }: Details, studyCode: string): string {
  return plain(patient)
    .match(TELLING_WORD)
    ?.some((word) => plain(name).includes(word))
    ? studyCode
    : name;
}
