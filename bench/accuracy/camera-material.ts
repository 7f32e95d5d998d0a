import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { AnalysisPool } from '../../main/analysis/pool.ts';
import { analyseRecording } from '../../main/analysis/run.ts';
import { specOf } from '../../main/batch/analyse-files.ts';
import { plansFor } from '../../main/batch/plan.ts';
import type { AnalysisRequest } from '../../main/batch/request.ts';
import { openRecording } from '../../main/recording/open.ts';
import { findingsOf } from '../../shared/beats/findings.ts';
import { withinIec } from '../../shared/beats/rate.ts';
import type { Finding } from '../../shared/contract/findings.ts';

export const DATA = process.env.PULSESIFT_DATA ?? resolve(import.meta.dirname, '../../../shared/data');

export interface Clip extends AnalysisRequest {
  /** For each window; null where no pulse is to be seen. Left out, the reference gives it. */
  truth?: (window: number) => number | null;
}

export interface Reading {
  bpm: number | null;
  truth: number | null;
  /** Those that start in this window. */
  findings?: Finding[];
}

export type Box = [number, number, number, number];

export interface Bench {
  pool: AnalysisPool;
  /** For generated files and the video cache. */
  scratch: string;
}

export interface Scene extends Clip {
  kind: string;
  tone: number;
  /** Whether the automatic mode was developed with it. */
  seen: boolean;
  faceBox: Box;
}

/** Scene, record, seed, skin tone, and whether it was used in development. */
const SCENES: [string, string, number, number, boolean][] = [
  ['ward', 'bidmc01', 1, 0.9, true],
  ['ward', 'bidmc02', 2, 0.35, true],
  ['empty', 'bidmc03', 3, 0.9, true],
  ['calm', 'bidmc04', 4, 0.35, true],
  ['ward', 'bidmc03', 5, 0.35, true],
  ['ward', 'bidmc05', 6, 0.9, false],
  ['empty', 'bidmc01', 7, 0.35, false],
  ['ward', 'bidmc04', 8, 0.35, false],
  ['ward', 'a103l', 9, 0.35, false],
  ['calm', 'bidmc02', 10, 0.9, false],
  ['calm', 'bidmc05', 11, 0.35, false],
  ['ward', 'bidmc01', 12, 0.35, false],
  ['ward', 'bidmc02', 13, 0.3, false],
  ['ward', 'bidmc05', 14, 0.3, false],
];

/** Each is 1.2 GB. Those that the scratch folder lacks are made. */
export function scenes({ scratch }: Bench): Scene[] {
  return SCENES.map(([kind, record, seed, tone, seen]) => {
    const base = join(scratch, `${kind}-${record}-${seed}-${String(tone).slice(2)}`);
    if (!existsSync(`${base}.truth.json`)) {
      const options = ['--scene', kind, '--seed', String(seed), '--tone', String(tone)];
      execFileSync(join(DATA, '../tools/make-ward-video'), [join(DATA, 'icu', `${record}.hea`), base, ...options]);
    }
    const { faceBox, windows } = JSON.parse(readFileSync(`${base}.truth.json`, 'utf8'));
    return { files: [`${base}.nut`], truth: (window) => windows[window].heartRate, kind, tone, seen, faceBox };
  });
}

export const FACE_VIDEO: Clip = { files: [join(DATA, 'face-video/face.avi')], truth: (window) => [69.7, 70.8][window] };
export const FACE_BOX: Box = [285, 160, 110, 140];

/** `subjects` is a pattern for their numbers. */
export function traces(prefix: string, subjects = '\\d+'): Clip[] {
  const folder = join(DATA, 'camera-traces');
  return readdirSync(folder)
    .filter((name) => new RegExp(`^${prefix}(${subjects})(left|right)?\\.csv$`).test(name))
    .map((name) => {
      const reference = join(folder, name.replace('.csv', '.reference.csv'));
      return { files: [join(folder, name)], reference: existsSync(reference) ? reference : undefined };
    });
}

export function skinPatches(): Clip[] {
  const folder = join(DATA, 'skin-patches');
  const rates = new Map(
    readFileSync(join(folder, 'India_GT.csv'), 'utf8')
      .split('\n')
      .map((line) => line.split(',') as [string, string]),
  );
  return readdirSync(folder)
    .filter((name) => name.endsWith('.avi'))
    .map((name) => ({ files: [join(folder, name)], truth: () => Number(rates.get(name.split('_')[1])) }));
}

/** Through the product's own pipeline. Windows for which a reference gives no rate are left out. */
export async function read(
  { pool, scratch }: Bench,
  clips: Clip[],
  more: Partial<AnalysisRequest> = {},
): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const clip of clips) {
    const request = { ...clip, ...more };
    const opened = await openRecording(specOf(request), {
      cache: { directory: join(scratch, 'cache'), limitBytes: 4e9 },
    });
    const [plan] = await plansFor(opened.description, request);
    const windows = await analyseRecording(opened, plan, { pool });
    const found =
      findingsOf(
        windows.map(({ estimate }) => estimate),
        plan.parameters,
      ) ?? [];
    for (const { index, estimate, reference } of windows) {
      if (clip.reference && reference.heartRate === null) continue;
      const findings = found.filter(({ start }) => start >= estimate.start && start < estimate.end);
      readings.push({ bpm: estimate.heartRate, truth: clip.truth ? clip.truth(index) : reference.heartRate, findings });
    }
    await opened.close();
  }
  return readings;
}

export function tally(readings: Reading[]): { windows: number; visible: number; shown: number; right: number } {
  return {
    windows: readings.length,
    visible: readings.filter(({ truth }) => truth !== null).length,
    shown: readings.filter(({ bpm }) => bpm !== null).length,
    right: readings.filter(({ bpm, truth }) => bpm !== null && truth !== null && withinIec(bpm, truth)).length,
  };
}

export function found(readings: Reading[]): string {
  const { visible, shown, right } = tally(readings);
  return `${right} of ${visible} right, ${shown - right} wrong`;
}

export function silent(readings: Reading[]): string {
  return `${tally(readings).shown} of ${readings.length} shown`;
}
