import { onTestFinished } from 'vitest';
import { openRecording } from '../../main/recording/open.ts';
import { referenceInput } from '../../main/recording/reference.ts';
import { readReference } from '../../shared/reference/read.ts';
import { guessedRoles } from '../../shared/review/roles.ts';
import { writeFiles } from '../support/monitors.ts';
import { scratchFolder } from '../support/scratch.ts';

export const specOf = (...contents) => writeFiles(scratchFolder(), ...contents);

export async function open(files, references, options) {
  const opened = await openRecording(specOf(files, references, options), { cache: null });
  onTestFinished(opened.close);
  const { description } = opened;
  const roles = guessedRoles(description.channels);
  return {
    ...description,
    opened,
    roles,
    said: [...description.alignment.notes, ...description.warnings].join(' '),
    async referenceBpm(start = 0) {
      const input = await referenceInput(opened, { roles, referenceOffsetS: 0 }, { start, end: start + 10 });
      const bpm = input && readReference(input).heartRate;
      return bpm && Math.round(bpm);
    },
    /** The first channel's value at each of these times. */
    valuesAt: (...timesS) => {
      const [{ file, indexInFile, start, fs }] = opened.channels;
      return Promise.all(
        timesS.map(async (timeS) => (await file.read(indexInFile, Math.round((timeS - start) * fs), 1))[0]),
      );
    },
  };
}
