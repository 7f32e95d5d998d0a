import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { type Dataset, File, type Group, ready } from 'h5wasm/node';
import { int16, range } from './support.ts';

export const WAVE = range(60, (i) => i % 7);

const bytesOf = (values: ArrayBufferView): Buffer => Buffer.from(values.buffer as ArrayBuffer);
const uint32 = (...values: number[]): Buffer => bytesOf(Uint32Array.from(values));
const float64 = (...values: number[]): Buffer => bytesOf(Float64Array.from(values));
const joined = (...parts: (Buffer | string)[]): Buffer => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** A Level 4 MAT-file. Each variable is a list of columns, or of rows of text. */
export function mat4Bytes(variables: Record<string, number[][] | string[]>): Buffer {
  const matrices = Object.entries(variables).map(([name, value]) => {
    const isText = typeof value[0] === 'string';
    const columns = isText ? range(value[0].length, (i) => (value as string[]).map((row) => row.charCodeAt(i))) : value;
    const header = uint32(Number(isText), columns[0].length, columns.length, 0, name.length + 1);
    return joined(header, `${name}\0`, float64(...columns.flat()));
  });
  return joined(...matrices);
}

export function put(group: Group, dataset: Parameters<Group['create_dataset']>[0], attributes = {}): Dataset {
  const made = group.create_dataset(dataset);
  for (const [name, value] of Object.entries<string | number>(attributes)) made.create_attribute(name, value);
  return made;
}

export async function hdf5Bytes(fill: (file: File) => void): Promise<Buffer> {
  await ready;
  const path = join(tmpdir(), `pulsesift-${randomUUID()}.h5`);
  const file = new File(path, 'w');
  fill(file);
  file.close();
  const bytes = readFileSync(path);
  rmSync(path);
  return bytes;
}

function zipBytes(entries: Record<string, string>): Buffer {
  const [files, directory]: Buffer[][] = [[], []];
  for (const [name, text] of Object.entries(entries)) {
    const size = Buffer.byteLength(text);
    const facts = joined(int16([20, 0, 0, 0, 33]), uint32(crc32(text), size, size), int16([name.length, 0]));
    const offset = joined(...files).length;
    files.push(joined('PK\x03\x04', facts, name, text));
    directory.push(joined('PK\x01\x02', int16([20]), facts, int16([0, 0, 0]), uint32(0, offset), name));
  }
  const [body, list] = [joined(...files), joined(...directory)];
  return joined(
    body,
    list,
    'PK\x05\x06',
    int16([0, 0, files.length, files.length]),
    uint32(list.length, body.length),
    int16([0]),
  );
}

type Cell = string | number | { days: number };

/** `days` is a date or a time, as Excel counts them. */
export function xlsxBytes(...sheets: Cell[][][]): Buffer {
  const cell = (value: Cell, at: string): string => {
    if (typeof value === 'string') return `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
    return typeof value === 'number'
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" s="1"><v>${value.days}</v></c>`;
  };
  const row = (cells: Cell[], i: number): string =>
    `<row r="${i + 1}">${cells.map((value, column) => cell(value, `${'ABCD'[column]}${i + 1}`)).join('')}</row>`;
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const link = (id: string, kind: string, target: string): string =>
    `<Relationship Id="${id}" Type="${type}/${kind}" Target="${target}"/>`;
  const each = (text: (i: number) => string): string => range(sheets.length, text).join('');
  return zipBytes({
    'xl/workbook.xml': `<workbook><sheets>${each((i) => `<sheet name="S${i}" sheetId="${i + 1}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('s', 'styles', 'styles.xml')}${each((i) => link(`r${i}`, 'worksheet', `worksheets/sheet${i}.xml`))}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      sheets.map((rows, i) => [
        `xl/worksheets/sheet${i}.xml`,
        `<worksheet><sheetData>${rows.map(row).join('')}</sheetData></worksheet>`,
      ]),
    ),
  });
}

/** With implicit types, which is DICOM's default. A rhythm of leads II and V1, whose first sample is padding, and a median beat. */
export function dicomBytes(): Buffer {
  const element = (tag: number, ...parts: (Buffer | string)[]): Buffer =>
    joined(int16([tag >>> 16, tag & 0xffff]), uint32(joined(...parts).length), ...parts);
  const item = (...parts: Buffer[]): Buffer => element(0xfffee000, ...parts);
  const code = (tag: number, value: string): Buffer => element(tag, item(element(0x00080100, value)));
  const channel = (lead: string): Buffer =>
    item(code(0x003a0208, lead), element(0x003a0210, '2.5 '), code(0x003a0211, 'uV'), element(0x003a0213, '10'));
  const group = (originality: string): Buffer =>
    item(
      element(0x003a0004, originality),
      element(0x003a0005, int16([2])),
      element(0x003a0010, uint32(WAVE.length)),
      element(0x003a001a, '50'),
      element(0x003a0200, channel('2:2 '), channel('5.6.3-9-3 ')),
      element(0x54001006, 'SS'),
      element(0x5400100a, int16([-99])),
      element(0x54001010, int16(WAVE.flatMap((value, i) => [value, i === 0 ? -99 : -value]))),
    );
  const syntax = joined(int16([2, 0x10]), 'UI', int16([18]), '1.2.840.10008.1.2\0');
  const facts = [element(0x0008002a, '20240506120000.50+0200'), element(0x00100020, 'P7')];
  return joined(Buffer.alloc(128), 'DICM', syntax, ...facts, element(0x54000100, group('ORIGINAL'), group('DERIVED ')));
}

/** An ECG at 50 Hz with jittered stamps from second 1000, markers, and a rate from a clock that is 900 s behind. */
export function xdfBytes(): Buffer {
  const chunk = (tag: number, ...parts: (Buffer | string)[]): Buffer =>
    joined('\x04', uint32(joined(...parts).length + 2), int16([tag]), ...parts);
  const stream = (id: number, type: string, fs: number, format: string): Buffer =>
    chunk(
      2,
      uint32(id),
      `<info><name>Strap</name><type>${type}</type><channel_count>1</channel_count><nominal_srate>${fs}</nominal_srate><channel_format>${format}</channel_format></info>`,
    );
  const samples = (id: number, values: number[], timeOf: (i: number) => number | null): Buffer =>
    chunk(
      3,
      uint32(id),
      Buffer.of(1, values.length),
      ...values.map((value, i) =>
        joined(timeOf(i) === null ? '\0' : joined('\x08', float64(Number(timeOf(i)))), int16([value])),
      ),
    );
  return joined(
    'XDF:',
    stream(1, 'ECG', 50, 'int16'),
    stream(2, 'Markers', 0, 'string'),
    stream(3, 'HR', 1, 'int16'),
    chunk(4, uint32(3), float64(100, 900)),
    samples(3, [70, 71, 72], (i) => (i === 0 ? 99 : null)),
    samples(1, WAVE, (i) => 1000 + i / 50 + 0.004 * (i % 3)),
  );
}

/** Two channels of 16 bits at 50 Hz. */
export function wavBytes(): Buffer {
  const samples = int16(WAVE.flatMap((value) => [4096 * value, -16384]));
  const format = joined(int16([1, 2]), uint32(50, 200), int16([4, 16]));
  return joined(
    'RIFF',
    uint32(samples.length + 48),
    'WAVEfmt ',
    uint32(16),
    format,
    'LIST',
    uint32(3),
    'odd\0data',
    uint32(samples.length),
    samples,
  );
}

/** Packets of 16 samples at 125 Hz, of which the fifth to the eighth are lost. */
export const movesensePackets = range(16, (i) => ({
  Timestamp: 5000 + 128 * i,
  Samples: range(16, (k) => 16 * i + k),
})).toSpliced(4, 4);
