import type { Figure, IntervalGroup } from '../../../contract/plot.ts';
import { fixed } from '../../../text/format.ts';
import { groupBy, meanAndSpread, withoutEmptyColumns } from '../../findings.ts';
import { type Condition, isBound, valuesOf } from '../conditions.ts';
import {
  type Chapter,
  type Contrast,
  contrastsOf,
  effectText,
  outputAndInput,
  pText,
  type Sample,
  STARS_NOTE,
  sampleOf,
  stars,
  untestedNotes,
} from '../contrasts.ts';
import { BOUND_NOTE, labelOf, nameOf } from '../names.ts';
import { boxPlot, gainPlot } from '../plots.ts';
import { omnibusChapter, rangeText, testsGivenInput, testsOfGroups } from '../tests.ts';

const FHC = 'forehead-cheeks';

/** Table 2: the pairs of input sets, with Hedges' g of their inputs. MC1 and MC2 hold the same cells. */
const PAIRS: [string, string, number | null][] = [
  ['ms1', 'face', 2.01],
  ['ms2', 'face', 1.86],
  ['ms1', 'msr', 1.57],
  ['ms1', FHC, 1.34],
  ['ms2', FHC, 1.21],
  ['mc1', 'mcr', 1.09],
  ['mc1', 'ms2', 0.14],
  ['mc2', 'ms2', 0.14],
  ['ms1', 'ms2', 0.12],
  ['mc1', 'ms1', 0.02],
  ['mc2', 'ms1', 0.02],
  ['mc1', 'mc2', null],
  ['face', FHC, -0.51],
];

/** Table 3: the mean SNR in dB of the input, of PCA and of ICA. */
const PUBLISHED: Record<string, number[]> = {
  mc1: [2.56, 3.01, 2.69],
  mc2: [2.56, 2.1, 2.92],
  ms1: [2.5, 2.45, 2.36],
  ms2: [2.18, 2.68, 2.74],
  mcr: [-0.74, -0.86, -0.63],
  msr: [-2.33, -1.09, -1.6],
  face: [-4.05, 1.7, 2.18],
  [FHC]: [-2.05, 2.85, 2.98],
};

/** One method's upper bounds, one for each input set. */
interface Arm {
  name: string;
  conditions: Condition[];
}

const setName = ({ inputSet }: Condition): string => nameOf('inputSets', inputSet);
const inSet = ({ conditions }: Arm, set: string): Condition | undefined =>
  conditions.find(({ inputSet }) => inputSet === set);
const pairsAmong = (conditions: Condition[]): typeof PAIRS =>
  PAIRS.filter((pair) => conditions.filter(({ inputSet }) => pair.includes(inputSet)).length === 2);

/** `samples` go by `conditions`. */
function paperContrasts(conditions: Condition[], samples: Sample[]): Contrast[] {
  const sample = (set: string): Sample => samples[conditions.findIndex(({ inputSet }) => inputSet === set)];
  return contrastsOf(pairsAmong(conditions).map(([first, second]) => [sample(first), sample(second)]));
}

/** `sets` has one condition for each input set. */
function inputChapters(sets: Condition[]): Chapter[] {
  const published = pairsAmong(sets);
  if (published.length === 0) return [];
  const inputs = sets.map((one) => sampleOf(one, 'inputQuality', setName(one)));
  const pairs = paperContrasts(sets, inputs);
  const rows = pairs.map((pair, i) => [
    ...[pair.first, pair.second, String(pair.subjects), fixed(pair.difference, 2)],
    ...[pText(pair.tHolm), effectText(pair), fixed(published[i][2], 2)],
  ]);
  return [
    {
      title: 'Do the input sets differ in SNR? (Table 2)',
      notes: [
        "Paired t-tests on subject means, with Holm's correction. A set's input is its best signal, as the reference tells. MC1 and MC2 hold the same cells.",
        ...untestedNotes(pairs),
      ],
      table: withoutEmptyColumns([
        ['First', 'Second', 'Subjects', 'Difference (dB)', 'p', "Hedges' g [95%]", 'Paper: g'],
        ...rows,
      ]),
      pairs,
    },
    omnibusChapter('The inputs: all sets at once', [], [testsOfGroups(inputs).anova]),
  ].filter(({ table }) => table);
}

function outputChapter(sets: Condition[], arms: Arm[]): Chapter {
  const byArm = arms.map((arm) => sets.map(({ inputSet }) => inSet(arm, inputSet)));
  const sampleAt = (arm: number, set: number): Sample => {
    const one = byArm[arm]?.[set];
    return one ? sampleOf(one, 'quality') : { label: '', values: new Map() };
  };
  const pairs = arms.length > 1 ? contrastsOf(sets.map((_, s) => [sampleAt(0, s), sampleAt(1, s)])) : [];
  const boxes = [
    { name: 'Input', values: sets.map((one) => valuesOf(one, 'inputQuality')) },
    ...byArm.map((own, a) => ({
      name: `${arms[a].name}, upper bound`,
      values: own.map((one) => (one ? valuesOf(one, 'quality') : [])),
      marks: own.map((one) => (one ? stars(contrastsOf([outputAndInput(one)])[0].t) : '')),
    })),
  ];
  const rows = sets.map((one, s) => [
    setName(one),
    rangeText([...boxes.map(({ values }) => values[s].length), ...(pairs[s] ? [pairs[s].subjects] : [])]),
    ...boxes.map(({ values }) => meanAndSpread(values[s], 2)),
    ...(pairs[s] ? [pText(pairs[s].t), effectText(pairs[s])] : ['', '']),
    PUBLISHED[one.inputSet]?.map((snr) => fixed(snr, 2)).join(', ') ?? '',
  ]);
  const plot = boxPlot('SNR before and after separation', 'SNR (dB)', sets.map(setName), boxes);
  const test =
    arms.length > 1
      ? ` The paired t-test and g are of ${arms[0].name} against ${arms[1].name}, uncorrected as in the paper.`
      : '';
  return {
    title: 'SNR in dB before and after separation, upper bound (Table 3 and Figure 3)',
    notes: [BOUND_NOTE, `Mean ± SD of the subjects' means.${test} The paper has 18 patients.`, ...untestedNotes(pairs)],
    table: withoutEmptyColumns([
      [
        'Input set',
        'Subjects',
        'Input',
        ...arms.map(({ name }) => name),
        'p',
        "Hedges' g [95%]",
        'Paper: input, PCA, ICA',
      ],
      ...rows,
    ]),
    plots: [{ ...plot, caption: `${plot.caption} Paired t-test against the input, uncorrected: ${STARS_NOTE}.` }],
    pairs,
  };
}

/** 1 or −1 where the whole interval of g lies on one side of zero, else 0. */
function sideOf({ effect }: Contrast): number {
  return effect?.interval && effect.interval[0] * effect.interval[1] > 0 ? Math.sign(effect.g) : 0;
}

const intervalsOf = (name: string, pairs: Contrast[]): IntervalGroup => ({
  name,
  values: pairs.map(({ effect }) => effect && { value: effect.g, interval: effect.interval }),
  marks: pairs.map(({ tHolm }) => stars(tHolm)),
});

function postHocChapters({ name, conditions }: Arm): Chapter[] {
  if (pairsAmong(conditions).length === 0) return [];
  const outputs = conditions.map((one) => sampleOf(one, 'quality', setName(one)));
  const { tests, adjusted, notes } = testsGivenInput(conditions);
  const overall = omnibusChapter(
    `${name}, upper bound: all input sets at once`,
    [],
    [testsOfGroups(outputs).anova, ...tests],
  );
  if (!overall.table) return [];
  const plain = paperContrasts(conditions, outputs);
  const given = paperContrasts(
    conditions,
    adjusted.map(({ values }, c) => ({ label: `${outputs[c].label}, adjusted`, values })),
  );
  const rows = plain.map((pair, i) => [
    ...[pair.first, pair.second, String(pair.subjects), pText(pair.tHolm), effectText(pair)],
    ...[pText(given[i].tHolm), effectText(given[i])],
    sideOf(pair) * sideOf(given[i]) > 0 ? (sideOf(pair) > 0 ? pair.first : pair.second) : 'neither',
  ]);
  const plot: Figure = {
    title: `${name}, upper bound: the first set against the second`,
    caption: `n = ${rangeText(plain.map(({ subjects }) => subjects))} subjects. With Holm's correction: ${STARS_NOTE}.`,
    ...{ xLabel: '', yLabel: "Hedges' g, with its 95% interval", series: [], levels: [{ y: 0, label: '' }] },
    categories: plain.map(({ first, second }) => `${first} − ${second}`),
    intervals: [intervalsOf('As measured (ANOVA)', plain), intervalsOf('At one input SNR (ANCOVA)', given)],
  };
  return [
    overall,
    {
      title: `${name}, upper bound: which input set gives the better output? (Figure 5)`,
      notes: [
        "Paired t-tests with Holm's correction, on the outputs as measured and as ANCOVA adjusts them to one input SNR. As in the paper, a set is the better one where both intervals lie on its side of zero, whatever the p-values.",
        ...notes,
        ...untestedNotes(plain),
      ],
      table: [['First', 'Second', 'Subjects', 'p', 'g [95%]', 'Adjusted: p', 'Adjusted: g [95%]', 'Better'], ...rows],
      plots: [plot],
      pairs: [...plain, ...given],
    },
  ];
}

function chaptersOf(bounds: Condition[]): Chapter[] {
  const arms = [...groupBy(bounds, ({ method, dimension }) => labelOf({ method, dimension }))].map(
    ([name, own]): Arm => ({ name, conditions: own }),
  );
  const sets = [...groupBy(bounds, ({ inputSet }) => inputSet).values()].map(([first]) => first);
  return [
    outputChapter(sets, arms),
    ...inputChapters(sets),
    ...arms.flatMap(postHocChapters),
    {
      title: 'Gain against input SNR, upper bound (Figure 4)',
      notes: ['Each point is a window.'],
      plots: bounds.map(gainPlot),
    },
  ];
}

/** Tables 2 and 3 and Figures 3 to 5 of Wedekind et al. 2017, all of which pick the component by the reference. */
export function wedekind2017(conditions: Condition[]): Chapter[] {
  const bounds = conditions.filter((one) => isBound(one) && one.inputSet !== 'auto');
  return [...groupBy(bounds, ({ roi }) => roi)].flatMap(([roi, own]) =>
    chaptersOf(own).map((chapter) => (roi ? { ...chapter, title: `${roi}: ${chapter.title}` } : chapter)),
  );
}
