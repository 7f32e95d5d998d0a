// Rebuilds the ECG network's weights from the public recordings: node bench/ecg/train.ts [STEPS] [FILE]
import { writeFileSync } from 'node:fs';
import { loadKernels } from '../../native/load.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { OUTPUTS } from '../../shared/ecg/network/graph.ts';
import { eitherSign, pick } from './training/chance.ts';
import { layerSizes, packWeights, startingWeights, zeroWeights } from './training/layers.ts';
import { type Lesson, learn, lessonOf, withSigns } from './training/lesson.ts';
import { trainingStrip } from './training/material.ts';
import { layerOptimiser } from './training/optimiser.ts';
import { selfLabel } from './training/self-labels.ts';
import { readSources } from './training/sources.ts';
import { noisePieces } from './training/ward-noise.ts';

const STEPS = Number(process.argv[2] ?? 12_000);
const FILE = process.argv[3] ?? new URL('../../shared/ecg/network/weights.json', import.meta.url);
/** When the network labels the unlabelled records anew, as shares of the run. */
const LABELLINGS = [0.18, 0.5];
const LESSONS_PER_STEP = 14;
/** Making a lesson takes longer than learning it, so each is learnt a few times. */
const NEW_PER_STEP = 4;
const KEPT_LESSONS = { least: 200, most: 6000 };
const LEARNING_RATE = 0.004;
const WARM_UP_STEPS = 60;
/** The rate falls to zero over this share of the run. */
const COOLING_SHARE = 0.85;
const REPORT_STEPS = 250;

loadKernels();
const sources = await readSources();
const random = seededRandom(1);
const [weights, gradients] = [startingWeights(random), zeroWeights()];
const optimisers = layerSizes().map(({ name, units }) => layerOptimiser(weights[name], gradients[name], units));
const lessons: Lesson[] = [];
const errors = new Float64Array(OUTPUTS.length);

for (let [step, made] = [1, 0]; step <= STEPS; step++) {
  if (LABELLINGS.some((share) => Math.round(share * STEPS) === step)) {
    sources.selfLabelled = sources.unlabelled.map((record) => selfLabel(record, weights));
    sources.noises.ward = sources.selfLabelled.flatMap(noisePieces);
  }
  while (made < KEPT_LESSONS.least + step * NEW_PER_STEP) {
    lessons[made++ % KEPT_LESSONS.most] = lessonOf(trainingStrip(random, sources));
  }
  for (let k = 0; k < LESSONS_PER_STEP; k++) {
    const { input, targets } = k < NEW_PER_STEP ? lessons[(made - 1 - k) % KEPT_LESSONS.most] : pick(random, lessons);
    learn({ input: withSigns(input, () => eitherSign(random)), targets }, weights, gradients, errors);
  }
  const rate = LEARNING_RATE * Math.min(1, step / WARM_UP_STEPS, (1 - step / STEPS) / COOLING_SHARE);
  for (const optimise of optimisers) optimise(rate);
  if (step % REPORT_STEPS === 0 || step === STEPS) {
    const figures = OUTPUTS.map((name, k) => `${name} ${(errors[k] / REPORT_STEPS / LESSONS_PER_STEP).toFixed(2)}`);
    console.error(`Step ${step} of ${STEPS}, ${process.uptime().toFixed(0)} s. Squared errors: ${figures.join(', ')}`);
    errors.fill(0);
    writeFileSync(FILE, `${JSON.stringify(packWeights(weights), null, 1)}\n`);
  }
}
