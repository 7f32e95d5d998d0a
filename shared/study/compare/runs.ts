import { INPUT_SETS } from '../../camera/published/input-sets.ts';
import { markovBandOf } from '../../camera/published/markov-band.ts';
import { analyserFor, catalogue } from '../../catalogue.ts';
import {
  type Catalogue,
  type MethodEntry,
  type Modality,
  modalitySchema,
  type Parameters,
  parametersSchema,
} from '../../contract/analysis.ts';
import type { DesignOf } from '../../contract/study.ts';
import { InputError, type Problem } from '../../errors.ts';
import { suggestName } from '../../text/suggest.ts';
import type { Variant } from './conditions.ts';
import { UPPER_BOUND } from './measure.ts';
import { labelOf, nameOf, SETTING_NAMES } from './names.ts';

type Design = DesignOf<'compare'>;

/** One pass over a recording. */
export interface Run {
  variant: Variant;
  parameters: Parameters;
  /** All are read from one separation. */
  selectors: string[];
  /** It leaves the drawn ROIs aside. */
  isWholeFrame: boolean;
  /** Why it cannot run on any recording. */
  refusal: Problem | null;
}

const NOUNS: Record<keyof Catalogue, string> = { methods: 'method', inputSets: 'input set', selectors: 'selector' };
const LISTS = Object.keys(NOUNS) as (keyof Catalogue)[];

export const isNamedCamera = ({ modality, method }: Parameters): boolean => modality === 'camera' && method !== 'auto';

const builtIn = ({ savedWeights }: Design, method: string): string =>
  Object.hasOwn(savedWeights, method) ? 'custom' : method;

function entryOf(design: Design, list: keyof Catalogue, name: string): MethodEntry | undefined {
  const wanted = list === 'methods' ? builtIn(design, name) : name;
  return catalogue()[list].find((entry) => entry.name === wanted);
}

function refusalOf(parameters: Parameters): Problem | null {
  try {
    analyserFor(parameters.modality).needs(parameters);
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.problem;
    throw error;
  }
}

/** A band belongs to the Markov selectors alone. The others, and the upper bound, are read once. */
function selectorsByBand(design: Design, selectors: string[]): [Variant['markovBand'], string[]][] {
  const banded = selectors.filter((name) => entryOf(design, 'selectors', name)?.parameters.includes('markovBand'));
  const trained = design.markovBands.length === 0 && design.markovMatrices?.bandHz ? [markovBandOf(design)] : [];
  const bands = banded.length > 0 ? [...new Set(design.markovBands), ...trained] : [];
  const others = selectors.filter((name) => bands.length === 0 || !banded.includes(name));
  return [[null, [...others, UPPER_BOUND]], ...bands.map((band): [typeof band, string[]] => [band, banded])];
}

/** Every combination for the modality. Only a separation has components to select, or an embedding. */
export function runsOf(design: Design, modality: Modality): Run[] {
  const [methods, inputSets, selectors] = LISTS.map((list) =>
    [...new Set(design[list])].filter((name) => entryOf(design, list, name)?.modalities.includes(modality)),
  );
  const orAuto = (names: string[]): string[] => (names.length > 0 ? names : ['auto']);
  const runOf = (variant: Variant, chosen: string[]): Run => {
    const { method, inputSet, dimension, markovBand } = variant;
    const parameters = parametersSchema.parse({
      ...design,
      ...{ modality, method: builtIn(design, method), inputSet, markovBand: markovBand ?? undefined },
      weights: Object.hasOwn(design.savedWeights, method) ? design.savedWeights[method] : design.weights,
      lags: dimension === null ? design.lags : dimension - 1,
    });
    const isWholeFrame = design.wholeFrame && Boolean(INPUT_SETS[inputSet]?.usesGrid);
    return { variant, parameters, selectors: chosen, isWholeFrame, refusal: refusalOf(parameters) };
  };
  return methods.flatMap((method) => {
    const separates = entryOf(design, 'methods', method)?.parameters.includes('lags');
    const dimensions = separates && design.dimensions.length > 0 ? [...new Set(design.dimensions)] : [null];
    return orAuto(method === 'auto' ? [] : inputSets).flatMap((inputSet) =>
      dimensions.flatMap((dimension) =>
        selectorsByBand(design, orAuto(separates ? selectors : [])).map(([markovBand, chosen]) =>
          runOf({ modality, method, inputSet, dimension, markovBand }, chosen),
        ),
      ),
    );
  });
}

/** Throws for what can be seen to be wrong before any recording is opened. */
export function checkDesign(design: Design): void {
  for (const list of LISTS) {
    const unknown = design[list].find((name) => !entryOf(design, list, name));
    const known = catalogue()[list].map(({ name }) => name);
    if (unknown)
      throw new InputError({
        cause: `"${unknown}" is not among the ${NOUNS[list]}s.`,
        remedy: suggestName(unknown, known),
      });
  }
  if (design.methods.includes('custom') && !(design.savedWeights.custom ?? design.weights)?.some(Boolean))
    throw new InputError({
      cause: 'The method "custom" has no weights.',
      remedy: 'Give weights for red, green and blue (--weights R,G,B), or name saved weights in its place.',
    });
  if (design.lags !== undefined && design.dimensions.length > 0)
    throw new InputError({ cause: 'Lags and dimensions both set the delay embedding.', remedy: 'Give only one.' });
  const runs = (design.modality ? [design.modality] : modalitySchema.options).flatMap((one) => runsOf(design, one));
  if (runs.every(({ refusal }) => refusal))
    throw new InputError(
      runs[0]?.refusal ?? { cause: `None of the methods is for ${design.modality} input.`, remedy: 'Add one that is.' },
    );
}

/** In sentences, all that the design asks for and that no run on these modalities holds. */
export function omissionsOf(design: Design, modalities: Modality[]): string[] {
  const all = modalities.flatMap((modality) => runsOf(design, modality));
  const used: Record<keyof Catalogue, string[]> = {
    methods: all.map(({ variant }) => variant.method),
    inputSets: all.map(({ variant }) => variant.inputSet),
    selectors: all.flatMap(({ selectors }) => selectors),
  };
  const names = LISTS.flatMap((list) =>
    [...new Set(design[list])]
      .filter((name) => name !== 'auto' && !used[list].includes(name))
      .map((name) => {
        const suits = entryOf(design, list, name)?.modalities ?? [];
        const why = suits.some((modality) => modalities.includes(modality))
          ? `it needs a ${list === 'selectors' ? 'separation' : 'named camera'} method`
          : `it is for ${suits[0] === 'ecg' ? 'ECG' : 'the camera'}, and the study has no such input`;
        return `The ${NOUNS[list]} ${nameOf(list, name)} was not run: ${why}.`;
      }),
  );
  const readBy = (entries: (MethodEntry | undefined)[]): (keyof Parameters)[] =>
    entries.flatMap((entry) => entry?.parameters ?? []);
  const read = readBy(LISTS.flatMap((list) => used[list].map((name) => entryOf(design, list, name))));
  const given: Partial<Record<keyof Parameters, unknown>> = {
    ...design,
    lags: design.lags ?? design.dimensions[0],
    markovBand: design.markovBands[0],
    seed: undefined,
  };
  const unread = [...new Set(readBy(Object.values(catalogue()).flat()))].filter(
    (key) => given[key] !== undefined && !(key === 'weights' ? used.methods.includes('custom') : read.includes(key)),
  );
  const idle = [
    design.wholeFrame && !all.some(({ isWholeFrame }) => isWholeFrame) && 'Whole frame',
    design.smooth && !all.some(({ parameters }) => isNamedCamera(parameters)) && 'Smoothing',
  ].filter((name) => name !== false);
  return [
    ...names,
    ...all.flatMap(({ variant, refusal }) => (refusal ? `${labelOf(variant)} was not run. ${refusal.cause}` : [])),
    ...[...unread.map((key) => SETTING_NAMES[key] ?? key), ...idle].map(
      (name) => `The setting "${name}" was not used: nothing that was run reads it.`,
    ),
  ];
}
