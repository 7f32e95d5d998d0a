import { backProject, inputWeights } from '../../bss/projection.ts';
import { reliability } from '../../bss/reliability.ts';
import { separate } from '../../bss/separate.ts';
import type { SeparationOptions, Separator } from '../../bss/separation.ts';
import { SEPARATORS } from '../../bss/separators.ts';
import type { Component, MethodEntry, Parameters } from '../../contract/analysis.ts';
import { filterAll } from '../../dsp/batch.ts';
import { detrend } from '../../dsp/detrend.ts';
import { mean, standardDeviation, zScore } from '../../dsp/statistics.ts';
import { InputError } from '../../errors.ts';
import type { Rows } from '../../kernels/kernels.ts';
import { COLOUR_CHANNELS } from '../colour-spaces.ts';
import { greenIndex } from '../grid.ts';
import { bandPass, preprocess } from '../pulse-spectrum.ts';
import { chrom, lgi, omit, pbv, perLevel, pos, weighted } from './colour-projections.ts';
import { constrainedIca } from './constrained-ica.ts';
import type { InputGroup } from './input-sets.ts';

/** What a method makes of one input group. */
export interface Extraction {
  components: { name: string; samples: Float64Array; weights: Component['weights'] }[];
  warnings?: string[];
  carry?: number[];
  /** The preprocessed inputs, as rebuilt from these components. */
  backProject?(indices: number[]): Rows;
  reliability?(): number[];
}

export interface MethodInput {
  group: InputGroup;
  fs: number;
  parameters: Parameters;
  carry: number[] | null;
}

export interface CameraMethod extends Omit<MethodEntry, 'modalities'> {
  /** `separation` and `green` take any signals. The others need colours. */
  kind: 'separation' | 'green' | 'colour' | 'pixel-channel' | 'warm-started';
  extract(input: MethodInput): Extraction;
}

const ERNST = 'Ernst et al. 2021';
const MACWAN = 'Macwan et al. 2018';
const RGB = ['R', 'G', 'B'];
const GREEN_RED = 'Green minus red';
const O3C_WEIGHTS = [0.25, -0.83, 0.5];
/** Where the colours cancel, as in a grey video, only rounding errors are left, and they have a strongest rate too. */
const ROUNDING_ERROR = 1e-10;

/** Ernst et al. 2021, section 4.2.2. */
export function ernstFilter(signals: Rows, fs: number): Rows {
  return filterAll(bandPass(5, 0.5, 5, fs), signals.map(detrend));
}

function coloursOf({ signals, colours }: InputGroup, wanted: string[], label: string): Rows {
  const rows = wanted.map((colour) => signals[colours?.indexOf(colour) ?? -1]?.samples);
  if (rows.every(Boolean)) return rows;
  throw new InputError({
    cause: `${label} needs the colours ${wanted.join(', ')}, and this input has ${colours?.join(', ') ?? 'only green'}.`,
    remedy: 'Use auto, green or a separation method.',
  });
}

function single(name: string, samples: Float64Array, fs: number, weights: number[] = []): Extraction {
  if (standardDeviation(samples) < ROUNDING_ERROR) return { components: [] };
  const total = weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const shares = weights.flatMap((weight, c) => (weight ? [{ name: RGB[c], weight: weight / total }] : []));
  return { components: [{ name, samples: zScore(ernstFilter([samples], fs)[0]), weights: shares }] };
}

function separationMethod({ name, label, summary, source, parameters }: Separator): CameraMethod {
  const extract = ({
    group: { signals },
    fs,
    parameters: { lags, contrast = 'tanh', approach = 'symmetric', fitShare, seed },
  }: MethodInput): Extraction => {
    const options: SeparationOptions = { method: name, lags, contrast, approach, fitShare, seed };
    const separation = separate(
      preprocess(
        signals.map(({ samples }) => samples),
        fs,
      ),
      options,
    );
    return {
      components: separation.sources.map((samples, k) => ({
        name: `component ${k + 1}`,
        samples,
        weights: inputWeights(separation, k).map((weight, i) => ({ name: signals[i].name, weight })),
      })),
      warnings: separation.warnings,
      backProject: (indices) => backProject(separation, indices),
      reliability: () => reliability(separation, options),
    };
  };
  return { name, label, summary, source, parameters, kind: 'separation', extract };
}

function projectionMethod(
  name: string,
  label: string,
  summary: string,
  source: string,
  project: (rgb: Rows, fs: number) => Float64Array,
): CameraMethod {
  return {
    name,
    label,
    summary,
    source,
    parameters: [],
    kind: 'colour',
    extract: ({ group, fs }) => single(label, project(coloursOf(group, RGB, label), fs), fs),
  };
}

function weightedMethod(name: string, label: string, summary: string, fixed: number[] | null): CameraMethod {
  const extract = ({ group, fs, parameters }: MethodInput): Extraction => {
    const weights = fixed ?? parameters.weights ?? [];
    const used = RGB.filter((_, c) => weights[c]);
    return single(label, weighted(coloursOf(group, used, label), weights.filter(Boolean)), fs, weights);
  };
  return { name, label, summary, source: ERNST, parameters: fixed ? [] : ['weights'], kind: 'colour', extract };
}

function constrainedMethod(name: string, label: string, constraints: string, chromDistance?: number): CameraMethod {
  const extract = ({ group, fs, carry }: MethodInput): Extraction => {
    const { samples, weights } = constrainedIca(coloursOf(group, RGB, label), fs, carry, chromDistance);
    return { ...single('constrained component', samples, fs, weights), carry: weights };
  };
  const summary = `The least Gaussian mix of the colours that ${constraints}, with Kalman-smoothed rates.`;
  return { name, label, summary, source: MACWAN, parameters: [], kind: 'warm-started', extract };
}

/** Where there are no pixels, as in an extracted trace, the mean colour is converted. */
function convertedMeans(group: InputGroup, name: string): Float64Array {
  const { label, convert, period = 0 } = COLOUR_CHANNELS[name];
  const [r, g, b] = coloursOf(group, RGB, label);
  const peak = Math.max(...[r, g, b].map((row) => Math.max(...row)));
  const fullScale = [1, 255, 1023, 4095].find((scale) => peak <= scale) ?? 65535;
  let last = 0;
  return r.map((_, t) => {
    const value = convert(r[t] / fullScale, g[t] / fullScale, b[t] / fullScale);
    last = period ? value - period * Math.round((value - last) / period) : value;
    return last;
  });
}

export const CAMERA_METHODS: CameraMethod[] = [
  ...SEPARATORS.map(separationMethod),
  constrainedMethod('cica', 'Constrained ICA', "is periodic and near CHROM's"),
  constrainedMethod('cica-periodic', 'Constrained ICA, periodicity only', 'is periodic', Number.POSITIVE_INFINITY),
  {
    name: 'green',
    label: 'Green',
    summary: 'The green channel, or the only one.',
    source: 'Verkruysse et al. 2008',
    parameters: [],
    kind: 'green',
    extract: ({ group: { signals, colours }, fs }) => ({
      components: (colours ? [signals[greenIndex(colours)]] : signals).flatMap(
        ({ name, samples }) => single(name, samples, fs).components,
      ),
    }),
  },
  {
    name: 'green-red',
    label: GREEN_RED,
    summary: 'G − R, each divided by its mean over the window.',
    source: `${MACWAN}, after Hülsbusch 2008`,
    parameters: [],
    kind: 'colour',
    extract({ group, fs }) {
      const rows = coloursOf(group, ['R', 'G'], GREEN_RED);
      const weights = perLevel([-1, 1], rows.map(mean));
      return single(GREEN_RED, weighted(rows, weights), fs, weights);
    },
  },
  projectionMethod(
    'chrom',
    'CHROM',
    'Two chrominance signals, tuned against each other every 1.6 s.',
    'De Haan and Jeanne 2013',
    chrom,
  ),
  projectionMethod('pos', 'POS', 'The plane orthogonal to the skin tone, tuned every 1.6 s.', 'Wang et al. 2017', pos),
  projectionMethod(
    'pbv',
    'PBV',
    "The quietest mix of the colours that keeps the pulse's known colour signature.",
    'De Haan and van Leest 2014',
    pbv,
  ),
  projectionMethod(
    'lgi',
    'LGI',
    "Green, once the window's leading colour direction is projected out.",
    'Pilz et al. 2018',
    lgi,
  ),
  projectionMethod(
    'omit',
    'OMIT',
    "Green, once the colour of the window's first frame is projected out.",
    'Álvarez Casado and Bordallo López 2023',
    omit,
  ),
  weightedMethod('o3c', 'O3C', '0.25 R − 0.83 G + 0.5 B of the raw traces.', O3C_WEIGHTS),
  weightedMethod('custom', 'Custom weights', 'Your own weights for the raw red, green and blue.', null),
  ...Object.entries(COLOUR_CHANNELS).map(
    ([name, { label }]): CameraMethod => ({
      name,
      label,
      summary: `${label}, converted for each pixel and then averaged.`,
      source: ERNST,
      parameters: [],
      kind: 'pixel-channel',
      extract: ({ group, fs }) => single(label, group.converted ?? convertedMeans(group, name), fs),
    }),
  ),
];
