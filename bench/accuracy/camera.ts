import type { AnalysisRequest } from '../../main/batch/request.ts';
import { withinIec } from '../../shared/beats/rate.ts';
import { INPUT_SETS } from '../../shared/camera/published/input-sets.ts';
import { CAMERA_METHODS } from '../../shared/camera/published/methods.ts';
import { CAMERA_SELECTORS } from '../../shared/camera/published/selectors.ts';
import { percent } from '../../shared/text/format.ts';
import { printTable } from '../markdown.ts';
import {
  type Bench,
  type Clip,
  FACE_BOX,
  FACE_VIDEO,
  type Reading,
  read,
  scenes,
  skinPatches,
  tally,
  traces,
} from './camera-material.ts';
import { ratesInNoise } from './noise.ts';

const WALL: AnalysisRequest['rois'] = [60, 20, 100, 80];
/** Not the seed that the thresholds were set with. */
const NOISE = { recordings: 400, seed: 2 };

function found(readings: Reading[]): string {
  const { visible, shown, right } = tally(readings);
  return `${right} of ${visible} found, ${shown - right} wrong`;
}

function silent(readings: Reading[]): string {
  return `${tally(readings).shown} of ${readings.length} shown`;
}

function shownAndRight(readings: Reading[]): string {
  const { windows, shown, right } = tally(readings);
  return `${percent(right / shown)} of shown right, ${percent(shown / windows)} of ${windows} shown`;
}

async function icuResult(bench: Bench): Promise<string> {
  const clips = traces('icu');
  const all = await read(bench, clips);
  const [green, infrared] = [
    await read(bench, clips, { channels: ['G'] }),
    await read(bench, clips, { channels: ['IR'] }),
  ];
  const both = green.flatMap(({ bpm }, i) =>
    bpm !== null && infrared[i].bpm !== null ? [withinIec(bpm, infrared[i].bpm)] : [],
  );
  return `${percent(tally(all).shown / all.length)} of ${all.length} shown; agree in ${both.filter(Boolean).length} of the ${both.length} that both show`;
}

export async function printAutomaticCamera(bench: Bench): Promise<void> {
  const sceneReadings: { kind: string; tone: number; seen: boolean; readings: Reading[] }[] = [];
  for (const scene of scenes(bench)) sceneReadings.push({ ...scene, readings: await read(bench, [scene]) });
  const sceneRows = [0.9, 0.35].flatMap((tone) =>
    [true, false].map((seen) => [
      `ward and calm scenes, no ROI, tone ${tone}, ${seen ? 'development' : 'held out'}`,
      '90% found, no wrong rate',
      found(
        sceneReadings
          .filter((one) => one.kind !== 'empty' && one.tone === tone && one.seen === seen)
          .flatMap(({ readings }) => readings),
      ),
    ]),
  );
  printTable('Camera, automatic mode', [
    ['input', 'target', 'result'],
    ['face-video, no ROI', 'both windows right', found(await read(bench, [FACE_VIDEO]))],
    ...sceneRows,
    [
      'empty scenes and covered faces',
      'no rate',
      silent(sceneReadings.flatMap(({ readings }) => readings).filter(({ truth }) => truth === null)),
    ],
    ['bare wall', 'no rate', silent(await read(bench, [FACE_VIDEO], { rois: WALL }))],
    [
      'white and pink noise',
      'no rate',
      silent(ratesInNoise(NOISE.recordings, NOISE.seed).map((bpm) => ({ bpm, truth: null }))),
    ],
    ['skin-patches', 'no wrong rate', found(await read(bench, skinPatches()))],
    ['monkey traces', '95% right, 50% shown', shownAndRight(await read(bench, traces('monkey')))],
    ['finger traces', '95% right, 85% shown', shownAndRight(await read(bench, traces('finger')))],
    ['ICU traces', '90% shown; green and infrared agree', await icuResult(bench)],
  ]);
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
