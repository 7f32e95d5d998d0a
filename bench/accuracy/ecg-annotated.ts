// The automatic ECG mode against annotated beats, clean and under noise.
import { flutterIn, readAnnotations } from '../../main/formats/wfdb/annotations.ts';
import { beatsWithin, rateFromBeats, withinIec } from '../../shared/beats/rate.ts';
import { joinWindows } from '../../shared/beats/series.ts';
import { overlaps } from '../../shared/beats/spans.ts';
import type { Estimate } from '../../shared/contract/analysis.ts';
import type { Span } from '../../shared/contract/time.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { mean, quantile, standardDeviation } from '../../shared/dsp/statistics.ts';
import { beatAccuracy } from '../../shared/reference/score.ts';
import { realData } from '../../test/support/real-data.ts';
import { addSource, addTaps, pinkNoise, spreadOver, whiteNoise } from '../ecg/disturbances.ts';
import { isSetAside, MIT_KINDS, readRecord, recordsIn } from '../ecg/records.ts';
import type { Strip } from '../ecg/synthetic-heart.ts';
import { type Analysed, analyseAt, analyseWhole } from '../ecg/windows.ts';
import { printTable } from '../markdown.ts';
import { arrestsIn, isUnder, shareText } from './ecg-ward.ts';
import { printVariability } from './variability.ts';

const NOISE_STRIPS = 100;
const NOISY_STRIPS_A_HEART = 100;
/** The noise's deviation over the QRS complex's height. */
const NOISE_SHARE = [0.08, 0.8];
const LABELLED_PAUSE_S = 3.1;
const SAME_BEAT_S = 0.15;

interface Scored {
  estimate: Estimate;
  acc: number;
  right: boolean;
}

interface Subject extends Analysed {
  name: string;
  isUnseen: boolean;
  record: Strip;
}

function score(estimate: Estimate, { beats }: Strip): Scored {
  const truth = rateFromBeats(beatsWithin(beats, estimate));
  const right = estimate.heartRate !== null && truth !== null && withinIec(estimate.heartRate, truth);
  return { estimate, acc: beatAccuracy(estimate.beats, beats, estimate), right };
}

async function subjectsIn(folder: string): Promise<Subject[]> {
  const subjects: Subject[] = [];
  for await (const { name, record } of recordsIn(folder)) {
    subjects.push({ name, record, isUnseen: isSetAside(folder, name), ...analyseWhole(record) });
  }
  return subjects;
}

const scoreAll = (subjects: Subject[]): Scored[] =>
  subjects.flatMap(({ estimates, record }) => estimates.map((estimate) => score(estimate, record)));

/** The first five minutes of record 201 are fibrillation. Each window gets its own train of taps, as large as the QRS. */
async function scoreTaps(): Promise<Scored[]> {
  const { fs, leads, beats } = await readRecord('mitdb', '201.hea');
  return Array.from({ length: 30 }, (_, seed) => {
    const strip = { fs, beats, leads: leads.map((lead) => lead.slice(0, 310 * fs)) };
    addTaps(strip, seededRandom(seed), 0.5 + seed / 40, [seed % 2, 1 - (seed % 2)]);
    return score(analyseAt(strip, 10 * seed).estimate, strip);
  });
}

/** Ten seconds of one lead with no context, under recorded electrode motion and muscle noise. */
async function scoreNoisyStrips(hearts: Strip[]): Promise<Scored[]> {
  const noises = [...(await readRecord('nstdb', 'em.hea')).leads, ...(await readRecord('nstdb', 'ma.hea')).leads];
  const random = seededRandom(1);
  return hearts.flatMap(({ fs, leads, beats }) =>
    Array.from({ length: NOISY_STRIPS_A_HEART }, () => {
      const [length, from] = [10 * fs, random.integer(leads[0].length - 10 * fs)];
      const lead = leads[0].slice(from, from + length);
      const strip = { fs, leads: [lead], beats: beats.map((timeS) => timeS - from / fs) };
      const noise = noises[random.integer(noises.length)].subarray(random.integer(noises[0].length - length));
      const height = quantile(lead, 0.998) - quantile(lead, 0.002);
      const size = height * spreadOver(random, NOISE_SHARE[0], NOISE_SHARE[1]);
      addSource(strip, noise, [size / standardDeviation(noise.subarray(0, length))]);
      return score(analyseAt(strip, 0).estimate, strip);
    }),
  );
}

function scoreNoise(): Scored[] {
  return Array.from({ length: NOISE_STRIPS }, (_, seed) => {
    const [random, colour] = [seededRandom(seed), seed % 2 ? whiteNoise : pinkNoise];
    const leads = Array.from({ length: [1, 2, 7][seed % 3] }, () => colour(random, 20 * 500));
    return { estimate: analyseAt({ fs: 500, leads, beats: [] }, 5).estimate, acc: Number.NaN, right: false };
  });
}

function rowOf(label: string, scored: Scored[]): string[] {
  const marked = (confidence: string): Scored[] => scored.filter(({ estimate }) => estimate.confidence === confidence);
  const share = (confidence: string): string => `${((100 * marked(confidence).length) / scored.length).toFixed(1)}%`;
  const wrong = (confidence: string): string => String(marked(confidence).filter(({ right }) => !right).length);
  const acc = mean(scored.map((window) => window.acc));
  const accText = Number.isNaN(acc) ? '' : acc.toFixed(3);
  return [
    label,
    String(scored.length),
    accText,
    share('good'),
    wrong('good'),
    share('doubtful'),
    wrong('doubtful'),
    share('withheld'),
  ];
}

/** Counts of what the cardiologists marked in one record, and of what was found. */
async function tally({
  name,
  record,
  estimates,
  findings,
}: Subject): Promise<Record<string, [hits: number, of: number]>> {
  const marks = await readAnnotations(realData('mitdb', `${name}.atr`), record.fs);
  const flutter = flutterIn(marks);
  const pauses = record.beats
    .slice(1)
    .map((end, i): Span => ({ start: record.beats[i], end }))
    .filter((span) => span.end - span.start > LABELLED_PAUSE_S && !flutter.some((other) => overlaps(span, other)));
  const longFlutter = flutter.filter(({ start, end }) => end - start >= 4);
  const arrests = arrestsIn(findings);
  const ectopicS = marks.filter(({ code }) => MIT_KINDS[code] === 'ectopic').map(({ timeS }) => timeS);
  const foundS = joinWindows(estimates).beats.flatMap(({ kind, timeS }) => (kind === 'ectopic' ? timeS : []));
  const matched = ectopicS.filter((timeS) => foundS.some((other) => Math.abs(other - timeS) < SAME_BEAT_S)).length;
  const counted = <Item>(items: Item[], holds: (item: Item) => boolean): [number, number] => [
    items.filter(holds).length,
    items.length,
  ];
  return {
    'marked pauses over 3.1 s that are found': counted(pauses, (span) => isUnder(findings, span, 'pause')),
    'marked flutter of 4 s or more that is found': counted(longFlutter, (span) =>
      isUnder(findings, span, 'fibrillation'),
    ),
    '`pause` and `fibrillation` findings with no such mark': counted(
      arrests,
      (found) => ![...pauses, ...flutter].some((span) => overlaps(span, found)),
    ),
    'ventricular beats that are called ectopic': [matched, ectopicS.length],
    'beats called ectopic that are marked ventricular': [matched, foundS.length],
  };
}

async function printFindings(mitdb: Subject[], seat: Subject[]): Promise<void> {
  const tallies = await Promise.all(mitdb.map(tally));
  const cells = (cell: (isUnseen: boolean) => string): string[] => [true, false].map(cell);
  const shareOf = (measure: string, isUnseen: boolean): string => {
    const counts = tallies.filter((_, i) => mitdb[i].isUnseen === isUnseen).map((own) => own[measure]);
    const [hits, of] = [0, 1].map((k) => counts.reduce((total, count) => total + count[k], 0));
    return shareText(hits, of);
  };
  const seatArrests = (isUnseen: boolean): string =>
    String(
      seat.filter((subject) => subject.isUnseen === isUnseen).flatMap(({ findings }) => arrestsIn(findings)).length,
    );
  printTable('Findings against annotations', [
    ['`auto`', 'unseen hearts', 'hearts trained on'],
    ...Object.keys(tallies[0]).map((measure) => [
      `mitdb: ${measure}`,
      ...cells((isUnseen) => shareOf(measure, isUnseen)),
    ]),
    ['seat-ecg: false `pause` or `fibrillation`', ...cells(seatArrests)],
  ]);
}

export async function printAnnotated(): Promise<void> {
  const [mitdb, seat] = [await subjectsIn('mitdb'), await subjectsIn('seat-ecg')];
  const unseen = (subjects: Subject[]): Subject[] => subjects.filter(({ isUnseen }) => isUnseen);
  printTable('Automatic ECG', [
    ['`auto`', 'windows', 'ACC', 'good', 'of them wrong', 'doubtful', 'of them wrong', 'withheld'],
    rowOf('mitdb, unseen hearts', scoreAll(unseen(mitdb))),
    rowOf('mitdb, all', scoreAll(mitdb)),
    rowOf('seat-ecg, unseen hearts', scoreAll(unseen(seat))),
    rowOf('seat-ecg, all', scoreAll(seat)),
    rowOf('noisy single-lead strips, unseen hearts', await scoreNoisyStrips(unseen(mitdb).map(({ record }) => record))),
    rowOf('atrial fibrillation (201) with regular taps in one lead', await scoreTaps()),
    rowOf('white and pink noise; 1, 2 and 7 leads', scoreNoise()),
  ]);
  await printFindings(mitdb, seat);
  await printVariability(mitdb);
}
