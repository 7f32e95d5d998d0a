import { expect, test } from 'vitest';
import { DEMO_FACE_BOX } from '../../main/demo/demo.ts';
import { trackRois } from '../../main/face/track.ts';
import { type Roi, roiSchema } from '../../shared/contract/roi.ts';
import { shapeAt } from '../../shared/roi/keyframes.ts';
import { boundsOf } from '../../shared/roi/shape.ts';
import { hasRealData, realData } from '../support/real-data.ts';
import { open, roi } from '../video/support.ts';
import { patient } from './scenes.ts';

const SHIFTS = [0, 0, 0, 6, 15, 24, null, null, -40, -40, -35, null];
const path = patient(SHIFTS);
const face = roi({ kind: 'ellipse', ...DEMO_FACE_BOX });

function shiftOf(tracked: Roi, timeS: number): number | null {
  const shape = shapeAt(tracked, timeS);
  const box = shape && boundsOf([shape]);
  return box && box.x + box.width / 2 - 192;
}

test('ROIs follow the head, are lost under a cover, and are found again elsewhere', async () => {
  const forehead = roi(
    {
      kind: 'polygon',
      points: [
        [172, 85],
        [212, 85],
        [192, 105],
      ],
    },
    'forehead',
  );
  for (const tracked of await trackRois(await open(path), [face, forehead], 0)) {
    roiSchema.parse(tracked);
    expect(tracked.lost).toEqual([
      { start: 1, end: 1.6 },
      { start: 2, end: 2.4 },
    ]);
    for (const frame of [0, 2, 3, 4, 8, 9])
      expect(shiftOf(tracked, frame / 5)).toBeCloseTo(Number(SHIFTS[frame]), -0.3);
    expect(tracked.keyframes.filter(({ timeS }) => timeS < 0.4)).toHaveLength(1);
  }
});

test('after a turn the detector finds the face again', async () => {
  const turned = await open(patient([0, null, 0, 0, 0], 'rotate=0.9*gt(n\\,1)'));
  const [tracked] = await trackRois(turned, [face], 0);
  expect(tracked.lost).toEqual([{ start: 0, end: 0.4 }]);
  expect(Math.abs(Number(shiftOf(tracked, 0.8)))).toBeLessThan(12);
});

test('a covered head is not taken for the one beside it', async () => {
  const beside = 'split[a][b];[b]trim=end_frame=1[c];[a][c]hstack';
  const [tracked] = await trackRois(await open(patient([0, null, null, 0], beside)), [face], 0);
  expect(tracked.lost).toEqual([{ start: 0, end: 0.6 }]);
  expect(shiftOf(tracked, 0.7)).toBeCloseTo(0, -0.3);
});

test('a later drawn keyframe is kept, and tracking goes on from it', async () => {
  const drawn = {
    timeS: 1.6,
    shape: { kind: 'rectangle', ...DEMO_FACE_BOX, x: DEMO_FACE_BOX.x - 50 } as const,
    tracked: false,
  };
  const [tracked] = await trackRois(await open(path), [{ ...face, keyframes: [...face.keyframes, drawn] }], 0.4);
  expect(tracked.keyframes).toEqual(expect.arrayContaining([face.keyframes[0], drawn]));
  expect(shiftOf(tracked, 1.99)).toBeCloseTo(-45, -0.3);
});

test('a blank patch is refused, and tracking can be cancelled', async () => {
  const blank = await open(patient([0, 0], 'lutrgb=r=900:g=900:b=900'));
  await expect(trackRois(blank, [face], 0)).rejects.toThrow(/too little detail/);
  const cancel = new AbortController();
  const tracking = trackRois(await open(path), [face], 0, { signal: cancel.signal, onProgress: () => cancel.abort() });
  await expect(tracking).rejects.toMatchObject({ name: 'AbortError' });
});

test.skipIf(!hasRealData)('a real face that turns aside by 25 pixels is never lost', async () => {
  const box = roi({ kind: 'rectangle', x: 285, y: 160, width: 110, height: 140 });
  const [{ lost, keyframes }] = await trackRois(await open(realData('face-video', 'face.avi')), [box], 0);
  expect(lost).toEqual([]);
  for (const { shape } of keyframes) expect(Math.abs(boundsOf([shape]).x - 285)).toBeLessThan(40);
});
