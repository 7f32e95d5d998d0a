import { join } from 'node:path';
import { expect } from 'vitest';
import { textOf } from '../service/library.ts';
import { scratchFolder } from '../support/scratch.ts';

/** A version that was signed with SDNN and RMSSD of all intervals prints those, and says what they are. */
export async function expectSignedVariability(call, recordingId, views) {
  const exported = async (format, name) =>
    textOf(await call('exportReview', { recordingId, format, path: join(scratchFolder(), name) }));
  const report = await exported('pdf', 'r.pdf');
  const signed = views.filter(({ summary }) => summary.sdnnMs);
  expect(signed).not.toEqual([]);
  for (const { sdnnMs, rmssdMs } of signed.map(({ summary }) => summary))
    expect(report).toContain(`${sdnnMs.value.toFixed(0)} / ${rmssdMs.value.toFixed(0)} ms all intervals, as signed`);
  expect(report).toContain('Signed by');
  expect(report).not.toContain('Normal-to-normal:');
  expect(await exported('intervals', 'r.csv')).toContain('The beats were signed, but not which intervals count.');
}
