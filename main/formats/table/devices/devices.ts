import { basename } from 'node:path';
import { firstRowsOf } from '../layout.ts';
import { appleWatch } from './apple-watch.ts';
import { biopac } from './biopac.ts';
import type { Device, DeviceLayout } from './device.ts';
import { empatica } from './empatica.ts';
import { brainFlow, openBci } from './openbci.ts';
import { polarPulseWave } from './polar.ts';
import { vitalDb } from './vitaldb.ts';
import { vsCapture } from './vscapture.ts';

/** The layouts that the general rules do not cover. LabChart's, Shimmer's and most of Polar's need no row. */
const DEVICES: Record<string, Device> = {
  'Apple Watch': appleWatch,
  'BIOPAC text': biopac,
  BrainFlow: brainFlow,
  'Empatica E4': empatica,
  OpenBCI: openBci,
  Polar: polarPulseWave,
  VitalDB: vitalDb,
  VSCapture: vsCapture,
};

export function deviceOf(lines: string[], file: string): DeviceLayout {
  const rows = firstRowsOf(lines);
  for (const [format, device] of Object.entries(DEVICES)) {
    const layout = device({ lines, rows, fileName: basename(file) });
    if (layout) return { format, ...layout };
  }
  return {};
}
