import type { ReactNode } from 'react';
import type { Component, WindowDetail } from '../../../shared/contract/analysis.ts';
import { MAX_BPM, MIN_BPM } from '../../../shared/limits.ts';
import { useReview } from '../../state/review/store.ts';
import { currentWindow } from '../../state/review/windows.ts';
import { Canvas, type Surface } from '../../ui/plots/Canvas.tsx';
import { shareOf, yOf } from '../../ui/plots/draw.ts';
import { spectrumOf } from './spectrum.ts';

const MARGIN = { left: 34, right: 16, top: 6, bottom: 32 };
const TICK_BPM = 30;
const FILL_ALPHA = 0.45;

/** On a canvas, since it changes with every window and plotly.js would take as long as the rest of the screen. */
export function SpectrumPlot({ component, detail }: { component: Component; detail: WindowDetail }): ReactNode {
  const modality = useReview((store) => store.modality);
  const referenceBpm = useReview((store) => currentWindow(store)?.automatic.referenceHeartRate);

  function draw({ context, width, height, palette }: Surface): void {
    const band = { top: MARGIN.top, height: height - MARGIN.top - MARGIN.bottom, low: 0, high: 1.05 };
    const widthPx = width - MARGIN.left - MARGIN.right;
    const xOf = (bpm: number): number => MARGIN.left + widthPx * shareOf({ start: MIN_BPM, end: MAX_BPM }, bpm);
    const floor = yOf(band, 0);
    const label = (text: string | number, x: number, y: number): void => {
      context.fillStyle = palette.muted;
      context.fillText(String(text), x, y);
    };
    context.textAlign = 'center';
    for (let bpm = MIN_BPM; bpm <= MAX_BPM; bpm += TICK_BPM) {
      context.fillStyle = palette.line;
      context.fillRect(Math.round(xOf(bpm)), band.top, 1, band.height);
      label(bpm, xOf(bpm), floor + 13);
    }
    for (const power of [0, 1]) {
      context.fillStyle = palette.line;
      context.fillRect(MARGIN.left, Math.round(yOf(band, power)), widthPx, 1);
      label(power, MARGIN.left - 8, yOf(band, power) + 3);
    }
    label('Rate (bpm)', MARGIN.left + widthPx / 2, height - 4);
    context.save();
    context.rotate(-Math.PI / 2);
    label('Rel. power', -Math.max(30, band.top + band.height / 2), 16);
    context.restore();

    const { bpm, power } = spectrumOf(component, detail, modality);
    context.lineWidth = 1.5;
    context.fillStyle = context.strokeStyle = palette.accent;
    context.beginPath();
    for (const [i, value] of power.entries()) context.lineTo(xOf(bpm[i]), yOf(band, value));
    context.stroke();
    context.lineTo(xOf(MAX_BPM), floor);
    context.lineTo(xOf(MIN_BPM), floor);
    context.globalAlpha = FILL_ALPHA;
    context.fill();
    context.globalAlpha = 1;

    if (!referenceBpm || referenceBpm < MIN_BPM || referenceBpm > MAX_BPM) return;
    context.strokeStyle = palette.reference;
    context.setLineDash([3, 3]);
    context.beginPath();
    context.moveTo(xOf(referenceBpm), band.top);
    context.lineTo(xOf(referenceBpm), floor);
    context.stroke();
  }

  return <Canvas label={`Spectrum of ${component.label}`} draw={draw} />;
}
