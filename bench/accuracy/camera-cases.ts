import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Span } from '../../shared/contract/time.ts';
import { clipOf, extracted, PORTRAIT_BOX, type Take } from './camera-clips.ts';
import { type Bench, type Box, type Clip, DATA } from './camera-material.ts';

/** Holds astronaut.png, cockatoo.mp4, box.mp4, vtest.avi and Megamind.avi: see docs/accuracy-camera.md. */
export const SAMPLES = process.env.PULSESIFT_SAMPLES;
const PORTRAIT = { path: join(SAMPLES ?? '', 'astronaut.png'), box: '178,70,95,110' };

/** The design saw none of these seeds, pulse shapes and hearts, nor the portrait. */
const SEEDS = [101, 102];
const PULSE_RECORDS = ['bidmc04', 'bidmc05', 'a103l'];
const FIBRILLATING_RECORD = '203';

export interface Case extends Clip {
  kind: string;
  pause: Span | null;
}

interface Listed {
  file: string;
  kind: string;
  rates: (number | null)[];
  pause?: [number, number] | null;
  faceBox?: Box;
}

/** Slow, fast, irregular and pausing traces, and clips of a still face. A clip comes with and without its face box. */
export function cases({ scratch }: Bench): Case[] {
  return SEEDS.flatMap((seed) => {
    const folder = join(scratch, `cases-${seed}`);
    if (!existsSync(join(folder, 'cases.json'))) {
      execFileSync(join(DATA, '../tools/make-camera-cases'), [
        ...[folder, '--seed', String(seed), '--fibrillation', join(DATA, 'mitdb', `${FIBRILLATING_RECORD}.atr`)],
        ...['--pleth', ...PULSE_RECORDS.map((record) => join(DATA, 'icu', `${record}.hea`))],
        ...(SAMPLES ? ['--face', PORTRAIT.path, '--box', PORTRAIT.box] : []),
      ]);
    }
    const listed: Listed[] = JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8'));
    return listed.flatMap(({ file, kind, rates, pause, faceBox }) =>
      (faceBox ? [undefined, faceBox] : [undefined]).map((rois) => ({
        files: [join(folder, file)],
        rois,
        truth: (window: number) => rates[window],
        kind,
        pause: pause ? { start: pause[0], end: pause[1] } : null,
      })),
    );
  });
}

const H264 = '-c:v libx264 -preset veryfast -pix_fmt yuv420p';
const OTHER_ENCODERS: Take[] = [
  { name: 'h264-crf18-key40', fps: 30, encodings: [`${H264} -crf 18 -g 40`], bpm: 77 },
  { name: 'h264-baseline-key24', fps: 24, encodings: [`${H264} -profile:v baseline -b:v 700k -g 24`], bpm: 93 },
  { name: 'h264-50fps-key25', fps: 50, encodings: [`${H264} -b:v 1500k -g 25`], bpm: 71 },
  {
    name: 'vp9-key20',
    fps: 30,
    encodings: ['-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -pix_fmt yuv420p -b:v 700k -g 20'],
    bpm: 110,
  },
  { name: 'mpeg4-b-key18', fps: 25, encodings: ['-c:v mpeg4 -b:v 900k -g 18 -bf 2'], bpm: 64 },
  { name: 'h264-key20-again', fps: 30, encodings: [`${H264} -b:v 700k -g 20`, '-c:v mjpeg -q:v 2'], bpm: 101 },
];
const IN_STEP: Take[] = [60, 120].flatMap((bpm) =>
  ['700k', '3000k'].map((rate) => ({
    name: `h264-${rate}-key30`,
    fps: 30,
    encodings: [`${H264} -b:v ${rate} -g 30`],
    bpm,
  })),
);
const TINTED: Take[] = [
  [0.6, 0.8, 1.1],
  [0.6, 0.9, 0.7],
].map((light, i) => ({ name: `tinted-${i}`, fps: 25, encodings: [`${H264} -crf 14`], light, bpm: 81 }));

/** Clips of the portrait, by what they test. */
export function portraitClips({
  scratch,
}: Bench): Record<'still' | 'pulse' | 'stillTraces' | 'pulseTraces' | 'inStep' | 'tinted', Clip[]> {
  const made = (takes: Take[]): Clip[] => takes.map((take) => clipOf(scratch, PORTRAIT.path, take));
  const bothWays = (clips: Clip[]): Clip[] => clips.flatMap((clip) => [clip, { ...clip, rois: PORTRAIT_BOX }]);
  const traces = (clips: Clip[]): Clip[] =>
    clips.map((clip, i) => extracted(clip, PORTRAIT_BOX, OTHER_ENCODERS[i].fps));
  const [still, pulse] = [made(OTHER_ENCODERS.map((take) => ({ ...take, bpm: null }))), made(OTHER_ENCODERS)];
  return {
    still: bothWays(still),
    pulse: bothWays(pulse),
    stillTraces: traces(still),
    pulseTraces: traces(pulse),
    inStep: bothWays(made(IN_STEP)),
    tinted: made(TINTED),
  };
}

/** Boxes on a lawn, a wall, a road, a bird, a table and a cartoon. */
const MISTAKEN_BOXES: Record<string, Box[]> = {
  'vtest.avi': [
    [20, 330, 250, 180],
    [300, 470, 200, 100],
    [320, 0, 200, 100],
    [640, 130, 100, 80],
  ],
  'Megamind.avi': [
    [140, 120, 160, 200],
    [420, 100, 160, 200],
  ],
  'cockatoo.mp4': [
    [448, 252, 384, 216],
    [768, 72, 384, 216],
  ],
  'box.mp4': [[64, 288, 192, 144]],
};

export function clipsWithoutSkin(): Clip[] {
  return Object.entries(MISTAKEN_BOXES).flatMap(([name, boxes]) =>
    boxes.map((rois) => ({ files: [join(SAMPLES ?? '', name)], rois, truth: () => null })),
  );
}
