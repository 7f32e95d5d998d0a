import { type Attribute, Dataset, type File, Group, type Metadata, Reference } from 'h5wasm/node';
import { charactersOf, type Matrix, type Named, rowsOfText, type Text } from '../variables/variable.ts';

/** Where in the file a matrix lies. `field` is the number of a member of a compound type. */
export interface Address {
  path: string;
  field?: number;
}

/** A large matrix has an address in place of its values. */
export type Listed = Text | (Matrix & { address?: Address });

export interface Listing {
  variables: Listed[];
  warnings: string[];
}

// HDF5's classes of types.
const [INTEGER, FLOAT, STRING, COMPOUND, REFERENCE] = [0, 1, 3, 6, 7];
const MAX_DEPTH = 8;
const MOST_OBJECTS = 5000;
const MOST_LISTED_VALUES = 4096;
const MOST_LISTED_BYTES = 1 << 20;

const isNumeric = ({ type, size }: Metadata): boolean =>
  type === INTEGER ? [1, 2, 4, 8].includes(size) : type === FLOAT && (size === 4 || size === 8);
const isSmall = ({ total_size, size }: Metadata): boolean =>
  total_size <= MOST_LISTED_VALUES && total_size * size <= MOST_LISTED_BYTES;
const listOf = (value: unknown): unknown[] =>
  typeof value === 'object' && value && Symbol.iterator in value ? [...(value as Iterable<unknown>)] : [value];
export const numbersOf = (value: unknown): Float64Array =>
  Float64Array.from(ArrayBuffer.isView(value) ? (value as Float64Array) : listOf(value), Number);

/** HDF5 stores row by row, so its last side is the rows of a matrix in column order. Null past two sides. */
function sidesOf(shape: number[] | null): Pick<Matrix, 'rows' | 'columns'> | null {
  const sides = shape && (shape.length > 2 ? shape.filter((side) => side !== 1) : shape);
  if (!sides || sides.length > 2) return null;
  return { rows: sides.at(-1) ?? 1, columns: sides.at(-2) ?? 1 };
}

/** Only small ones, of numbers or text. */
function smallValue(named: Named, { metadata }: Dataset | Attribute, read: () => unknown): Listed[] {
  const sides = sidesOf(metadata.shape);
  if (!sides || metadata.total_size === 0 || !isSmall(metadata)) return [];
  if (metadata.type === STRING) return [{ ...named, strings: listOf(read()).map((text) => String(text).trim()) }];
  return isNumeric(metadata) ? [{ ...named, ...sides, values: numbersOf(read()) }] : [];
}

class Lister {
  readonly warnings = new Set<string>();
  readonly #file: File;
  /** Links can lead to one object twice, and round in circles. */
  readonly #seen = new Set<string>();

  constructor(file: File) {
    this.#file = file;
  }

  list(entity: unknown, path: string[]): Listed[] {
    if (!(entity instanceof Group || entity instanceof Dataset) || path.length > MAX_DEPTH) return [];
    const identity = entity.create_reference().ref_data.join();
    if (this.#seen.has(identity)) return [];
    if (this.#seen.size === MOST_OBJECTS) {
      this.warnings.add(`Only the first ${MOST_OBJECTS} objects of the file were looked at.`);
      return [];
    }
    this.#seen.add(identity);
    const { attrs } = entity;
    if ('MATLAB_object_decode' in attrs)
      this.warnings.add('MATLAB objects, such as tables and strings, were passed over.');
    if (['MATLAB_object_decode', 'MATLAB_empty', 'MATLAB_sparse'].some((name) => name in attrs)) return [];
    const attributes = Object.entries(attrs).flatMap(([name, attribute]) =>
      name.startsWith('MATLAB_')
        ? []
        : smallValue({ name, parents: path, isAttribute: true }, attribute, () => attribute.value),
    );
    if (entity instanceof Dataset) return [...this.#dataset(entity, path, attrs.MATLAB_class?.value), ...attributes];
    // MATLAB keeps the contents of cells in `#refs#`.
    const names = entity.keys().filter((name) => !/^#\w+#$/.test(name));
    return [...attributes, ...names.flatMap((name) => this.list(this.#child(entity, name), [...path, name]))];
  }

  #child(group: Group, name: string): unknown {
    try {
      return group.get(name);
    } catch {
      this.warnings.add('Objects that are damaged, or are links to other files, were passed over.');
      return null;
    }
  }

  #dataset(dataset: Dataset, path: string[], matlabClass: unknown): Listed[] {
    const { metadata } = dataset;
    const named = { name: path[path.length - 1], parents: path.slice(0, -1) };
    const sides = sidesOf(metadata.shape);
    if (!sides || metadata.virtual_sources?.some(({ file_name }) => file_name !== '.')) return [];
    if (metadata.type === REFERENCE)
      return isSmall(metadata) ? this.#cells(dataset, named, matlabClass === 'cell') : [];
    if (matlabClass === 'char')
      return isSmall(metadata)
        ? [{ ...named, strings: rowsOfText(charactersOf(numbersOf(dataset.value)), sides.rows) }]
        : [];
    if (metadata.type === COMPOUND) {
      const members = metadata.compound_type?.members ?? [];
      const isComplex = /^(r,i|real,imag)$/.test(members.map((member) => member.name).join());
      if (isComplex) return [];
      return members.flatMap((member, field) =>
        isNumeric(member)
          ? [{ name: member.name, parents: path, ...sides, address: { path: dataset.path, field } }]
          : [],
      );
    }
    if (isNumeric(metadata) && !isSmall(metadata)) return [{ ...named, ...sides, address: { path: dataset.path } }];
    return smallValue(named, dataset, () => dataset.value);
  }

  /** A cell array, or one field of an array of structs. */
  #cells(dataset: Dataset, { name, parents }: Named, isCell: boolean): Listed[] {
    if (dataset.metadata.ref_type !== 'object') return [];
    const references = listOf(dataset.value).filter((item) => item instanceof Reference);
    const target = (reference: Reference): unknown => this.#file.dereference(reference);
    if (!isCell) {
      if (references.length > 1) this.warnings.add('Only the first element of an array of structs was read.');
      return references.slice(0, 1).flatMap((first) => this.list(target(first), [...parents, name]));
    }
    const cells = references.flatMap((cell, i) => this.list(target(cell), [...parents, `${name} ${i + 1}`]));
    const strings = cells.flatMap((cell) => ('strings' in cell && !cell.isAttribute ? cell.strings : []));
    return [{ name, parents, strings }, ...cells.filter((cell) => 'rows' in cell)];
  }
}

export function listFile(file: File): Listing {
  const lister = new Lister(file);
  return { variables: lister.list(file, []), warnings: [...lister.warnings] };
}
