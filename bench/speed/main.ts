// npm run bench [-- ecg | ica | long-ecg | long-table | video | roi | review | viewer | library | colours]
import { loadKernels } from '../../native/load.ts';
import { printTable } from '../markdown.ts';
import { colourSearchSpeed } from './colours.ts';
import { ecgSpeed } from './ecg.ts';
import { icaPeakSpeed } from './ica-peak.ts';
import { librarySpeed } from './library.ts';
import { longEcgSpeed } from './long-ecg.ts';
import { longTableSpeed } from './long-table.ts';
import type { SpeedRow } from './measure.ts';
import { measureReview } from './review.ts';
import { roiSpeed } from './roi.ts';
import { videoSpeed } from './video.ts';
import { viewerSpeed } from './viewer.ts';

const PARTS: Record<string, () => Promise<SpeedRow[]>> = {
  ecg: ecgSpeed,
  ica: icaPeakSpeed,
  'long-ecg': longEcgSpeed,
  'long-table': longTableSpeed,
  video: videoSpeed,
  roi: roiSpeed,
  review: measureReview,
  library: librarySpeed,
  viewer: viewerSpeed,
  colours: colourSearchSpeed,
};

console.log(`Kernels: ${loadKernels().path}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  const rows = (await PARTS[name]()).map(({ work, target, measured, met }) => [
    work,
    target,
    measured,
    met ? 'yes' : 'no',
  ]);
  printTable(name, [['work', 'target', 'measured', 'met'], ...rows]);
}
