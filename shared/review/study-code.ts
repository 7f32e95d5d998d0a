import type { Recording } from '../contract/recording.ts';

/** Such as PS-50A3-A307-246C, from the start of a random id or a hash. */
export function studyCodeFrom(key: string): string {
  return [
    'PS',
    ...(
      key
        .toUpperCase()
        .replace(/[^0-9A-Z]/g, '')
        .match(/.{1,4}/g) ?? []
    ).slice(0, 3),
  ].join('-');
}

/** It tells de-identified reports apart, and says nothing about the patient. */
export function studyCodeOf({ id, studyCode }: Pick<Recording, 'id' | 'studyCode'>): string {
  return studyCode ?? studyCodeFrom(id);
}

const LONGEST_STEM = 60;

/** For an export's file, whose name can identify a patient as well as its content can. */
export function fileStemOf({ name, studyCode }: { name: string; studyCode: string }, identified: boolean): string {
  return [...(identified ? name : studyCode).replace(/[^\p{L}\p{M}\p{N}]+/gu, '_')].slice(0, LONGEST_STEM).join('');
}
