import { expect, test } from 'vitest';
import { Spares } from '../../main/video/spares.ts';
import { encode, LOSSLESS, open, windowOf } from './support.ts';

test('an array is lent again only after it has come back, and only once', () => {
  const spares = new Spares();
  const first = spares.take(Float32Array, 10);
  expect(spares.take(Float32Array, 10).buffer).not.toBe(first.buffer);
  for (const returned of [first, first, new Float32Array(10)]) spares.giveBack(returned);
  const [again, next] = [spares.take(Float32Array, 6), spares.take(Float32Array, 6)];
  expect([again.buffer === first.buffer, again.length]).toEqual([true, 6]);
  expect(next.buffer.byteLength).toBe(24);
  spares.giveBack(next);
  expect(spares.take(Float32Array, 11)).toHaveLength(11);
});

test('a window in memory that was lent before holds nothing of its last use', async () => {
  const video = await open(encode('a.mkv', `-vf select='not(between(n,30,59))' -vsync passthrough ${LOSSLESS}`));
  const spares = new Spares();
  const used = spares.take(Float32Array, 1e5).fill(7);
  spares.giveBack(used);
  const { grid } = await windowOf(video, 0, 4, { spares });
  expect(grid?.means.buffer).toBe(used.buffer);
  expect(grid?.means.slice()).toEqual((await windowOf(video, 0, 4)).grid?.means);
});
