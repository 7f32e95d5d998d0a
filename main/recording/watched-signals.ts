import { InputError } from '../../shared/errors.ts';
import { Stamps } from '../files/stamps.ts';
import { WatchedFiles } from '../files/watched-files.ts';
import { openSignalFile } from '../formats/open.ts';
import type { ReaderOptions, SignalFile } from '../formats/signal-file.ts';

interface Reading {
  file: SignalFile;
  /** Taken before the file was opened. */
  stamps: Stamps;
}

/** Only opening a file tells which companions it has, so one that has any is opened again once they are stamped. */
async function openStamped(path: string, options: ReaderOptions, stamps: Stamps): Promise<Reading> {
  const file = await openSignalFile(path, options);
  if (file.paths.join('\0') === stamps.paths.join('\0')) return { file, stamps };
  await file.close();
  return openStamped(path, options, new Stamps(file.paths));
}

/** A signal file, of any format, that gives the samples which it had when it was opened and hashed, or throws. */
export async function openWatchedSignals(
  path: string,
  options: ReaderOptions,
): Promise<{ signals: SignalFile; files: WatchedFiles }> {
  const first = await openStamped(path, options, new Stamps([path]));
  const files = new WatchedFiles(first.stamps);
  await files.wholeHash().catch(async (error) => {
    await first.file.close();
    throw error;
  });
  let current: Promise<Reading> | null = Promise.resolve(first);
  let isClosed = false;

  const reopen = async (): Promise<Reading> => {
    await files.confirm();
    const { stamps } = files;
    return { stamps, file: await openSignalFile(path, options) };
  };
  /** Its handles may point at a file that was replaced, and it may have kept bytes of a failed read. */
  const drop = async (reading: Promise<Reading> | null): Promise<void> => {
    if (reading !== current) return;
    current = null;
    await reading?.then(({ file }) => file.close()).catch(() => {});
  };

  const read: SignalFile['read'] = async (...request) => {
    if (isClosed)
      throw new InputError({ file: path, cause: 'It was closed while it was in use.', remedy: 'Try again.' });
    current ??= reopen();
    const reading = current;
    let isTouched = false;
    try {
      const { file, stamps } = await reading;
      const samples = await file.read(...request).finally(() => {
        isTouched = stamps.touched(file.pathsRead?.(...request)) !== undefined;
      });
      if (!isTouched && reading === current) return samples;
    } catch (error) {
      if (!isTouched && reading === current) {
        await drop(reading);
        throw error;
      }
    }
    await drop(reading);
    return read(...request);
  };
  const close = async (): Promise<void> => {
    isClosed = true;
    await Promise.all([drop(current), files.close()]);
  };
  return { signals: { ...first.file, read, close }, files };
}
