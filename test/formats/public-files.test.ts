import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { inspect } from '../../main/batch/inspect.ts';
import { readBeats } from '../../main/formats/wfdb/annotations.ts';
import { hasRealData, realData } from '../support/real-data.ts';

const expected = (folder) =>
  hasRealData ? JSON.parse(readFileSync(realData(folder, 'expected.json'), 'utf8')) : { records: {} };
const near = (value) => (value === null ? null : expect.closeTo(value, 6 - Math.ceil(Math.log10(Math.abs(value) + 1))));

function expectSignals(found, signals) {
  expect(found).toMatchObject(
    signals.map(({ name, fs, unit, samples, first5, meanFinite }) => ({
      name: name.replace(/,$/, ''),
      fs: near(fs),
      unit,
      samples,
      first5: first5.map(near),
      meanFinite: near(meanFinite),
    })),
  );
}

describe.skipIf(!hasRealData)('public files', () => {
  test.each(Object.entries(expected('wfdb-formats').records))(
    'WFDB %s reads as in wfdb-python',
    async (name, { signals }) => {
      expectSignals((await inspect(realData('wfdb-formats', `${name}.hea`))).signals, signals);
    },
  );

  test.each(Object.entries(expected('edf').records))('%s reads as in edfio', async (name, { signals }) => {
    expectSignals((await inspect(realData('edf', name))).signals, signals);
  });

  test('annotation files give their beats, at their own time resolution', async () => {
    const { beats } = await readBeats(realData('wfdb-formats', '100.atr'), 360);
    expect([beats.length, beats[0], beats.at(-1)]).toEqual([2273, 77 / 360, 649991 / 360]);
    const { fs, last } = expected('wfdb-formats').annotations['03700181.gqrsh'];
    expect((await readBeats(realData('wfdb-formats', '03700181.gqrsh'), 125)).beats.at(-1)).toBeCloseTo(last[0] / fs);
  });

  test.each([
    ['dry-ecg/72.txt', 1000, ['ecg', 'ecg', 'ecg', 'ecg', 'ignored', 'ignored']],
    ['icu/bidmc01.hea', 125, ['ignored', 'reference-ppg', 'ecg', 'ecg', 'ecg']],
    ['icu/bidmc01n.hea', 1, ['reference-rate', 'reference-rate', 'ignored', 'ignored']],
    ['camera-traces/icu21.csv', 60, ['camera', 'camera', 'camera']],
    ['seat-ecg/seat100.hea', 500, Array(7).fill('cecg')],
    ['ludb/1.hea', 500, Array(12).fill('ecg')],
  ])('%s has its rate and roles', async (name, fs, roles) => {
    const { signals } = await inspect(realData(name));
    expect([signals[0].fs, signals.map(({ role }) => role)]).toEqual([fs, roles]);
  });
});
