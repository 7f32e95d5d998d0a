import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';

const PART_BYTES = 1 << 18;
const FILE_PARTS = 64;
const SAMPLED_IMAGES = 64;
const IMAGE_PARTS = 4;

/** All indices below `count`, or `most` of them, evenly spread from the first to the last. */
export function spread(count: number, most: number): number[] {
  if (count <= most) return Array.from({ length: count }, (_, i) => i);
  return Array.from({ length: most }, (_, i) => Math.round((i * (count - 1)) / (most - 1)));
}

export function hashText(...parts: string[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex');
}

/** Covers the length and up to 16 MiB of content, so that a file of any size opens at once. */
export async function hashFile(path: string, parts: number = FILE_PARTS): Promise<string> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const hash = createHash('sha256').update(`${size}\0`);
    const read = async (part: number): Promise<Uint8Array> => {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(PART_BYTES), 0, PART_BYTES, part * PART_BYTES);
      return buffer.subarray(0, bytesRead);
    };
    for (const bytes of await Promise.all(spread(Math.ceil(size / PART_BYTES), parts).map(read))) hash.update(bytes);
    return hash.digest('hex');
  } finally {
    await file.close();
  }
}

/** Covers every image's number and size, and the content of a spread of them. */
export async function hashImages(images: { path: string; number: bigint; bytes: number }[]): Promise<string> {
  const contents: string[] = [];
  for (const i of spread(images.length, SAMPLED_IMAGES)) contents.push(await hashFile(images[i].path, IMAGE_PARTS));
  return hashText(images.map(({ number, bytes }) => `${number}:${bytes}`).join(), ...contents);
}

export function hashCoversFile(bytes: number): boolean {
  return bytes <= FILE_PARTS * PART_BYTES;
}

export function hashCoversImages(images: { bytes: number }[]): boolean {
  return images.length <= SAMPLED_IMAGES && images.every(({ bytes }) => bytes <= IMAGE_PARTS * PART_BYTES);
}

const PICTURES_DIGITS = 32;

/** A hash starts with that of the pictures alone, so that it names their cache whatever table of times is used. */
export function picturesPart(hash: string): string {
  return hash.slice(0, PICTURES_DIGITS);
}

export function withTable(picturesHash: string, tableHash: string): string {
  return picturesPart(picturesHash) + tableHash.slice(PICTURES_DIGITS);
}
