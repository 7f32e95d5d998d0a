import { catalogue } from '../catalogue.ts';
import type { Catalogue, Parameters } from '../contract/analysis.ts';
import type { DesignOf, StudySection } from '../contract/study.ts';
import { nameOf, SETTING_NAMES } from './compare/names.ts';

type Design = DesignOf<'compare' | 'colours'>;

const LISTS: Record<keyof Catalogue, string> = { methods: 'Method', inputSets: 'Input set', selectors: 'Selector' };

function settingsOf(design: Design): string[][] {
  const given: Partial<Parameters> = design;
  return (Object.entries(SETTING_NAMES) as [keyof Parameters, string][]).flatMap(([key, name]) => {
    const value = given[key];
    if (value === undefined) return [];
    return [[name, key === 'markovMatrices' ? 'As recorded in study.json' : String(value).replaceAll(',', ', ')]];
  });
}

function comparedOf(design: DesignOf<'compare'>): string[][] {
  const named = (Object.entries(LISTS) as [keyof Catalogue, string][]).flatMap(([list, noun]) =>
    (list === 'inputSets' && design.modality === 'ecg' ? [] : design[list]).map((name) => [
      `${noun}: ${nameOf(list, name)}`,
      list === 'methods' && Object.hasOwn(design.savedWeights, name)
        ? `Saved weights for red, green and blue: ${design.savedWeights[name].join(', ')}.`
        : (catalogue()[list].find((entry) => entry.name === name)?.summary ?? ''),
    ]),
  );
  return [
    ...named,
    ['Dimensions', design.dimensions.join(', ')],
    ['Markov bands', design.markovBands.join(', ')],
    ['Grid', design.wholeFrame ? 'The input sets search the whole frame, even where ROIs are drawn.' : ''],
    ['ROIs', design.eachRoi ? 'Each is a condition of its own.' : ''],
    ['Rates', design.smooth ? "Those of the named camera methods pass constrained ICA's Kalman filter." : ''],
  ].filter(([, text]) => text);
}

/** All that was set, in plain words. It also explains the tables' acronyms. */
export function designSection(design: Design): StudySection {
  const own =
    design.kind === 'compare'
      ? comparedOf(design)
      : [['Grid', `${design.directions} directions of the ${design.grid}`]];
  return {
    title: 'Design',
    notes: design.kind === 'compare' ? ["A parameter that is not listed has the method's published value."] : [],
    table: [['Setting', 'Value'], ...own, ...settingsOf(design)],
  };
}
