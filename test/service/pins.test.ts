import { expect, test } from 'vitest';
import { analysedEcg, openLibrary } from './library.ts';

test('a pin is audited, undone, signed, and survives a bundle', async () => {
  const { call, edit, sign, write, recordingId } = await analysedEcg();
  const { recording } = await call('getRecording', { recordingId });
  const pin = { id: 'a', start: 2, end: 8, label: 'Cough', channelIds: [recording.channels[1].id], gainMmPerMv: 20 };
  const put = (changes) => edit({ kind: 'put-pin', pin: { ...pin, ...changes } });
  await expect(put({ start: 50, end: 60 })).rejects.toThrow('no part of the recording');
  await expect(put({ channelIds: ['other'] })).rejects.toThrow('no such channel');
  expect(await put()).toMatchObject({ review: { pins: [pin] }, undo: 'Pinned a strip' });
  expect((await edit({ kind: 'delete-pin', id: 'a' })).review.pins).toEqual([]);
  expect((await call('undo', { recordingId })).review.pins).toEqual([pin]);
  await sign();

  for (const [identified, id] of [
    [true, 'a'],
    [false, 'pin-1'],
  ]) {
    const other = await openLibrary();
    const { paths } = await write('bundle', 'r.pulsesift', identified);
    expect(await other.call('importBundle', { path: paths[0] })).toMatchObject({
      flaws: [],
      review: { pins: [{ ...pin, id }], signature: { version: 1 } },
    });
  }
});
