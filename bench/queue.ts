// How many keys empty the queue of a half hour with noise half the time: MIT-BIH hearts under recorded electrode and
// muscle noise, in the real window. Needs `npm run build` and the public recordings.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../shared/dsp/random.ts';
import { Workstation } from '../test/ui/harness.ts';
import { declareName, emptyQueue, importFiles, storedView } from '../test/ui/steps.ts';
import { readRecord } from './ecg/records.ts';
import { printTable } from './markdown.ts';

const SECONDS = 1800;
const LONG_S = 120;
const BURST_S = { least: 8, most: 35 };
const RAMP_S = 0.5;
/** With gains at which most noisy windows lose their rate or are doubted. */
const CASES: [record: string, noise: 'long' | 'bursts', gain: number][] = [
  ['101', 'long', 4],
  ['112', 'bursts', 3],
  ['122', 'bursts', 5],
  ['223', 'long', 5],
  ['223', 'bursts', 4],
];

async function writeNoisy(folder: string, [name, noise, gain]: (typeof CASES)[number]): Promise<string> {
  const { fs, leads } = await readRecord('mitdb', `${name}.hea`);
  const [motion, muscle] = [await readRecord('nstdb', 'em.hea'), await readRecord('nstdb', 'ma.hea')];
  const random = seededRandom(Number(name));
  const lengthS = (): number =>
    noise === 'long' ? LONG_S : BURST_S.least + random.integer(BURST_S.most - BURST_S.least);
  const rows = ['time,ECG1 (mV),ECG2 (mV)'];
  for (let [i, startS, isNoisy] = [0, 0, false]; startS < SECONDS; isNoisy = !isNoisy) {
    const endS = Math.min(SECONDS, startS + lengthS());
    for (; i < endS * fs; i++) {
      const share = isNoisy ? gain * Math.min(1, (i / fs - startS) / RAMP_S, (endS - i / fs) / RAMP_S) : 0;
      const values = leads.map((lead, k) => lead[i] + share * (motion.leads[k][i] + muscle.leads[k][i]));
      rows.push([i / fs, ...values].map((value) => value.toFixed(5)).join());
    }
    startS = endS;
  }
  const path = join(folder, `${name}.csv`);
  writeFileSync(path, rows.join('\n'));
  return path;
}

const rows = [['record', 'noise', 'findings', 'windows in the queue', 'of those, with a rate', 'keys']];
for (const one of CASES) {
  const app = await Workstation.start();
  try {
    await declareName(app);
    await importFiles(app, [await writeNoisy(app.scratch, one)]);
    const { findings, windows } = await storedView(app);
    const queued = windows.filter(({ attention }) => attention.length > 0);
    const rated = queued.filter(({ final }) => final.heartRate !== null);
    rows.push([one[0], one[1], findings.length, queued.length, rated.length, await emptyQueue(app)].map(String));
  } finally {
    await app.close();
  }
}
printTable('Keys to empty the queue', rows);
