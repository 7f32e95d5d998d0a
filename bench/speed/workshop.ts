import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '../../main/paths.ts';
import { cacheDirectory } from '../../main/recording/decoding.ts';
import { realData } from '../../test/support/real-data.ts';
import type { SpeedRow } from './measure.ts';
import { type Cost, run } from './process.ts';

export const PYTHON = '/usr/bin/python3';
export const FACE_CLIP_S = 20;
export const STUDY_CLIP_S = 10;

export const ffmpeg = (...args: string[]): Promise<Cost> => run('ffmpeg', ['-v', 'error', '-y', ...args]);
export const show = ({ wallS, cpuS }: Cost): string => `${wallS.toFixed(1)} s (${cpuS.toFixed(1)} s of CPU)`;

/** A scratch folder with its own cache. */
export class Workshop {
  readonly folder = mkdtempSync(join(tmpdir(), 'pulsesift-bench-'));

  analyse(video: string, ...options: string[]): Promise<Cost> {
    const args = [join(packageRoot, 'bin', 'pulsesift'), 'analyze', video, '--json', ...options];
    return run(process.execPath, args, { PULSESIFT_HOME: this.folder });
  }

  /** With an empty cache, which it fills. */
  analyseAnew(video: string, ...options: string[]): Promise<Cost> {
    rmSync(cacheDirectory(this.folder), { recursive: true, force: true });
    return this.analyse(video, ...options);
  }

  /** Ten seconds in the study's format: 420×320, 100 frames/s, 12-bit RGB, uncompressed. */
  async studyClip(): Promise<string> {
    const [tool, clip] = [realData('..', 'tools', 'make-ward-video'), join(this.folder, 'clip')];
    await run(PYTHON, [
      tool,
      realData('icu', 'bidmc01.hea'),
      clip,
      '--scene=calm',
      '--fps=100',
      `--seconds=${STUDY_CLIP_S}`,
    ]);
    return `${clip}.nut`;
  }

  async looped(clip: string, times: number, extension: string): Promise<string> {
    const path = join(this.folder, `looped-${times}.${extension}`);
    await ffmpeg('-stream_loop', String(times - 1), '-i', clip, '-c', 'copy', path);
    // Otherwise the system would write it out while something is being timed.
    await run('sync', [path]);
    return path;
  }

  /** The study's clip in its lossless codec. */
  async ffv1Video(seconds: number): Promise<string> {
    const clip = join(this.folder, 'clip.mkv');
    await ffmpeg('-i', await this.studyClip(), '-c:v', 'ffv1', '-level', '3', '-g', '1', clip);
    return this.looped(clip, seconds / STUDY_CLIP_S, 'mkv');
  }

  faceVideo(minutes: number): Promise<string> {
    return this.looped(realData('face-video', 'face.avi'), (60 * minutes) / FACE_CLIP_S, 'avi');
  }
}

export type Parts = Record<string, (shop: Workshop) => Promise<SpeedRow[]>>;

/** Each in a workshop of its own. */
export async function runParts(parts: Parts, names: string[] = Object.keys(parts)): Promise<SpeedRow[]> {
  const rows: SpeedRow[] = [];
  for (const name of names) {
    const shop = new Workshop();
    rows.push(...(await parts[name](shop).finally(() => rmSync(shop.folder, { recursive: true, force: true }))));
  }
  return rows;
}
