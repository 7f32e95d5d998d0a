import { randomUUID } from 'node:crypto';
import type { Picture } from '../../shared/contract/recording.ts';
import type { Roi, RoiRole, RoiSuggestion } from '../../shared/contract/roi.ts';
import type { Point } from '../../shared/roi/shape.ts';
import type { Video } from '../video/video.ts';
import { brighteningGain } from './brightness.ts';
import { facePool } from './pool.ts';
import { FACE_REGIONS } from './regions.ts';

const LANDMARK_WIDTH = 1280;
const SKIN_WIDTH = 160;

async function brightPicture(video: Video, timeS: number, maxWidth: number): Promise<Picture> {
  return video.picture(timeS, maxWidth, brighteningGain(await video.picture(timeS, SKIN_WIDTH, 1)));
}

function polygonRoi(name: string, role: RoiRole, points: Point[], picture: Picture, { info }: Video): Roi {
  const tidy = (value: number): number => Math.round(10 * value) / 10;
  const inSource = points.map(
    ([x, y]): Point => [tidy((x * info.width) / picture.width), tidy((y * info.height) / picture.height)],
  );
  const keyframes: Roi['keyframes'] = [
    { timeS: picture.timeS, shape: { kind: 'polygon', points: inSource }, tracked: false },
  ];
  return { id: randomUUID(), name, role, hidden: false, keyframes, lost: [] };
}

const nothing = (message: string): RoiSuggestion => ({ faceFound: false, message, rois: [] });

/** Proposals for the frame at that time. */
export async function suggestRois(video: Video, timeS: number, kind: 'landmarks' | 'skin'): Promise<RoiSuggestion> {
  const pool = facePool();
  if (kind === 'skin') {
    if (video.info.colours.length < 3) return nothing('Skin is recognised by its colour, and this video has none.');
    const picture = await brightPicture(video, timeS, SKIN_WIDTH);
    const skin = await pool.run('findSkin', picture);
    if (!skin) return nothing('No skin found in this frame.');
    const holes = skin.holes.map((hole, i) => polygonRoi(`Not skin ${i + 1}`, 'exclusion', hole, picture, video));
    const message = 'Found a skin-coloured region. Check that it lies on the patient.';
    return { faceFound: true, message, rois: [polygonRoi('Skin', 'skin', skin.outline, picture, video), ...holes] };
  }
  const picture = await brightPicture(video, timeS, LANDMARK_WIDTH);
  const points = await pool.run('findLandmarks', picture);
  if (!points) return nothing('No face found in this frame. Try another frame or the skin region, or draw a ROI.');
  const rois = FACE_REGIONS.map(({ name, role, landmarks }) =>
    polygonRoi(
      name,
      role,
      landmarks.map((index) => points[index]),
      picture,
      video,
    ),
  );
  return { faceFound: true, message: 'Found a face, and seven regions on its forehead and cheeks.', rois };
}
