import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openSource } from '../../main/recording/source.ts';
import { encode } from '../video/support.ts';
import { edfBytes, matBytes, pureText, range, written } from './support.ts';

const table = `time,ECG\n${range(12, (i) => `${i / 25},${i % 7}`).join('\n')}`;
const bytes = (text: string): Buffer => Buffer.from(text.padEnd(600, '\x01\x02\x03'), 'latin1');

async function formatOf(name: string, content: string | Buffer, isReference = false): Promise<string> {
  const opened = await openSource(written({ [name]: content }), isReference, {}, { cache: null });
  await opened.close();
  return opened.source.format;
}

test.each([
  ['sleep.rec', 'EDF', edfBytes({})],
  ['sleep.csv', 'EDF', edfBytes({})],
  ['saved.mp4', 'MATLAB', matBytes({ ecg: [[1, 2, 3]], fs: [[50]] })],
  ['monitor.log', 'Table', table],
  ['monitor', 'Table', Buffer.from(table, 'utf16le')],
  ['monitor.edf', 'Table', table],
  ['monitor.json', 'Table', table],
  ['noted.txt', 'Table', `{"device": 1}\n${table}`],
  ['pure.txt', 'PURE', pureText],
])('%s is known by its content, as %s', async (name, format, content) => {
  expect(await formatOf(name, content)).toBe(format);
});

test('a video is one whatever it is called, and is no reference', async () => {
  const video = readFileSync(encode('a.ts', '-c:v libx264 -pix_fmt yuv420p', { frames: 25 }));
  expect(await formatOf('a.dat', video)).toBe('h264');
  await expect(formatOf('a.dat', video, true)).rejects.toThrow(/is a video/);
});

test.each([
  ['a.csv', /a PDF document/, '%PDF-1.7\n1 0 obj'],
  ['a.xlsx', /old kind.*Save it as .xlsx/, bytes('\xd0\xcf\x11\xe0')],
  ['a.bin', /zip archive.*Unpack/, bytes('PK\x03\x04')],
  ['a.zip', /NumPy archive/, bytes('PK\x03\x04 ecg.npy')],
  ['a.vital', /VitalDB.*CSV/, gzipSync(bytes('VITA\x03\0\0\0'))],
  ['a.edf.gz', /packed with gzip.*Unpack/, gzipSync(bytes('\x01'))],
  ['a.mp4', /a web page/, '<!DOCTYPE html><html>'],
  ['a.avi', /a playlist/, '#EXTM3U\n'],
  ['a.png', /single picture.*folder/, bytes('\x89PNG\r\n\x1a\n')],
  ['a.acq', /AcqKnowledge.*\.mat/, bytes('\0\0\0\0\0\x84')],
  ['a.xyz', /neither a video nor/, bytes('')],
  ['a.mp4', /cannot be read as a video/, bytes('')],
])('%s is refused with %s', async (name, message, content) => {
  await expect(formatOf(name, content)).rejects.toThrow(message);
});
