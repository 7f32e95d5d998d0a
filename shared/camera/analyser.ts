import type { Parameters } from '../contract/analysis.ts';
import { InputError } from '../errors.ts';
import type { Analyser, CameraNeeds, CameraWindow } from '../window.ts';
import { automaticAnalyser } from './auto/analyser.ts';
import { publishedAnalyser } from './published/analyser.ts';
import { riddenOut } from './ride-out.ts';

/** Below this, ordinary heart rates fold over. */
const MIN_FS = 5;

function analyserOf({ method, inputSet, selector }: Parameters): Analyser<CameraWindow, CameraNeeds> {
  return [method, inputSet, selector].every((name) => name === 'auto') ? automaticAnalyser : publishedAnalyser;
}

export const cameraAnalyser: Analyser<CameraWindow, CameraNeeds> = {
  needs: (parameters) => analyserOf(parameters).needs(parameters),
  analyse(window, parameters, carry) {
    if (window.fs < MIN_FS) {
      const cause = `There are ${Number(window.fs.toFixed(2))} frames a second, and a pulse needs at least ${MIN_FS}.`;
      throw new InputError({ cause, remedy: 'Check the frame rate, or the unit of the time column.' });
    }
    return analyserOf(parameters).analyse(riddenOut(window), parameters, carry);
  },
  finish: (windows, parameters) => analyserOf(parameters).finish(windows, parameters),
};
