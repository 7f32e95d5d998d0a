import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MatroskaReader, UnfitOutput } from '../../main/video/ffmpeg/matroska.ts';
import { ffmpeg, newFolder } from './support.ts';

const frames = Array.from({ length: 20 }, (_, frame) => Uint8Array.from({ length: 256 }, (_, i) => frame * i));
const path = join(newFolder(), 'small.mkv');
ffmpeg(
  [...'-f rawvideo -pix_fmt gray -s 16x16 -r 25 -i - -c:v rawvideo -cluster_time_limit 300'.split(' '), path],
  Buffer.concat(frames),
);
const timed = frames.map((frame, i) => [40 * i, frame]);
const stream = readFileSync(path);

async function framesIn(bytes: Uint8Array, pieceBytes: number, frameBytes = 256) {
  const piece = new Uint8Array(pieceBytes);
  const reader = new MatroskaReader(piece, [new Uint8Array(frameBytes)]);
  let at = 0;
  const fill = async () => {
    const part = bytes.subarray(at, at + pieceBytes);
    piece.set(part);
    at += part.length;
    return part.length;
  };
  const found = [];
  for (let frame = await reader.next(fill); frame; frame = await reader.next(fill))
    found.push([frame.timeMs, frame.buffer.slice()]);
  return found;
}

test.each([1, 7, 1000, stream.length])('a stream gives its frames in pieces of %i bytes', async (size) => {
  expect(await framesIn(stream, size)).toEqual(timed);
});

test('a frame that is cut off is left out, and one of another size is refused', async () => {
  const cut = stream.subarray(0, stream.indexOf(frames[7]) + 200);
  expect(await framesIn(cut, 100)).toEqual(timed.slice(0, 7));
  await expect(framesIn(stream, 100, 255)).rejects.toBeInstanceOf(UnfitOutput);
});

test('a damaged stream ends, or is refused', async () => {
  const property = fc.asyncProperty(fc.nat(1500), fc.nat(255), async (at, value) => {
    const outcome = await framesIn(Uint8Array.from(stream).with(at, value), 512).catch((error) => error);
    expect(outcome instanceof UnfitOutput || outcome.length <= frames.length).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
