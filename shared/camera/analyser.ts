import type { Parameters } from '../contract/analysis.ts';
import { InputError } from '../errors.ts';
import type { Analyser, CameraNeeds, CameraWindow } from '../window.ts';
import { automaticAnalyser } from './auto/analyser.ts';
import { publishedAnalyser } from './published/analyser.ts';
import { checkTrained } from './published/markov.ts';
import { markovWarnings } from './published/markov-band.ts';
import { riddenOut } from './ride-out.ts';

/** Below this, ordinary heart rates fold over. */
const MIN_FS = 5;

function analyserOf(parameters: Parameters): Analyser<CameraWindow, CameraNeeds> {
  // `auto` reads the matrices too, to say whether the selectors disagree.
  checkTrained(parameters);
  const { method, inputSet, selector } = parameters;
  return [method, inputSet, selector].every((name) => name === 'auto') ? automaticAnalyser : publishedAnalyser;
}

export const cameraAnalyser: Analyser<CameraWindow, CameraNeeds> = {
  needs: (parameters) => analyserOf(parameters).needs(parameters),
  analyse(window, parameters, carry) {
    if (window.fs < MIN_FS) {
      const cause = `There are ${Number(window.fs.toFixed(2))} frames a second, and a pulse needs at least ${MIN_FS}.`;
      throw new InputError({ cause, remedy: 'Check the frame rate, or the unit of the time column.' });
    }
    const outcome = analyserOf(parameters).analyse(riddenOut(window), parameters, carry);
    const warnings = [...outcome.estimate.warnings, ...markovWarnings(parameters)];
    return { ...outcome, estimate: { ...outcome.estimate, warnings } };
  },
  finish: (windows, parameters) => analyserOf(parameters).finish(windows, parameters),
};
