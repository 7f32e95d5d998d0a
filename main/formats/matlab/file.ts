import { readHeldFile } from '../../files/binary-file.ts';
import type { ReaderOptions, SignalFile } from '../signal-file.ts';
import { variableSignals } from '../variables/signals.ts';
import { readLevel4 } from './level-4.ts';
import { readLevel5 } from './level-5.ts';

/** Versions 5 to 7. Version 7.3 is HDF5. */
export async function openMatlab(file: string, options: ReaderOptions): Promise<SignalFile> {
  const contents = readLevel5(file, await readHeldFile(file));
  return variableSignals(file, { format: 'MATLAB', isLevel5: true, ...contents }, options);
}

export async function openMatlab4(file: string, options: ReaderOptions): Promise<SignalFile> {
  const variables = readLevel4(file, await readHeldFile(file));
  return variableSignals(file, { format: 'MATLAB', variables, warnings: [] }, options);
}
