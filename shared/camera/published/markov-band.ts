import type { Parameters } from '../../contract/analysis.ts';
import { InputError } from '../../errors.ts';

export type MarkovBand = NonNullable<Parameters['markovBand']>;
export type Trained = Pick<Parameters, 'markovBand' | 'markovMatrices'>;

export const MARKOV_BANDS_HZ: Record<MarkovBand, [number, number]> = { wide: [0.25, 7], narrow: [0.5, 5] };
const MARKOV_BANDS = Object.keys(MARKOV_BANDS_HZ) as MarkovBand[];

const bandName = (band: MarkovBand): string => `${band} band (${MARKOV_BANDS_HZ[band].join('-')} Hz)`;

/** The band is kept among the matrices as one of a single row, so that it goes wherever they go. */
export const bandRecord = (band: MarkovBand): { bandHz: number[][] } => ({ bandHz: [MARKOV_BANDS_HZ[band]] });

/** The band that the Markov selectors run on. Throws where trained matrices were made for another. */
export function markovBandOf({ markovBand, markovMatrices }: Trained): MarkovBand {
  const recorded = markovMatrices?.bandHz;
  if (!recorded) return markovBand ?? 'wide';
  const trained = MARKOV_BANDS.find((band) => `${MARKOV_BANDS_HZ[band]}` === `${recorded}`);
  if (!trained) {
    const cause = `The Markov matrices name a band, ${JSON.stringify(recorded)}, that is neither the wide nor the narrow one.`;
    throw new InputError({ cause, remedy: 'Train them again.' });
  }
  if (!markovBand || markovBand === trained) return trained;
  throw new InputError({
    cause: `The Markov matrices were trained on the ${bandName(trained)}, and cannot run on the ${bandName(markovBand)}.`,
    remedy: `Leave the band out, or train them with --markov-band ${markovBand}.`,
  });
}

export function markovWarnings(trained: Trained): string[] {
  if (!trained.markovMatrices || trained.markovMatrices.bandHz) return [];
  return [
    `The Markov matrices do not record the band that they were trained on. They ran on the ${bandName(markovBandOf(trained))}, which is right only if that was it. Train them again to record it.`,
  ];
}
