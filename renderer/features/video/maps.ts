import type { WindowMaps } from '../../../shared/contract/analysis.ts';
import { MAX_BPM, MIN_BPM } from '../../../shared/limits.ts';
import { clamp } from '../../state/review/windows.ts';

export interface MapKind {
  label: string;
  field: 'snrDb' | 'dominantBpm' | 'amplitude' | 'phaseRad' | 'clippedShare' | 'brightness';
  range: [number, number];
  ends: [string, string];
  /** Its two ends are the same value. */
  cyclic?: boolean;
}

export const MAPS = {
  snr: { label: 'SNR', field: 'snrDb', range: [-10, 10], ends: ['−10', '10 dB'] },
  frequency: {
    label: 'Dominant frequency',
    field: 'dominantBpm',
    range: [MIN_BPM, MAX_BPM],
    ends: [`${MIN_BPM}`, `${MAX_BPM} bpm`],
  },
  amplitude: { label: 'Pulse amplitude', field: 'amplitude', range: [0, 3], ends: ['0', '3 ‰'] },
  phase: { label: 'Pulse phase', field: 'phaseRad', range: [-Math.PI, Math.PI], ends: ['−180°', '180°'], cyclic: true },
  clipping: { label: 'Clipped pixels', field: 'clippedShare', range: [0, 1], ends: ['0', '100%'] },
  brightness: { label: 'Brightness', field: 'brightness', range: [0, 1], ends: ['0', '100%'] },
} satisfies Record<string, MapKind>;

export type Overlay = 'none' | 'cells' | keyof typeof MAPS;

/** Lightness rises with the value, so the scale also reads without colour vision. */
export function mapColour(share: number, cyclic = false): string {
  return cyclic
    ? `oklch(0.72 0.14 ${360 * share})`
    : `oklch(${0.28 + 0.64 * share} ${0.12 + 0.06 * share} ${300 - 195 * share})`;
}

/** Cells overlap by half, so each is painted over its central quarter. */
export function paintMap(
  context: CanvasRenderingContext2D,
  maps: WindowMaps,
  { field, range: [low, high], cyclic }: MapKind,
): void {
  for (const [cell, value] of maps[field].entries()) {
    if (Number.isNaN(value)) continue;
    context.fillStyle = mapColour(clamp((value - low) / (high - low), 0, 1), cyclic);
    context.fillRect(cell % maps.columns, Math.floor(cell / maps.columns), 1, 1);
  }
}

export function paintCells(context: CanvasRenderingContext2D, { columns, rows }: WindowMaps, cells: number[]): void {
  context.fillStyle = '#000';
  context.fillRect(0, 0, columns, rows);
  for (const cell of cells) context.clearRect(cell % columns, Math.floor(cell / columns), 1, 1);
}
