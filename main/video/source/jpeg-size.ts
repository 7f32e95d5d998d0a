import { basename, dirname } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { openBinary } from '../../files/binary-file.ts';
import { spread } from './hash.ts';
import type { Image } from './image-list.ts';

const CHECKED_IMAGES = 2000;
const MOST_SEGMENTS = 64;
/** The markers from C0 to CF start a frame, all but these. */
const OTHER_MARKERS = [0xc4, 0xc8, 0xcc];

/** Null for an image that is damaged, which counts as a dropped frame. */
async function sizeOf(path: string): Promise<string | null> {
  const file = await openBinary(path);
  try {
    for (let [at, segment] = [2, 0]; segment < MOST_SEGMENTS; segment++) {
      const head = await file.read(at, 9);
      if (head[0] !== 0xff) break;
      if (head[1] >> 4 === 0xc && !OTHER_MARKERS.includes(head[1]))
        return `${head.readUInt16BE(7)}×${head.readUInt16BE(5)}`;
      at += 2 + head.readUInt16BE(2);
    }
    return null;
  } finally {
    await file.close();
  }
}

/** ffmpeg would scale them to one size, and crops of a face or an album of photographs would pass for a video. */
export async function refuseMixedSizes(images: Image[]): Promise<void> {
  let first: { path: string; size: string } | undefined;
  for (const index of spread(images.length, CHECKED_IMAGES)) {
    const { path } = images[index];
    const size = await sizeOf(path);
    if (!size) continue;
    first ??= { path, size };
    if (size === first.size) continue;
    throw new InputError({
      file: dirname(path),
      cause: `Its frames differ in size: ${basename(first.path)} is ${first.size}, and ${basename(path)} is ${size}.`,
      remedy: 'Keep only the frames of one video in the folder, all of the same size.',
    });
  }
}
