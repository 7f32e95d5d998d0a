import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { InputError } from '../../../shared/errors.ts';
import { readStart } from '../../files/binary-file.ts';
import { checkLimit, LIMITS } from '../../files/limits.ts';
import { encodingOf, LINE_END } from '../text.ts';

export interface Head {
  /** Whole ones only, unless the first is too long. */
  lines: string[];
  isWhole: boolean;
  encoding: string;
  guessed: boolean;
}

export const HEAD_BYTES = 1 << 17;
/** The text of one chunk is small enough to die young, which keeps the heap small. */
const CHUNK_BYTES = 1 << 16;
const MAX_LINE = 1 << 20;

export const isGzipped = async (file: string): Promise<boolean> =>
  (await readStart(file, 2)).toString('hex') === '1f8b';

/** The file's bytes, unpacked if it is gzipped. */
export async function* chunksOf(file: string): AsyncGenerator<Buffer> {
  const isPacked = await isGzipped(file);
  const source = createReadStream(file, { highWaterMark: CHUNK_BYTES });
  if (!isPacked) return yield* source;
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  let bytes = 0;
  try {
    for await (const chunk of pipeline(source, gunzip, () => {})) {
      bytes += chunk.length;
      if (bytes > Math.max(LIMITS.smallFileBytes, LIMITS.packingRatio * gunzip.bytesWritten)) {
        const cause = `It unpacks to more than ${LIMITS.packingRatio} times its size, as no recording does.`;
        throw new InputError({ file, cause, remedy: 'If you trust it, unpack it and open the table.' });
      }
      yield chunk;
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw new InputError({ file, cause: 'Its gzip stream is damaged or cut off.', remedy: 'Copy it again.' });
  }
}

/** At least that many bytes, or all. */
async function firstBytes(file: string, count: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunksOf(file)) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes >= count) break;
  }
  return Buffer.concat(chunks);
}

export async function headOf(file: string, options: ReadOptions, bytes = HEAD_BYTES): Promise<Head> {
  const start = (await firstBytes(file, bytes)).subarray(0, bytes);
  if (start.length === 0) throw new InputError({ file, cause: 'It is empty.', remedy: 'Export it again.' });
  const { name: encoding, guessed } = encodingOf(file, start, options.encoding);
  const lines = new TextDecoder(encoding).decode(start).split(LINE_END);
  const isWhole = start.length < bytes;
  const isLastKept = isWhole || (lines.at(-1)?.length ?? 0) > bytes / 4;
  return { lines: isLastKept ? lines : lines.slice(0, -1), isWhole, encoding, guessed };
}

export async function eachLine(file: string, encoding: string, take: (line: string) => void): Promise<void> {
  const decoder = new TextDecoder(encoding);
  let rest = '';
  for await (const chunk of chunksOf(file)) {
    const text = rest + decoder.decode(chunk, { stream: true });
    // A CR at the end of a chunk may have its LF in the next.
    const held = text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - held.length).split(LINE_END);
    rest = lines.pop() + held;
    checkLimit(file, 'longest line', rest.length, MAX_LINE);
    for (const line of lines) take(line);
  }
  take(rest.replace('\r', ''));
}
