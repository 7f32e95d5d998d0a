// npm run bench:accuracy [-- ecg | camera | camera-scenes | camera-methods]
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createAnalysisPool } from '../../main/analysis/pool.ts';
import { loadKernels } from '../../native/load.ts';
import { printAutomaticCamera, printNamedCamera } from './camera.ts';
import { type Bench, DATA } from './camera-material.ts';
import { printScenes } from './camera-scenes.ts';
import { printEcgAccuracy } from './ecg.ts';

const PARTS: Record<string, (bench: Bench) => Promise<void>> = {
  ecg: () => printEcgAccuracy(),
  camera: printAutomaticCamera,
  'camera-scenes': printScenes,
  'camera-methods': printNamedCamera,
};

if (!existsSync(DATA)) throw new Error(`The public recordings are not at ${DATA}. Set PULSESIFT_DATA.`);
loadKernels();
// The scenes take 17 GB and some minutes to make. PULSESIFT_SCENES names a folder in which to keep them.
const kept = process.env.PULSESIFT_SCENES;
const bench = { pool: createAnalysisPool(), scratch: kept ?? mkdtempSync(join(tmpdir(), 'pulsesift-bench-')) };
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[name](bench);
} finally {
  await bench.pool.close();
  if (!kept) rmSync(bench.scratch, { recursive: true, force: true });
}
