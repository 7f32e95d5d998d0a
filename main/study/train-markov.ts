import { trainMarkov } from '../../shared/camera/published/markov.ts';
import type { MarkovBand } from '../../shared/camera/published/markov-band.ts';
import { isFlat } from '../../shared/camera/pulse-spectrum.ts';
import { allFinite } from '../../shared/dsp/statistics.ts';
import { InputError } from '../../shared/errors.ts';
import { openRecording } from '../recording/open.ts';
import { absoluteSpec } from '../recording/spec.ts';

/** Wedekind et al. 2015 train on 10 s stretches that overlap by 1.5 s. */
const STRETCH_S = 10;
const STEP_S = 8.5;

/** Transition matrices from the PPG channels of these files. */
export async function trainOnFiles(files: string[], band: MarkovBand): Promise<Record<string, number[][]>> {
  const stretches: { samples: Float64Array; fs: number }[] = [];
  for (const path of files) {
    const opened = await openRecording(absoluteSpec({ files: [path], options: {} }), { cache: null });
    const before = stretches.length;
    try {
      for (const { file, indexInFile, fs, samples: count } of opened.channels.filter(
        ({ guessedRole }) => guessedRole === 'reference-ppg',
      )) {
        for (let first = 0; first + STRETCH_S * fs <= count; first += STEP_S * fs) {
          const samples = await file.read(indexInFile, Math.round(first), Math.round(STRETCH_S * fs));
          if (allFinite(samples) && !isFlat(samples)) stretches.push({ samples, fs });
        }
      }
    } finally {
      await opened.close();
    }
    if (stretches.length === before)
      throw new InputError({
        file: path,
        cause: `It has no ${STRETCH_S} s of a contact PPG.`,
        remedy: 'Use a file with a channel named PLETH, PPG or BVP.',
      });
  }
  return trainMarkov(stretches, band, 1);
}
