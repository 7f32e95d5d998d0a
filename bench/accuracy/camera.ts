import type { AnalysisRequest } from '../../main/batch/request.ts';
import { withinIec } from '../../shared/beats/rate.ts';
import { overlaps } from '../../shared/beats/spans.ts';
import { INPUT_SETS } from '../../shared/camera/published/input-sets.ts';
import { CAMERA_METHODS } from '../../shared/camera/published/methods.ts';
import { CAMERA_SELECTORS } from '../../shared/camera/published/selectors.ts';
import { printTable } from '../markdown.ts';
import { cases, clipsWithoutSkin, portraitClips, SAMPLES } from './camera-cases.ts';
import {
  type Bench,
  type Clip,
  FACE_BOX,
  FACE_VIDEO,
  found,
  type Reading,
  read,
  scenes,
  silent,
  skinPatches,
  tally,
  traces,
} from './camera-material.ts';
import { roisOn, suggestedRois } from './camera-scenes.ts';
import { ratesInNoise } from './noise.ts';

/** Between its two windows' rates. */
const FACE_BPM = 70.3;
const WALL: AnalysisRequest['rois'] = [60, 20, 100, 80];
/** Not the seed that the thresholds were set with. */
const NOISE = { recordings: 400, seed: 2 };

const percentOf = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(1)}%`;

function shownAndRight(readings: Reading[]): string {
  const { windows, shown, right } = tally(readings);
  return `${percentOf(shown, windows)} of ${windows} shown, ${percentOf(right, shown)} of them right`;
}

function findingsIn(readings: Reading[]): string {
  const kinds = readings.flatMap(({ findings = [] }) => findings.map(({ kind }) => kind));
  return (
    [...new Set(kinds)]
      .sort()
      .map((kind) => `${kinds.filter((one) => one === kind).length} ${kind}`)
      .join(', ') || 'none'
  );
}

/** Whether the design saw an input. `mended` was set aside, and a fault that its first run showed was then mended. */
type Seen = boolean | 'mended' | 'in part';
type Row = (input: string, seen: Seen, readings: Reading[], result: string) => void;

async function caseRows(bench: Bench, row: Row): Promise<void> {
  const all = cases(bench);
  const readKind = (wanted: string): Promise<Reading[]> =>
    read(
      bench,
      all.filter(({ kind }) => kind === wanted),
    );
  const [still, pulse, steady, irregular] = [
    await readKind('codec-still'),
    await readKind('codec-pulse'),
    await readKind('steady'),
    await readKind('irregular'),
  ];
  row('codec-still', !SAMPLES, still, silent(still));
  row('codec-pulse', !SAMPLES, pulse, found(pulse));
  const bands: [string, number, number][] = [
    ['31-39', 0, 42],
    ['44-75', 42, 100],
    ['150-200', 100, 225],
    ['246-255', 225, 300],
  ];
  for (const [name, low, high] of bands) {
    const readings = steady.filter(({ truth }) => truth !== null && truth > low && truth <= high);
    row(`steady, ${name} bpm`, false, readings, found(readings));
  }
  row('irregular', false, irregular, found(irregular));
  const paused: Reading[][] = [];
  let hits = 0;
  for (const one of all) {
    const { pause } = one;
    if (!pause) continue;
    paused.push(await read(bench, [one]));
    const findings = paused[paused.length - 1].flatMap((reading) => reading.findings ?? []);
    hits += Number(findings.some((finding) => finding.kind === 'pause' && overlaps(finding, pause)));
  }
  row('pause', false, paused.flat(), `${hits} of ${paused.length} found`);
}

async function sampleRows(bench: Bench, row: Row): Promise<void> {
  const { still, pulse, stillTraces, pulseTraces, inStep, tinted } = portraitClips(bench);
  const sets: [string, Clip[], typeof found, Seen?][] = [
    ['other encoders, no pulse', still, silent, 'mended'],
    ['other encoders, a paced pulse', pulse, found],
    ['traces extracted from them, no pulse', stillTraces, silent, 'mended'],
    ['traces extracted from them, a paced pulse', pulseTraces, found],
    ['paced at 60 and 120, a key frame each second', inStep, found],
    ['blue and green light, no ROI', tinted, found],
    ['clips with a box on no skin', clipsWithoutSkin(), silent, 'mended'],
  ];
  for (const [input, clips, result, seen = false] of sets) {
    const readings = await read(bench, clips);
    row(input, seen, readings, result(readings));
  }
}

/** For each source, the subjects that the design saw, and those set aside. */
const SUBJECTS = { oximetry: ['2|4', '6'], monkey: ['1|5', '3|8'], finger: ['1|5|9|13|17|21', '3|7|11|15|19'] };

async function realRows(bench: Bench, row: Row): Promise<void> {
  const [face, wall, patches] = [
    await read(bench, [FACE_VIDEO]),
    await read(bench, [FACE_VIDEO], { rois: WALL }),
    await read(bench, skinPatches()),
  ];
  row('face-video, no ROI', true, face, found(face));
  const suggested = await roisOn(FACE_VIDEO, (video) => suggestedRois(video, 'landmarks'));
  for (const [name, rois] of [
    ['face box', FACE_BOX],
    ['suggested ROIs', suggested],
  ] as const) {
    const readings = await read(bench, [{ ...FACE_VIDEO, truth: () => FACE_BPM }], { rois, parameters: { stepS: 2 } });
    row(`face-video, ${name}, a step of 2 s`, true, readings, found(readings));
  }
  row('its bare wall', true, wall, silent(wall));
  row('skin-patches', true, patches, found(patches));
  for (const [prefix, groups] of Object.entries(SUBJECTS)) {
    for (const [i, subjects] of groups.entries()) {
      const readings = await read(bench, traces(prefix, subjects));
      row(
        `${prefix} traces ${subjects.replaceAll('|', ', ')}`,
        i === 0 || (prefix === 'monkey' ? 'in part' : 'mended'),
        readings,
        shownAndRight(readings),
      );
    }
  }
  const clips = traces('icu');
  const [all, green, infrared] = [
    await read(bench, clips),
    await read(bench, clips, { channels: ['G'] }),
    await read(bench, clips, { channels: ['IR'] }),
  ];
  const both = green.flatMap(({ bpm }, i) =>
    bpm !== null && infrared[i].bpm !== null ? [withinIec(bpm, infrared[i].bpm)] : [],
  );
  row(
    'ICU traces',
    true,
    all,
    `${silent(all)}; green and infrared agree in ${both.filter(Boolean).length} of ${both.length}`,
  );
}

export async function printAutomaticCamera(bench: Bench): Promise<void> {
  const rows = [['input', 'seen in design', 'windows', 'findings']];
  const row: Row = (input, seen, readings, result) => {
    rows.push([input, typeof seen === 'string' ? seen : seen ? 'yes' : 'no', result, findingsIn(readings)]);
    console.error(rows[rows.length - 1].join(' | '));
  };
  await caseRows(bench, row);
  await realRows(bench, row);
  if (SAMPLES) await sampleRows(bench, row);
  else
    console.error(
      'PULSESIFT_SAMPLES is not set, so the rows for the portrait and for clips without skin are left out.',
    );
  const noise = ratesInNoise(NOISE.recordings, NOISE.seed).map((bpm) => ({ bpm, truth: null }));
  printTable('Camera, automatic mode', [...rows, ['white and pink noise', 'no', silent(noise), '']]);
}

/** Colour methods and separations work on the face box, and the grid's input sets on the whole frame. */
export async function printNamedCamera(bench: Bench): Promise<void> {
  const [ward] = scenes(bench);
  const sets: [string, Clip[], AnalysisRequest['rois']][] = [
    ['face-video', [FACE_VIDEO], FACE_BOX],
    ['ward scene', [ward], ward.faceBox],
    ['monkey', traces('monkey'), undefined],
    ['finger', traces('finger'), undefined],
  ];
  const chains: NonNullable<AnalysisRequest['parameters']>[] = [
    ...CAMERA_METHODS.filter(({ name }) => name !== 'custom').map(({ name }) => ({ method: name })),
    ...Object.keys(INPUT_SETS)
      .filter((name) => INPUT_SETS[name].usesGrid)
      .map((inputSet) => ({ method: 'pca', inputSet })),
    ...Object.keys(CAMERA_SELECTORS)
      .filter((name) => name !== 'self-snr')
      .map((selector) => ({ method: 'fastica', selector })),
  ];
  const rows: string[][] = [];
  for (const parameters of chains) {
    const row = [Object.values(parameters).join(' + ')];
    for (const [, clips, box] of sets) {
      const result =
        parameters.inputSet && !box
          ? null
          : tally(await read(bench, clips, { parameters, rois: parameters.inputSet ? undefined : box }));
      row.push(result ? `${result.right}/${result.visible}` : '');
    }
    rows.push(row);
  }
  printTable('Camera, named methods: windows right', [['chain', ...sets.map(([name]) => name)], ...rows]);
}
