import { describe, expect, test } from 'vitest';
import { readRecord } from '../../bench/ecg/records.ts';
import { analyseAt, windowStarts } from '../../bench/ecg/windows.ts';
import { withinIec } from '../../shared/beats/rate.ts';
import { mean } from '../../shared/dsp/statistics.ts';
import { readReference } from '../../shared/reference/read.ts';
import { hasRealData } from '../support/real-data.ts';
import { accuracyOf } from './strips.ts';

describe.skipIf(!hasRealData)('on subjects that the network has not seen', { timeout: 120_000 }, () => {
  test.each([
    ['auto', 0.99, 'mitdb', ['101', '106', '112', '201', '223'], 12],
    ['fastica', 0.95, 'mitdb', ['101', '107', '118', '205'], 3],
    ['auto', 0.9, 'seat-ecg', ['seat106', 'seat112', 'seat201', 'seat223'], 6],
  ])('%s reaches an ACC of %d on %s', async (method, target, folder, subjects, windows) => {
    const accs: number[] = [];
    for (const subject of subjects) {
      const record = await readRecord(folder, `${subject}.hea`);
      for (const start of windowStarts(record, windows)) {
        accs.push(accuracyOf(analyseAt(record, start, { method }).estimate, record));
      }
    }
    expect(mean(accs)).toBeGreaterThanOrEqual(target);
  });

  test('twelve leads of rank 8 give the same rate as lead II alone', async () => {
    const [all, second] = [await readRecord('ludb', '1.hea'), await readRecord('ludb', '1.hea', /^ii$/)];
    expect(analyseAt(all, 0).estimate.heartRate).toBeCloseTo(analyseAt(second, 0).estimate.heartRate ?? 0, 0);
  });

  test("an ICU monitor's ECG and finger pulse agree", async () => {
    const ecg = await readRecord('icu', 'bidmc02.hea', /^(II|V|AVR)/);
    const { fs, leads } = await readRecord('icu', 'bidmc02.hea', /^PLETH/);
    for (const start of windowStarts(ecg, 5)) {
      const samples = leads[0].subarray(start * fs, (start + 10) * fs);
      const pulse = readReference({ kind: 'ppg', start, end: start + 10, fs, firstSampleS: start, samples });
      expect(withinIec(analyseAt(ecg, start).estimate.heartRate ?? 0, pulse.heartRate ?? 1000)).toBe(true);
    }
  });
});
