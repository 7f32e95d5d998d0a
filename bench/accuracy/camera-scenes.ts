import { suggestRois } from '../../main/face/suggest.ts';
import { trackRois } from '../../main/face/track.ts';
import { openVideo } from '../../main/video/open.ts';
import type { Video } from '../../main/video/video.ts';
import type { Roi } from '../../shared/contract/roi.ts';
import { printTable } from '../markdown.ts';
import { type Bench, type Box, type Clip, found, type Reading, read, scenes, silent } from './camera-material.ts';

/** Takes in pillow, blanket and the lamp's glow. */
const LOOSE_PX = 50;
/** Beside every scene's face, where the lamp is brightest. */
const WALL: Box = [2, 20, 56, 200];

export async function roisOn<Rois>({ files }: Clip, place: (video: Video) => Promise<Rois>): Promise<Rois> {
  const video = await openVideo(files[0], { cache: null });
  try {
    return await place(video);
  } finally {
    await video.close();
  }
}

export async function suggestedRois(video: Video, kind: 'landmarks' | 'skin'): Promise<Roi[]> {
  const { rois, message } = await suggestRois(video, 0, kind);
  if (rois.length === 0) throw new Error(`${video.paths[0]}: ${message}`);
  return rois;
}

function drawn(kind: 'rectangle' | 'ellipse', [x, y, width, height]: Box, marginPx = 0): Roi[] {
  const shape = { kind, x: x - marginPx, y: y - marginPx, width: width + 2 * marginPx, height: height + 2 * marginPx };
  const keyframes = [{ timeS: 0, shape, tracked: false }];
  return [{ id: 'face', name: 'Face', role: 'face', hidden: false, keyframes, lost: [] }];
}

async function choicesOf(video: Video, faceBox: Box): Promise<Map<string, Roi[]>> {
  const choices = new Map<string, Roi[]>([['none', []]]);
  const onFace = {
    'face box': drawn('rectangle', faceBox),
    'ellipse in it': drawn('ellipse', faceBox),
    'from landmarks': await suggestedRois(video, 'landmarks'),
    'from skin colour': await suggestedRois(video, 'skin'),
  };
  for (const [name, rois] of Object.entries(onFace))
    choices.set(name, rois).set(`${name}, tracked`, await trackRois(video, rois, 0));
  return choices
    .set(`box ${LOOSE_PX} px too wide`, drawn('rectangle', faceBox, LOOSE_PX))
    .set('wall', drawn('rectangle', WALL));
}

/** The ward, calm and empty scenes under each way of placing ROIs. */
export async function printScenes(bench: Bench): Promise<void> {
  const all = new Map<string, (Reading & { seen: boolean })[]>();
  for (const scene of scenes(bench)) {
    for (const [name, rois] of await roisOn(scene, (video) => choicesOf(video, scene.faceBox))) {
      const readings = await read(bench, [name === 'wall' ? { ...scene, truth: () => null } : scene], { rois });
      all.set(name, [...(all.get(name) ?? []), ...readings.map((reading) => ({ ...reading, seen: scene.seen }))]);
      console.error(scene.files[0], name, found(readings));
    }
  }
  const rows = [...all].map(([name, readings]) => [
    name,
    ...[true, false].flatMap((seen) => {
      const own = readings.filter((reading) => reading.seen === seen);
      const pulsing = own.filter(({ truth }) => truth !== null);
      return [pulsing.length > 0 ? found(pulsing) : '', silent(own.filter(({ truth }) => truth === null))];
    }),
    String(readings.flatMap(({ findings = [] }) => findings).length),
  ]);
  const head = ['ROI', 'seen: pulse', 'seen: no pulse', 'set aside: pulse', 'set aside: no pulse', 'findings'];
  printTable('Camera, ward scenes', [head, ...rows]);
}
