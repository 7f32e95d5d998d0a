import { expect, test } from 'vitest';
import { digest } from '../../main/store/audit-chain.ts';
import { blankPart, readParts, writePart } from '../../main/study/parts.ts';
import { publishStudy } from '../../main/study/publish.ts';
import { studyDesignSchema } from '../../shared/contract/study.ts';
import { scratchFolder } from '../support/scratch.ts';

test('parts of the first release are neither taken up nor merged', async () => {
  const folder = scratchFolder();
  const design = studyDesignSchema.parse({ kind: 'simulate' });
  const blank = blankPart({ design, cohort: [] }, 0);
  const studyKey = digest(['0.1.0', design, []]);
  expect(blank.studyKey).not.toBe(studyKey);
  await writePart(folder, { ...blank, version: 1, studyKey, count: 1, inputKey: '', data: [], problem: null });
  await expect(publishStudy(folder, await readParts(folder))).rejects.toThrow('Run every shard again');
});
