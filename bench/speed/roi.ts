// Times `pulsesift analyze` with a ROI, and again after the ROI has changed, beside `ffmpeg -f null`. It needs what
// video.ts does. Alone: `node bench/speed/roi.ts [h264] [ffv1]`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDirectory } from '../../main/recording/decoding.ts';
import { roiFileText } from '../../main/recording/roi-file.ts';
import { cacheBytes } from '../../main/video/cache/index.ts';
import type { Estimate } from '../../shared/contract/analysis.ts';
import type { Roi, RoiRole, Shape } from '../../shared/contract/roi.ts';
import type { Box } from '../../shared/roi/shape.ts';
import { realData } from '../../test/support/real-data.ts';
import type { SpeedRow } from './measure.ts';
import { type Cost, inTurns } from './process.ts';
import { FACE_CLIP_S, ffmpeg, type Parts, runParts, show, type Workshop } from './workshop.ts';

const ROUNDS = 3;
const H264_S = 300;
const FFV1_S = 60;
/** The real face's box, at 1920×1080. */
const FACE: Box = { x: 855, y: 360, width: 330, height: 315 };
const FACE_FRAMES = 602;

interface Material {
  name: string;
  video: string;
  durationS: number;
  face: Box;
}

function roiOf(shape: Shape, role: RoiRole = 'face'): Roi {
  return { id: role, name: role, role, hidden: false, keyframes: [{ timeS: 0, shape, tracked: false }], lost: [] };
}

function editsOf(face: Box): Record<string, Roi[]> {
  const part = (x: number, y: number, width: number, height: number): Box => ({
    x: face.x + x * face.width,
    y: face.y + y * face.height,
    width: width * face.width,
    height: height * face.height,
  });
  const drawn = roiOf({ kind: 'rectangle', ...face });
  return {
    drawn: [drawn],
    moved: [roiOf({ kind: 'rectangle', ...part(0.1, -0.05, 1, 1) })],
    resized: [roiOf({ kind: 'rectangle', ...part(-0.1, -0.1, 1.2, 1.2) })],
    reshaped: [roiOf({ kind: 'ellipse', ...face })],
    excluded: [drawn, roiOf({ kind: 'rectangle', ...part(0.1, 0.3, 0.8, 0.15) }, 'exclusion')],
  };
}

const windowsOf = ({ output }: Cost): Estimate[] => JSON.parse(output).analyses[0].windows;

async function firstRow(work: string, analyse: () => Promise<Cost>, video: string): Promise<[SpeedRow, Cost]> {
  const { first, second, ratio, text } = await inTurns(ROUNDS, analyse, () => ffmpeg('-i', video, '-f', 'null', '-'));
  const measured = `${text}: ${show(first)} against ${show(second)}`;
  return [{ work, target: 'at most 1.4× ffmpeg -f null', measured, met: ratio <= 1.4 }, second];
}

async function roiRows(shop: Workshop, { name, video, durationS, face }: Material): Promise<SpeedRow[]> {
  const [drawn, ...edits] = Object.entries(editsOf(face)).map(([edit, rois]) => {
    const path = join(shop.folder, `${edit}.json`);
    writeFileSync(path, roiFileText(rois, null));
    return ['--roi', path];
  });
  const [first, decoding] = await firstRow(`${name}, first ROI`, () => shop.analyseAnew(video, ...drawn), video);
  const gigabytes = ((await cacheBytes(cacheDirectory(shop.folder))) / 1e9) * (1800 / durationS);
  const again: Cost[] = [];
  for (const edit of edits) again.push(await shop.analyse(video, ...edit));
  const ratios = again.map(({ wallS }) => wallS / decoding.wallS);

  // The clip is looped, so its first 20 s hold all its windows.
  const [last, start] = [edits[edits.length - 1], ['--to', String(FACE_CLIP_S)]];
  const [cached, uncached] = [
    await shop.analyse(video, ...last, ...start),
    await shop.analyse(video, ...last, ...start, '--no-cache'),
  ];
  const agree = JSON.stringify(windowsOf(cached)) === JSON.stringify(windowsOf(uncached));
  const differences: number[] = [];
  for (const edit of [drawn, ...edits]) {
    const cells = windowsOf(await shop.analyse(video, ...edit, ...start));
    const pixels = windowsOf(await shop.analyse(video, ...edit, ...start, '--roi-means', 'pixels'));
    for (const [i, { confidence, heartRate }] of pixels.entries())
      if (confidence === 'good') differences.push(Math.abs(Number(cells[i].heartRate) - Number(heartRate)));
  }
  const largest = Math.max(...differences);
  return [
    first,
    {
      work: `${name}, ROI moved, resized, reshaped, given an exclusion`,
      target: 'at most 0.25× ffmpeg -f null',
      measured: `${ratios.map((ratio) => `${ratio.toFixed(2)}×`).join(', ')}; ${gigabytes.toFixed(1)} GB of cache for 30 minutes`,
      met: Math.max(...ratios) <= 0.25,
    },
    {
      work: `${name}, rates from cells`,
      target: 'as with --no-cache, and within 0.1 bpm of those from pixels',
      measured: `${agree ? 'equal' : 'not equal'}; at most ${largest.toFixed(3)} bpm in ${differences.length} good windows`,
      met: agree && differences.length > 0 && largest <= 0.1,
    },
  ];
}

const PARTS: Parts = {
  async h264(shop) {
    const [name, clip, times] = ['1080p H.264', join(shop.folder, 'clip.mp4'), join(shop.folder, 'frames.csv')];
    await ffmpeg(
      '-i',
      realData('face-video', 'face.avi'),
      '-vf',
      'scale=1920:1080',
      '-c:v',
      'libx264',
      '-crf',
      '18',
      '-preset',
      'veryfast',
      clip,
    );
    const loops = H264_S / FACE_CLIP_S;
    const video = await shop.looped(clip, loops, 'mp4');
    const uneven = Array.from({ length: loops * FACE_FRAMES }, (_, i) => (i / 30 + 0.004 * Math.sin(i)).toFixed(4));
    writeFileSync(times, ['time', ...uneven].join('\n'));
    const [listed] = await firstRow(
      `${name}, table of frame times`,
      () => shop.analyseAnew(video, '--frame-times', times),
      video,
    );
    return [listed, ...(await roiRows(shop, { name, video, durationS: H264_S, face: FACE }))];
  },

  async ffv1(shop) {
    const video = await shop.ffv1Video(FFV1_S);
    const [x, y, width, height] = JSON.parse(readFileSync(join(shop.folder, 'clip.truth.json'), 'utf8')).faceBox;
    return roiRows(shop, { name: 'FFV1 12-bit', video, durationS: FFV1_S, face: { x, y, width, height } });
  },
};

export const roiSpeed = (names?: string[]): Promise<SpeedRow[]> => runParts(PARTS, names);

if (import.meta.main) console.table(await roiSpeed(process.argv.length > 2 ? process.argv.slice(2) : undefined));
