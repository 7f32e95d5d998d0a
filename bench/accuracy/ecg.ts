// Accuracy of the ECG methods on the public recordings. Alone: node bench/accuracy/ecg.ts [selectors|seeds|auto|ward]
import { loadKernels } from '../../native/load.ts';
import { mean, standardDeviation } from '../../shared/dsp/statistics.ts';
import { finalBeats, prepare } from '../../shared/ecg/thesis/detector.ts';
import { beatAccuracy } from '../../shared/reference/score.ts';
import { recordsIn } from '../ecg/records.ts';
import type { Strip } from '../ecg/synthetic-heart.ts';
import { analyseAt, windowStarts } from '../ecg/windows.ts';
import { printTable } from '../markdown.ts';
import { printAnnotated } from './ecg-annotated.ts';
import { printWard } from './ecg-ward.ts';

const SELECTORS = ['rcode', 'periodtest', 'cascsel', 'skew', 'kurt'];
/** The input's ACC, then each selector's. */
const THESIS = {
  mitdb: { table: 'Thesis, Table 33', windows: 18, accs: [0.871, 0.948, 0.945, 0.942, 0.933, 0.917] },
  'seat-ecg': { table: 'Thesis, Table 32', windows: 12, accs: [0.566, 0.867, 0.868, 0.793, 0.629, 0.584] },
};
const SEEDS = 10;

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
    for await (const { record } of recordsIn(folder)) {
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
  for await (const { record } of recordsIn('seat-ecg')) {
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

export async function printEcgAccuracy(part?: string): Promise<void> {
  loadKernels();
  const parts = { selectors: printSelectors, seeds: printSeeds, auto: printAnnotated, ward: printWard };
  for (const [name, print] of Object.entries(parts)) if (!part || part === name) await print();
}

if (import.meta.main) await printEcgAccuracy(process.argv[2]);
