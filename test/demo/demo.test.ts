import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeDemo } from '../../main/demo/demo.ts';
import { analyze } from '../../main/index.ts';
import { withinIec } from '../../shared/beats/rate.ts';
import { newFolder } from '../video/support.ts';

test('face, leads and reference show one heart with a pause, and the covered face shows none', async () => {
  const { files } = await writeDemo(newFolder());
  const { analyses } = await analyze({ files }, { cache: false, threads: 1 });
  expect(analyses.map(({ modality }) => modality).sort()).toEqual(['camera', 'ecg']);
  for (const { modality, windows, findings } of analyses) {
    // The film has a key frame every 4 s, and taking out their cycle must not fill the pause with pulses.
    expect(findings).toMatchObject([{ kind: 'pause', start: expect.closeTo(12.3, 0), end: expect.closeTo(16.6, 0) }]);
    const shown = windows.filter(({ heartRate }) => heartRate !== null);
    expect(shown.length).toBeGreaterThanOrEqual(4);
    for (const { heartRate, referenceHeartRate } of shown)
      expect(withinIec(Number(heartRate), Number(referenceHeartRate))).toBe(true);
    if (modality === 'camera') expect(windows[4].heartRate).toBeNull();
  }
});

test('a cancelled demo leaves nothing behind', async () => {
  const [folder, cancel] = [newFolder(), new AbortController()];
  const writing = writeDemo(folder, { signal: cancel.signal, onProgress: () => cancel.abort() });
  await expect(writing).rejects.toMatchObject({ name: 'AbortError' });
  expect(readdirSync(folder)).toEqual([]);
});
