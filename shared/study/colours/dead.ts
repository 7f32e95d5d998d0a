import { isFlat } from '../../camera/pulse-spectrum.ts';
import { allFinite } from '../../dsp/statistics.ts';
import type { CameraWindow } from '../../window.ts';

const NAMES: Record<string, string> = { R: 'red', G: 'green', B: 'blue', IR: 'infrared' };

/** In plain words, the colours that vary in no region: they are black, saturated or not recorded. */
export function deadColours({ colours, regions }: CameraWindow): string[] {
  const whole = regions.filter((region) => region.colours.every(allFinite));
  return colours.flatMap((colour, c) =>
    whole.length > 0 && whole.every((region) => isFlat(region.colours[c])) ? (NAMES[colour] ?? colour) : [],
  );
}
