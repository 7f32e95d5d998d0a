// Accuracy of the ECG methods on the public recordings. Alone: node bench/accuracy/ecg.ts [selectors|seeds|auto]
import { readdirSync } from 'node:fs';
import { loadKernels } from '../../native/load.ts';
import { beatsWithin, rateFromBeats, withinIec } from '../../shared/beats/rate.ts';
import type { Estimate } from '../../shared/contract/analysis.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { mean, standardDeviation } from '../../shared/dsp/statistics.ts';
import { finalBeats, prepare } from '../../shared/ecg/thesis/detector.ts';
import { beatAccuracy } from '../../shared/reference/score.ts';
import { realData } from '../../test/support/real-data.ts';
import { addTaps, pinkNoise, whiteNoise } from '../ecg/disturbances.ts';
import { readRecord, TRAINING_SUBJECTS } from '../ecg/records.ts';
import type { Strip } from '../ecg/synthetic-heart.ts';
import { analyseAt, windowStarts } from '../ecg/windows.ts';
import { printTable } from '../markdown.ts';

const SELECTORS = ['rcode', 'periodtest', 'cascsel', 'skew', 'kurt'];
/** The input's ACC, then each selector's. */
const THESIS = {
  mitdb: { table: 'Thesis, Table 33', windows: 18, accs: [0.871, 0.948, 0.945, 0.942, 0.933, 0.917] },
  'seat-ecg': { table: 'Thesis, Table 32', windows: 12, accs: [0.566, 0.867, 0.868, 0.793, 0.629, 0.584] },
};
/** Records in which the rhythm is prominent, by the database's directory. */
const RHYTHM_SUBJECTS = {
  'atrial fibrillation': ['201', '202', '203', '210', '219', '221'],
  bigeminy: ['106', '119', '200', '223', '228', '233'],
  paced: ['102', '104', '107', '217'],
};
const SEEDS = 10;
const NOISE_STRIPS = 100;
const NO_SUBJECT = 'noise';

interface Scored {
  subject: string;
  estimate: Estimate;
  acc: number;
  right: boolean;
}

async function* recordsIn(folder: string): AsyncGenerator<[subject: string, record: Strip]> {
  for (const file of readdirSync(realData(folder)).filter((name) => name.endsWith('.hea'))) {
    yield [file.replace(/\D/g, ''), await readRecord(folder, file)];
  }
}

/** The input's mean ACC, each selector's, and the best component's. */
function selectorAccuracies(record: Strip, start: number): number[] {
  const { estimate, explain } = analyseAt(record, start, { method: 'fastica' });
  const { components, picks, inputs, fs } = explain();
  const acc = (beats: number[]): number => beatAccuracy(beats, record.beats, estimate);
  const leads = inputs.map(({ samples }) => new Float64Array(samples));
  const leadAccs = prepare(leads, fs).map((lead) => acc(finalBeats(lead, fs).map((timeS) => start + timeS)));
  const accs = new Map(components.map(({ id, beats }) => [id, acc(beats)]));
  return [mean(leadAccs), ...SELECTORS.map((name) => accs.get(picks[name]) ?? 0), Math.max(...accs.values())];
}

async function printSelectors(): Promise<void> {
  const rows: string[][] = [];
  for (const [folder, { table, windows, accs }] of Object.entries(THESIS)) {
    const results: number[][] = [];
    for await (const [, record] of recordsIn(folder)) {
      results.push(...windowStarts(record, windows).map((start) => selectorAccuracies(record, start)));
    }
    const means = results[0].map((_, column) => mean(results.map((row) => row[column])).toFixed(3));
    rows.push([`${folder}, ${windows} windows a record`, ...means], [table, ...accs.map((acc) => acc.toFixed(3)), '']);
  }
  printTable('ECG selectors', [
    ['mean ACC after `fastica`', 'input', ...SELECTORS.map((name) => `\`${name}\``), 'best component (upper bound)'],
    ...rows,
  ]);
}

/** FastICA's result on 77 inputs hangs on its start, and just as much on rounding. */
async function printSeeds(): Promise<void> {
  const bySeed = Array.from({ length: SEEDS }, (): number[] => []);
  for await (const [, record] of recordsIn('seat-ecg')) {
    for (const [i, accs] of bySeed.entries()) {
      const estimates = windowStarts(record).map(
        (start) => analyseAt(record, start, { method: 'fastica', seed: i + 1 }).estimate,
      );
      accs.push(...estimates.map((estimate) => beatAccuracy(estimate.beats, record.beats, estimate)));
    }
  }
  const accs = bySeed.map(mean);
  const figures = [mean(accs), standardDeviation(accs, 1), Math.min(...accs), Math.max(...accs)];
  printTable('FastICA by seed', [
    ['`fastica` + `rcode`', 'mean ACC', 'deviation', 'lowest', 'highest'],
    [`seat-ecg, ${SEEDS} seeds`, ...figures.map((figure) => figure.toFixed(3))],
  ]);
}

function score(subject: string, record: Strip, start: number): Scored {
  const { estimate } = analyseAt(record, start);
  const truth = rateFromBeats(beatsWithin(record.beats, estimate));
  const right = estimate.heartRate !== null && truth !== null && withinIec(estimate.heartRate, truth);
  return { subject, estimate, acc: beatAccuracy(estimate.beats, record.beats, estimate), right };
}

async function scoreFolder(folder: string): Promise<Scored[]> {
  const scored: Scored[] = [];
  for await (const [subject, record] of recordsIn(folder)) {
    scored.push(...windowStarts(record).map((start) => score(subject, record, start)));
  }
  return scored;
}

/** The first five minutes of record 201 are fibrillation. Each window gets its own train of taps, as large as the QRS. */
async function scoreTaps(): Promise<Scored[]> {
  const { fs, leads, beats } = await readRecord('mitdb', '201.hea');
  return Array.from({ length: 30 }, (_, seed) => {
    const strip = { fs, beats, leads: leads.map((lead) => lead.slice(0, 310 * fs)) };
    addTaps(strip, seededRandom(seed), 0.5 + seed / 40, [seed % 2, 1 - (seed % 2)]);
    return score('201', strip, 10 * seed);
  });
}

function scoreNoise(): Scored[] {
  return Array.from({ length: NOISE_STRIPS }, (_, seed) => {
    const [random, colour] = [seededRandom(seed), seed % 2 ? whiteNoise : pinkNoise];
    const leads = Array.from({ length: [1, 2, 7][seed % 3] }, () => colour(random, 20 * 500));
    return score(NO_SUBJECT, { fs: 500, leads, beats: [] }, 5);
  });
}

function rowOf(label: string, scored: Scored[], target = ''): string[] {
  const marked = (confidence: string): Scored[] => scored.filter(({ estimate }) => estimate.confidence === confidence);
  const share = (confidence: string): string => `${((100 * marked(confidence).length) / scored.length).toFixed(1)}%`;
  const wrong = (confidence: string): string => String(marked(confidence).filter(({ right }) => !right).length);
  const acc = scored[0].subject === NO_SUBJECT ? '' : mean(scored.map((window) => window.acc)).toFixed(3);
  return [
    label,
    String(scored.length),
    acc,
    target,
    share('good'),
    wrong('good'),
    share('doubtful'),
    wrong('doubtful'),
    share('withheld'),
  ];
}

async function printAuto(): Promise<void> {
  const [mitdb, seat] = [await scoreFolder('mitdb'), await scoreFolder('seat-ecg')];
  const heldOut = ({ subject }: Scored): boolean => !TRAINING_SUBJECTS.includes(subject);
  const byRhythm = Object.entries(RHYTHM_SUBJECTS).map(([rhythm, subjects]) => {
    const scored = mitdb.filter(({ subject }) => subjects.includes(subject));
    return rowOf(`mitdb, ${rhythm} (${[...new Set(scored.map(({ subject }) => subject))].join(', ')})`, scored);
  });
  printTable('Automatic ECG', [
    ['`auto`', 'windows', 'ACC', 'target', 'good', 'of them wrong', 'doubtful', 'of them wrong', 'withheld'],
    rowOf('mitdb, all', mitdb, '0.99'),
    rowOf('mitdb, held-out subjects', mitdb.filter(heldOut), '0.99'),
    ...byRhythm,
    rowOf('seat-ecg, all', seat, '0.90'),
    rowOf('seat-ecg, held-out subjects', seat.filter(heldOut), '0.90'),
    rowOf('fibrillation (201) with regular taps in one lead', await scoreTaps()),
    rowOf('white and pink noise; 1, 2 and 7 leads', scoreNoise(), 'no rate'),
  ]);
}

export async function printEcgAccuracy(part?: string): Promise<void> {
  loadKernels();
  const parts = { selectors: printSelectors, seeds: printSeeds, auto: printAuto };
  for (const [name, print] of Object.entries(parts)) if (!part || part === name) await print();
}

if (import.meta.main) await printEcgAccuracy(process.argv[2]);
