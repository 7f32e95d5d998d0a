// FastICA on dozens of inputs amplifies rounding, so another processor or version separates a window into other
// components. What an analysis or a reviewer chose must go on naming the waveform that was chosen.
import type { Component, Estimate, Explanation } from '../contract/analysis.ts';
import type { Trace } from '../contract/time.ts';
import { InputError } from '../errors.ts';
import type { WindowOutcome } from '../window.ts';
import { readComponent } from './thesis/components.ts';

/** What the library holds of one window. */
export interface StoredChoices {
  estimate: Estimate;
  /** By component id. */
  waveforms: Map<string, Trace>;
}

/** Of the waveform's peak. Storing it loses far less. */
const TOLERANCE = 0.01;
const NOTE =
  'This window was analysed on another computer or by another version, and now separates differently. The stored choices are kept.';

function isSameWaveform({ samples }: Pick<Component, 'samples'>, stored: Trace): boolean {
  const peak = stored.samples.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  return !stored.samples.some((value, t) => Math.abs(value - samples[t]) > TOLERANCE * peak);
}

type WaveformReader = (waveform: Trace) => Pick<Component, 'heartRate' | 'snr' | 'beats'>;

const readStoredEcg: WaveformReader = ({ samples, fs, startS }) =>
  readComponent({ prepared: [Float64Array.from(samples)], fs }, 0, startS);

/** Whether the window still gives the waveform that the analysis stored. */
export function isAsStored({ waveform }: WindowOutcome, { estimate, waveforms }: StoredChoices): boolean {
  const stored = waveforms.get(estimate.component ?? '');
  return stored && waveform ? isSameWaveform(waveform, stored) : waveforms.size === 0;
}

function storedComponent(id: string, trace: Trace, estimate: Estimate, read: WaveformReader): Component {
  const { name, samples } = trace;
  const { heartRate, snr, beats } = id === estimate.component ? estimate : read(trace);
  return { id, label: name, samples, heartRate, snr, beats, peaks: [], code: null, scores: {}, weights: [], cells: [] };
}

interface Reconciled {
  explanation: Explanation;
  /** For each id that is shown, the outcome's own. A component that is only stored has none. */
  ownIds: Map<string, string>;
}

function reconcile(outcome: WindowOutcome, { estimate, waveforms }: StoredChoices, read: WaveformReader): Reconciled {
  const explanation = outcome.explain();
  const ownIds = new Map<string, string>();
  const components = explanation.components.map((own) => {
    let shown = own;
    for (let stored = waveforms.get(own.id); stored && !isSameWaveform(own, stored); stored = waveforms.get(shown.id))
      shown = { ...shown, id: `${shown.id}'`, label: `${shown.label}′` };
    ownIds.set(shown.id, own.id);
    return shown;
  });
  const lost = [...waveforms]
    .filter(([id]) => !ownIds.has(id))
    .map(([id, trace]) => storedComponent(id, trace, estimate, read));
  const shownIds = new Map([...ownIds].map(([shown, own]) => [own, shown]));
  const picks = Object.fromEntries(
    Object.entries(explanation.picks).map(([name, id]) => [name, shownIds.get(id) ?? id]),
  );
  const why = lost.length > 0 || outcome.estimate.component !== estimate.component ? NOTE : explanation.why;
  return { ownIds, explanation: { ...explanation, components: [...lost, ...components], picks, why } };
}

/** A component that has taken a stored one's id gets a prime, and the stored one is listed beside it. */
export function withStoredChoices(outcome: WindowOutcome, stored: StoredChoices, read = readStoredEcg): WindowOutcome {
  const { explanation, ownIds } = reconcile(outcome, stored, read);
  return {
    ...outcome,
    explain: () => explanation,
    backProject(ids) {
      if (ids.every((id) => ownIds.has(id) || !stored.waveforms.has(id)))
        return outcome.backProject(ids.map((id) => ownIds.get(id) ?? id));
      const cause = 'Only the waveform of this component is stored, so the leads cannot be rebuilt from it.';
      throw new InputError({ cause, remedy: 'View another component, or analyse the recording again.' });
    },
    reliability() {
      const own = outcome.reliability();
      return Object.fromEntries([...ownIds].filter(([, id]) => id in own).map(([shown, id]) => [shown, own[id]]));
    },
  };
}
