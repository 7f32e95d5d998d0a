import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beatsWithin, rateFromBeats } from '../../shared/beats/rate.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { PULSE_SUBJECTS, pulseWave } from '../../shared/study/pulse-model.ts';
import type { Box, Clip } from './camera-material.ts';

// One portrait with sensor noise, with or without a pulse, under encoders' settings and light that the cases lack.

export interface Take {
  name: string;
  fps: number;
  /** ffmpeg's options for each encoding in turn. */
  encodings: string[];
  /** Gains of red, green and blue. */
  light?: number[];
  /** A paced heart, with no variation at all. Null is no pulse. */
  bpm: number | null;
}

const SIDE_PX = 256;
const CROP = `crop=192:192:130:28,scale=${SIDE_PX}:${SIDE_PX}`;
export const PORTRAIT_BOX: Box = [64, 56, 128, 146];
const DURATION_S = 30;
const ABSORPTION = [0.0043, 0.01, 0.0069];
const NOISE = 3;
const PULSE_FS = 300;

const ffmpeg = (args: string[], input?: Uint8Array): Buffer =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { input, maxBuffer: 1 << 30 });

function film(portrait: string, { fps, light = [1, 1, 1] }: Take, pulse: Float64Array): Uint8Array {
  const [x, y, width, height] = PORTRAIT_BOX;
  const pixels = ffmpeg(['-i', portrait, '-vf', CROP, '-f', 'rawvideo', '-pix_fmt', 'rgb24', '-']);
  const still = Float32Array.from(pixels, (value, i) => value * light[i % 3]);
  const pulsing = still.map((value, i) => {
    const [column, row] = [Math.floor(i / 3) % SIDE_PX, Math.floor(i / 3 / SIDE_PX)];
    return Math.hypot((column - x) / width - 0.5, (row - y) / height - 0.5) < 0.5 ? value * ABSORPTION[i % 3] : 0;
  });
  const random = seededRandom(fps);
  const noise = new Float32Array(8 * still.length).map(() => NOISE * random.normal());
  const frames = new Uint8ClampedArray(DURATION_S * fps * still.length);
  for (let frame = 0; frame < DURATION_S * fps; frame++) {
    const [blood, from] = [
      pulse[Math.round((frame * PULSE_FS) / fps)] ?? 0,
      Math.floor(7 * still.length * random.uniform()),
    ];
    for (let i = 0; i < still.length; i++)
      frames[frame * still.length + i] = still[i] - blood * pulsing[i] + noise[from + i];
  }
  return new Uint8Array(frames.buffer);
}

export function clipOf(folder: string, portrait: string, take: Take): Clip {
  const { name, fps, encodings, bpm } = take;
  const beatsS = bpm ? Array.from({ length: (DURATION_S / 60) * bpm + 4 }, (_, i) => ((i - 0.6) * 60) / bpm) : [];
  const paths = encodings.map((_, i) => join(folder, `${name}-${bpm ?? 'still'}-${i}.mkv`));
  const path = paths[paths.length - 1];
  if (!existsSync(path)) {
    const pulse = bpm
      ? pulseWave(PULSE_SUBJECTS[bpm % PULSE_SUBJECTS.length], beatsS, PULSE_FS, seededRandom(bpm))
      : new Float64Array();
    const raw = `-f rawvideo -pix_fmt rgb24 -s ${SIDE_PX}x${SIDE_PX} -r ${fps} -i -`.split(' ');
    for (const [i, options] of encodings.entries()) {
      const input = i > 0 ? ['-i', paths[i - 1]] : raw;
      ffmpeg(
        [...input, '-threads', '1', ...options.split(' '), paths[i]],
        i > 0 ? undefined : film(portrait, take, pulse),
      );
    }
  }
  return {
    files: [path],
    truth: (window) => rateFromBeats(beatsWithin(beatsS, { start: 10 * window, end: 10 * window + 10 })),
  };
}

/** The mean colour of the face box as a table, which carries no trace of the container. */
export function extracted({ files: [video], truth }: Clip, [x, y, width, height]: Box, fps: number): Clip {
  const path = `${video}.csv`;
  if (!existsSync(path)) {
    const pixels = ffmpeg([
      '-i',
      video,
      '-vf',
      `crop=${width}:${height}:${x}:${y}`,
      '-f',
      'rawvideo',
      '-pix_fmt',
      'rgb24',
      '-',
    ]);
    const size = 3 * width * height;
    const rows = Array.from({ length: pixels.length / size }, (_, frame) => {
      const totals = [0, 0, 0];
      for (let i = 0; i < size; i++) totals[i % 3] += pixels[frame * size + i];
      return [frame / fps, ...totals.map((total) => total / width / height)].map((value) => value.toFixed(4)).join();
    });
    writeFileSync(path, ['time,R,G,B', ...rows, ''].join('\n'));
  }
  return { files: [path], truth };
}
