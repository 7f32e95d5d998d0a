import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { Stamps } from '../../files/stamps.ts';

export interface Image {
  path: string;
  /** The last number in its name. Some recorders put Unix nanoseconds there. */
  number: bigint;
  bytes: number;
}

const NUMBERED_IMAGE = /^(?!\.)(.*?)(\d+)(\D*\.(?:png|tiff?|bmp|jpe?g))$/i;
export const isJpeg = (name: string): boolean => /\.jpe?g$/i.test(name);
const MAX_IMAGES = 2_000_000;

/** The folder's numbered frames, in the order of their numbers. */
export async function listImages(folder: string): Promise<{ images: Image[]; stamps: Stamps }> {
  const refuse = (cause: string, remedy: string): InputError => new InputError({ file: folder, cause, remedy });
  const numbered = (await readdir(folder)).map((name) => NUMBERED_IMAGE.exec(name)).filter((match) => match !== null);
  // JPEGs beside lossless frames are previews, and a few lossless pictures beside JPEG frames are plots or masks.
  const lossless = numbered.filter(([name]) => !isJpeg(name));
  const matches = 3 * lossless.length < numbered.length ? numbered.filter(([name]) => isJpeg(name)) : lossless;
  if (matches.length < 2) {
    throw refuse(
      'It holds no series of numbered PNG, TIFF, BMP or JPEG frames.',
      'Choose the folder that holds the frames.',
    );
  }
  if (matches.length > MAX_IMAGES) throw refuse(`It holds more than ${MAX_IMAGES} frames.`, 'Split the recording.');
  // Earlier numbers in a name, such as a time of day, may change from frame to frame; the letters may not.
  const seriesOf = ([, before, , after]: RegExpExecArray): string =>
    `${before.replace(/\d/g, '')}#${after}`.toLowerCase();
  const stranger = matches.find((match) => seriesOf(match) !== seriesOf(matches[0]));
  if (stranger) {
    throw refuse(
      `It mixes series of frames, such as ${matches[0][0]} and ${stranger[0]}.`,
      'Give each series its own folder.',
    );
  }
  if (matches.some(([name]) => /[\r\n]/.test(name)))
    throw refuse('The names of its frames hold a line break.', 'Rename them.');

  const natural = new Intl.Collator('en', { numeric: true });
  matches.sort((a, b) => natural.compare(a[0], b[0]));
  const stamps = new Stamps(matches.map(([name]) => join(folder, name)));
  const images = stamps.paths.map((path, i) => ({ path, number: BigInt(matches[i][2]), bytes: stamps.bytesOf(path) }));
  return { images, stamps };
}
