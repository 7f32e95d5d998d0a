import { access, chmod, constants } from 'node:fs/promises';
import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { unpacked } from '../paths.ts';

export type ProgramName = 'ffmpeg' | 'ffprobe';

const BUNDLED = {
  ffmpeg: () => import('@ffmpeg-installer/ffmpeg'),
  ffprobe: () => import('@ffprobe-installer/ffprobe'),
};

const canRun = (path: string): Promise<boolean> =>
  access(path, constants.X_OK).then(
    () => true,
    () => false,
  );

async function bundled(name: ProgramName): Promise<string> {
  const path = unpacked((await BUNDLED[name]()).default.path);
  // An install that skips scripts leaves it without its run bit.
  if (!(await canRun(path))) await chmod(path, 0o755);
  return path;
}

/** The one in the settings (for ffprobe: beside it), else the one on PATH, else the bundled one. */
export async function findProgram(name: ProgramName, ffmpegSetting?: string): Promise<string> {
  if (name === 'ffmpeg' && ffmpegSetting) return resolve(ffmpegSetting);
  const folders = (process.env.PATH ?? '').split(delimiter).filter(isAbsolute);
  for (const folder of ffmpegSetting ? [dirname(resolve(ffmpegSetting)), ...folders] : folders) {
    const path = join(folder, process.platform === 'win32' ? `${name}.exe` : name);
    if (await canRun(path)) return path;
  }
  return bundled(name).catch(() => {
    throw new InputError({
      cause: `Video needs ${name}, which is not installed, and the bundled one cannot run here.`,
      remedy: 'Install ffmpeg, or name it in the settings.',
    });
  });
}
