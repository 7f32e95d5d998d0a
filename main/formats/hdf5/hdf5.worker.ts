import { type Dataset, File, ready } from 'h5wasm/node';
import { InputError } from '../../../shared/errors.ts';
import { serveTasks } from '../../worker/serve.ts';
import { type Address, type Listing, listFile, numbersOf } from './list.ts';

/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset are built in. Later numbers are plug-ins'. */
const LAST_OWN_FILTER = 6;

let file: File;

const tasks = {
  async open(path: string): Promise<Listing> {
    const library = await ready;
    // Without this, a failed read is printed and gives whatever the memory held.
    library.activate_throwing_error_handler();
    file = new File(path, 'r');
    // A dataset may name any other file as the place of its values.
    library.FS.open = () => {
      throw new Error('it reaches for another file');
    };
    return listFile(file);
  },

  /** All channels from one sample to another, in the order in which they are stored. */
  block({ path, field, from, to }: Address & { from: number; to: number }): Float64Array {
    const dataset = file.get(path) as Dataset;
    const filter = dataset.filters.find(({ id }) => id > LAST_OWN_FILTER);
    if (filter) {
      const cause = `It is an HDF5 file that is compressed with a plug-in (${filter.name.split(/\W/)[0] || filter.id}).`;
      throw new InputError({ file: file.filename, cause, remedy: 'Save it with gzip compression, or with none.' });
    }
    const shape = dataset.shape ?? [];
    const along = shape.lastIndexOf(Math.max(...shape));
    const values = dataset.slice(shape.map((_, side) => (side === along ? [from, to] : [])));
    return numbersOf(field === undefined ? values : (values as unknown[][]).map((row) => row[field]));
  },
};

export type Hdf5Tasks = typeof tasks;

serveTasks(tasks);
