import { argMax } from '../../shared/dsp/statistics.ts';
import { boundsOf, type Point } from '../../shared/roi/shape.ts';
import type { Head } from '../../shared/window.ts';
import type { Bitmap } from '../video/frames/picture.ts';
import { boxBlur, type Field, fieldOf, valueAt } from './field.ts';
import { type Network, networks } from './networks.ts';

/** A turned square of the picture, as a network sees it. */
export interface View {
  centre: Point;
  side: number;
  angle: number;
}

const DETECTOR_PX = 256;
/** For each of the detector's two grids: its cells a side, boxes a cell, and the places of its outputs. */
const DETECTOR_GRIDS = [
  { cells: 16, boxes: 2, scores: 1, offsets: 3 },
  { cells: 8, boxes: 6, scores: 0, offsets: 2 },
];
const OFFSETS_PER_BOX = 16;
const MESH_PX = 192;
/** Face Mesh was trained on crops with a margin of a quarter of the face on each side. */
const MESH_MARGIN = 1.5;
const OUTER_EYE_CORNERS = [33, 263];
const MIN_DETECTION_LOGIT = 0;
const SURE_DETECTION_LOGIT = 1;
const MIN_MESH_SCORE = 0.8;
const QUARTER_TURNS = [0, 1, 3, 2];

/** From a view's own coordinates, which run from 0 to 1. */
function toPicture({ centre, side, angle }: View, u: number, v: number): Point {
  const [cos, sin] = [side * Math.cos(angle), side * Math.sin(angle)];
  return [centre[0] + (u - 0.5) * cos - (v - 0.5) * sin, centre[1] + (u - 0.5) * sin + (v - 0.5) * cos];
}

/** Values from `black` to 1. */
function look(colours: Field[], view: View, sidePx: number, black: number): Float32Array {
  const smooth = colours.map((field) => boxBlur(field, Math.floor(view.side / sidePx / 2)));
  const pixels = new Float32Array(3 * sidePx * sidePx);
  for (let i = 0; i < sidePx * sidePx; i++) {
    const [x, y] = toPicture(view, ((i % sidePx) + 0.5) / sidePx, (Math.floor(i / sidePx) + 0.5) / sidePx);
    for (let c = 0; c < 3; c++) pixels[3 * i + c] = black + ((1 - black) * (valueAt(smooth[c], x, y) || 0)) / 255;
  }
  return pixels;
}

const angleOf = (from: Point, to: Point): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** The likeliest face in the view, upright by its eyes. */
function detect(detector: Network, colours: Field[], view: View): { logit: number; face: View } {
  const outputs = detector(look(colours, view, DETECTOR_PX, -1), DETECTOR_PX);
  const [first, second] = DETECTOR_GRIDS.map(({ cells, boxes, scores, offsets }) => {
    const best = argMax(outputs[scores]);
    const cell = Math.floor(best / boxes);
    const box = outputs[offsets].subarray(best * OFFSETS_PER_BOX).map((offset) => offset / DETECTOR_PX);
    const point = (at: number): Point =>
      toPicture(view, ((cell % cells) + 0.5) / cells + box[at], (Math.floor(cell / cells) + 0.5) / cells + box[at + 1]);
    const face = { centre: point(0), side: MESH_MARGIN * box[2] * view.side, angle: angleOf(point(4), point(6)) };
    return { logit: outputs[scores][best], face };
  });
  return first.logit > second.logit ? first : second;
}

function fitMesh(mesh: Network, colours: Field[], view: View): { score: number; points: Point[]; face: View } {
  const [[score], , xyz] = mesh(look(colours, view, MESH_PX, 0), MESH_PX);
  const own = Array.from({ length: xyz.length / 3 }, (_, i): Point => [xyz[3 * i] / MESH_PX, xyz[3 * i + 1] / MESH_PX]);
  const points = own.map(([u, v]) => toPicture(view, u, v));
  const { x, y, width, height } = boundsOf([{ kind: 'polygon', points: own }]);
  const face = {
    centre: toPicture(view, x + width / 2, y + height / 2),
    side: MESH_MARGIN * Math.max(width, height) * view.side,
    angle: angleOf(points[OUTER_EYE_CORNERS[0]], points[OUTER_EYE_CORNERS[1]]),
  };
  return { score, points, face };
}

const coloursOf = (bitmap: Bitmap): Field[] => [0, 1, 2].map((colour) => fieldOf(bitmap, (...rgb) => rgb[colour]));

/** The best view of a face for each way up, clearest first. A face that is the wrong way up fires more weakly. */
async function detectFaces(colours: Field[], enoughLogit = Number.POSITIVE_INFINITY, within?: View): Promise<View[]> {
  const { detector } = await networks();
  const { width, height } = colours[0];
  const view: View = within ?? { centre: [width / 2, height / 2], side: Math.max(width, height), angle: 0 };
  const found: ReturnType<typeof detect>[] = [];
  for (const turns of QUARTER_TURNS) {
    if (found.some(({ logit }) => logit > enoughLogit)) break;
    found.push(detect(detector, colours, { ...view, angle: view.angle + (turns * Math.PI) / 2 }));
  }
  return found
    .filter(({ logit }) => logit > MIN_DETECTION_LOGIT)
    .sort((a, b) => b.logit - a.logit)
    .map(({ face }) => face);
}

async function firstFitted(colours: Field[], faces: View[]): Promise<ReturnType<typeof fitMesh> | null> {
  const { mesh } = await networks();
  for (const face of faces) {
    const fitted = fitMesh(mesh, colours, fitMesh(mesh, colours, face).face);
    if (fitted.score >= MIN_MESH_SCORE) return fitted;
  }
  return null;
}

/** From the detector alone, which asks less of a face than the landmarks do. */
export async function findHead(bitmap: Bitmap): Promise<Head | null> {
  const [face] = await detectFaces(coloursOf(bitmap), SURE_DETECTION_LOGIT);
  return face ? { centre: face.centre, width: face.side / MESH_MARGIN } : null;
}

/** A face that the landmarks bear out, in a part of the picture or anywhere. They also place it far more steadily. */
export async function findFace({ bitmap, within }: { bitmap: Bitmap; within?: View }): Promise<View | null> {
  const colours = coloursOf(bitmap);
  return (await firstFitted(colours, await detectFaces(colours, SURE_DETECTION_LOGIT, within)))?.face ?? null;
}

/** Face Mesh's 468 points on the clearest face, whichever way up it lies; null if there is none. */
export async function findLandmarks(bitmap: Bitmap): Promise<Point[] | null> {
  const colours = coloursOf(bitmap);
  return (await firstFitted(colours, await detectFaces(colours)))?.points ?? null;
}
