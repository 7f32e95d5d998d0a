import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { jobEnd } from '../../main/service/client.ts';
import { trainMarkov } from '../../shared/camera/published/markov.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { contactPulse, FS } from '../camera/windows.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeSkinTrace } from '../support/tables.ts';
import { openLibrary, tamper } from './library.ts';

async function bench() {
  const folder = scratchFolder();
  const { call, service, home } = await openLibrary(join(folder, 'home'));
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  async function study(manifestRows, design, more = {}) {
    const directory = join(folder, 'out');
    const manifest = write('cohort.csv', manifestRows.join('\n'));
    await jobEnd(
      service(),
      await call('startStudy', { design: { kind: 'compare', ...design }, manifest, directory, ...more }),
    );
    const text = readFileSync(join(directory, 'windows.csv'), 'utf8');
    const windows = Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
    return { ...(await call('getStudy', { directory })), windows };
  }
  return { folder, home, call, write, study };
}

test('a study uses saved weights and trained matrices, and tells all that it leaves out', async () => {
  const { folder, home, call, write, study } = await bench();
  const trace = readFileSync(writeSkinTrace(join(folder, 'a.csv'), { seconds: 10 }), 'utf8');
  write('dead.csv', trace.replace(/^([\d.]+,[\d.]+),[\d.]+/gm, '$1,0'));
  write('synthetic-leads.csv', trace);
  const { recording } = await call('importRecording', {
    spec: { files: [join(folder, 'a.csv')], reference: join(folder, 'a.csv.hr.csv') },
    ...{ details: { name: 'Demo', patient: '' }, roles: {} },
  });
  tamper(
    join(home, 'pulsesift.db'),
    "UPDATE recordings SET recording = json_set(recording, '$.synthetic', json('true'))",
  );
  const matrices = trainMarkov([{ samples: contactPulse(70, 1), fs: FS }], 'narrow', 1);
  await call('updateSettings', { savedWeights: { Ward: [130, -190, 0] } });
  const { design, failures, warnings, sections, windows } = await study(
    [
      'subject,files,reference,synthetic',
      ...['a,a.csv,a.csv.hr.csv,', 'dead,dead.csv,a.csv.hr.csv,no'],
      ...['demo,synthetic-leads.csv,a.csv.hr.csv,', 'made,a.csv,a.csv.hr.csv,Yes'],
    ],
    {
      methods: ['Ward', 'custom', 'radical'],
      weights: [0, 1, 0],
      inputSets: ['face', 'forehead-cheeks'],
      selectors: ['mm1'],
      lags: 3,
      fitShare: 0.2,
    },
    { markovFile: write('markov.json', JSON.stringify(matrices)), recordingIds: [recording.id] },
  );
  const bpmOf = (method) => windows.find((row) => row.subject === 'a' && row.method === method).bpm;
  expect([bpmOf('Ward'), bpmOf('custom')]).toEqual([expect.closeTo(72, 0), expect.closeTo(162, 0)]);
  expect(windows.find(({ selector }) => selector === 'mm1').markov_band).toBe('narrow');
  expect(design).toMatchObject({ savedWeights: { Ward: [130, -190, 0] }, markovMatrices: matrices, lags: 3 });
  expect(sections.at(-1).table).toContainEqual(['Method: Ward', expect.stringContaining('130, -190, 0')]);
  expect(failures).toEqual(
    ['demo', 'made', '1 Demo'].map((subject) => ({ subject, problem: expect.stringMatching(/is synthetic/) })),
  );
  expect(sections[0].notes).toEqual(warnings);
  for (const told of [
    /^Not run on 2 subjects \(a, dead\): Ward, Forehead and cheeks; .* needs a ROI/,
    /^In 50% of all windows, from 1 subject \(a\), under RADICAL, Face: .* 10 strongest/,
    /from 1 subject \(dead\), under every condition: The green channel is dead/,
  ])
    expect(warnings).toContainEqual(expect.stringMatching(told));
});

test('smoothing draws a named method towards its earlier rates', async () => {
  const { folder, write, study } = await bench();
  const rows = Array.from(
    { length: 200 },
    (_, i) => `${i / 10},100,${100 + Math.sin(0.2 * Math.PI * i * (i < 100 ? 1 : 2))},100`,
  );
  writeSkinTrace(join(folder, 'a.csv'));
  write('a.csv', ['time,R,G,B', ...rows].join('\n'));
  const { windows } = await study(['subject,files,reference', 'a,a.csv,a.csv.hr.csv'], {
    methods: ['green'],
    smooth: true,
  });
  expect(windows[0].bpm).toBeCloseTo(60, 0);
  expect(windows[1].bpm).toBeGreaterThan(65);
  expect(windows[1].bpm).toBeLessThan(115);
});

/** 10 s of three upright stripes of 32 pixels, each with a pulse of its own. */
function stripes(rates: number[]): Buffer {
  const random = seededRandom(1);
  const frames = Array.from({ length: 100 }, (_, i) => {
    const luma = (pixel) =>
      120 + 20 * Math.sin((2 * Math.PI * rates[(pixel % 96) >> 5] * i) / 600) + 9 * random.normal();
    return [
      Buffer.from('FRAME\n'),
      Uint8Array.from({ length: 96 * 48 }, (_, pixel) => luma(pixel)),
      Buffer.alloc(2 * 96 * 48, 120),
    ];
  });
  return Buffer.concat([Buffer.from('YUV4MPEG2 W96 H48 F10:1 Ip C444\n'), ...frames.flat()]);
}

test('each ROI can stand alone, and the grid can search the whole frame beside them', async () => {
  const { write, study } = await bench();
  write('video.y4m', stripes([60, 84, 108]));
  write('hr.csv', ['time,HR', ...Array.from({ length: 11 }, (_, t) => `${t},108`)].join('\n'));
  const rois = ['Left', 'Middle'].map((name, i) => ({
    ...{ id: name, name, role: 'skin' },
    keyframes: [{ timeS: 0, shape: { kind: 'rectangle', x: 32 * i, y: 0, width: 24, height: 48 } }],
  }));
  write('rois.json', JSON.stringify({ format: 'pulsesift-rois', version: 1, rois }));
  const { windows, warnings } = await study(
    ['subject,files,reference,rois,synthetic', 'a,video.y4m,hr.csv,rois.json,yes'],
    {
      ...{ methods: ['green', 'pca'], inputSets: ['auto', 'ms1'] },
      ...{ eachRoi: true, wholeFrame: true },
    },
  );
  const rates = (method, selector) =>
    windows
      .filter((row) => row.method === method && row.selector === selector)
      .map(({ roi, bpm }) => [roi, Math.round(bpm)]);
  for (const method of ['green', 'pca'])
    expect(rates(method, 'auto').slice(0, 2)).toEqual([
      ['Left', 60],
      ['Middle', 84],
    ]);
  expect(rates('pca', 'upper bound').at(-1)).toEqual(['Whole frame', 108]);
  expect(warnings[0]).toMatch(/recordings are synthetic/);
});
