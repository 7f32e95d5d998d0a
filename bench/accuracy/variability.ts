// SDNN and RMSSD against those of the beats that MIT-BIH's cardiologists marked as normal.
import { readAnnotations } from '../../main/formats/wfdb/annotations.ts';
import { mistimed } from '../../shared/beats/mistimed.ts';
import { timeFigures } from '../../shared/beats/variability.ts';
import { type Estimate, parametersSchema } from '../../shared/contract/analysis.ts';
import type { AnalysisEntry } from '../../shared/contract/review.ts';
import type { BeatInterval, TimeFigures } from '../../shared/contract/variability.ts';
import { median } from '../../shared/dsp/statistics.ts';
import { reviewOf } from '../../shared/review/state.ts';
import { reviewWindows, viewOf } from '../../shared/review/windows.ts';
import { realData } from '../../test/support/real-data.ts';
import { printTable } from '../markdown.ts';

const MIT_FS = 360;
/** By the codes of annot(5): normal beats and those with a bundle branch block. */
const SINUS_CODES = [1, 2, 3];
/** Flutter waves and blocked P waves are no beats, and the interval across one is not normal. */
const BREAKING_CODES = [31, 37];

type Pair = Pick<TimeFigures, 'sdnnMs' | 'rmssdMs'> | null;

interface Result {
  name: string;
  truth: Pair;
  /** From the annotated times without their labels, as for a camera. */
  byTiming: Pair;
  found: Pair;
  reasonCode: string | null;
}

function intervalsBetween(
  marks: { timeS: number; code: number }[],
  isNormal: (code: number) => boolean,
): BeatInterval[] {
  return marks.slice(1).map(({ timeS, code }, i) => ({
    ...{ timeS, ms: 1000 * (timeS - marks[i].timeS), kind: null, isAdjacent: true },
    leftOut: isNormal(code) && isNormal(marks[i].code) ? null : 'ectopic',
  }));
}

async function resultOf({ name, estimates }: { name: string; estimates: Estimate[] }): Promise<Result> {
  const all = await readAnnotations(realData('mitdb', `${name}.atr`), MIT_FS);
  const marks = all.filter(({ timeS }) => timeS < estimates[estimates.length - 1].end);
  const labelled = intervalsBetween(
    marks.filter(({ isBeat, code }) => isBeat || BREAKING_CODES.includes(code)),
    (code) => SINUS_CODES.includes(code),
  );
  const unlabelled = intervalsBetween(
    marks.filter(({ isBeat }) => isBeat),
    () => true,
  );
  for (const [interval, reason] of mistimed(unlabelled)) interval.leftOut = reason;

  const analysis = {
    id: name,
    parameters: parametersSchema.parse({ modality: 'ecg' }),
    complete: true,
  } as AnalysisEntry;
  const review = reviewOf(new Map());
  const windows = estimates.map((estimate, index) => ({
    index,
    estimate,
    reference: { heartRate: null, beats: null },
  }));
  const { summary } = viewOf({ analysis, windows: reviewWindows(analysis, windows, review) }, null, review, []);
  const { figures: found = null, reasonCode = null } = summary.variability ?? {};
  return { name, truth: timeFigures(labelled, 2), byTiming: timeFigures(unlabelled, 2), found, reasonCode };
}

const pairText = (pair: Pair): string => (pair ? `${pair.sdnnMs.toFixed(1)} / ${pair.rmssdMs.toFixed(1)}` : 'none');

export async function printVariability(subjects: { name: string; estimates: Estimate[] }[]): Promise<void> {
  const results = await Promise.all(subjects.map(resultOf));
  const isSetAside = ({ name }: Result): boolean => Number(name) % 3 === 0;
  printTable('Variability by record', [
    ['SDNN / RMSSD (ms)', 'annotated', '`auto`', 'timing alone'],
    ...results.map((result) => [
      `${result.name}${isSetAside(result) ? ', set aside' : ''}`,
      pairText(result.truth),
      result.reasonCode ? `none: \`${result.reasonCode}\`` : pairText(result.found),
      pairText(result.byTiming),
    ]),
  ]);
  const given = results.filter((result) => result.found && !isSetAside(result));
  const errorText = (source: 'found' | 'byTiming', figure: keyof NonNullable<Pair>): string => {
    const errors = given.map((result) => Math.abs((result[source]?.[figure] ?? 0) - (result.truth?.[figure] ?? 0)));
    return `${median(errors).toFixed(1)} (${Math.max(...errors).toFixed(1)})`;
  };
  printTable(`Variability of the ${given.length} other records with figures`, [
    ['median error (largest), ms', '`auto`', 'timing alone'],
    ['SDNN', errorText('found', 'sdnnMs'), errorText('byTiming', 'sdnnMs')],
    ['RMSSD', errorText('found', 'rmssdMs'), errorText('byTiming', 'rmssdMs')],
  ]);
}
