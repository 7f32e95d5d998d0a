import { doubtNearFindings } from '../beats/near-findings.ts';
import { judgeByFindings } from '../beats/verdicts.ts';
import { separatorNamed } from '../bss/separators.ts';
import type { Parameters } from '../contract/analysis.ts';
import { InputError } from '../errors.ts';
import type { Analyser, EcgWindow, Needs } from '../window.ts';
import { AUTO_CONTEXT_S, analyseAutomatically } from './auto/analyse.ts';
import { withStillness } from './auto/stillness.ts';
import { spanOnly } from './outcome.ts';
import { ECG_SELECTORS, type EcgSelectorName } from './selectors.ts';
import { analyseAsPublished } from './thesis/analyse.ts';

/** Below this a QRS complex is two samples wide. */
const MIN_FS = 50;

const isAutomatic = ({ method, selector }: Parameters): boolean => method === 'auto' && selector === 'auto';

function selectorOf({ selector }: Parameters): EcgSelectorName {
  if (selector === 'auto') return 'rcode';
  if (Object.hasOwn(ECG_SELECTORS, selector)) return selector as EcgSelectorName;
  const remedy = `Choose one of auto, ${Object.keys(ECG_SELECTORS).join(', ')}.`;
  throw new InputError({ cause: `"${selector}" is not a selector for ECG.`, remedy });
}

export const ecgAnalyser: Analyser<EcgWindow, Needs> = {
  needs(parameters) {
    selectorOf(parameters);
    if (parameters.method !== 'auto') separatorNamed(parameters.method);
    if (parameters.inputSet !== 'auto') {
      throw new InputError({ cause: 'Input sets are for video.', remedy: 'Leave the input set out for ECG.' });
    }
    return { contextS: isAutomatic(parameters) ? AUTO_CONTEXT_S : 0, sequential: false };
  },

  analyse(window, parameters) {
    if (window.fs < MIN_FS) {
      const cause = `The leads are sampled at ${Number(window.fs.toFixed(2))} Hz, and an ECG needs at least ${MIN_FS} Hz.`;
      throw new InputError({ cause, remedy: 'Check the sampling rate and the roles of the channels.' });
    }
    if (isAutomatic(parameters)) return analyseAutomatically(window, parameters);
    return analyseAsPublished(spanOnly(window), parameters, selectorOf(parameters));
  },

  finish: (windows, parameters) => doubtNearFindings(judgeByFindings(withStillness(windows), parameters), parameters),
};
