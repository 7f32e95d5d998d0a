import { expect, test } from 'vitest';
import { DEPTH } from '../../main/demo/canvas.ts';
import { drawBed, drawHead, HEIGHT, WIDTH } from '../../main/demo/portrait.ts';
import { connect } from '../../main/store/database.ts';
import { databasePath } from '../../main/store/location.ts';
import { captureRate } from '../../main/video/source/capture-rate.ts';
import { cameraAnalyser } from '../../shared/camera/analyser.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { correlation } from '../../shared/dsp/statistics.ts';
import { openLibrary } from '../service/library.ts';
import { encode, LOSSLESS, open, roi, windowOf } from '../video/support.ts';
import { parametersOf } from './windows.ts';

const parameters = parametersOf({});
const needs = cameraAnalyser.needs(parameters);
const ABSORPTION = [0.004, 0.01, 0.007];

/** 10 s of skin at 168 bpm, shot at 120 frames/s and stored at 30. */
function slowMotion(): string {
  const random = seededRandom(1);
  return encode(
    'slow.mp4',
    '-c:v libx264 -preset ultrafast -crf 10 -pix_fmt yuv420p -movflags use_metadata_tags -metadata com.android.capture.fps=120',
    { width: 32, height: 32, rate: 30, frames: 1200 },
    (frame, _x, _y, c) =>
      [0.7, 0.5, 0.4][c] * (1 - ABSORPTION[c] * Math.sin((2 * Math.PI * 2.8 * frame) / 120)) + 0.01 * random.normal(),
  );
}

test('a window carries the times of its key frames', async () => {
  const video = await open(encode('keys.mp4', '-c:v libx264 -g 20 -sc_threshold 0 -pix_fmt yuv420p'));
  expect((await windowOf(video, 1, 3.5)).keyFramesS).toEqual([1.6, 2.4, 3.2].map((timeS) => expect.closeTo(timeS)));
});

test('a capture rate is followed only where it must mean slow motion or time lapse', () => {
  const read = ([tagged, played]: number[]): unknown[] => {
    const { rate, doubts } = captureRate(tagged, played, false);
    return [rate, doubts.length];
  };
  expect(
    [
      [240, 30],
      [10, 30],
      [120, 119],
      [30, 15],
      [60, 30],
    ].map(read),
  ).toEqual([
    [240, 0],
    [10, 0],
    [undefined, 0],
    [undefined, 0],
    [undefined, 1],
  ]);
});

test('slow motion has its true rate; a library that stored its played clock keeps that, its waveforms, and a warning', async () => {
  const { call, analyse, service, restart, home } = await openLibrary();
  const files = [slowMotion()];
  const analysed = async (options: object) => {
    const { recording } = await call('importRecording', {
      spec: { files, options },
      details: { name: 'Slow', patient: '' },
      roles: {},
    });
    const address = { analysisId: await analyse(recording.id, { modality: 'camera' }), window: 0 };
    return { recording, address, detail: await call('getWindow', address) };
  };
  const tagged = await analysed({});
  expect(tagged.recording.warnings.join()).toMatch(/shot at 120/);
  expect(tagged.detail.estimate.heartRate).toBeCloseTo(168, -0.5);
  expect(tagged.detail.why).not.toMatch(/another version/);

  const { address, detail } = await analysed({ frameRate: 30 });
  expect(detail.estimate.warnings.join()).toMatch(/shot at 120 frames\/s, but it is read at 30/);
  await service().close();
  const database = connect(databasePath(home), {}, false);
  database.prepare(`UPDATE recordings SET recording = json_remove(recording, '$.spec.options.frameRate')`).run();
  // Another method stands in for another version's waveforms.
  database.prepare(`UPDATE analyses SET analysis = json_set(analysis, '$.parameters.method', 'rgb-r')`).run();
  database.close();
  await restart();
  const { fs, components, why } = await call('getWindow', address);
  expect([fs, components[0].id]).toEqual([30, detail.estimate.component]);
  expect(why).toMatch(/another version/);
  expect(correlation(components[0].samples, detail.components[0].samples)).toBeGreaterThan(0.9999);
});

test('an analysis that was stored before ROIs were read from cells opens with the means of its pixels', async () => {
  const { call, analyse, service, restart, home } = await openLibrary();
  const { normal } = seededRandom(1);
  const files = [encode('noise.mkv', LOSSLESS, { width: 32, height: 32 }, () => 0.5 + 0.02 * normal())];
  const { recording } = await call('importRecording', {
    spec: { files },
    details: { name: 'Old', patient: '' },
    roles: {},
  });
  const rois = [roi({ kind: 'ellipse', x: 3, y: 3, width: 25, height: 25 })];
  await call('edit', { recordingId: recording.id, edit: { kind: 'put-rois', rois } });
  const opened = async (roiMeans?: string) => {
    const analysisId = await analyse(recording.id, { modality: 'camera', method: 'pos', windowS: 4, roiMeans });
    return { analysisId, detail: await call('getWindow', { analysisId, window: 0 }) };
  };
  const [old, fresh] = [await opened('pixels'), await opened()];
  expect(fresh.detail.components).toHaveLength(1);
  expect(fresh.detail.components).not.toEqual(old.detail.components);
  await service().close();
  const database = connect(databasePath(home), {}, false);
  database.prepare(`UPDATE analyses SET analysis = json_remove(analysis, '$.parameters.roiMeans')`).run();
  database.close();
  await restart();
  expect(await call('getWindow', { analysisId: old.analysisId, window: 0 })).toEqual(old.detail);
});

test('a face under blue light is found without a ROI', async () => {
  const pixels = drawBed().pixels.slice();
  drawHead().layOver(pixels, 0);
  const random = seededRandom(1);
  const noise = new Float64Array(1009).map(() => 0.004 * random.normal());
  const clip = { width: WIDTH / 2, height: HEIGHT / 2, rate: 8, frames: 80 };
  const path = encode('blue.nut', '-c:v rawvideo -pix_fmt gbrp12le', clip, (frame, x, y, c) => {
    const at = DEPTH * 2 * (y * WIDTH + x);
    const blood = pixels[at + 3] * ABSORPTION[c] * Math.sin((2 * Math.PI * 1.25 * frame) / clip.rate);
    return (
      ([0.5, 0.8, 1][c] * pixels[at + c] * (1 - blood)) / 255 + noise[(at + 31 * c + frame * frame) % noise.length]
    );
  });
  const window = await windowOf(await open(path), 0, 10, { rois: [], needs });
  const rates = [window, { ...window, head: undefined }].map(
    (one) => cameraAnalyser.analyse(one, parameters, null).estimate.heartRate,
  );
  expect(rates).toEqual([expect.closeTo(75, -0.5), null]);
});
