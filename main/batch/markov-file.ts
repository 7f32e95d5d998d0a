import { readFile } from 'node:fs/promises';
import { checkTrained, MARKOV_NAMES } from '../../shared/camera/published/markov.ts';
import { type Parameters, parametersSchema } from '../../shared/contract/analysis.ts';
import { InputError } from '../../shared/errors.ts';
import { onFile } from '../files/errors.ts';

/** The matrices that `study train-markov` wrote. They must suit the band, where one is given. */
export async function readMatrices(
  file: string,
  markovBand?: Parameters['markovBand'],
): Promise<Parameters['markovMatrices']> {
  const text = await onFile(file, () => readFile(file, 'utf8'));
  try {
    const markovMatrices = parametersSchema.shape.markovMatrices.parse(JSON.parse(text.trim()));
    checkTrained({ markovBand, markovMatrices });
    if (MARKOV_NAMES.some((name) => markovMatrices?.[name])) return markovMatrices;
  } catch (error) {
    if (error instanceof InputError) throw new InputError({ ...error.problem, file });
  }
  throw new InputError({
    file,
    cause: 'It holds no Markov matrices.',
    remedy: 'Make it with `pulsesift study train-markov`.',
  });
}
