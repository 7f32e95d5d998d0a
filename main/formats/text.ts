import { InputError } from '../../shared/errors.ts';

export interface Encoding {
  name: string;
  /** The file does not say, and it is not UTF-8. */
  guessed: boolean;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}

/** From the first bytes of a file. A byte-order mark overrules `given`. */
export function encodingOf(file: string, start: Uint8Array, given?: string): Encoding {
  const marked = (...mark: number[]): boolean => mark.every((byte, i) => start[i] === byte);
  if (marked(0xff, 0xfe, 0, 0) || marked(0, 0))
    throw new InputError({
      file,
      cause: 'It is not text in an encoding that can be read.',
      remedy: 'Save it as UTF-8.',
    });
  if (marked(0xef, 0xbb, 0xbf)) return { name: 'utf-8', guessed: false };
  if (marked(0xff, 0xfe) || start[1] === 0) return { name: 'utf-16le', guessed: false };
  if (marked(0xfe, 0xff) || marked(0)) return { name: 'utf-16be', guessed: false };
  if (given === undefined)
    return isUtf8(start) ? { name: 'utf-8', guessed: false } : { name: 'windows-1252', guessed: true };
  try {
    return { name: new TextDecoder(given).encoding, guessed: false };
  } catch {
    throw new InputError({
      file,
      cause: `"${given}" is not a known text encoding.`,
      remedy: 'Use a name such as utf-8, windows-1251 or gbk.',
    });
  }
}

export function decodeText(file: string, bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(file, bytes).name).decode(bytes);
}

/** Whether text that was read as Windows-1252 looks like another alphabet's, or like UTF-8 with a flaw in it. */
export const looksGarbled = (text: string): boolean => /\P{ASCII}{3}|[ÂÃ][\xa0-¿]/u.test(text);

export const LINE_END = /\r\n|\r|\n/;
