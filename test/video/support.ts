import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import bundled from '@ffmpeg-installer/ffmpeg';
import bundledProbe from '@ffprobe-installer/ffprobe';
import { afterAll } from 'vitest';
import { findProgram } from '../../main/files/programs.ts';
import { openVideo } from '../../main/video/open.ts';
import type { Video, VideoOptions, WindowRequest } from '../../main/video/video.ts';
import type { Roi, RoiRole, Shape } from '../../shared/contract/roi.ts';
import type { CameraWindow } from '../../shared/window.ts';

export const ffmpegPath = await findProgram('ffmpeg', bundled.path);
/** The bundled one, and the system's where there is one. */
export const PROGRAMS = [...new Set([ffmpegPath, await findProgram('ffmpeg')].map((path) => realpathSync(path)))];
// The bundled programs start ten times sooner, so they serve wherever a test names none.
process.env.PATH = [dirname(ffmpegPath), dirname(bundledProbe.path), process.env.PATH].join(delimiter);

const root = mkdtempSync(join(tmpdir(), 'pulsesift-video-'));
const opened: Video[] = [];
afterAll(async () => {
  await Promise.all(opened.map((video) => video.close()));
  rmSync(root, { recursive: true, force: true });
});

export const newFolder = (): string => mkdtempSync(join(root, 'case-'));

export function ffmpeg(args: string[], input?: Uint8Array): void {
  execFileSync(ffmpegPath, ['-v', 'error', '-y', ...args], { input });
}

export const CLIP = { width: 64, height: 48, rate: 25, frames: 100 };

/** From 0 to 1. Each frame, column, row and colour differs, so that a mix-up of any of them shows. */
export function ramp(frame: number, x: number, y: number, colour: number): number {
  return [0.5, 0.35, 0.2][colour] + 0.003 * frame + 0.002 * x - 0.002 * y;
}

/** Encodes 16-bit RGB frames with these output options. */
export function encode(name: string, options: string, clip: Partial<typeof CLIP> = {}, paint = ramp): string {
  const { width, height, rate, frames } = { ...CLIP, ...clip };
  const samples = new Uint16Array(frames * height * width * 3).map((_, i) => {
    const pixel = Math.floor(i / 3);
    const value = paint(Math.floor(pixel / (width * height)), pixel % width, Math.floor(pixel / width) % height, i % 3);
    return Math.round(65535 * Math.min(1, value));
  });
  const path = join(newFolder(), name);
  const input = `-f rawvideo -pix_fmt rgb48le -s ${width}x${height} -r ${rate} -i -`;
  ffmpeg([...`${input} ${options}`.trim().split(' '), `file:${path}`], new Uint8Array(samples.buffer));
  return path;
}

export const LOSSLESS = '-c:v ffv1 -pix_fmt gbrp12le';

export async function open(path: string, options: Partial<VideoOptions> = {}): Promise<Video> {
  opened.push(await openVideo(path, { cache: null, ...options }));
  return opened[opened.length - 1];
}

export function roi(shape: Shape, role: RoiRole = 'face'): Roi {
  return { id: role, name: role, role, hidden: false, keyframes: [{ timeS: 0, shape, tracked: false }], lost: [] };
}

/** Its pixel centres average to x = 17.5, y = 11.5. */
export const BOX = roi({ kind: 'rectangle', x: 11, y: 7, width: 14, height: 10 });
export const boxMean = (frame: number, colour: number): number => ramp(frame, 17.5, 11.5, colour);

export const NEEDS = { contextS: 0, sequential: false, grid: true, pixelChannel: null };

export async function read(video: Video, request: Partial<WindowRequest>) {
  const results = [];
  for await (const result of video.windows({ spans: [], rois: [BOX], needs: NEEDS, exact: true, ...request })) {
    results.push(result);
  }
  return results;
}

export async function windowOf(video: Video, start: number, end: number, request: Partial<WindowRequest> = {}) {
  return (await read(video, { spans: [{ start, end }], ...request }))[0].window;
}

/** The largest difference, as a share of full scale, between the first region and what was painted. */
export function worstError(window: CameraWindow, expected: (timeS: number, colour: number) => number): number {
  const errors = window.regions[0].colours.flatMap((samples, colour) =>
    [...samples].map((value, i) =>
      Math.abs(value / Number(window.fullScale) - expected(window.firstSampleS + i / window.fs, colour)),
    ),
  );
  return Math.max(...errors);
}

export const asPainted = (timeS: number, colour: number): number => boxMean(timeS * CLIP.rate, colour);
