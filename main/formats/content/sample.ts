import { constants, gunzipSync } from 'node:zlib';
import { openBinary } from '../../files/binary-file.ts';

/** A file's two ends, with one character for each byte. */
export interface Sample {
  start: string;
  end: string;
}

const SAMPLE_BYTES = 1 << 14;
/** A log that was cut off can end in zeros, so only its start has to be text. */
const TEXT_CHARACTERS = 512;

export async function sampleOf(path: string): Promise<Sample> {
  const file = await openBinary(path);
  try {
    const length = Math.min(SAMPLE_BYTES, file.size);
    const at = async (position: number): Promise<string> => (await file.read(position, length)).toString('latin1');
    return { start: await at(0), end: await at(file.size - length) };
  } finally {
    await file.close();
  }
}

/** The start of what a gzip file holds. Null for any other file, and for one that is damaged there. */
export function unpacked({ start }: Sample): Sample | null {
  if (!start.startsWith('\x1f\x8b')) return null;
  try {
    const bytes = gunzipSync(Buffer.from(start, 'latin1'), { finishFlush: constants.Z_SYNC_FLUSH });
    return { start: bytes.toString('latin1', 0, SAMPLE_BYTES), end: '' };
  } catch {
    return null;
  }
}

/** The sample with no byte-order mark, and with UTF-16's ASCII as ASCII. Null unless it is text. */
export function asText({ start, end }: Sample): Sample | null {
  const isMarkedWide = /^(\xff\xfe|\xfe\xff)/.test(start);
  const isWide = isMarkedWide || /^\0?([\t\n\r -~]\0){4}/.test(start);
  const plain = (bytes: string): string => (isWide ? bytes.replaceAll('\0', '') : bytes);
  const text = plain(start).replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '');
  const head = text.slice(0, TEXT_CHARACTERS).replace(/\0+$/, '');
  const isText = head !== '' && (isMarkedWide || !/[^\t-\r\x1a\x1b -\xff]/.test(head));
  return isText ? { start: text, end: plain(end) } : null;
}
