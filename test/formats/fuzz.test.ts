import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openSignalFile } from '../../main/formats/open.ts';
import { InputError } from '../../shared/errors.ts';
import {
  dicomBytes,
  hdf5Bytes,
  mat4Bytes,
  movesensePackets,
  put,
  wavBytes,
  xdfBytes,
  xlsxBytes,
} from './container-samples.ts';
import { DEVICE_SAMPLES } from './device-samples.ts';
import { edfBytes, int16, matBytes, openSignalsText, pureText, range, ubfcText, written } from './support.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 150);
const wave = range(60, (i) => i % 7);
const wfdb = {
  'r.hea': 'r 2 100 20\nr.dat 212x2:1+3 200(5)/mV 12 0 0 0 0 I\nr.dat 212 0 12 0 0 0 0 II\n',
  'r.dat': int16(wave),
  'r.atr': int16([1029, 59 << 10, 0, 9, 1030, (63 << 10) + 2, 65, 0]),
};

/** The file to damage, then the record's files, of which the first is opened. */
const SAMPLES = [
  ['r.hea', wfdb],
  ['r.atr', wfdb],
  ['m.hea', { 'm.hea': 'm/3 2 100 50\nr 20\n~ 10\nr 20\n', ...wfdb }],
  ...Object.entries({
    'r.edf': edfBytes({ onsets: [0, 1, 4] }),
    'r.mat': matBytes({ ecg: { data: [wave.slice(0, 8)] }, fs: [[50]] }),
    'packed.mat': matBytes({ ecg: [wave], fs: [[50]] }, { compressed: true }),
    'r.csv': `time,R,G\n${range(12, (i) => `${i / 25},${i % 7},1.5`).join('\n')}`,
    'clock.csv': `time;HR\n${range(12, (i) => `10:00:${10 + (i >> 1)};70,5`).join('\n')}`,
    'opensignals.txt': openSignalsText(range(20, (i) => i)),
    'ubfc.txt': ubfcText,
    'pure.json': pureText,
    'labchart.mat': mat4Bytes({
      data: [wave.slice(0, 9)],
      datastart: [[1], [5]],
      dataend: [[4], [9]],
      samplerate: [[9], [9]],
      titles: ['II'],
    }),
    'r.dcm': dicomBytes(),
    'r.xdf': xdfBytes(),
    'r.wav': wavBytes(),
    'movesense.json': JSON.stringify({ data: movesensePackets.slice(0, 6).map((ecg) => ({ ecg })) }),
    'r.csv.gz': gzipSync(`time,II\n${range(12, (i) => `${i / 25},${i % 7}`).join('\n')}`),
  }).map(([name, content]) => [name, { [name]: content }]),
  // Each run of these starts a thread.
  [
    'r.h5',
    {
      'r.h5': await hdf5Bytes((file) =>
        put(file, { name: 'ecg', data: wave, chunks: [20], compression: 'gzip' }, { fs: 50 }),
      ),
    },
    0.02,
  ],
  ['r.xlsx', { 'r.xlsx': xlsxBytes([['time', 'HR'], ...range(4, (i) => [i, 70])]) }, 0.02],
  // These share most of their code, so each gets a part of the runs.
  ...Object.entries(DEVICE_SAMPLES).map(([name, [text]]) => [name, { [name]: text.split('\n', 24).join('\n') }, 0.1]),
];

const piece = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc
    .constantFrom('99999999', '-1', '0', '1e308', '1e-300', '\n', ' ', '"', '\xff\xff\xff\x7f')
    .map((text) => Buffer.from(text, 'latin1')),
);
const edit = fc.record({
  at: fc.noBias(fc.nat()),
  piece,
  kind: fc.constantFrom('over', 'over', 'over', 'insert', 'cut'),
});

function damage(bytes, { at, piece, kind }) {
  const start = at % (bytes.length + 1);
  const rest = { over: start + piece.length, insert: start, cut: bytes.length }[kind];
  return Buffer.concat([bytes.subarray(0, start), piece, bytes.subarray(rest)]);
}

test.each(SAMPLES)('a damaged %s opens soundly or is refused with a message', async (name, files, share = 1) => {
  const path = written(files);
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    writeFileSync(join(dirname(path), name), edits.reduce(damage, Buffer.from(files[name])));
    const file = await openSignalFile(path).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    try {
      for (const [i, { fs, samples }] of file?.channels.entries() ?? []) {
        expect(fs > 0 && Number.isSafeInteger(samples) && samples >= 0 && Number.isFinite(file.startS)).toBe(true);
        for (const first of [-2, samples - 30]) {
          expect((await file.read(i, first, 40)).filter((value) => Math.abs(value) !== Infinity)).toHaveLength(40);
        }
      }
    } finally {
      await file?.close();
    }
  });
  await fc.assert(property, { seed: 7, numRuns: Math.ceil(share * RUNS), endOnFailure: true });
});
