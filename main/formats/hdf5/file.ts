import { readStart } from '../../files/binary-file.ts';
import { type ReaderThread, readerThread } from '../reader-thread.ts';
import type { ReaderOptions, SignalFile } from '../signal-file.ts';
import { variableSignals } from '../variables/signals.ts';
import { lengthOf, type Matrix, type Variable, widthOf } from '../variables/variable.ts';
import type { Hdf5Tasks } from './hdf5.worker.ts';
import type { Address, Listed } from './list.ts';

/** Each read unpacks whole chunks, so windows are served from larger blocks. */
const BLOCK_VALUES = 1 << 17;
const KEPT_BLOCKS = 3;
const PATIENCE_MS = 30_000;

function blockReader(thread: ReaderThread<Hdf5Tasks>, matrix: Matrix, address: Address): Matrix['read'] {
  const blockLength = Math.ceil(BLOCK_VALUES / widthOf(matrix));
  const kept = new Map<number, Promise<Float64Array>>();
  const blockFrom = (from: number, to: number): Promise<Float64Array> => {
    const block = kept.get(from) ?? thread.run('block', { ...address, from, to });
    kept.delete(from);
    kept.set(from, block);
    for (const old of [...kept.keys()].slice(0, -KEPT_BLOCKS)) kept.delete(old);
    return block;
  };
  return async (channel, first, count) => {
    const result = new Float64Array(count);
    for (let from = first - (first % blockLength); from < first + count; from += blockLength) {
      const to = Math.min(from + blockLength, lengthOf(matrix));
      const values = await blockFrom(from, to);
      const [start, stride] = matrix.rows >= matrix.columns ? [channel * (to - from), 1] : [channel, matrix.rows];
      for (let i = Math.max(from, first); i < Math.min(to, first + count); i++)
        result[i - first] = values[start + (i - from) * stride];
    }
    return result;
  };
}

/** HDF5, and what is built on it: MATLAB 7.3, NetCDF 4, Neurodata Without Borders. */
export async function openHdf5(path: string, options: ReaderOptions): Promise<SignalFile> {
  const isMatlab = (await readStart(path, 6)).toString('latin1') === 'MATLAB';
  const format = isMatlab ? 'MATLAB' : 'HDF5';
  const thread = readerThread<Hdf5Tasks>('hdf5', PATIENCE_MS, {
    file: path,
    cause: `It is ${isMatlab ? 'a MATLAB 7.3' : 'an HDF5'} file that is cut off or damaged, or keeps its values in another file.`,
    remedy: 'Copy it again, or save it again once the program that writes it has closed it.',
  });
  const withReader = (listed: Listed): Variable =>
    'address' in listed && listed.address ? { ...listed, read: blockReader(thread, listed, listed.address) } : listed;
  try {
    const { variables, warnings } = await thread.run('open', path);
    const file = await variableSignals(path, { format, variables: variables.map(withReader), warnings }, options);
    return { ...file, close: thread.close };
  } catch (error) {
    await thread.close();
    throw error;
  }
}
