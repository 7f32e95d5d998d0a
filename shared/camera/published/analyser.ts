import { withinIec } from '../../beats/rate.ts';
import type { Explanation, Parameters } from '../../contract/analysis.ts';
import { allFinite } from '../../dsp/statistics.ts';
import { onClock } from '../../ecg/outcome.ts';
import { ranking } from '../../ecg/selectors.ts';
import { InputError } from '../../errors.ts';
import { suggestName } from '../../text/suggest.ts';
import type { Analyser, CameraNeeds, CameraWindow, WindowOutcome } from '../../window.ts';
import { hasGrid } from '../grid.ts';
import {
  type Candidate,
  componentOf,
  emptyOutcome,
  inputWarnings,
  type NamedSignal,
  NO_VARIATION,
  traceOf,
  whyMissing,
} from '../outcome.ts';
import { isFlat, ownRates, preprocess } from '../pulse-spectrum.ts';
import { smoothRates } from './constrained-ica.ts';
import { INPUT_SETS, type InputGroup, type InputSet, pooledGroup } from './input-sets.ts';
import { CAMERA_METHODS, type CameraMethod } from './methods.ts';
import { CAMERA_SELECTORS, type CameraSelector, codedPulses, type Selection } from './selectors.ts';

interface Chain {
  method: CameraMethod;
  /** Null leaves it to the window: the drawn ROIs, else MC1 or the whole frame. */
  inputSet: InputSet | null;
  selector: CameraSelector;
}

function lookUp<Entry>(table: Record<string, Entry>, name: string, noun: string): Entry {
  if (Object.hasOwn(table, name)) return table[name];
  throw new InputError({
    cause: `"${name}" is not ${noun} for the camera.`,
    remedy: suggestName(name, ['auto', ...Object.keys(table)]),
  });
}

const METHODS_BY_NAME = Object.fromEntries(CAMERA_METHODS.map((method) => [method.name, method]));

/** Beside a named part, `auto` means the papers' plainest choice. */
function chainOf(parameters: Parameters): Chain {
  const method = lookUp(METHODS_BY_NAME, parameters.method === 'auto' ? 'pca' : parameters.method, 'a method');
  const inputSet = parameters.inputSet === 'auto' ? null : lookUp(INPUT_SETS, parameters.inputSet, 'an input set');
  if (inputSet?.isGreenOnly && method.kind !== 'separation' && method.kind !== 'green') {
    throw new InputError({
      cause: `${method.label} needs colours, and ${inputSet.label} has only green.`,
      remedy: 'Use the input set ms1, ms2 or face, or a separation method.',
    });
  }
  if (method.parameters.includes('weights') && !parameters.weights?.some(Boolean)) {
    throw new InputError({
      cause: 'The method "custom" has no weights.',
      remedy: 'Give weights for red, green and blue, not all zero.',
    });
  }
  return {
    method,
    inputSet,
    selector: lookUp(CAMERA_SELECTORS, parameters.selector === 'auto' ? 'self-snr' : parameters.selector, 'a selector'),
  };
}

function groupsOf(window: CameraWindow, { method, inputSet }: Chain, seed: number): InputGroup[] {
  if (inputSet) return inputSet.groups(window, seed);
  if (method.kind === 'separation' && !window.hasDrawnRoi && hasGrid(window))
    return INPUT_SETS.mc1.groups(window, seed);
  const faces = window.regions.filter(({ role }) => role === 'face');
  return window.regions.length > 0 ? [pooledGroup(window, faces.length > 0 ? faces : window.regions)] : [];
}

function explain(
  window: CameraWindow,
  inputs: NamedSignal[],
  selection: Selection,
  selector: CameraSelector,
  judges = Object.keys(CAMERA_SELECTORS),
): Explanation {
  const { candidates } = selection;
  const judged = Object.entries(CAMERA_SELECTORS).flatMap(([name, { judge }]) =>
    judges.includes(name) ? { name, judgements: judge(selection) } : [],
  );
  const order = ranking(selector.judge(selection));
  const pulses = codedPulses(selection);
  const winner = candidates[order[0]].label;
  return {
    fs: window.fs,
    inputs: inputs.map((input) => traceOf(window, input)),
    components: order.map((i) =>
      componentOf(candidates[i], {
        peaks: onClock(pulses[i].peaksS, window.start),
        code: pulses[i].code,
        scores: Object.assign({}, ...judged.map(({ judgements }) => judgements[i].scores)),
      }),
    ),
    picks:
      candidates.length > 1
        ? Object.fromEntries(judged.map(({ name, judgements }) => [name, candidates[ranking(judgements)[0]].id]))
        : {},
    why:
      candidates.length > 1
        ? `${selector.label} chose ${winner} because it ${selector.virtue}.`
        : `${winner} is this method's only signal.`,
  };
}

function analyse(window: CameraWindow, parameters: Parameters, carry: number[] | null): WindowOutcome {
  const { fs, start, end } = window;
  const chain = chainOf(parameters);
  const offered = groupsOf(window, chain, parameters.seed);
  const isWhole = (signals: Float64Array[]): boolean => signals.every(allFinite);
  const groups = offered.filter(({ signals }) => isWhole(signals.map(({ samples }) => samples)));
  if (groups.length === 0 && !window.regions.every((region) => isWhole(region.colours)))
    return emptyOutcome(window, whyMissing(window));
  const extractions = groups
    .filter(({ signals }) => signals.some(({ samples }) => !isFlat(samples)))
    .map((group, g) => ({
      group,
      idOf: (k: number) => `s${g + 1}c${k + 1}`,
      ...chain.method.extract({ group, fs, parameters, carry }),
    }));
  const candidates = extractions.flatMap(({ group, components, idOf }) =>
    components.flatMap(({ name, samples, weights }, k): Candidate[] =>
      isFlat(samples)
        ? []
        : [
            {
              id: idOf(k),
              label: `${group.label}, ${name}`,
              samples,
              weights,
              cells: group.cells,
              ...ownRates([samples], fs)[0],
            },
          ],
    ),
  );
  if (candidates.length === 0) return emptyOutcome(window, NO_VARIATION);

  const selection = { candidates, fs, parameters };
  const pick = (selector: CameraSelector): Candidate =>
    candidates[candidates.length > 1 ? ranking(selector.judge(selection))[0] : 0];
  const chosen = pick(chain.selector);
  const inputsOf = (
    group: InputGroup,
    rows = preprocess(
      group.signals.map(({ samples }) => samples),
      fs,
    ),
  ): NamedSignal[] =>
    rows.map((samples, i) => ({
      name: groups.length > 1 || group.colours ? `${group.label}, ${group.signals[i].name}` : group.signals[i].name,
      samples,
    }));
  return {
    estimate: {
      start,
      end,
      heartRate: chosen.bpm,
      confidence: 'unchecked',
      reasonCode: null,
      reason: null,
      snr: chosen.snr,
      beats: [],
      component: chosen.id,
      selectorsDisagree: [CAMERA_SELECTORS['self-snr'], CAMERA_SELECTORS.rcode].some(
        (selector) => !withinIec(pick(selector).bpm, chosen.bpm),
      ),
      warnings: [...new Set([...inputWarnings(window), ...extractions.flatMap(({ warnings }) => warnings ?? [])])],
    },
    evidence: null,
    carry: extractions[0].carry ?? null,
    waveform: traceOf(window, { name: chosen.label, samples: chosen.samples }),
    explain: (judges) =>
      explain(
        window,
        extractions.flatMap(({ group }) => inputsOf(group)),
        selection,
        chain.selector,
        judges,
      ),
    backProject: (ids) =>
      extractions.flatMap(({ group, components, idOf, backProject }) => {
        const rebuilt = backProject?.([...components.keys()].filter((k) => ids.includes(idOf(k))));
        return rebuilt ? inputsOf(group, rebuilt).map((input) => traceOf(window, input)) : [];
      }),
    reliability: () =>
      Object.fromEntries(
        extractions.flatMap(({ idOf, reliability }) => reliability?.().map((value, k) => [idOf(k), value]) ?? []),
      ),
  };
}

/** The papers' chains as published: input set, method, selector, strongest rate. */
export const publishedAnalyser: Analyser<CameraWindow, CameraNeeds> = {
  needs(parameters) {
    const { method, inputSet } = chainOf(parameters);
    return {
      contextS: 0,
      sequential: method.kind === 'warm-started',
      grid: inputSet?.usesGrid ?? method.kind === 'separation',
      pixelChannel: method.kind === 'pixel-channel' && !inputSet?.usesGrid ? method.name : null,
    };
  },
  analyse,
  finish(windows, parameters) {
    const estimates = windows.map(({ estimate }) => estimate);
    return chainOf(parameters).method.kind === 'warm-started' ? smoothRates(estimates, parameters.stepS) : estimates;
  },
};
