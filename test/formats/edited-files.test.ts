import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { jsonFaultOf } from '../../main/formats/json-lines.ts';
import { readRoiFile } from '../../main/recording/roi-file.ts';
import { readManifest } from '../../main/study/manifest.ts';
import { written } from './support.ts';

describe('a ROI file that was edited by hand', () => {
  const ROIS = `{"format": "pulsesift-rois", "version": 1, "rois": [
  {"id": "a", "name": "Face", "role": "face",
   "keyframes": [{"timeS": 0, "shape":
     {"kind": "rectangle", "x": 8, "y": 4, "width": 30, "height": 24}}
  ]}
]}`;

  test.each([
    ['24}}', '24}},', 'line 4, there is one comma too many'],
    ['"face",', '"face"', 'line 2, a comma or a closing bracket is missing'],
    ['"Face"', "'Face'", 'line 2, a text needs straight double quotes'],
    ['"x": 8', '"x": 8,5', 'line 4, a number has a comma for its decimal point'],
    ['24}}', '24}', 'line 5, there is a ] where a } belongs'],
    ['\n]}', '', 'line 5, the file ends before its closing ]'],
    ['"x": 8', '"x": "8"', 'line 4, "x" must be a number, without quotes'],
    ['"width": 30', '"width": 0', 'line 4, "width" must be more than 0'],
    ['"timeS": 0, ', '', 'line 3, "timeS" is missing'],
    ['"rectangle"', '"box"', 'line 4, "kind" must be "rectangle" or "ellipse" or "polygon"'],
    ['"role": "face"', '"role": "chin"', 'line 2, "role" must be "face" or'],
  ])('with %j as %j is refused with "%s"', async (right, wrong, message) => {
    await expect(readRoiFile(written({ 'rois.json': ROIS.replace(right, wrong) }), null)).rejects.toThrow(message);
  });

  test('has a fault exactly where JSON.parse finds one', () => {
    const piece = fc.constantFrom('', ...'{}[],:"\\ \n\t0-.ax');
    const property = fc.property(fc.noBias(fc.nat(ROIS.length)), fc.nat(2), piece, (at, cut, added) => {
      const text = ROIS.slice(0, at) + added + ROIS.slice(at + cut);
      const parsing = expect(() => JSON.parse(text));
      (jsonFaultOf(text) ? parsing : parsing.not).toThrow();
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('a manifest from Excel on Windows', () => {
  const text = 'subject;files;offset\r\nMüller;"bed 1\\face.avi;bed 1\\ecg.csv";1,5\r\n;;\r\n';

  test.each(
    Object.entries({
      'Windows-1252': Buffer.from(text, 'latin1'),
      'UTF-8 with its mark and sep=': `\ufeffsep=;\r\n${text}`,
      'UTF-16 with tabs': Buffer.from(`\ufeff${text.replace(/;(?!bed)/g, '\t')}`, 'utf16le'),
    }),
  )('opens in %s', async (_, content) => {
    const path = written({ 'cohort.csv': content });
    const files = ['face.avi', 'ecg.csv'].map((name) => join(dirname(path), 'bed 1', name));
    expect(await readManifest(path)).toMatchObject([{ subject: 'Müller', request: { files, referenceOffsetS: 1.5 } }]);
  });

  test.each(['\xeb\xe8\xf6\xee,a.avi', '1,g\xb3owa.avi'])('in another code page is refused (%#)', async (row) => {
    const path = written({ 'cohort.csv': Buffer.from(`subject,files\n${row}`, 'latin1') });
    await expect(readManifest(path)).rejects.toThrow('CSV UTF-8');
  });
});
