import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyseFiles } from '../../main/batch/analyse-files.ts';
import { resultOf } from '../../main/batch/result.ts';
import { writeWhole } from '../../main/files/write.ts';
import { renderExport } from '../../main/report/export.ts';
import { reasonCounts } from '../../main/report/lost-track.ts';
import { beatsWithin, rateFromBeats, withinIec } from '../../shared/beats/rate.ts';
import { overlaps } from '../../shared/beats/spans.ts';
import type { Span } from '../../shared/contract/time.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import type { Rows } from '../../shared/kernels/kernels.ts';
import { pagesOf } from '../support/pdf.ts';
import { encode, LOSSLESS, newFolder, roi } from '../video/support.ts';
import { analyseTrace, beatsAt, skinWith } from './series.ts';
import { analyse, contactPulse, FS, region, regionWindow, skin } from './windows.ts';

/** The ROI comes back on skin of a slightly other colour. */
function losing(colours: Rows, lost: Span[]): Rows {
  return colours.map((row, c) =>
    row.map((level, t) =>
      lost.some(({ start, end }) => start <= t / FS && t / FS < end)
        ? Number.NaN
        : level * (1 + 0.008 * c * lost.filter(({ end }) => end <= t / FS).length),
    ),
  );
}

const SHORT = [
  { start: 9.6, end: 10.4 },
  { start: 24, end: 25.8 },
  { start: 33, end: 33.4 },
];

test.each([
  ['a steady pulse', 72, 0.02, 5, []],
  ['a slow one', 52, 0.02, 5, []],
  ['fibrillation', 85, 0.22, 3, ['irregular']],
])('short losses in %s add no wrong rate, beat or finding', (_name, bpm, spread, rates, kinds) => {
  const beats = beatsAt(bpm, 50, spread);
  const { windows, findings } = analyseTrace(losing(skinWith(beats, 50), SHORT), {}, SHORT);
  const rated = windows.filter(({ heartRate }) => heartRate !== null);
  expect(rated.length).toBeGreaterThanOrEqual(rates);
  for (const window of rated) {
    expect(withinIec(Number(window.heartRate), Number(rateFromBeats(beatsWithin(beats, window))))).toBe(true);
    for (const { start, end } of SHORT) {
      // A frame stands for the time around it.
      const lost = { start, end: end - 1 / FS };
      expect(beatsWithin(window.beats, lost)).toEqual([]);
      expect(window.signs?.readable.filter((span) => overlaps(span, lost))).toEqual([]);
    }
  }
  expect([...new Set(findings.map(({ kind }) => kind))]).toEqual(kinds);
});

test('short losses make no rate of key frames', () => {
  const keyed = skin(new Float64Array(50 * FS), 1, 0.06).map((row, c) =>
    row.map((level, t) => level + (c === 1 ? 2 * Math.exp(-(t % 24) / 8) : 0)),
  );
  const { windows } = analyseTrace(losing(keyed, SHORT), {}, SHORT);
  expect(windows.map(({ heartRate }) => heartRate)).toEqual(new Array(5).fill(null));
});

test.each(['auto', 'pos'])('%s rides out a short loss, and tells a long one from a gap', (method) => {
  const read = (missing: Span, lost: Span[]): unknown => {
    const face = { ...region('face', losing(skin(contactPulse(72, 1), 1), [missing])), lost };
    const { heartRate, reasonCode } = analyse(regionWindow([face]), { method }).estimate;
    return heartRate ?? reasonCode;
  };
  const [short, long] = [5, 8].map((end) => ({ start: 4, end }));
  expect([read(short, [short]), read(long, [long]), read(short, []), read(long, [short])]).toEqual([
    expect.closeTo(72, -0.7),
    'track-lost',
    'gap',
    'gap',
  ]);
});

test('a cover that beats gives no rate, and the warnings and the report name the lost track', async () => {
  const random = seededRandom(1);
  const lost = { start: 9.4, end: 20.6 };
  const path = encode('covered.mkv', LOSSLESS, { width: 32, height: 32, rate: 10, frames: 300 }, (frame, _x, _y, c) => {
    const hz = frame >= 95 && frame < 205 ? 2 : 1.2;
    const blood = [0.004, 0.01, 0.007][c] * Math.sin((2 * Math.PI * hz * frame) / 10);
    return [0.7, 0.5, 0.4][c] * (1 - blood) + 0.01 * random.normal();
  });
  const rois = [{ ...roi({ kind: 'rectangle', x: 0, y: 0, width: 32, height: 32 }), lost: [lost] }];
  const batch = await analyseFiles({ files: [path], rois }, { threads: 1, cache: false, forReport: true });
  const { analyses, warnings, gaps } = resultOf(batch);
  expect(analyses[0].windows.map(({ heartRate, reasonCode }) => heartRate ?? reasonCode)).toEqual([
    expect.closeTo(72, -0.5),
    'track-lost',
    expect.closeTo(72, -0.5),
  ]);
  expect([gaps, warnings.at(-1)]).toEqual([[], expect.stringMatching(/track was lost for 11.2 s.* 1 window without/)]);
  const [pdf] = await writeWhole(join(newFolder(), 'out'), (await renderExport('pdf', batch, 'report')).files, []);
  const [page] = await pagesOf(pdf);
  expect(page).toContain('No rate: track of the face lost (1 window). The track was lost for 11.2 s');

  // As the first release stored it.
  const [view] = batch.analyses;
  view.windows[1].automatic.reasonCode = 'gap';
  view.summary.gapReasons = { gap: 1 };
  expect([reasonCounts(view, []), reasonCounts(view, [lost])]).toEqual([{ 'track-lost': 1 }, { gap: 1 }]);
});
